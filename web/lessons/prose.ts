// A lesson's sentences, with their formulas and the prices that they quote.

import formulas from "built:formulas";
import { html } from "lit";
import { unsafeHTML } from "lit/directives/unsafe-html.js";
import type { Request } from "../../wasm/generated/request.js";
import { call } from "../engine.js";
import type { Data } from "../paths.js";
import { pieces } from "./lesson.js";
import { callFor, type LessonValues } from "./numbers.js";

export async function pricesWith(
  variants: Record<string, Data>,
  request: Request,
  signal: AbortSignal | undefined,
): Promise<LessonValues> {
  const priced = Object.entries(variants).map(async ([name, changes]) => {
    return [name, await call(...callFor(request, changes), { signal }).catch(() => undefined)];
  });
  return Object.fromEntries(await Promise.all(priced));
}

/** Numbers that are `isLive` follow the controls. */
export function prose(text: string, numbers: Map<string, string>, isLive = true): unknown[] {
  return pieces(text).map((piece) => {
    // The MathML is ours, made by the build.
    if (piece.startsWith("$")) return unsafeHTML(formulas[piece]);
    if (!piece.startsWith("{")) return piece;
    if (!isLive) return html`<b>${numbers.get(piece)}</b>`;
    return html`<b class="live" data-value=${piece.slice(1, -1)}>${numbers.get(piece)}</b>`;
  });
}
