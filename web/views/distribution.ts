import { html, nothing } from "lit";

import type { Distribution } from "../../wasm/answers.js";
import type { DistributionRequest } from "../../wasm/calls.js";
import type { Request } from "../../wasm/generated/request.js";
import { type Band, extent, type Figure, type Line, type Rule, zip } from "../charts/figure.js";
import { figureOfPlot } from "../charts/from-plot.js";
import { checkbox } from "../controls.js";
import { call } from "../engine.js";
import { assetCountOf } from "../form/shapes.js";
import { brief, percent, plural, significant } from "../format.js";
import { valueAt } from "../paths.js";
import { atomRules, densityAxes, densityLine, levelRules, quantile } from "./densities.js";
import {
  assetSetting,
  hasJumps,
  numbered,
  relay,
  returnBox,
  returnIn,
  type Scene,
  Setting,
  sentences,
  type View,
} from "./view.js";

function quantitySetting(request: Request, statisticName: string | undefined): Setting {
  return new Setting("of", "Show", {
    underlying: statisticName || "Final price",
    ...(statisticName === "" ? {} : { price: "Final price" }),
    payoff: "Payoff",
    profit: "Profit",
    returns: "Returns",
    "normal-plot": "Normal probability plot",
    ...(hasJumps(request) ? { jumps: "Number of jumps" } : {}),
    ...(valueAt(request, "model.type") === "black-scholes" && assetCountOf(request) === 1
      ? { tree: "A tree's final prices", "tree-draws": "Draws from a tree" }
      : {}),
  });
}

const showsTree = (quantity: string) => quantity.startsWith("tree");
const treeStepsSetting = new Setting("tree-steps", "Steps", numbered([1, 2, 3, 5, 10, 25, 100, 500]), "25");

function caption(
  { subject, comparisons, payingProbability, cost, shape }: Distribution,
  drift: number | undefined,
): string {
  const name = subject.label.toLowerCase();
  const [atom] = subject.atoms;
  if (atom?.probability === 1)
    return `The ${name} is ${subject.paths > 0 ? "on every simulated path" : "certain to be"} ${brief(atom.value, 6)}.`;
  const measure =
    drift === undefined
      ? `risk-neutral distribution of the ${name}`
      : `distribution of the ${name} at an expected return of ${percent(drift)}`;
  const source =
    subject.paths > 0
      ? `from ${plural(subject.paths, shape ? "simulated return" : "simulated path")}`
      : comparisons.length > 0
        ? "exact, beside a lognormal"
        : "which is lognormal";
  const chance = percent(payingProbability ?? 0);
  return sentences(
    `The ${measure}, ${source}.`,
    cost !== undefined &&
      `Profit is the payoff less today's price with interest, ${brief(cost, 5)}; it is positive with probability ${chance}.`,
    cost === undefined &&
      !shape &&
      `Held to expiry, the contract pays with probability ${chance}${subject.paying.some(Boolean) ? ", in the shaded part" : ""}.`,
  );
}

function densityFigure(distribution: Distribution, drift: number | undefined, log: boolean): Figure {
  const { subject, comparisons, levels, payingProbability, risks, cost } = distribution;
  const others = comparisons.map(
    (density, i): Line => ({ ...densityLine(density), tone: i === 0 ? "contrast" : "neutral", dashed: i === 0 }),
  );
  const riskRules = risks
    .slice(0, 1)
    .filter(({ valueAtRisk }) => !subject.atoms.some(({ value }) => value === -valueAtRisk))
    .map(
      ({ confidence, valueAtRisk }): Rule => ({
        axis: "x",
        at: -valueAtRisk,
        label: `${percent(confidence)} value at risk`,
      }),
    );
  const shaded = subject.x.map((x, i): [number, number, number] => [x, 0, subject.paying[i] ?? 0]);
  // With an atom that pays, the shading is only a part of the probability.
  const isWhole = !subject.atoms.some(({ value }) => value > 0);
  const label =
    payingProbability && isWhole
      ? `${cost === undefined ? "Pays" : "Gains"}: ${percent(payingProbability)}`
      : undefined;
  return {
    caption: caption(distribution, drift),
    ...densityAxes(
      subject,
      levels.map(({ price }) => price),
      log,
    ),
    lines: [
      {
        ...densityLine(subject),
        name: "Density",
        label: others.length > 0 ? subject.label : undefined,
        tone: "accent",
        weight: "bold",
      },
      ...others,
    ],
    bands: [{ points: shaded, tone: "accent", label }],
    rules: [...atomRules(subject), ...levelRules(levels), ...riskRules],
  };
}

function countsFigure({ subject }: Distribution): Figure {
  const peak = Math.max(...subject.atoms.map(({ probability }) => probability));
  const counts = subject.atoms.filter(({ probability }) => probability > 1e-3 * peak);
  const points = counts.map(({ value, probability }): [number, number] => [value, 100 * probability]);
  const bars = points.flatMap(([x, y]): Band["points"] => [
    [x - 0.4, 0, 0],
    [x - 0.4, 0, y],
    [x + 0.4, 0, y],
    [x + 0.4, 0, 0],
  ]);
  return {
    caption: `The chance of each number of jumps by expiry, of all kinds together: a Poisson distribution with a mean of ${brief(subject.mean)}.`,
    x: {
      label: subject.label,
      domain: [(counts[0]?.value ?? 0) - 0.6, Math.max(counts.at(-1)?.value ?? 0, 5) + 0.6],
      whole: true,
    },
    y: { label: "Probability (%)", domain: [0, 115 * peak] },
    lines: [],
    bands: [{ points: bars, tone: "accent" }],
    cloud: { name: "Probability (%)", points },
  };
}

function normalPlot({ scores, observed, normal }: NonNullable<Distribution["shape"]>, label: string): Figure {
  const inPercent = (values: number[]) => values.map((value) => 100 * value);
  return {
    caption:
      "Quantiles of simulated log returns against those of a standard normal. Normal returns lie on the line; fat tails bend away from it, and thin ones towards the middle.",
    x: { label: "Standard normal quantile", domain: extent(scores, 0.03) },
    y: { label: `${label} (%)`, domain: extent(inPercent([...observed, ...normal]), 0.06) },
    lines: [
      { name: "Normal", label: "Normal", points: zip(scores, inPercent(normal)), tone: "contrast", dashed: true },
    ],
    cloud: { name: "Simulated", points: zip(scores, inPercent(observed)) },
  };
}

function facts({ subject, risks, shape }: Distribution): Scene["facts"] {
  const show = (value: number) => significant(value, subject.paths > 0 ? (shape || risks.length > 0 ? 3 : 4) : 5);
  const common: [string, string][] = [
    ["Mean", show(subject.mean)],
    ["Median", show(quantile(subject, 0.5))],
    ["Standard deviation", subject.standardDeviation === undefined ? "Infinite" : show(subject.standardDeviation)],
    ["Middle 90%", `${show(quantile(subject, 0.05))} to ${show(quantile(subject, 0.95))}`],
  ];
  if (shape)
    return [
      ...common.slice(2),
      ["Skewness", shape.skewness.toFixed(2).replace("-", "−")],
      ["Kurtosis (normal: 3)", shape.kurtosis.toFixed(2)],
    ];
  const tail = risks.flatMap(({ confidence, valueAtRisk, expectedShortfall }): [string, string][] => [
    [`Value at risk, ${percent(confidence)}`, show(valueAtRisk)],
    [`Expected shortfall, ${percent(confidence)}`, show(expectedShortfall)],
  ]);
  return [...common, ...tail];
}

export const distributionView: View = {
  name: "distribution",
  label: "Distribution",

  controls({ request, settings }, set, scene) {
    const quantity = quantitySetting(request, scene?.options?.[0]?.label ?? "");
    const shown = quantity.in(settings);
    const ofOneAsset =
      ["price", "returns", "normal-plot"].includes(shown) || (shown === "underlying" && !scene?.options?.[0]?.label);
    if (showsTree(shown))
      return html`${quantity.menu(settings, set)} ${request.method?.type === "binomial" ? nothing : treeStepsSetting.menu(settings, set)}`;
    return html`${quantity.menu(settings, set)} ${ofOneAsset ? assetSetting(request).menu(settings, set) : nothing}
      <span class="setting">
        ${checkbox("real-world", "Real-world return", settings.drift !== undefined, (on) => set({ drift: on ? "10" : undefined }))}
        ${settings.drift === undefined ? nothing : returnBox("drift", String(settings.drift), set)}
      </span>
      ${["normal-plot", "jumps"].includes(shown) ? nothing : checkbox("log", "Log scale", settings.log === true, (log) => set({ log }))}`;
  },

  async compute({ request, settings }, options) {
    const shown = quantitySetting(request, undefined).in(settings);
    if (showsTree(shown)) {
      const method =
        request.method?.type === "binomial"
          ? request.method
          : { type: "binomial" as const, steps: Number(treeStepsSetting.in(settings)) };
      const plot = await call("treeOutcomes", { ...request, method, draws: shown === "tree-draws" }, relay(options));
      return { figure: figureOfPlot(plot) };
    }
    const drift = settings.drift === undefined ? undefined : returnIn(String(settings.drift));
    const of = (shown === "normal-plot" ? "returns" : shown) as DistributionRequest["of"];
    const distribution = await call(
      "distribution",
      { ...request, of, drift, asset: Number(assetSetting(request).in(settings)) },
      relay(options),
    );
    const { shape, statisticName } = distribution;
    return {
      figure:
        shown === "normal-plot" && shape
          ? normalPlot(shape, distribution.subject.label)
          : shown === "jumps"
            ? countsFigure(distribution)
            : densityFigure(distribution, drift, settings.log === true),
      facts: facts(distribution),
      options: [{ name: "underlying", label: statisticName }],
    };
  },
};
