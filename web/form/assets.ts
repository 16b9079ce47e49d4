// Controls whose shape follows the number of assets.

import { html, nothing, type TemplateResult } from "lit";
import { live } from "lit/directives/live.js";
import { menu } from "../controls.js";
import { isData } from "../paths.js";
import { curveRows } from "./curve.js";
import { type Reading, read, readList, write } from "./reading.js";
import { toMatrix } from "./shapes.js";
import {
  type FormContext,
  faultMessage,
  faultOf,
  label,
  numberRow,
  onTyping,
  row,
  type Slot,
  slider,
  textArea,
  textBox,
} from "./slot.js";

/** More than this, and values go in one list instead of a row each. */
const mostRows = 3;
/** More than this, and a matrix is pasted as text instead of typed into cells. */
const mostCells = 6;

export function assetCountRow({ draft, catalog }: FormContext): TemplateResult | typeof nothing {
  const [least = 1, most = 1] =
    catalog.contracts.find(({ type }) => type === draft.valueAt("contract.type"))?.assets ?? [];
  if (least === most && draft.assetCount === least) return nothing;
  const options = Array.from({ length: most - least + 1 }, (_, i) => ({ name: `${least + i}`, label: `${least + i}` }));
  return html`<div class="field">
    <label for="assets">Assets</label>
    ${menu({ id: "assets", options, value: `${draft.assetCount}`, pick: (count) => draft.setAssetCount(Number(count), catalog) })}
  </div>`;
}

export function perAssetRows(slot: Slot): unknown {
  const { field, path, value, draft, refusal } = slot;
  const count = draft.assetCount;
  if (count === 1) return curveRows(slot);
  if (count > mostRows && ![value].flat().some(isData)) {
    const reader = (text: string): Reading => {
      const reading = readList(text, field);
      if ("problem" in reading || reading.value.length === count) return reading;
      if (reading.value.length === 1)
        return { value: Array(count).fill(reading.value[0]), note: reading.note ?? "The same for all" };
      return { problem: `There are ${reading.value.length} values. Give ${count}, or one for all.` };
    };
    return row(slot, html`${label(slot)}${textBox(slot, reader)}`);
  }
  const values = Array.from({ length: count }, (_, asset) =>
    Array.isArray(value) ? (value[asset] ?? value[0]) : value,
  );
  const rows = values.map((each, asset) =>
    curveRows({
      ...slot,
      field: { ...field, label: `${field.label} ${asset + 1}` },
      path: `${path}.${asset}`,
      value: each,
      beforeEdit: () => draft.prepare(path, values),
    }),
  );
  return [rows, faultMessage(path, refusal?.field === path ? refusal.message : undefined)];
}

const holdsVariances = ({ field, value, draft }: Slot) =>
  field.withVariances === true && Array.isArray(value) && value.length === 2 * draft.assetCount;
const sizeOf = (slot: Slot) => slot.draft.assetCount * (holdsVariances(slot) ? 2 : 1);

/** Each variance is tied to the rest only through its own asset, so the price stays as it was. */
function withVariances({ path, value, draft }: Slot): number[][] {
  const count = draft.assetCount;
  const assets = toMatrix(value, count);
  const rhos = [draft.valueAt(path.replace(/[^.]+$/, "rho"))].flat();
  const loading = (i: number) => (i < count ? 1 : Number(rhos[i - count] ?? rhos[0]) || 0);
  const entry = (i: number, j: number) =>
    Number((loading(i) * loading(j) * (assets[i % count]?.[j % count] ?? 0)).toPrecision(12));
  return toMatrix(0, 2 * count).map((cells, i) => cells.map((_, j) => (i === j ? 1 : entry(i, j))));
}

/** The cells below the diagonal. Each sets its mirror image too. */
function matrixCells(slot: Slot): TemplateResult {
  const { field, path, draft } = slot;
  const count = draft.assetCount;
  const matrix = toMatrix(slot.value, sizeOf(slot));
  const name = (i: number) => (i < count ? `${i + 1}` : `V${i - count + 1}`);
  const cell = (value: number, i: number, j: number) => {
    const own = { ...slot, path: `${path}.${i}.${j}`, beforeEdit: () => draft.prepare(path, matrix) };
    const reader = (text: string) => {
      const reading = read(text, { ...field, required: true });
      if ("value" in reading) draft.prepare(`${path}.${j}.${i}`, reading.value);
      return reading;
    };
    return html`<td><span class="box"><input
      type="text"
      name=${own.path}
      autocomplete="off"
      aria-label="Correlation of ${i < count ? "assets " : ""}${name(j)} and ${name(i)}"
      aria-invalid=${faultOf(own) ? "true" : nothing}
      .value=${live(draft.entryAt(own.path)?.text ?? write(value, field))}
      @input=${onTyping(own, reader)}
    /></span></td>`;
  };
  const problems = matrix.flatMap((cells, i) =>
    cells.map((_, j) => faultOf({ draft, refusal: undefined, path: `${path}.${i}.${j}` })),
  );
  return html`<table class="matrix whole">
      <tr><td></td>${matrix.slice(1).map((_, j) => html`<th scope="col">${name(j)}</th>`)}</tr>
      ${matrix.map((cells, i) => (i === 0 ? nothing : html`<tr><th scope="row">${name(i)}</th>${cells.slice(0, i).map((value, j) => cell(value, i, j))}</tr>`))}
    </table>
    ${faultMessage(`${path}:cell`, problems.find(Boolean))}`;
}

function matrixText(slot: Slot): TemplateResult {
  const reader = (text: string): Reading => {
    const rows: number[][] = [];
    for (const line of text.split("\n").filter((each) => each.trim() !== "")) {
      const reading = readList(line, slot.field);
      if ("problem" in reading) return { problem: `Row ${rows.length + 1}: ${reading.problem}` };
      rows.push(reading.value);
    }
    return { value: rows };
  };
  const written = toMatrix(slot.value, sizeOf(slot)).map((cells) => cells.join(" "));
  return html`<label class="minor whole" for=${slot.path}>A row to a line, as pasted from a spreadsheet</label>
    ${textArea(slot, written.join("\n"), reader)}`;
}

const correlationForms = [
  { name: "one", label: "The same for all pairs" },
  { name: "matrix", label: "A matrix" },
  { name: "variances", label: "A matrix with the variances" },
];

export function correlationRow(slot: Slot): TemplateResult {
  const { field, path, value, draft, refusal } = slot;
  const count = draft.assetCount;
  const isMatrix = Array.isArray(value);
  if (count <= 2 && !isMatrix && !field.withVariances) return numberRow(slot);
  const pick = (form: string) => {
    if (field.withVariances) {
      // The full matrix takes the place of ρ, and gives it back.
      const full = toMatrix(value, 2 * count);
      const rho = path.replace(/[^.]+$/, "rho");
      if (form === "variances") {
        draft.prepare(path, withVariances(slot));
        return draft.set(rho, undefined);
      }
      if (holdsVariances(slot))
        draft.prepare(
          rho,
          full.slice(count).map((cells, i) => cells[i]),
        );
    }
    draft.set(path, form === "matrix" ? toMatrix(value, count) : toMatrix(value, 2)[1]?.[0]);
  };
  const options = correlationForms.slice(0, field.withVariances ? 3 : 2);
  const editor = !isMatrix
    ? html`<label class="minor" for=${path}>Every pair</label>${textBox(slot)}${slider(slot)}`
    : sizeOf(slot) <= mostCells
      ? matrixCells(slot)
      : matrixText(slot);
  const suggestion = refusal?.field === path ? refusal.suggestion : undefined;
  return row(
    slot,
    html`<label for="${path}:form" title=${field.help}>${field.label}</label>
      ${menu({ id: `${path}:form`, options, value: holdsVariances(slot) ? "variances" : isMatrix ? "matrix" : "one", pick })} ${editor}`,
    suggestion &&
      html`<button type="button" class="whole" @click=${() => draft.set(path, suggestion)}>Use the nearest valid matrix</button>`,
  );
}
