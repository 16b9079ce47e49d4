// The state as the fragment of an address: #v=1&state=<JSON as UTF-8, in URL-safe base 64>.
// Links outlive releases: a change to the format takes a new version, and a migration from each older one.

import { isData } from "./paths.js";
import { openingState, type PageState, type ViewSettings } from "./state.js";

const version = 1;

export function toFragment(state: PageState): string {
  const bytes = new TextEncoder().encode(JSON.stringify(state));
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  return `#v=${version}&state=${base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "")}`;
}

function parse(encoded: string): unknown {
  try {
    const bytes = Uint8Array.from(atob(encoded.replaceAll("-", "+").replaceAll("_", "/")), (c) => c.charCodeAt(0));
    return JSON.parse(new TextDecoder("utf-8", { fatal: true }).decode(bytes));
  } catch {
    return undefined;
  }
}

/** The opening state if the fragment holds none, with a `fault` if it should have. The core checks the request. */
export function fromFragment(fragment: string): { state: PageState; fault?: string } {
  const parameters = new URLSearchParams(fragment.replace(/^#/, ""));
  if (!parameters.has("v") && !parameters.has("state")) return { state: openingState };
  const failure = (reason: string) => ({
    state: openingState,
    fault: `${reason} This is the opening example instead.`,
  });

  if (Number(parameters.get("v")) > version) return failure("This link was made with a newer Optionscope.");
  const data = parameters.get("v") === String(version) ? parse(parameters.get("state") ?? "") : undefined;
  if (!isData(data) || !isData(data.request)) return failure("This link is damaged, perhaps cut short.");

  const settings = Object.entries(isData(data.settings) ? data.settings : {});
  return {
    state: {
      request: data.request as unknown as PageState["request"],
      view: typeof data.view === "string" ? data.view : openingState.view,
      settings: Object.fromEntries(settings.filter(([, value]) => typeof value !== "object")) as ViewSettings,
    },
  };
}
