// What all of the form's controls are built from.

import { html, nothing, type TemplateResult } from "lit";
import { live } from "lit/directives/live.js";
import type { Catalog, CatalogField } from "../../wasm/catalog.js";
import type { OptionscopeError } from "../../wasm/error.js";
import { isWithin } from "../paths.js";
import type { LegQuotes } from "../positions/leg-quotes.js";
import type { Draft } from "./draft.js";
import { type Reader, read, write } from "./reading.js";
import { scaleOf } from "./slider.js";

export interface FormContext {
  catalog: Catalog;
  draft: Draft;
  quotes: LegQuotes;
  /** The core's refusal of the request as it stands. */
  refusal: OptionscopeError | undefined;
  /** The paths of the inputs to show, if not all. */
  shown?: string[];
  locked?: string[];
  /** Draws the form again, for a change that leaves the request as it is. */
  repaint(): void;
}

/** Whether all that is at this path is shown. */
export const showsAll = ({ shown, locked = [] }: FormContext, path: string) =>
  !shown || [...shown, ...locked].some((each) => isWithin(path, each));

export const showsAny = (context: FormContext, path: string) =>
  showsAll(context, path) || [...(context.shown ?? []), ...(context.locked ?? [])].some((each) => isWithin(each, path));

export const isLocked = ({ locked = [] }: FormContext, path: string) => locked.some((each) => isWithin(path, each));

/** Whether all that is at this path is shown, and none of it is locked. */
export const isFree = (context: FormContext, path: string) =>
  showsAll(context, path) && !isLocked(context, path) && !context.locked?.some((each) => isWithin(each, path));

/** Disables the controls if this path is locked. */
export function guarded(context: FormContext, path: string, controls: unknown): unknown {
  return isLocked(context, path) ? html`<fieldset disabled>${controls}</fieldset>` : controls;
}

/** A field at its place in the request. */
export interface Slot extends FormContext {
  field: CatalogField;
  path: string;
  value: unknown;
  /** Readies the request for an edit here. */
  beforeEdit?(): void;
  /** The value as text, and what an empty box stands for, where the field alone does not say. */
  written?: string;
  whenEmpty?: string;
}

const charactersInBox = 9;

const unitLabels = { none: "", money: "", years: "years", fraction: "%" };

/** Why its text cannot be read, or else why the core refuses it. */
export function faultOf({ draft, refusal, path }: Pick<Slot, "draft" | "refusal" | "path">): string | undefined {
  const reading = draft.entryAt(path)?.reading;
  if (reading && "problem" in reading) return reading.problem;
  return refusal && isWithin(refusal.field, path) ? refusal.message : undefined;
}

/** The id of the message about its fault, if it has one. */
export const faultId = (slot: Slot) => (faultOf(slot) ? `${slot.path}:fault` : undefined);

export function faultMessage(path: string, message: string | undefined): TemplateResult | typeof nothing {
  return message ? html`<p class="fault" id="${path}:fault" role="alert">${message}</p>` : nothing;
}

/** How its text was read, unless it has a fault. */
export function readingNote(slot: Slot): TemplateResult | typeof nothing {
  const reading = slot.draft.entryAt(slot.path)?.reading;
  const note = !faultOf(slot) && reading && "value" in reading ? reading.note : undefined;
  return note ? html`<p class="note" id="${slot.path}:note">${note}</p>` : nothing;
}

/** A control with its fault, or its note of how the text was read. */
export function row(slot: Slot, control: unknown, remedy: unknown = nothing): TemplateResult {
  const { path } = slot;
  return html`<div class="field" data-path=${path}>
    ${control} ${faultMessage(path, faultOf(slot))} ${remedy} ${readingNote(slot)}
  </div>`;
}

export const label = ({ field, path }: Slot) => html`<label for=${path} title=${field.help}>${field.label}</label>`;

export function onTyping(slot: Slot, reader: Reader): (event: Event) => void {
  return (event) => {
    const text = (event.target as HTMLInputElement).value;
    slot.beforeEdit?.();
    slot.draft.type(slot.path, {
      text,
      reading: reader(text, slot.draft.today),
      ...(slot.field.unit === "years" && { reader }),
    });
  };
}

/** With a `listReader` it holds several values, and is wider. */
export function textBox(slot: Slot, listReader?: Reader): TemplateResult {
  const { field, path, value, draft } = slot;
  const text = draft.entryAt(path)?.text ?? slot.written ?? write(value, field);
  // Text with its own unit, or whose note gives one, needs no other.
  const unit = /[a-z%/*^(√]|\d-\d|^$/i.test(text) ? "" : unitLabels[field.unit];
  const isLong = draft.entryAt(path) !== undefined && text.length > charactersInBox;
  const whenEmpty = slot.whenEmpty ?? (field.help.includes("If left out") ? "automatic" : "none");
  return html`<span class="box ${listReader ? "list" : isLong ? "long" : ""}">
    <input
      type="text"
      id=${path}
      name=${path}
      autocomplete="off"
      autocapitalize="off"
      spellcheck="false"
      placeholder=${field.required || field.default !== undefined ? nothing : whenEmpty}
      aria-invalid=${faultId(slot) ? "true" : nothing}
      aria-describedby="${path}:unit ${faultId(slot) ?? `${path}:note`}"
      .value=${live(text)}
      @input=${onTyping(slot, listReader ?? ((typed, today) => read(typed, field, today)))}
    />
    <span class="unit" id="${path}:unit">${unit}</span>
  </span>`;
}

export function textArea(slot: Slot, written: string, reader: Reader, rows = 3): TemplateResult {
  const { path, draft } = slot;
  return html`<textarea
    id=${path}
    name=${path}
    rows=${rows}
    autocapitalize="off"
    spellcheck="false"
    aria-invalid=${faultId(slot) ? "true" : nothing}
    aria-describedby=${faultId(slot) ?? nothing}
    .value=${live(draft.entryAt(path)?.text ?? written)}
    @input=${onTyping(slot, reader)}
  ></textarea>`;
}

export function slider(slot: Slot): TemplateResult | typeof nothing {
  const { field, path, value, draft } = slot;
  const scale = scaleOf(field, draft.moneyAnchor);
  if (!scale || typeof value !== "number") return nothing;
  const drag = (event: Event) => {
    slot.beforeEdit?.();
    draft.set(path, scale.valueOf((event.target as HTMLInputElement).valueAsNumber));
  };
  return html`<input
    type="range"
    aria-label="${field.label} slider"
    aria-valuetext="${write(value, field)} ${unitLabels[field.unit]}"
    min=${scale.min}
    max=${scale.max}
    step=${scale.step}
    .value=${live(String(scale.positionOf(value)))}
    @input=${drag}
  />`;
}

export const numberRow = (slot: Slot) => row(slot, html`${label(slot)}${textBox(slot)}${slider(slot)}`);
