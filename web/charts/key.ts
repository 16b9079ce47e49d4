import { html, nothing, type TemplateResult } from "lit";

export interface KeyEntry {
  name: string;
  /** The name of a class of charts.css. */
  tone: string;
  shape?: "area" | "line" | "line dashed";
}

/** Names the marks that cannot carry a label. */
export function keyOf(entries: KeyEntry[]): TemplateResult | typeof nothing {
  const named = entries.filter(({ name }) => name);
  if (named.length === 0) return nothing;
  return html`<ul class="key">${named.map(({ name, tone, shape = "" }) => html`<li><span class="swatch ${tone} ${shape}"></span>${name}</li>`)}</ul>`;
}
