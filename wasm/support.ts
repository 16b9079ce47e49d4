/** The smallest module that has a vector, and catches an exception: (func try (drop (i8x16.splat (i32.const 0))) end) */
const probe = [
  0, 97, 115, 109, 1, 0, 0, 0, 1, 4, 1, 96, 0, 0, 3, 2, 1, 0, 10, 12, 1, 10, 0, 6, 64, 65, 0, 253, 15, 26, 11, 11,
];

/** The first that have all that the page uses. A test holds them against MDN's compatibility data. */
export const oldestBrowsers = "Chrome or Edge 109, Firefox 121 and Safari 16.4";

/** Why the core cannot run here; undefined if it can. */
export function whyUnsupported(): string | undefined {
  const runs = typeof WebAssembly === "object" && WebAssembly.validate(new Uint8Array(probe));
  if (runs) return undefined;
  return `Optionscope needs WebAssembly with SIMD and exceptions, which are missing or turned off here. It works in Node 18, ${oldestBrowsers}, and in later versions.`;
}
