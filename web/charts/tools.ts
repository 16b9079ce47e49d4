import { html, nothing, type TemplateResult } from "lit";

/** A narrow box shows only the format. */
export const saveButton = (format: string, save: () => void): TemplateResult =>
  html`<button type="button" aria-label="Save ${format}" @click=${save}><span class="verb">Save </span>${format}</button>`;

/** It scrolls in a box too short for it, so it takes the focus. */
export const captionOf = (text: string): TemplateResult | typeof nothing =>
  text ? html`<figcaption tabindex="0">${text}</figcaption>` : nothing;
