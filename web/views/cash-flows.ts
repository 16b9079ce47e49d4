// What a term sheet is expected to pay on each date, and when it ends.

import type { DatedFlow, ExpectedFlows, SampleMean } from "../../wasm/generated/answers.js";
import { isTermSheet } from "../capabilities.js";
import { type Band, type Chart, extent, type Point } from "../charts/chart.js";
import { call } from "../engine.js";
import { brief, measuredText, plural, timeSpan, withStandardError } from "../format.js";
import { timeUnitFor } from "./time-unit.js";
import {
  fittedChoicesNote,
  givenFactorsNote,
  relay,
  type Scene,
  Setting,
  sentences,
  type TextTable,
  type View,
} from "./view.js";

const pictureSetting = new Setting("flows", "Picture", { payments: "Payments", ending: "Chance of ending" });

/** A figure that is the same on every path has no error, and needs no trailing zeros. */
function meanText({ mean, standardError }: SampleMean, scale = 1): string {
  const shown = withStandardError(scale * mean, scale * standardError, 5);
  return shown.error ? measuredText(shown) : brief(scale * mean, 5);
}

const chanceText = (chance: SampleMean) => `${meanText(chance, 100)}%`;

const middleOf = ({ from, to }: DatedFlow) => (from + to) / 2;

/** A bar for each flow, with the time axis that holds them. */
function barsOf(flows: DatedFlow[], heightOf: (flow: DatedFlow) => number): Pick<Chart, "x" | "bands"> {
  const last = flows.at(-1)?.to || 1;
  const gaps = flows.slice(1).map(({ from }, i) => from - (flows[i] as DatedFlow).to);
  const half = Math.max(0.35 * Math.min(...gaps, last / 10), last / 400);
  // Where the last date closely follows another, its bar widens into the margin.
  const rightOf = ({ to }: DatedFlow) => to + (to === last ? Math.max(half, last / 60) : half);
  const points = flows.flatMap((flow): Band["points"] => [
    [flow.from - half, 0, 0],
    [flow.from - half, 0, heightOf(flow)],
    [rightOf(flow), 0, heightOf(flow)],
    [rightOf(flow), 0, 0],
  ]);
  const margin = Math.max(1.5 * half, last / 40);
  return {
    x: { label: "Time (years)", domain: [Math.min(0, (flows[0]?.from ?? 0) - margin), last + margin] },
    bands: [{ points, tone: "accent" }],
  };
}

const pointsOf = (flows: DatedFlow[], heightOf: (flow: DatedFlow) => number) =>
  flows.map((flow): Point => [middleOf(flow), heightOf(flow)]);

const sourceNote = ({ paths, period, fitsChoices }: ExpectedFlows) =>
  sentences(
    `It is from ${plural(paths, "simulated path")} with risk-neutral probabilities, and is not a forecast.`,
    period && `Dates are added up over spans of ${timeSpan(period)}, and the last stands alone.`,
    fitsChoices && fittedChoicesNote,
  );

function paymentsChart(expected: ExpectedFlows): Chart {
  const { flows, endingEarly, presentValue } = expected;
  const paid = pointsOf(flows, ({ payment }) => payment.mean);
  const today = pointsOf(flows, (flow) => flow.presentValue.mean);
  return {
    caption: sentences(
      `What the holder is paid on each date, averaged over all paths${endingEarly.mean > 0 ? ", those that have ended included" : ""}.`,
      paid.some(([, amount]) => amount < 0) && "Below 0, the holder pays.",
      `The present values add up to ${meanText(presentValue)}, an estimate of the price.`,
      sourceNote(expected),
    ),
    ...barsOf(flows, ({ payment }) => payment.mean),
    y: { label: "Expected payment", domain: extent([0, ...[...paid, ...today].map(([, amount]) => amount)], 0.08) },
    lines: [],
    scatters: [
      { name: "Payment", points: paid, tone: "accent" },
      { name: "Present value", points: today, tone: "contrast" },
    ],
    readout: "nearest",
    listsPoints: true,
  };
}

function endingChart(expected: ExpectedFlows): Chart {
  const { flows, mayStop, endingEarly } = expected;
  const heightOf = ({ ending }: DatedFlow) => 100 * ending.mean;
  // Within a run of dates only its two ends are known.
  const running = flows.flatMap(({ from, to, running }, i): Point[] => [
    [from, 100 * (flows[i - 1]?.running.mean ?? 1)],
    [to, 100 * running.mean],
  ]);
  return {
    caption: sentences(
      "The chance that the contract ends on each date, and that it is still running.",
      !mayStop && "It has no stop before its last date.",
      mayStop && endingEarly.mean === 0 && "No simulated path stops early.",
      sourceNote(expected),
    ),
    ...barsOf(flows, heightOf),
    y: { label: "Probability (%)", domain: [0, 108] },
    lines: [{ name: "Still running", label: "Still running", points: [[0, 100], ...running], tone: "contrast" }],
    scatters: [{ name: "Ends then", points: pointsOf(flows, heightOf), tone: "accent" }],
    readout: "nearest",
    listsPoints: true,
  };
}

function flowsTable({ flows, payment, presentValue, mayStop, fitsChoices }: ExpectedFlows): TextTable {
  const unit = timeUnitFor(flows.flatMap(({ from, to }) => [from, to]));
  const datesText = ({ from, to, dates }: DatedFlow) =>
    `${dates > 1 ? `${unit.count(from)} to ` : ""}${unit.count(to)}`;
  const ifStops = (cell: string) => (mayStop ? [cell] : []);
  return {
    name: "Cash flows",
    caption: sentences(
      "Each ± is a standard error.",
      fitsChoices && "It takes the fitted rule as given: another fit would move payments between nearby dates.",
      "A date on which the sheet can neither pay nor stop is left out.",
    ),
    headings: [`Time (${unit.name}s)`, "Expected payment", "Present value", ...ifStops("Chance of ending")],
    rows: [
      ...flows.map((flow) => [
        datesText(flow),
        meanText(flow.payment),
        meanText(flow.presentValue),
        ...ifStops(chanceText(flow.ending)),
      ]),
      ["In all", meanText(payment), meanText(presentValue), ...ifStops("100%")],
    ],
  };
}

function figuresOf({ life, endingEarly, mayStop }: ExpectedFlows): Scene["figures"] {
  const years = (text: string) => `${text} ${text === "1" ? "year" : "years"}`;
  if (!mayStop) return undefined;
  return [
    ["Expected life", years(meanText(life))],
    ["Ends early", chanceText(endingEarly)],
  ];
}

export const cashFlowsView: View = {
  name: "cash-flows",
  label: "Cash flows",
  isFor: isTermSheet,

  controls: ({ settings }, set) => pictureSetting.segments(settings, set),

  async compute({ request, settings }, options) {
    const expected = await call("expectedFlows", request, relay(options));
    return {
      lead: givenFactorsNote(request),
      figures: figuresOf(expected),
      chart: (pictureSetting.in(settings) === "ending" ? endingChart : paymentsChart)(expected),
      tables: [flowsTable(expected)],
    };
  },
};
