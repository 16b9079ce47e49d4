// One control for each kind of field in the catalog.

import { html, nothing, type TemplateResult } from "lit";
import { live } from "lit/directives/live.js";
import { repeat } from "lit/directives/repeat.js";
import type { CatalogField } from "../../wasm/catalog.js";
import type { OptionscopeError } from "../../wasm/error.js";
import { checkbox, menu, segments } from "../controls.js";
import { isWithin } from "../paths.js";
import type { Draft } from "./draft.js";
import { read, write } from "./reading.js";
import { scaleOf } from "./slider.js";

export interface FormContext {
  draft: Draft;
  /** The core's refusal of the request as it stands. */
  refusal: OptionscopeError | undefined;
}

/** A field at its place in the request. */
interface Slot {
  field: CatalogField;
  path: string;
  value: unknown;
  draft: Draft;
  /** The id of the message about its fault, if it has one. */
  fault: string | undefined;
}

const unitLabels = { none: "", money: "", years: "years", fraction: "%" };

function textBox({ field, path, value, draft, fault }: Slot, shape: "one" | "list" = "one"): TemplateResult {
  const text = draft.entryAt(path)?.text ?? write(value, field);
  // A time typed with its own unit needs no other.
  const unit = /[a-z%/]|\d-\d/i.test(text) ? "" : shape === "list" ? "years" : unitLabels[field.unit];
  const type = (event: Event) => {
    const typed = (event.target as HTMLInputElement).value;
    draft.type(path, { text: typed, reading: read(typed, field, shape) });
  };
  return html`<span class="box ${shape}">
    <input
      type="text"
      id=${path}
      name=${path}
      autocomplete="off"
      autocapitalize="off"
      spellcheck="false"
      placeholder=${field.required || field.default !== undefined ? nothing : "automatic"}
      aria-invalid=${fault ? "true" : nothing}
      aria-describedby="${path}:unit ${fault ?? `${path}:note`}"
      .value=${live(text)}
      @input=${type}
    />
    <span class="unit" id="${path}:unit">${unit}</span>
  </span>`;
}

function slider({ field, path, value, draft }: Slot): TemplateResult | typeof nothing {
  const scale = scaleOf(field, draft.moneyAnchor);
  if (!scale || typeof value !== "number") return nothing;
  return html`<input
    type="range"
    aria-label="${field.label} slider"
    aria-valuetext="${write(value, field)} ${unitLabels[field.unit]}"
    min=${scale.min}
    max=${scale.max}
    step=${scale.step}
    .value=${live(String(scale.positionOf(value)))}
    @input=${(event: Event) => draft.set(path, scale.valueOf((event.target as HTMLInputElement).valueAsNumber))}
  />`;
}

const label = ({ field, path }: Slot) => html`<label for=${path} title=${field.help}>${field.label}</label>`;

function choice(slot: Slot): TemplateResult {
  const { field, path, value, draft, fault } = slot;
  const options = field.choices ?? [];
  const picker = { id: path, options, value, fault, pick: (name: string) => draft.set(path, name) };
  if (options.map((option) => option.label).join("").length > 20) return html`${label(slot)}${menu(picker)}`;
  return html`<span class="label" title=${field.help}>${field.label}</span>
    ${segments({ ...picker, ariaLabel: field.label })}`;
}

const scheduleForms = [
  { name: "continuous", label: "Continuous" },
  { name: "count", label: "Evenly spaced" },
  { name: "list", label: "On listed dates" },
];

function schedule(slot: Slot): TemplateResult {
  const { field, path, value, draft } = slot;
  const form = Array.isArray(value) ? "list" : typeof value === "number" ? "count" : "continuous";
  const expiry = draft.valueAt(path.replace(/[^.]+$/, "expiry"));
  const starts = { continuous: "continuous", count: 12, list: typeof expiry === "number" ? [expiry / 2, expiry] : [1] };
  const pick = (name: string) => draft.set(path, starts[name as keyof typeof starts]);
  const id = `${path}:form`;
  return html`<label for=${id} title=${field.help}>${field.label}</label>
    ${menu({ id, options: scheduleForms, value: form, pick })}
    ${
      form === "continuous"
        ? nothing
        : html`<label class="minor" for=${path}>${form === "count" ? "How many" : "Dates"}</label>
          ${textBox(slot, form === "list" ? "list" : "one")}`
    }`;
}

function control(slot: Slot): TemplateResult {
  const { field, path, value, draft } = slot;
  switch (field.kind) {
    case "number":
    case "integer":
      return html`${label(slot)}${textBox(slot)}${slider(slot)}`;
    case "boolean":
      return html`<span class="whole" title=${field.help}>
        ${checkbox(path, field.label, value === true, (checked) => draft.set(path, checked))}
      </span>`;
    case "choice":
      return choice(slot);
    case "schedule":
      return schedule(slot);
  }
}

export function faultMessage(path: string, message: string | undefined): TemplateResult | typeof nothing {
  return message ? html`<p class="fault" id="${path}:fault" role="alert">${message}</p>` : nothing;
}

function row(field: CatalogField, path: string, { draft, refusal }: FormContext): TemplateResult {
  const reading = draft.entryAt(path)?.reading;
  const refused = refusal && isWithin(refusal.field, path) ? refusal.message : undefined;
  const message = reading && "problem" in reading ? reading.problem : refused;
  const note = reading && "value" in reading ? reading.note : undefined;
  const slot = { field, path, draft, value: draft.valueAt(path) ?? field.default, fault: message && `${path}:fault` };
  return html`<div class="field" data-path=${path}>
    ${control(slot)} ${faultMessage(path, message)}
    ${note && !message ? html`<p class="note" id="${path}:note">${note}</p>` : nothing}
  </div>`;
}

/** The controls for a record's fields. */
export function fieldRows(fields: CatalogField[], path: string, context: FormContext): unknown {
  return repeat(
    fields,
    (field) => field.name,
    (field) => row(field, `${path}.${field.name}`, context),
  );
}
