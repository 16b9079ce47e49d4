// A position's profit against the price, at the first expiry and on an earlier date.

import type { Profit } from "../../wasm/generated/answers.js";
import { type Band, type Chart, extent, type Line, type Point, withoutNoise, zip } from "../charts/chart.js";
import { percent } from "../format.js";
import { laterLegsNote, when } from "./horizon.js";
import { levelRules, spotRules } from "./levels.js";
import { assumptionsNote, decimalsFor, errorNote, shiftNote, sizeNote } from "./position.js";
import { capitalised, priceSizeOf, sentences, type ViewInput } from "./view.js";

export interface Outlook {
  /** On the chosen date. */
  chosen: Profit;
  /** At the first expiry, or today if that is the chosen date. There is none if they are the same. */
  other: Profit | undefined;
  size: number;
  shift: number;
  drift: number | undefined;
}

/** With a point wherever a segment crosses zero, so that the shading ends on the line as it is drawn. */
const withCrossings = (points: Point[]) =>
  points.flatMap(([x, y], i): Point[] => {
    const [lastX, lastY] = points[i - 1] ?? [x, y];
    const crossing: Point = [lastX + ((x - lastX) * lastY) / (lastY - y), 0];
    return lastY * y < 0 ? [crossing, [x, y]] : [[x, y]];
  });

function shading(points: Point[]): Band[] {
  const crossed = withCrossings(points);
  return [
    { tone: "green", points: crossed.map(([x, y]) => [x, 0, Math.max(y, 0)]) },
    { tone: "contrast", points: crossed.map(([x, y]) => [x, Math.min(y, 0), 0]) },
  ];
}

function chanceNote({ probability, dependsOnPath }: Profit, drift: number | undefined): string {
  if (probability === null) return "The chance of a profit depends on the path, so it is not given for this date.";
  const measure = drift === undefined ? "risk-neutral" : `at an expected return of ${percent(drift)}`;
  return `Chances are ${measure}${dependsOnPath ? ", and count every path, whatever the lines assume" : ""}.`;
}

export function profitChart({ chosen, other, size, shift, drift }: Outlook, input: ViewInput): Chart {
  const noise = 1000 * priceSizeOf(input.request);
  const lineOf = (profit: Profit): Line => {
    const name = capitalised(when(profit.at, input));
    const amounts = profit.profits.map((amount) => size * withoutNoise(amount, noise));
    return {
      name,
      label: name,
      points: zip(profit.spots, amounts),
      tone: profit.at === profit.expiry ? "ink" : "accent",
      ...(profit === chosen ? { weight: "bold" } : { dashed: true }),
    };
  };
  const main = lineOf(chosen);
  const lines = other ? [main, lineOf(other)] : [main];
  const [from, to] = chosen.span;
  const inView = lines.flatMap(({ points }) => points.filter(([x]) => x >= from && x <= to).map(([, y]) => y));
  const heights = extent([0, ...inView]);
  const margin = 0.08 * (heights[1] - heights[0]);
  const date = when(chosen.at, input);
  const density = chosen.density?.some(Boolean) ? chosen.density : undefined;
  const both = other ? [chosen, other] : [chosen];

  const caption = sentences(
    `The position's value ${date} less its cost, interest aside.`,
    other && `The dashed line is the same ${when(other.at, input)}.`,
    chosen.breakEvens.length > 0 && "A dot is a break-even.",
    laterLegsNote(input),
    shiftNote(shift),
    chosen.at > 0 && chanceNote(chosen, drift),
    sizeNote(size),
    errorNote(
      size * Math.max(...both.map(({ errorEstimate }) => errorEstimate ?? 0)),
      decimalsFor(heights[1] - heights[0]),
    ),
    assumptionsNote(both.flatMap(({ assumptions }) => assumptions)),
  );
  return {
    caption,
    x: { label: "Price of the underlying", domain: [from, to], limits: [from / 10, 3 * to], input: "market.spot" },
    y: { label: "Profit", domain: [heights[0] - margin, heights[1] + margin] },
    lines,
    bands: shading(main.points),
    backdrop: density && { label: "Likely prices", points: zip(chosen.spots, density) },
    dots: chosen.breakEvens.map((price) => ({ point: [price, 0], tone: main.tone })),
    rules: [...levelRules(chosen.levels, input), ...spotRules(input)],
  };
}
