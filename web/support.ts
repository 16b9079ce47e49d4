import { oldestBrowsers, whyUnsupported } from "../wasm/support.js";

/** The newest of the features that the page uses. A browser with these has the rest. */
const features: Record<string, () => boolean> = {
  MathML: () => "MathMLElement" in window,
  "container queries": () => CSS.supports("container-type", "inline-size"),
  "the :has() selector": () => CSS.supports("selector(:has(*))"),
  "dynamic viewport units": () => CSS.supports("height", "1dvh"),
  "lookbehind in regular expressions": () => /(?<=a)b/.test("ab"),
};

function lacks(feature: string): boolean {
  try {
    return !features[feature]?.();
  } catch {
    return true;
  }
}

/** Why the page cannot run here; undefined if it can. */
export function whyPageUnsupported(): string | undefined {
  const missing = Object.keys(features).filter(lacks);
  if (missing.length === 0) return whyUnsupported();
  return `This browser lacks ${missing.join(" and ")}. Optionscope works in ${oldestBrowsers}, and in later versions.`;
}
