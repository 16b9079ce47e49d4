// A view's setting that is a number. The address holds its text as it was typed, so a refusal loses nothing.

import { html, nothing, type TemplateResult } from "lit";
import { live } from "lit/directives/live.js";
import { OptionscopeError } from "../../wasm/error.js";
import { checkbox } from "../controls.js";
import { type Reading, readPercent } from "../form/reading.js";
import type { SetSettings, ViewInput } from "./view.js";

/** A slider whose positions stand for texts. */
export interface Track {
  min: number;
  max: number;
  positionOf(value: number): number;
  textAt(position: number): string;
}

interface Declaration {
  name: string;
  label: string;
  /** Stands before the box, if the label is too long for that. */
  shortLabel?: string;
  help?: string;
  unit?: string;
  /** The text that an empty box stands for. Without one, the box must be filled. */
  byDefault?: string;
  /** The fields of the core's calls that it sets. */
  fields?: string[];
  read(text: string, input: ViewInput): Reading<number>;
}

export class TypedSetting {
  readonly #declared: Declaration;

  constructor(declared: Declaration) {
    this.#declared = declared;
  }

  #reading(input: ViewInput): Reading<number> {
    const { name, byDefault, read } = this.#declared;
    const text = String(input.settings[name] ?? "").trim() || byDefault;
    return text ? read(text, input) : { problem: "Type a number." };
  }

  /** Throws if its text cannot be read. */
  in(input: ViewInput): number {
    const { name, label } = this.#declared;
    const reading = this.#reading(input);
    if ("problem" in reading) throw new OptionscopeError("invalid", name, `${label}: ${reading.problem}`);
    return reading.value;
  }

  /** The view's `failure` is written under its controls, and marks the box that it is about. */
  control(input: ViewInput, set: SetSettings, failure: Error | undefined, track?: Track): TemplateResult {
    const { name, label, shortLabel, help, unit, byDefault, fields = [] } = this.#declared;
    const text = String(input.settings[name] ?? "");
    const reading = this.#reading(input);
    const isAtFault = failure instanceof OptionscopeError && [name, ...fields].includes(failure.field);
    const note = "value" in reading && !isAtFault ? reading.note : undefined;
    // Text that is refused leaves the slider where an empty box would.
    const held = "value" in reading ? reading : this.#declared.read(byDefault ?? "", input);
    const slider =
      track &&
      html`<input type="range" aria-label="${label} slider" aria-valuetext=${`${text || byDefault} ${unit ?? ""}`.trim()} min=${track.min} max=${track.max}
        .value=${live(String("value" in held ? track.positionOf(held.value) : 0))}
        @input=${({ target }: Event) => set({ [name]: track.textAt((target as HTMLInputElement).valueAsNumber) })} />`;
    return html`<span class="setting ${track ? "sliding" : ""}">
      ${shortLabel === "" ? nothing : html`<label for=${name} title=${help ?? nothing}>${shortLabel ?? label}</label>`}
      ${slider}
      <span class="box">
        <input type="text" id=${name} name=${name} autocomplete="off" autocapitalize="off" spellcheck="false" placeholder=${byDefault ?? nothing}
          aria-label=${unit ? `${label}, ${unit}` : label} aria-invalid=${isAtFault ? "true" : nothing} aria-describedby=${isAtFault ? "view-fault" : nothing}
          .value=${live(text)} @input=${({ target }: Event) => set({ [name]: (target as HTMLInputElement).value })} />
        ${unit ? html`<span class="unit">${unit}</span>` : nothing}
      </span>
      ${note ? html`<span class="note">${note}</span>` : nothing}
    </span>`;
  }
}

export const expectedReturn = (declared: Pick<Declaration, "name" | "shortLabel" | "byDefault">) =>
  new TypedSetting({
    ...declared,
    label: "Expected return",
    unit: "%",
    fields: ["drift"],
    read: (text) => readPercent(text),
  });

const driftSetting = expectedReturn({ name: "drift", shortLabel: "" });

/** Undefined for the risk-neutral drift. */
export const driftIn = (input: ViewInput) => (input.settings.drift === undefined ? undefined : driftSetting.in(input));

export function driftControl(input: ViewInput, set: SetSettings, failure: Error | undefined): TemplateResult {
  const isOn = input.settings.drift !== undefined;
  return html`<span class="setting">
    ${checkbox("real-world", "Real-world return", isOn, (on) => set({ drift: on ? "10" : undefined }))}
    ${isOn ? driftSetting.control(input, set, failure) : nothing}
  </span>`;
}
