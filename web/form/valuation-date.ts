// The day from which typed dates count. The request holds only years, so this field is the form's own.

import { html } from "lit";
import type { CatalogField } from "../../wasm/catalog.js";
import type { RareSetting } from "./disclosure.js";
import { valuationDatePath as path } from "./draft.js";
import { readDay } from "./reading.js";
import { type FormContext, guarded, label, row, type Slot, textBox } from "./slot.js";

const field = {
  name: "valuationDate",
  label: "Valuation date",
  help: "Dates that you type count from this day, with 365 days to a year. Times such as 3m stay as they are.",
  kind: "text",
  unit: "none",
  required: false,
} as CatalogField;

export function valuationDateSetting(context: FormContext): RareSetting {
  const value = context.draft.valuationDate;
  const slot: Slot = { ...context, field, path, value, whenEmpty: "today" };
  const draw = () => guarded(context, path, row(slot, html`${label(slot)}${textBox(slot, readDay)}`));
  return { path, label: field.label, isSet: value !== undefined, draw };
}
