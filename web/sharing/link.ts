// The state as the fragment of an address: #v=1&state=<JSON as UTF-8, in URL-safe base 64>, or #v=1&lesson=<name>.

import { type Opened, openingState, type PageState } from "../state.js";
import { cutShort, failure, openLesson, parsed, stateIn, version, whyTooLarge } from "./format.js";

export function toFragment(state: PageState): string {
  const bytes = new TextEncoder().encode(JSON.stringify(state));
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  return `#v=${version}&state=${base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "")}`;
}

function decoded(encoded: string): string | undefined {
  try {
    const bytes = Uint8Array.from(atob(encoded.replaceAll("-", "+").replaceAll("_", "/")), (c) => c.charCodeAt(0));
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

/** Takes a whole link too. The opening state if it holds none. */
export function fromFragment(fragment: string): Opened {
  const what = "This link";
  const excess = whyTooLarge(fragment.length, what);
  if (excess) return failure(excess);
  // A course site's editor may have escaped the ampersand once too often.
  const parameters = new URLSearchParams(fragment.replace(/^.*?#/, "").replaceAll("&amp;", "&"));
  if (!["v", "state", "lesson"].some((name) => parameters.has(name))) return { state: openingState };
  const lesson = parameters.get("lesson");
  if (lesson !== null && !parameters.has("state")) return openLesson(lesson);
  const givenVersion = Number(parameters.get("v"));
  const text = decoded(parameters.get("state") ?? "");
  const { data, fault } = text?.trimStart().startsWith("{")
    ? parsed(text, what)
    : { data: undefined, fault: cutShort(what) };
  // A later version may be written in another way.
  return fault && !(givenVersion > version) ? failure(fault) : stateIn(data, givenVersion, what);
}
