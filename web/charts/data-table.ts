import { html, type TemplateResult } from "lit";
import { brief } from "../format.js";
import { type Chart, heightText } from "./chart.js";
import { tableOf } from "./export.js";

export function dataTable(chart: Chart): TemplateResult {
  const { headings, rows, errors } = tableOf(chart);
  const cell = (value: number | string, error: number | undefined) =>
    html`<td>${typeof value === "number" && Number.isFinite(value) ? heightText(value, error, 5) : ""}</td>`;
  return html`<div class="table" tabindex="0" role="group" aria-label="The chart's data">
    <table>
      <thead><tr>${headings.map((heading) => html`<th scope="col">${heading}</th>`)}</tr></thead>
      <tbody>
        ${rows.map(([x = 0, ...ys], row) => html`<tr><th scope="row">${typeof x === "string" ? x : brief(x, 6)}</th>${ys.map((y, i) => cell(y, errors?.[row]?.[i + 1]))}</tr>`)}
      </tbody>
    </table>
  </div>`;
}
