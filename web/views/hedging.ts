import { html, nothing } from "lit";
import type { Hedging } from "../../wasm/generated/answers.js";
import type { RunOptions } from "../../wasm/scheduler.js";
import { isTermSheet } from "../capabilities.js";
import { type Chart, extent, type Line, logExtent, type Tone, withoutNoise, zip } from "../charts/chart.js";
import { call } from "../engine.js";
import { percent, plural, significant } from "../format.js";
import { atomRules, densityAxes, densityLine, withoutRounding } from "./densities.js";
import {
  givenFactorsNote,
  numbered,
  priceSizeOf,
  relay,
  type Scene,
  Setting,
  sentences,
  type View,
  type ViewInput,
} from "./view.js";

const frequencies = [1, 2, 4, 12, 26, 52, 104, 252];
const tones: Tone[] = ["green", "accent", "contrast"];

const pictureSetting = new Setting("hedging", "Show", {
  profit: "The writer's profit",
  frequency: "Risk by frequency",
  account: "Payoff against hedge account",
});
const rebalanceSetting = new Setting("rebalances", "Rebalances", numbered(frequencies), "52");
const focusSetting = new Setting(
  "focus",
  "Fit to",
  numbered([0, 1, 2], (i) => ["Unhedged", "Delta", "Delta-gamma"][i] ?? ""),
  "1",
);

const gammaNote = "The gamma hedge is an ideal one: a fairly priced claim on each period's squared move.";

/** A hedge that is perfect but for rounding leaves a certain profit, and not a density of its errors. */
function cleaned(hedging: Hedging, request: ViewInput["request"]): Hedging {
  const size = priceSizeOf(request);
  const clean = (amounts: number[]) => amounts.map((amount) => withoutNoise(amount, size));
  const profits = hedging.profits.map((density) => withoutRounding(density, size));
  return { ...hedging, profits, payoffs: clean(hedging.payoffs), accounts: clean(hedging.accounts) };
}

function riskless(labels: string[]): string | false {
  return labels.length > 0 && `With no risk, and so no curve: ${labels.join(", ").toLowerCase()}.`;
}

function profitChart({ profits }: Hedging, rebalances: number, focus: number): Chart {
  const subject = profits[focus] ?? (profits[0] as Hedging["profits"][number]);
  const { x, y } = densityAxes(subject);
  const lines = profits.map(
    (density, i): Line => ({
      ...densityLine(density),
      tone: tones[i] ?? "ink",
      weight: i === focus ? "bold" : undefined,
    }),
  );
  return {
    caption: sentences(
      `The profit at expiry from writing the contract at today's price, on ${plural(subject.paths, "risk-neutral path")}, with the hedge set ${plural(rebalances, "time")}.`,
      riskless(profits.filter(({ standardDeviation }) => standardDeviation === 0).map(({ label }) => label)),
      profits.length > 2 && gammaNote,
    ),
    x: { ...x, label: "Writer's profit" },
    y: { ...y, domain: [0, y.domain[1] * 1.2] },
    lines: [...lines.splice(focus, 1), ...lines],
    rules: atomRules(subject),
  };
}

function accountChart({ payoffs, accounts }: Hedging, rebalances: number): Chart {
  const domain = extent([...payoffs, ...accounts], 0.04);
  return {
    caption: `Each dot is a path. The account starts with the premium and holds delta shares, set ${plural(rebalances, "time")}. A perfect hedge would end on the line.`,
    x: { label: "Hedge account at expiry", domain },
    y: { label: "Payoff", domain },
    lines: [
      { name: "Perfect hedge", label: "Perfect hedge", points: zip(domain, domain), tone: "contrast", dashed: true },
    ],
    cloud: { name: "Payoff", points: zip(accounts, payoffs) },
  };
}

function frequencyChart(runs: Hedging[]): Chart {
  const lines = (runs[0]?.profits ?? []).map(
    ({ label }, i): Line => ({
      name: label,
      label,
      tone: tones[i] ?? "ink",
      marked: true,
      points: runs.map(({ profits }, run) => [frequencies[run] ?? 0, profits[i]?.standardDeviation ?? 0]),
    }),
  );
  const hasRisk = ({ points }: Line) => points.some(([, risk]) => risk > 0);
  if (!lines.some(hasRisk)) throw new Error("The writer's profit is certain, so there is no risk to hedge.");
  const [fewer, more] = [26, 104].map((count) => lines[1]?.points.find(([x]) => x === count)?.[1]);
  return {
    caption: sentences(
      "The standard deviation of the writer's profit.",
      fewer &&
        more &&
        `Delta hedging 104 times leaves ${percent(more / fewer, 2)} of what 26 times does. For a smooth payoff under Black-Scholes, four times as often halves it.`,
      riskless(lines.filter((line) => !hasRisk(line)).map(({ name }) => name)),
      lines.length > 2 && gammaNote,
    ),
    x: { label: "Rebalances", domain: [0.9, 280], log: true },
    y: { label: "Standard deviation of profit", domain: logExtent(lines), log: true },
    lines,
  };
}

async function byFrequency({ request }: ViewInput, { signal, onProgress }: RunOptions<Scene>): Promise<Scene> {
  const runs: Hedging[] = [];
  const lead = givenFactorsNote(request);
  for (const rebalances of frequencies) {
    runs.push(cleaned(await call("hedging", { ...request, rebalances }, { signal }), request));
    onProgress?.({
      fraction: runs.length / frequencies.length,
      partial: runs.length > 2 ? { lead, chart: frequencyChart(runs) } : undefined,
    });
  }
  return { lead, chart: frequencyChart(runs) };
}

export const hedgingView: View = {
  name: "hedging",
  label: "Hedging",
  isFor: (input) => !isTermSheet(input),

  controls({ settings }, set) {
    const picture = pictureSetting.in(settings);
    return html`${pictureSetting.menu(settings, set)} ${picture === "frequency" ? nothing : rebalanceSetting.menu(settings, set)}
      ${picture === "profit" ? focusSetting.menu(settings, set) : nothing}`;
  },

  async compute(input, options) {
    const { request, settings } = input;
    const picture = pictureSetting.in(settings);
    if (picture === "frequency") return byFrequency(input, options);
    const rebalances = Number(rebalanceSetting.in(settings));
    const hedging = cleaned(await call("hedging", { ...request, rebalances }, relay(options)), request);
    return {
      lead: givenFactorsNote(request),
      chart:
        picture === "account"
          ? accountChart(hedging, rebalances)
          : profitChart(hedging, rebalances, Number(focusSetting.in(settings))),
      facts: hedging.profits.map(({ label, standardDeviation }) => [
        `${label}: standard deviation`,
        significant(standardDeviation ?? 0, 3),
      ]),
    };
  },
};
