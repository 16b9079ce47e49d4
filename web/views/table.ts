import { html, type TemplateResult } from "lit";
import type { TextTable } from "./view.js";

export function textTable({ name: title, caption, headings, rows }: TextTable): TemplateResult {
  const cells = ([name, ...rest]: TextTable["rows"][number]) =>
    html`<tr>
      <th scope="row">${name}</th>
      ${rest.length + 1 < headings.length ? html`<td class="remark" colspan=${headings.length - 1}>${rest}</td>` : rest.map((cell) => html`<td>${cell}</td>`)}
    </tr>`;
  return html`<div class="table results-table" tabindex="0" role="group" aria-label=${title}>
      <table>
        <thead><tr>${headings.map((heading) => html`<th scope="col">${heading}</th>`)}</tr></thead>
        <tbody>${rows.map(cells)}</tbody>
      </table>
    </div>
    ${caption && html`<p class="caption">${caption}</p>`}`;
}
