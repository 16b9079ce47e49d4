// A term sheet along one path: a row for each date, and under it one for each line that runs.

import { html } from "lit";
import type { TracedDate, TracedLine } from "../../wasm/generated/answers.js";
import { brief, plural } from "../format.js";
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

const marketText = ({ prices, discount }: TracedDate) =>
  [
    ...prices.map((price, asset) => `S${prices.length > 1 ? asset + 1 : ""}\u00a0=\u00a0${amount(price)}`),
    `discount factor ${amount(discount)}`,
  ].join(", ");

const lineRow = ({ line, text, result, value, presentValue }: TracedLine) => [
  html`<span class="statement"><span>${line}</span><code>${text}</code></span>`,
  resultTexts[result](value),
  result === "pays" ? amount(presentValue) : "",
];

export function traceTable(trace: TracedDate[]): TextTable {
  const unit = timeUnitFor(trace.map(({ time }) => time));
  const dateText = (time: number) => (time === 0 ? "Today" : `At ${plural(unit.count(time), unit.name)}`);
  return {
    name: "Trace",
    caption: "Each payment is multiplied by its date's discount factor, and added to the present value.",
    headings: ["Line", "Result", "Present value so far"],
    rows: trace.flatMap((date) => [
      [html`<b>${dateText(date.time)}</b>`, marketText(date)],
      ...date.lines.map(lineRow),
    ]),
  };
}
