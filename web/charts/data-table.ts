import { html, type TemplateResult } from "lit";
import { brief, significant } from "../format.js";
import type { Chart } from "./chart.js";
import { tableOf } from "./export.js";

export function dataTable(chart: Chart): TemplateResult {
  const { headings, rows } = tableOf(chart);
  const cell = (value: number | string) =>
    html`<td>${typeof value === "number" && Number.isFinite(value) ? significant(value, 5) : ""}</td>`;
  return html`<div class="table" tabindex="0" role="group" aria-label="The chart's data">
    <table>
      <thead><tr>${headings.map((heading) => html`<th scope="col">${heading}</th>`)}</tr></thead>
      <tbody>
        ${rows.map(([x = 0, ...ys]) => html`<tr><th scope="row">${typeof x === "string" ? x : brief(x, 6)}</th>${ys.map(cell)}</tr>`)}
      </tbody>
    </table>
  </div>`;
}
