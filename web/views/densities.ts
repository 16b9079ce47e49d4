// What the views that draw densities share.

import type { Density } from "../../wasm/generated/answers.js";
import { type Axis, extent, type Line, type Rule, withoutNoise, zip } from "../charts/chart.js";
import { brief, percent } from "../format.js";

export const quantile = (density: Density, probability: number) =>
  density.quantiles.find((each) => each.probability === probability)?.value ?? density.mean;

/** With rounding errors on prices of this size as 0. A law that varies by no more is a single value. */
export function withoutRounding(density: Density, size: number): Density {
  // Errors add up over a path's steps and a hedge's trades.
  const clean = (value: number) => withoutNoise(value, 1000 * size);
  const mean = clean(density.mean);
  const isCertain = density.standardDeviation !== undefined && clean(density.standardDeviation) === 0;
  const quantiles = density.quantiles.map((each) => ({ ...each, value: isCertain ? mean : clean(each.value) }));
  if (!isCertain)
    return { ...density, mean, quantiles, atoms: density.atoms.map((atom) => ({ ...atom, value: clean(atom.value) })) };
  return {
    ...density,
    mean,
    quantiles,
    standardDeviation: 0,
    x: [],
    density: [],
    atoms: [{ value: mean, probability: 1 }],
  };
}

export const densityLine = (density: Density): Pick<Line, "name" | "label" | "points" | "smooth"> => ({
  name: density.label,
  label: density.label,
  points: zip(density.x, density.density),
  smooth: density.paths === 0,
});

/** A single value's probability has no height as a density, so it is a labelled line. */
export const atomRules = (density: Density): Rule[] =>
  density.atoms.map(({ value, probability }) => ({
    axis: "x",
    at: value,
    label: `Exactly ${brief(value, 5)}: ${percent(probability)}`,
    tone: "accent",
  }));

/** Around the bulk of a density, and any `marks` near it. */
export function densityAxes(subject: Density, marks: number[] = [], log = false): { x: Axis; y: Axis } {
  const peak = Math.max(...subject.density, 0) || 1;
  const [low, high] = [quantile(subject, 0.001), quantile(subject, 0.999)];
  const y = { label: "Probability density" };
  if (log && subject.x.length > 0) {
    const lowest = Math.min(...subject.density.filter((density) => density > 0));
    const [least, most] = extent(subject.x);
    return {
      x: { label: subject.label, domain: [least, most], log: least > 0 },
      y: { ...y, domain: [Math.max(lowest / 2, peak * 1e-12), peak * 4], log },
    };
  }
  // A long tail would squeeze the bulk against the axis.
  const [from, to] = [quantile(subject, 0.05), quantile(subject, 0.95)];
  const reach = 0.8 * (to - from) || high - low;
  const bulk = [Math.max(low, from - reach), Math.min(high, to + reach)];
  const near = marks.filter((mark) => reach === 0 || (mark > from - 3 * reach && mark < to + 3 * reach));
  const [least, most] = extent([...bulk, ...near, ...subject.atoms.map(({ value }) => value)], 0.08);
  const leftmost = subject.atoms.some(({ value }) => value === least)
    ? least - 0.04 * (most - least)
    : low > 0
      ? Math.max(least, 0)
      : least;
  return { x: { label: subject.label, domain: [leftmost, most] }, y: { ...y, domain: [0, peak * 1.15] } };
}
