// Small controls that the form and the views share.

import { html, nothing, type TemplateResult } from "lit";
import { live } from "lit/directives/live.js";

export interface Option {
  name: string;
  label: string;
  help?: string;
  /** The heading that it stands under in a menu. */
  group?: string;
}

/** From labels by name. */
export const optionsOf = (labels: Record<string, string>): Option[] =>
  Object.entries(labels).map(([name, label]) => ({ name, label }));

interface Picker {
  id: string;
  options: Option[];
  value: unknown;
  pick(name: string): void;
  /** For a control with no visible label. */
  ariaLabel?: string;
  /** The id of the message about a fault in it. */
  fault?: string;
}

export function menu({ id, options, value, pick, ariaLabel, fault }: Picker): TemplateResult {
  const known = options.some((option) => option.name === value);
  const item = (o: Option) => html`<option value=${o.name} .selected=${live(o.name === value)}>${o.label}</option>`;
  const groups = [...new Set(options.map(({ group }) => group))].map((group) => {
    const items = options.filter((option) => option.group === group).map(item);
    return group ? html`<optgroup label=${group}>${items}</optgroup>` : items;
  });
  return html`<select
    id=${id}
    name=${id}
    aria-label=${ariaLabel ?? nothing}
    aria-invalid=${fault ? "true" : nothing}
    aria-describedby=${fault ?? nothing}
    @change=${(event: Event) => pick((event.target as HTMLSelectElement).value)}
  >
    ${groups}
    ${known ? nothing : html`<option value="" disabled .selected=${live(true)}>Choose…</option>`}
  </select>`;
}

/** Radio buttons drawn side by side. */
export function segments({ id, options, value, pick, ariaLabel, fault }: Picker): TemplateResult {
  return html`<div class="segments" role="radiogroup" aria-label=${ariaLabel ?? nothing} aria-describedby=${fault ?? nothing}>
    ${options.map(
      (option) =>
        html`<label title=${option.help || nothing}>
          <input type="radio" name=${id} value=${option.name} .checked=${live(option.name === value)} @change=${() => pick(option.name)} />
          <span>${option.label}</span>
        </label>`,
    )}
  </div>`;
}

export function checkbox(id: string, label: string, checked: boolean, set: (checked: boolean) => void): TemplateResult {
  return html`<label class="checkbox">
    <input
      type="checkbox"
      name=${id}
      .checked=${live(checked)}
      @change=${(event: Event) => set((event.target as HTMLInputElement).checked)}
    />
    ${label}
  </label>`;
}

export function fileButton(
  id: string,
  label: string,
  take: (files: File[]) => void,
  { isMultiple = true } = {},
): TemplateResult {
  const pick = ({ target }: Event) => {
    const input = target as HTMLInputElement;
    if (input.files?.[0]) take([...input.files]);
    // So that the same file can be chosen again.
    input.value = "";
  };
  return html`<label class="button">${label}<input type="file" name=${id} ?multiple=${isMultiple} @change=${pick} /></label>`;
}

/** Lit calls it once for each new dialog, a moment before that is in the page. */
export const showModal = (dialog: Element | undefined) =>
  queueMicrotask(() => dialog?.isConnected && (dialog as HTMLDialogElement).showModal());
