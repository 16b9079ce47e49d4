// The stretch of the horizontal axis that is shown, and the height that suits it.

import { type Axis, type Chart, extent, heightAt, type Point } from "./chart.js";
import type { Frame } from "./frame.js";

export type Domain = Axis["domain"];

const mostMagnified = 100;
/** How many of its own widths an axis may be extended by at either end, to reach data that lie there. */
const farthestOut = 2;

const curvesOf = ({ lines, bands = [] }: Chart): Point[][] => [
  ...lines.map(({ points }) => points),
  ...bands.flatMap(({ points }) =>
    ([1, 2] as const).map((side) => points.map((point): Point => [point[0], point[side]])),
  ),
];

const loosePointsOf = ({ cloud, scatters = [] }: Chart): Point[] =>
  [cloud, ...scatters].flatMap((each) => each?.points ?? []);

function limitsOf(chart: Chart): Domain {
  const { limits, domain, log } = chart.x;
  if (limits || log) return limits ?? domain;
  const reach = farthestOut * (domain[1] - domain[0]);
  const [least, most] = extent([...domain, ...[...curvesOf(chart).flat(), ...loosePointsOf(chart)].map(([x]) => x)]);
  return [Math.max(least, domain[0] - reach), Math.min(most, domain[1] + reach)];
}

/**
 * The domain that stretches what now lies between two pixels across the frame, kept within the chart's limits.
 * Undefined if that is the chart's own.
 */
export function domainBetween(from: number, to: number, { x }: Frame, chart: Chart): Domain | undefined {
  const inPixels = ([start, end]: Domain): Domain => [x(start), x(end)];
  const [least, most] = inPixels(limitsOf(chart));
  const [homeFrom, homeTo] = inPixels(chart.x.domain);
  const width = Math.min(Math.max(to - from, (homeTo - homeFrom) / mostMagnified), most - least);
  const start = Math.min(Math.max((from + to - width) / 2, least), most - width);
  if (Math.abs(start - homeFrom) < 0.5 && Math.abs(start + width - homeTo) < 0.5) return undefined;
  const [lowest, highest] = limitsOf(chart);
  return [Math.max(x.invert(start), lowest), Math.min(x.invert(start + width), highest)];
}

/** The upright axis around what can be seen. A log axis, a map and a chart with levels on that axis keep their own. */
export function heightsWithin(chart: Chart, [from, to]: Domain): Axis {
  const { y } = chart;
  if (y.log || chart.patches?.length || chart.rules?.some(({ axis, input }) => axis === "y" && input)) return y;
  const curves = curvesOf(chart);
  const heights = [
    ...[...curves.flat(), ...loosePointsOf(chart)].filter(([x]) => x >= from && x <= to).map(([, height]) => height),
    ...curves.flatMap((points) => [heightAt(points, from), heightAt(points, to)]),
  ].filter(Number.isFinite);
  if (heights.length === 0) return y;
  let [least, most] = extent(heights, 0.08);
  if (y.domain[0] === 0) least = Math.max(least, 0);
  // A view may have cut off a spike, and zooming in should not bring it back.
  if (from >= chart.x.domain[0] && to <= chart.x.domain[1])
    [least, most] = [Math.max(least, y.domain[0]), Math.min(most, y.domain[1])];
  return least < most ? { ...y, domain: [least, most] } : y;
}
