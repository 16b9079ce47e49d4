import { html, nothing } from "lit";
import type { DistributionRequest } from "../../wasm/calls.js";
import type { Distribution } from "../../wasm/generated/answers.js";
import type { Request } from "../../wasm/generated/request.js";
import { hasJumps, holdsTermSheet, isBlackScholes, isTermSheet, type RequestInCatalog } from "../capabilities.js";
import { type Band, type Chart, extent, type Line, type Rule, withoutNoise, zip } from "../charts/chart.js";
import { chartOfPlot } from "../charts/from-plot.js";
import { checkbox } from "../controls.js";
import { call } from "../engine.js";
import { assetCountOf } from "../form/shapes.js";
import { brief, percent } from "../format.js";
import { cumulativeChart } from "./cumulative.js";
import { atomRules, densityAxes, densityLine, withoutRounding } from "./densities.js";
import { profitDistribution } from "./distribution-profit.js";
import { captionOf, endName, factsOf } from "./distribution-text.js";
import { levelRules, spotRules } from "./levels.js";
import { positionControls } from "./position.js";
import { driftControl, driftIn } from "./typed-setting.js";
import { assetSetting, numbered, priceSizeOf, relay, Setting, type View } from "./view.js";

function quantitySetting(input: RequestInCatalog, statisticName: string | undefined): Setting {
  const ofContract: Record<string, string> = isTermSheet(input)
    ? { paid: "Total paid", payoff: "Total with interest", profit: "Profit", price: "Final price" }
    : {
        underlying: statisticName || "Final price",
        ...(statisticName === "" ? {} : { price: "Final price" }),
        payoff: "Payoff",
        profit: "Profit",
      };
  return new Setting("of", "Show", {
    ...ofContract,
    returns: "Returns",
    "normal-plot": "Normal probability plot",
    ...(hasJumps(input) ? { jumps: "Number of jumps" } : {}),
    ...(isBlackScholes(input) && !holdsTermSheet(input) && assetCountOf(input.request) === 1
      ? { tree: "A tree's final prices", "tree-draws": "Draws from a tree" }
      : {}),
  });
}

const showsTree = (quantity: string) => quantity.startsWith("tree");
const hasOwnTree = ({ method }: Request) => method?.type === "binomial" || method?.type === "binary-tree";
const treeStepsSetting = new Setting("tree-steps", "Steps", numbered([1, 2, 3, 5, 10, 25, 100, 500]), "25");

function densityChart(distribution: Distribution, caption: string, log: boolean, levelLines: Rule[]): Chart {
  const { subject, comparisons, payingProbability, owingProbability, risks, cost } = distribution;
  const others = comparisons.map(
    (density, i): Line => ({ ...densityLine(density), tone: i === 0 ? "contrast" : "green", dashed: i === 0 }),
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
  const band = (heights: number[], tone: Band["tone"], sign: number, name: string, chance = 0): Band => ({
    points: subject.x.map((x, i) => [x, 0, heights[i] ?? 0]),
    tone,
    smooth: subject.paths === 0,
    // With an atom on its side, the shading is only a part of the probability.
    label:
      withoutNoise(chance, 1) > 0 && !subject.atoms.some(({ value }) => sign * value > 0)
        ? `${name}: ${percent(chance)}`
        : undefined,
  });
  return {
    caption,
    ...densityAxes(
      subject,
      levelLines.map(({ at }) => at),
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
    bands: [
      band(subject.paying, "accent", 1, cost === undefined ? "Pays" : "Gains", payingProbability),
      ...(cost === undefined && subject.owing.some(Boolean)
        ? [band(subject.owing, "contrast", -1, "Owes", owingProbability)]
        : []),
    ],
    rules: [...atomRules(subject), ...levelLines, ...riskRules],
  };
}

const barsAt = (points: [number, number][], halfWidth: number) =>
  points.flatMap(([x, y]): Band["points"] => [
    [x - halfWidth, 0, 0],
    [x - halfWidth, 0, y],
    [x + halfWidth, 0, y],
    [x + halfWidth, 0, 0],
  ]);

/** For a law of several values and nothing between them, such as a tree's. */
function atomsChart({ subject }: Distribution, caption: string, rules: Rule[]): Chart {
  const peak = Math.max(...subject.atoms.map(({ probability }) => probability));
  const points = subject.atoms
    .filter(({ probability }) => probability > 1e-3 * peak)
    .map(({ value, probability }): [number, number] => [value, 100 * probability]);
  const values = points.map(([x]) => x);
  const domain = extent(values, 0.08);
  const half = (domain[1] - domain[0]) / 250;
  return {
    caption,
    x: { label: subject.label, domain },
    y: { label: "Probability (%)", domain: [0, 115 * peak] },
    lines: [],
    bands: [{ points: barsAt(points, half), tone: "accent" }],
    cloud: { name: "Probability (%)", points },
    rules,
  };
}

function countsChart({ subject }: Distribution, end: string): Chart {
  const peak = Math.max(...subject.atoms.map(({ probability }) => probability));
  const counts = subject.atoms.filter(({ probability }) => probability > 1e-3 * peak);
  const points = counts.map(({ value, probability }): [number, number] => [value, 100 * probability]);
  return {
    caption: `The chance of each number of jumps by ${end}, of all kinds together: a Poisson distribution with a mean of ${brief(subject.mean)}.`,
    x: {
      label: subject.label,
      domain: [(counts[0]?.value ?? 0) - 0.6, Math.max(counts.at(-1)?.value ?? 0, 5) + 0.6],
      whole: true,
    },
    y: { label: "Probability (%)", domain: [0, 115 * peak] },
    lines: [],
    bands: [{ points: barsAt(points, 0.4), tone: "accent" }],
    cloud: { name: "Probability (%)", points },
  };
}

function normalPlot({ scores, observed, normal }: NonNullable<Distribution["shape"]>, label: string): Chart {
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

function cleaned(distribution: Distribution, size: number): Distribution {
  const { subject, risks, cost } = distribution;
  return {
    ...distribution,
    subject: withoutRounding(subject, size),
    cost: cost && withoutNoise(cost, size),
    risks: risks.map((risk) => ({
      ...risk,
      valueAtRisk: withoutNoise(risk.valueAtRisk, size),
      expectedShortfall: withoutNoise(risk.expectedShortfall, size),
    })),
  };
}

export const distributionView: View = {
  name: "distribution",
  label: "Distribution",

  controls(input, set, scene, failure) {
    const { request, settings, catalog } = input;
    const quantity = quantitySetting({ request, catalog }, scene?.options?.[0]?.label ?? "");
    const shown = quantity.in(settings);
    const ofOneAsset =
      ["price", "returns", "normal-plot"].includes(shown) || (shown === "underlying" && !scene?.options?.[0]?.label);
    if (showsTree(shown))
      return html`${quantity.menu(settings, set)} ${hasOwnTree(request) ? nothing : treeStepsSetting.menu(settings, set)}`;
    return html`${quantity.menu(settings, set)} ${ofOneAsset ? assetSetting(request).menu(settings, set) : nothing}
      ${shown === "profit" ? positionControls(input, set, failure) : nothing} ${driftControl(input, set, failure)}
      ${["normal-plot", "jumps"].includes(shown) ? nothing : checkbox("log", "Log scale", settings.log === true, (log) => set({ log }))}`;
  },

  async compute(input, options) {
    const { request, settings, catalog } = input;
    const shown = quantitySetting({ request, catalog }, undefined).in(settings);
    if (showsTree(shown)) {
      const method = hasOwnTree(request)
        ? request.method
        : { type: "binomial" as const, steps: Number(treeStepsSetting.in(settings)) };
      const plot = await call("treeOutcomes", { ...request, method, draws: shown === "tree-draws" }, relay(options));
      return { chart: chartOfPlot(plot) };
    }
    const drift = driftIn(input);
    const of = (shown === "normal-plot" ? "returns" : shown) as DistributionRequest["of"];
    const asked = { ...request, of, drift, asset: Number(assetSetting(request).in(settings)) };
    const [found, terms] =
      of === "profit"
        ? await profitDistribution(asked, input, relay(options))
        : [await call("distribution", asked, relay(options))];
    const size = priceSizeOf(request) * (terms?.size ?? 1);
    const distribution = of === "payoff" || of === "profit" || of === "paid" ? cleaned(found, size) : found;
    const { shape, statisticName } = distribution;
    const given = { request, catalog };
    // A statistic of several assets, such as a spread, is not on the scale of any one spot.
    const isOfPrice = shown === "price" || (shown === "underlying" && (!statisticName || assetCountOf(request) === 1));
    const rules = [
      ...levelRules(distribution.levels, given),
      ...(isOfPrice ? spotRules(given, "x", Number(assetSetting(request).in(settings))) : []),
    ];
    const caption = captionOf(distribution, input, shown, drift, terms);
    const { subject } = distribution;
    const chart = () => {
      if (shown === "normal-plot" && shape) return normalPlot(shape, subject.label);
      if (shown === "jumps") return countsChart(distribution, endName(input));
      if (subject.x.length === 0 && subject.atoms.length > 2) return atomsChart(distribution, caption, rules);
      if (subject.atoms.length > 2 && !settings.log) return cumulativeChart(subject, caption);
      return densityChart(distribution, caption, settings.log === true, rules);
    };
    return {
      chart: chart(),
      facts: factsOf(distribution),
      options: [{ name: "underlying", label: statisticName }],
    };
  },
};
