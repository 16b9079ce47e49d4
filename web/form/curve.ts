// A number that may vary with time.
import { html, nothing, type TemplateResult } from "lit";
import { plural } from "../format.js";
import { isData } from "../paths.js";
import { disclosure, unfold } from "./disclosure.js";
import { foldedIfLong } from "./fold.js";
import { numberTable } from "./number-table.js";
import { write } from "./reading.js";
import { faultMessage, label, numberRow, row, type Slot, slider, textBox } from "./slot.js";

function toggle({ field }: Slot, varies: boolean, click: () => void): TemplateResult {
  const name = `${field.label} varies with time`;
  return html`<button type="button" class="icon" aria-pressed=${varies} aria-label=${name} title=${name} @click=${click}>
    <svg viewBox="0 0 16 16" aria-hidden="true"><path d="M1 12h5V4h5v5h4" /></svg>
  </button>`;
}

const listOf = (value: unknown): unknown[] => (Array.isArray(value) ? value : []);

/** With more periods than this, among all the assets, a curve opens as its picture alone. */
const fewPeriods = 3;

/** The steps of a curve, in a box of 100 by 20. Values that are not numbers draw nothing. */
function picture(until: unknown[], values: unknown[]): TemplateResult {
  const [ends, levels] = [until.map(Number), values.map(Number)];
  const [end, low, high] = [Math.max(...ends), Math.min(...levels), Math.max(...levels)];
  const y = (level: number) => (high > low ? 18 - (16 * (level - low)) / (high - low) : 10);
  const steps = levels
    .map((level, i) => `${i === 0 ? "M0 " : "V"}${y(level)}H${(100 * (ends[i] ?? end)) / end}`)
    .join("");
  return html`<svg class="curve-picture" viewBox="0 0 100 20" preserveAspectRatio="none" aria-hidden="true"><path d=${/NaN|Infinity/.test(steps) ? "" : steps} /></svg>`;
}

function periodTable(slot: Slot, until: unknown[], values: unknown[]): TemplateResult {
  const { field, path, draft, refusal } = slot;
  const amount = { ...field, label: "Value", required: true };
  const end = { ...amount, label: "Until", help: "When the period ends.", unit: "years" as const };
  const rows = values.map((value, i) => [
    { ...slot, path: `${path}.values.${i}`, value, field: amount },
    { ...slot, path: `${path}.until.${i}`, value: until[i], field: end },
  ]);
  const remove = (i: number) => draft.removeItem([`${path}.until`, `${path}.values`], i);
  const add = () => {
    draft.prepare(`${path}.until.${until.length}`, (Number(until.at(-1)) || 0) + 0.5);
    draft.set(`${path}.values.${values.length}`, values.at(-1));
  };
  const isWhole = refusal && [path, `${path}.until`, `${path}.values`].includes(refusal.field);
  return html`<div class="group" role="group" aria-label=${field.label}>
    ${numberTable({ item: "Period", rows, remove: values.length > 1 ? remove : undefined })}
    ${faultMessage(path, isWhole ? refusal.message : undefined)}
    <div class="item-heading"><button type="button" class="add" @click=${add}>Add a period</button><p class="note">The last value continues.</p></div>
  </div>`;
}

function periodRows(slot: Slot, until: unknown[], values: unknown[]): TemplateResult {
  const { field, path, draft } = slot;
  const { isOpen, button } = disclosure(
    slot,
    path,
    values.length * (field.perAsset ? draft.assetCount : 1) <= fewPeriods,
  );
  const levels = values.filter((value) => typeof value === "number");
  const ends = levels.length > 0 ? [Math.min(...levels), Math.max(...levels)] : [];
  const span = [...new Set(ends.map((level) => write(Number(level.toPrecision(3)), field)))].join(" to ");
  const summary = `${span}${field.unit === "fraction" ? "%" : ""} in ${plural(values.length, "period")}`;
  return html`<div class="field curve">
      <span class="label" title=${field.help}>${field.label}</span>
      <span class="inline">
        ${button(html`<span>${picture(until, values)}<span class="unseen">${field.label}: </span><small>${summary}</small></span>`)}
        ${toggle(slot, true, () => draft.set(path, values[0]))}
      </span>
    </div>
    ${isOpen ? periodTable(slot, until, values) : nothing}`;
}

export function curveRows(slot: Slot): unknown {
  const { field, path, value, draft } = slot;
  if (!field.curve) return numberRow(slot);
  if (isData(value)) {
    const [until, values] = [listOf(value.until), listOf(value.values)];
    const periods = { count: values.length, noun: "period", foldsItself: true };
    return foldedIfLong(slot, periods, () => periodRows(slot, until, values));
  }
  const vary = () => {
    slot.beforeEdit?.();
    unfold(slot, path);
    const expiry = Number(draft.valueAt("contract.expiry")) || 1;
    draft.set(path, { until: [expiry / 2, expiry], values: [value, value] });
  };
  return row(
    slot,
    html`${label(slot)}${textBox(slot)}<span class="inline">${slider(slot)}${toggle(slot, false, vary)}</span>`,
  );
}
