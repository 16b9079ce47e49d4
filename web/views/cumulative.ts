// A law with several single values and a density between them. No density can show how likely each value is.

import type { Density } from "../../wasm/generated/answers.js";
import { type Chart, heightAt, type Point } from "../charts/chart.js";
import { brief, percent } from "../format.js";
import { densityAxes } from "./densities.js";

const mostNamed = 3;

/** The chance of at most each amount, in percent, with two points at each single value. */
function cumulativeOf({ x, density, atoms }: Density): Point[] {
  let area = 0;
  const spread = x.map((at, i): Point => {
    area += ((at - (x[i - 1] ?? at)) * ((density[i] ?? 0) + (density[i - 1] ?? 0))) / 2;
    return [at, area];
  });
  const spreadBy = (at: number) => (at <= (x[0] ?? at) ? 0 : at >= (x.at(-1) ?? at) ? area : heightAt(spread, at));
  const places = [...new Set([...x, ...atoms.map(({ value }) => value)])].sort((a, b) => a - b);
  let passed = 0;
  return places.flatMap((at) => {
    const step = atoms.find(({ value }) => value === at)?.probability;
    const before = spreadBy(at) + passed;
    passed += step ?? 0;
    return (step ? [before, before + step] : [before]).map((chance): Point => [at, 100 * chance]);
  });
}

export function cumulativeChart(subject: Density, caption: string): Chart {
  const likeliest = [...subject.atoms].sort((a, b) => b.probability - a.probability).slice(0, mostNamed);
  const named = likeliest.map(({ value, probability }) => `${brief(value, 5)} (${percent(probability)})`);
  return {
    caption: `${caption} The curve is cumulative: each upright step is the probability of one exact amount. The largest are at ${named.join(", ")}.`,
    x: densityAxes(subject).x,
    y: { label: "Chance of this or less (%)", domain: [0, 105] },
    lines: [{ name: "Chance of this or less (%)", points: cumulativeOf(subject), tone: "accent", weight: "bold" }],
    listsPoints: true,
  };
}
