// A table of numbers typed or pasted as text, one row a line.

import { html, type TemplateResult } from "lit";
import type { CatalogField } from "../../wasm/catalog.js";
import { plural } from "../format.js";
import { eightPaths } from "../lessons/eight-paths.js";
import { type Reading, readList, write } from "./reading.js";
import { label, row, type Slot, textArea } from "./slot.js";

function readRows(text: string, field: CatalogField, whenEmpty?: []): Reading<number[][] | undefined> {
  const rows: number[][] = [];
  let hint: string | undefined;
  for (const [i, line] of text.split(/\r?\n|\r/).entries()) {
    if (line.trim() === "") continue;
    const reading = readList(line, field);
    if ("problem" in reading) return { problem: `Line ${i + 1}: ${reading.problem}` };
    rows.push(reading.value);
    hint ??= reading.note;
  }
  return rows.length > 0 ? { value: rows, note: hint ?? plural(rows.length, "row") } : { value: whenEmpty };
}

export function tableRow(slot: Slot, remedy?: TemplateResult, whenEmpty?: []): TemplateResult {
  const { field, value } = slot;
  const written = Array.isArray(value)
    ? value
        .map((numbers) =>
          [numbers]
            .flat()
            .map((number) => write(number, field))
            .join("  "),
        )
        .join("\n")
    : "";
  const area = textArea(
    slot,
    written,
    (text) => readRows(text, field, whenEmpty),
    Math.min(written.split("\n").length + 1, 10),
  );
  const heading = field.unit === "fraction" ? { ...slot, field: { ...field, label: `${field.label}, %` } } : slot;
  return row(slot, html`<div class="rows whole">${label(heading)}${area}</div>`, remedy);
}

export function rowsRow(slot: Slot): TemplateResult {
  const { draft, field } = slot;
  if (field.name !== "givenPaths" || slot.shown) return tableRow(slot, html`<p class="note whole">${field.help}</p>`);
  const openExample = () =>
    draft.replaceSections({
      ...eightPaths(draft.valueAt("method.type") === "least-squares" ? "least-squares" : "exercise-boundary"),
    });
  return tableRow(
    slot,
    html`<button type="button" class="add whole" @click=${openExample}>Open the eight-path example</button>`,
  );
}
