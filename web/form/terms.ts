// Numbers that a contract's text names: a row for each.

import { html, type TemplateResult } from "lit";
import { repeat } from "lit/directives/repeat.js";
import { termsIn } from "./shapes.js";
import { faultMessage, guarded, numberRow, type Slot, showsAny } from "./slot.js";

export function termRows(slot: Slot): TemplateResult {
  const { field, path, value, refusal } = slot;
  const rows = repeat(
    termsIn(value, field).filter(({ name }) => showsAny(slot, `${path}.${name}`)),
    ({ name }) => name,
    (term) => {
      const at = `${path}.${term.name}`;
      return guarded(slot, at, numberRow({ ...slot, field: term, path: at, value: slot.draft.valueAt(at) }));
    },
  );
  return html`${rows}${faultMessage(path, refusal?.field === path ? refusal.message : undefined)}`;
}
