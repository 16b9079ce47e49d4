// A list whose items are a few numbers each, such as dividends or a curve's periods: a row for each.

import { html, nothing, type TemplateResult } from "lit";
import { isWithin } from "../paths.js";
import { faultMessage, faultOf, readingNote, type Slot, textBox } from "./slot.js";

interface NumberTable {
  /** What one row is called. */
  item: string;
  /** Each row's boxes. The first row's labels head the columns. */
  rows: Slot[][];
  /** Left out if no row may be removed. */
  remove?(index: number): void;
}

export function numberTable({ item, rows, remove }: NumberTable): TemplateResult | typeof nothing {
  const [first] = rows;
  if (!first) return nothing;
  const row = (cells: Slot[], i: number) => {
    const name = `${item} ${i + 1}`;
    return html`<div class="field row" role="group" aria-label=${name}>
      <span class="label" aria-hidden="true">${name}</span>
      <span class="inline">
        ${cells.map((cell) => html`<label class="unseen" for=${cell.path} data-unit=${cell.field.unit}>${cell.field.label}</label>${textBox(cell)}`)}
        <button type="button" class="icon" aria-label="Remove ${name.toLowerCase()}" ?disabled=${!remove} @click=${() => remove?.(i)}>×</button>
      </span>
      ${cells.map((cell) => [faultMessage(cell.path, faultOf(cell)), readingNote(cell)])}
    </div>`;
  };
  return html`<div class="number-table">
    <div class="field row" aria-hidden="true">
      <span class="inline columns-named">${first.map(({ field }) => html`<small title=${field.help}>${field.label}${field.unit === "years" ? ", years" : ""}</small>`)}</span>
    </div>
    ${rows.map(row)}
  </div>`;
}

/** The fields of a list's records that need a box. One that is refused must be within reach, whether or not it applies. */
const columnsOf = ({ field, path, draft, refusal }: Slot) =>
  (field.fields ?? []).filter(
    ({ name, severalAssets }) =>
      !severalAssets ||
      draft.assetCount > 1 ||
      (refusal && isWithin(refusal.field, path) && refusal.field.endsWith(`.${name}`)),
  );

/** Whether a list's records are just an amount and its date. A part that is locked by itself needs the longer form. */
export function fitsInRows({ field, path, locked = [] }: Slot): boolean {
  const units = (field.fields ?? []).filter(({ severalAssets }) => !severalAssets).map(({ unit }) => unit);
  return units.length === 2 && units.includes("years") && !locked.some((each) => each.startsWith(`${path}.`));
}

export function itemTable(slot: Slot): TemplateResult | typeof nothing {
  const { path, value, draft } = slot;
  const columns = columnsOf(slot);
  const rows = (Array.isArray(value) ? value : []).map((_, i) =>
    columns.map((field) => {
      const own = `${path}.${i}.${field.name}`;
      return { ...slot, field, path: own, value: draft.valueAt(own) ?? field.default };
    }),
  );
  return numberTable({ item: slot.field.item ?? "Item", rows, remove: (i) => draft.removeItem([path], i) });
}
