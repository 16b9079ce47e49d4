// A term sheet along one path, as a row for each line that runs.

import { html } from "lit";
import type { TracedDate, TracedLine } from "../../wasm/generated/answers.js";
import { brief } from "../format.js";
import { timeUnitFor } from "./time-unit.js";
import type { TextTable } from "./view.js";

const amount = (value: number | null) => (value === null ? "no finite number" : brief(value, 6));

const resultTexts: Record<TracedLine["result"], (value: number | null) => string> = {
  sets: (value) => `Sets ${amount(value)}`,
  pays: (value) => `Pays ${amount(value)}`,
  stops: () => "Stops",
  holds: () => "True",
  fails: () => "False",
  taken: () => "Taken",
  declined: () => "Declined",
};

export function traceTable(trace: TracedDate[]): TextTable {
  const assets = trace[0]?.prices ?? [];
  const unit = timeUnitFor(trace.map(({ time }) => time));
  const rowsOf = ({ time, prices, discount, lines }: TracedDate) =>
    lines.map(({ line, text, result, value, presentValue }, i) => [
      ...[unit.text(time), ...prices.map(amount)].map((text) => (i === 0 ? text : "")),
      html`<span class="statement"><span>${line}</span><code>${text}</code></span>`,
      resultTexts[result](value),
      ...[discount, presentValue].map((each) => (result === "pays" ? brief(each, 6) : "")),
    ]);
  return {
    name: "Trace",
    caption: "Each payment is multiplied by its discount factor, and added to the present value.",
    headings: [
      unit.heading,
      ...assets.map((_, asset) => (assets.length > 1 ? `S${asset + 1}` : "S")),
      "Line",
      "Result",
      "Discount factor",
      "Present value so far",
    ],
    rows: trace.flatMap(rowsOf),
  };
}
