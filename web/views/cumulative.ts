// A law with several single values and a density between them. No density can show how likely each value is.

import type { Density } from "../../wasm/generated/answers.js";
import { type Chart, heightAt, type Point } from "../charts/chart.js";
import { atomRules, densityAxes } from "./densities.js";

const mostLabels = 6;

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
  const likeliest = [...subject.atoms].sort((a, b) => b.probability - a.probability).slice(0, mostLabels);
  const atoms = subject.atoms.filter((atom) => likeliest.includes(atom));
  return {
    caption: `${caption} The curve is cumulative: each upright step is the probability of one exact amount.`,
    x: densityAxes(subject).x,
    y: { label: "Chance of this or less (%)", domain: [0, 105] },
    lines: [{ name: "Chance of this or less (%)", points: cumulativeOf(subject), tone: "accent", weight: "bold" }],
    rules: atomRules({ ...subject, atoms }).map((rule) => ({ ...rule, tone: undefined })),
    listsPoints: true,
  };
}
