// A lesson's term sheet, to be read. An editor would push the lesson's sliders out of view.

import { html, nothing, type TemplateResult } from "lit";
import { isData, isWithin, valueAt } from "../paths.js";
import { wordsIn } from "../term-sheets/words.js";
import type { Inputs } from "./givens.js";

/** A link may give a lesson a text of any size. The core takes no more than this. */
const mostCharacters = 20_000;

export function sheetText({ request, shown }: Inputs): TemplateResult | typeof nothing {
  const [text, terms] = [valueAt(request, "contract.text"), valueAt(request, "contract.terms")];
  const isInForm = shown?.some((path) => isWithin("contract.text", path)) ?? true;
  if (isInForm || typeof text !== "string" || text.length > mostCharacters) return nothing;
  let end = 0;
  const words = wordsIn(text, Object.keys(isData(terms) ? terms : {})).map((word) => {
    const before = text.slice(end, word.from);
    end = word.from + word.text.length;
    return html`${before}<span class="word-${word.kind}">${word.text}</span>`;
  });
  return html`<pre class="sheet-text">${words}${text.slice(end)}</pre>`;
}
