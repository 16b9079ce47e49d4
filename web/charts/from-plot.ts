import type { Plot } from "../../wasm/generated/answers.js";
import { type Axis, type Chart, extent, type Line, type Tone, zip } from "./chart.js";

const toneOf = (role: Plot["series"][number]["role"]): Tone => (role === "accent-medium" ? "green" : role);

function axisOver(label: string, values: number[], log: boolean, margin: number): Axis {
  if (!log) return { label, domain: extent(values, margin) };
  const [least, most] = extent(
    values
      .filter((value) => value > 0)
      .map(Math.log)
      .map((value) => value || 1e-9),
    margin,
  );
  return { label, domain: [Math.exp(least), Math.exp(most)], log };
}

/** Gives scales to a chart that the core has laid out. */
export function chartOfPlot({ caption, xLabel, yLabel, series, regions, markers, logX, logY }: Plot): Chart {
  const drawn = series
    .filter(({ x }) => x.length > 0)
    .map((each) => ({ ...each, tone: toneOf(each.role), points: zip(each.x, each.y) }));
  const boxes = regions.flatMap((region) => region.boxes);
  const marked = (upright: boolean) =>
    boxes.length > 0 ? [] : markers.filter(({ isUpright }) => isUpright === upright).map(({ at }) => at);
  const xs = [...drawn.flatMap(({ x }) => x), ...boxes.flatMap((box) => box.slice(0, 2)), ...marked(true)];
  const ys = [
    ...drawn.flatMap(({ points }) => points.map(([, y]) => y)),
    ...boxes.flatMap(([, , bottom, top]) => [bottom, top]),
    ...marked(false),
  ];
  const curves = drawn.filter(({ style }) => style !== "dots");
  const fillsFrame = boxes.some(([left, right]) => left === right);
  return {
    caption,
    x: axisOver(xLabel, xs, logX, fillsFrame ? 0 : 0.02),
    y: axisOver(yLabel, ys, logY, fillsFrame ? 0 : 0.06),
    lines: curves.map(
      ({ name, points, tone, style }, i): Line => ({
        name: name || (curves[i - 1]?.name ?? ""),
        label: name && drawn.length > 1 ? name : undefined,
        points,
        tone,
        dashed: style === "dashed",
        smooth: style !== "marked" && points.length > 40 && points.every(([x], j) => x > (points[j - 1]?.[0] ?? x - 1)),
        // A line through one point would not show.
        marked: points.length === 1 || (style === "marked" && points.length <= 60),
        weight: tone === "accent" ? "bold" : undefined,
      }),
    ),
    scatters: drawn.filter(({ style }) => style === "dots").map(({ name, points, tone }) => ({ name, points, tone })),
    patches: regions
      .map(({ name, role, boxes: own }) => ({
        name,
        tone: toneOf(role),
        boxes: own.filter(([left, right]) => left < right),
      }))
      .filter((patch) => patch.boxes.length > 0),
    rules: markers.map(({ label, at, isUpright }) => ({ axis: isUpright ? "x" : "y", at, label })),
    readout: "nearest",
    listsPoints: true,
  };
}
