// A table of numbers typed or pasted as text, one row a line.

import { html, type TemplateResult } from "lit";
import type { CatalogField } from "../../wasm/catalog.js";
import { plural } from "../format.js";
import { type Reading, readList, write } from "./reading.js";
import { label, row, type Slot, textArea } from "./slot.js";

/** Longstaff and Schwartz (2001), section 1: a put on eight paths, exercisable after 1, 2 and 3 years. */
const eightPaths = {
  market: { spot: 1, rate: 0.06, dividendYield: 0 },
  contract: { type: "vanilla", right: "put", strike: 1.1, expiry: 3, exercise: "bermudan", exerciseDates: 3 },
  rows: [
    [1, 1.09, 1.08, 1.34],
    [1, 1.16, 1.26, 1.54],
    [1, 1.22, 1.07, 1.03],
    [1, 0.93, 0.97, 0.92],
    [1, 1.11, 1.56, 1.52],
    [1, 0.76, 0.77, 0.9],
    [1, 0.92, 0.84, 1.01],
    [1, 0.88, 1.22, 1.34],
  ],
};

export function readRows(text: string, field: CatalogField): Reading<number[][] | undefined> {
  const rows: number[][] = [];
  for (const [i, line] of text.split(/\r?\n|\r/).entries()) {
    if (line.trim() === "") continue;
    const reading = readList(line, field);
    if ("problem" in reading) return { problem: `Line ${i + 1}: ${reading.problem}` };
    rows.push(reading.value);
  }
  return rows.length > 0 ? { value: rows, note: plural(rows.length, "row") } : { value: undefined };
}

function tableRow(slot: Slot, remedy?: TemplateResult): TemplateResult {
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
  const area = textArea(slot, written, (text) => readRows(text, field), Math.min(written.split("\n").length + 1, 10));
  const heading = field.unit === "fraction" ? { ...slot, field: { ...field, label: `${field.label}, %` } } : slot;
  return row(slot, html`<div class="rows whole">${label(heading)}${area}</div>`, remedy);
}

export function rowsRow(slot: Slot): TemplateResult {
  const { draft, field } = slot;
  if (field.name !== "givenPaths") return tableRow(slot, html`<p class="note whole">${field.help}</p>`);
  const openExample = () => {
    const type = draft.valueAt("method.type");
    draft.replaceSections({
      market: eightPaths.market,
      model: { type: "black-scholes", volatility: 0.2 },
      contract: eightPaths.contract,
      method: { type, givenPaths: eightPaths.rows, ...(type === "least-squares" ? { degree: 2 } : {}) },
    });
  };
  return tableRow(
    slot,
    html`<button type="button" class="add" @click=${openExample}>Open the eight-path example</button>`,
  );
}
