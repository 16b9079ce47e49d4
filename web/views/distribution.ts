import type { Density, Distribution } from "../../wasm/answers.js";
import { type Axis, extent, type Figure, type Line, zip } from "../charts/figure.js";
import { checkbox } from "../controls.js";
import { call } from "../engine.js";
import { brief, percent, plural, significant } from "../format.js";
import type { Scene, View } from "./view.js";

const quantile = (density: Density, probability: number) =>
  density.quantiles.find((each) => each.probability === probability)?.value ?? density.mean;

function axes({ subject, levels }: Distribution, log: boolean): { x: Axis; y: Axis } {
  const peak = Math.max(...subject.density, 0) || 1;
  const yLabel = "Probability density";
  if (log && subject.x.length > 0) {
    const [least, most] = extent(subject.x.filter((x) => x > 0));
    const lowest = Math.min(...subject.density.filter((density) => density > 0));
    return {
      x: { label: subject.label, domain: [least, most], log },
      y: { label: yLabel, domain: [Math.max(lowest / 2, peak * 1e-12), peak * 4], log },
    };
  }
  const [low, median, high] = [quantile(subject, 0.001), quantile(subject, 0.5), quantile(subject, 0.999)];
  // A long right tail would squeeze the bulk against the axis.
  const right = Math.min(high, Math.max(median + 4 * (median - low), quantile(subject, 0.95)));
  const near = levels
    .map((level) => level.price)
    .filter((p) => Math.abs(p - median) < 2 * (right - low) || low === high);
  const [least, most] = extent([low, right, ...near], 0.08);
  return {
    x: { label: subject.label, domain: [low >= 0 ? Math.max(least, 0) : least, most] },
    y: { label: yLabel, domain: [0, peak * 1.15] },
  };
}

function caption({ subject, payingProbability }: Distribution): string {
  const name = subject.label.toLowerCase();
  if (subject.x.length === 0)
    return `With no time or no volatility, the ${name} is certain to be ${brief(subject.mean, 6)}.`;
  const source = subject.paths > 0 ? `, from ${plural(subject.paths, "simulated path")}` : ", which is lognormal";
  return `The risk-neutral distribution of the ${name}${source}. Held to expiry, the contract pays in the shaded part, with probability ${percent(payingProbability)}.`;
}

function figure(distribution: Distribution, log: boolean): Figure {
  const { subject, comparisons, levels, payingProbability } = distribution;
  const line = (density: Density) => ({ name: density.label, points: zip(density.x, density.density) });
  const others = comparisons.map(
    (density, i): Line => ({
      ...line(density),
      label: density.label,
      tone: i === 0 ? "contrast" : "neutral",
      dashed: i === 0,
    }),
  );
  return {
    caption: caption(distribution),
    ...axes(distribution, log),
    lines: [
      {
        ...line(subject),
        name: "Density",
        tone: "accent",
        weight: "bold",
        label: others.length > 0 ? subject.label : undefined,
      },
      ...others,
    ],
    bands: [
      {
        points: subject.x.map((x, i) => [x, 0, subject.paying[i] ?? 0]),
        tone: "accent",
        label: `Pays: ${percent(payingProbability)}`,
      },
    ],
    rules: levels.map(({ label, price }) => ({ axis: "x", at: price, label: `${label} ${brief(price, 6)}` })),
    dots: subject.x.length === 0 ? [{ point: [subject.mean, 0], tone: "accent", label: "Certain" }] : [],
  };
}

function scene(distribution: Distribution, log: boolean): Scene {
  const { subject } = distribution;
  const digits = subject.paths > 0 ? 4 : 5;
  const show = (value: number) => significant(value, digits);
  return {
    figure: figure(distribution, log),
    facts: [
      ["Mean", show(subject.mean)],
      ["Median", show(quantile(subject, 0.5))],
      ["Standard deviation", significant(subject.standardDeviation, digits - 1)],
      ["Middle 90%", `${show(quantile(subject, 0.05))} to ${show(quantile(subject, 0.95))}`],
    ],
    controls: (settings, set) =>
      checkbox("log", "Log scales, for the tails", settings.log === true, (on) => set({ log: on })),
  };
}

export const distributionView: View = {
  name: "distribution",
  label: "Distribution",
  compute: async ({ request, settings }, { signal }) =>
    scene(await call("distribution", request, { signal }), settings.log === true),
};
