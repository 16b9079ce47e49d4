import { html, nothing } from "lit";
import type { Hedging } from "../../wasm/generated/answers.js";
import type { RunOptions } from "../../wasm/scheduler.js";
import { type Chart, extent, type Line, logExtent, type Tone, zip } from "../charts/chart.js";
import { call } from "../engine.js";
import { plural, significant } from "../format.js";
import { atomRules, densityAxes, densityLine } from "./densities.js";
import { givenFactorsNote, numbered, relay, type Scene, Setting, type View, type ViewInput } from "./view.js";

const frequencies = [1, 2, 4, 12, 26, 52, 104, 252];
const tones: Tone[] = ["neutral", "accent", "contrast"];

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
    caption: `The profit at expiry from writing the contract at today's price, on ${plural(subject.paths, "risk-neutral path")}, with the hedge set ${plural(rebalances, "time")}. ${gammaNote}`,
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
  return {
    caption: `The standard deviation of the writer's profit. For a smooth payoff, delta hedging four times as often halves it. ${gammaNote}`,
    x: { label: "Rebalances", domain: [0.9, 280], log: true },
    y: { label: "Standard deviation of profit", domain: logExtent(lines), log: true },
    lines,
  };
}

async function byFrequency({ request }: ViewInput, { signal, onProgress }: RunOptions<Scene>): Promise<Scene> {
  const runs: Hedging[] = [];
  const lead = givenFactorsNote(request);
  for (const rebalances of frequencies) {
    runs.push(await call("hedging", { ...request, rebalances }, { signal }));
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
    const hedging = await call("hedging", { ...request, rebalances }, relay(options));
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
