// A number that may vary with time.
import { html, type TemplateResult } from "lit";
import { isData } from "../paths.js";
import { foldedIfLong } from "./fold.js";
import { faultMessage, faultOf, label, numberRow, readingNote, row, type Slot, slider, textBox } from "./slot.js";

function toggle({ field }: Slot, varies: boolean, click: () => void): TemplateResult {
  const name = `${field.label} varies with time`;
  return html`<button type="button" class="icon" aria-pressed=${varies} aria-label=${name} title=${name} @click=${click}>
    <svg viewBox="0 0 16 16" aria-hidden="true"><path d="M1 12h5V4h5v5h4" /></svg>
  </button>`;
}

const listOf = (value: unknown): unknown[] => (Array.isArray(value) ? value : []);

function periodRows(slot: Slot, until: unknown[], values: unknown[]): TemplateResult {
  const { field, path, draft, refusal } = slot;
  const period = (value: unknown, i: number) => {
    const amount = { ...slot, path: `${path}.values.${i}`, value, field: { ...field, required: true } };
    const end = {
      ...amount,
      path: `${path}.until.${i}`,
      value: until[i],
      field: { ...amount.field, label: "Until", unit: "years" as const },
    };
    const remove = () => draft.removeItem([`${path}.until`, `${path}.values`], i);
    return html`<div class="field period" data-path=${amount.path}>
      <label class="minor" for=${amount.path}>Period ${i + 1}</label>${textBox(amount)}
      <span class="inline">
        <label class="minor" for=${end.path}>to</label>${textBox(end)}
        <button type="button" class="icon" aria-label="Remove period ${i + 1}" ?disabled=${values.length < 2} @click=${remove}>×</button>
      </span>
      ${[amount, end].map((each) => faultMessage(each.path, faultOf(each)))} ${readingNote(amount)}
    </div>`;
  };
  const add = () => {
    draft.prepare(`${path}.until.${until.length}`, (Number(until.at(-1)) || 0) + 0.5);
    draft.set(`${path}.values.${values.length}`, values.at(-1));
  };
  const isWhole = refusal && [path, `${path}.until`, `${path}.values`].includes(refusal.field);
  return html`<div class="group" role="group" aria-label=${field.label}>
    <div class="item-heading"><h3 title=${field.help}>${field.label}</h3>${toggle(slot, true, () => draft.set(path, values[0]))}</div>
    ${values.map(period)} ${faultMessage(path, isWhole ? refusal.message : undefined)}
    <p class="note">The last value continues.</p>
    <button type="button" class="add" @click=${add}>Add a period</button>
  </div>`;
}

export function curveRows(slot: Slot): unknown {
  const { field, path, value, draft } = slot;
  if (!field.curve) return numberRow(slot);
  if (isData(value)) {
    const [until, values] = [listOf(value.until), listOf(value.values)];
    const periods = { count: values.length, noun: "period", copies: field.perAsset ? draft.assetCount : 1 };
    return foldedIfLong(slot, periods, () => periodRows(slot, until, values));
  }
  const vary = () => {
    slot.beforeEdit?.();
    const expiry = Number(draft.valueAt("contract.expiry")) || 1;
    draft.set(path, { until: [expiry / 2, expiry], values: [value, value] });
  };
  return row(
    slot,
    html`${label(slot)}${textBox(slot)}<span class="inline">${slider(slot)}${toggle(slot, false, vary)}</span>`,
  );
}
