// Numbers that a contract's text names: a row for each.

import { html, nothing, type TemplateResult } from "lit";
import { repeat } from "lit/directives/repeat.js";
import { isData } from "../paths.js";
import { wordsIn } from "../term-sheets/words.js";
import { termsIn } from "./shapes.js";
import { spanAround } from "./slider.js";
import { faultMessage, guarded, isFree, label, row, type Slot, showsAny, slider, textBox } from "./slot.js";

/** It holds still under a drag, and follows a value that is put outside it. */
function spanOf({ draft, path, value }: Slot): [number, number] | undefined {
  if (typeof value !== "number") return undefined;
  const held = draft.spans.get(path);
  if (!held || value < held[0] || value > held[1]) draft.spans.set(path, spanAround(value));
  return draft.spans.get(path);
}

function termRow(term: Slot, isUsed: boolean, removal: unknown): TemplateResult {
  const sliding = { ...term, field: { ...term.field, usual: spanOf(term) } };
  return row(
    term,
    html`${label(term)}${textBox(term)}<span class="inline">${isUsed ? slider(sliding) : html`<small>Not used</small>`}${removal}</span>`,
  );
}

export function termRows(slot: Slot): TemplateResult {
  const { field, path, value, draft, refusal } = slot;
  const textPath = path.replace(/[^.]+$/, "text");
  const text = draft.valueAt(textPath);
  const used = new Set(wordsIn(typeof text === "string" ? text : "", []).map((word) => word.text));
  const fields = termsIn(value, field);
  const mayRemove = isFree(slot, path) && isFree(slot, textPath);
  const rows = repeat(
    fields.filter(({ name }) => showsAny(slot, `${path}.${name}`)),
    ({ name }) => name,
    (term) => {
      const at = `${path}.${term.name}`;
      const removal = mayRemove
        ? html`<button type="button" class="icon" aria-label="Remove the term ${term.name}" @click=${() => draft.set(at, undefined)}>×</button>`
        : nothing;
      const own = { ...slot, field: term, path: at, value: draft.valueAt(at) };
      return guarded(slot, at, termRow(own, used.has(term.name), removal));
    },
  );
  // A link may hold what no row can show.
  const hasStrays = !isData(value) || Object.keys(value).length > fields.length;
  const keepRows = () =>
    draft.set(path, Object.fromEntries(fields.map(({ name }) => [name, draft.valueAt(`${path}.${name}`)])));
  return html`<div class="terms" role="group" aria-label=${field.label}>
    ${rows} ${faultMessage(path, refusal?.field === path ? refusal.message : undefined)}
    ${hasStrays && mayRemove ? html`<button type="button" class="add" @click=${keepRows}>Discard what cannot be a term</button>` : nothing}
  </div>`;
}
