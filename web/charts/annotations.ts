// A chart's labels, placed.

import type { Band, Chart, Line, Point, Tone } from "./chart.js";
import type { Frame } from "./frame.js";
import { type Box, place, rowHeight, trace, type Wish } from "./labels.js";

export interface Annotation {
  text: string;
  tone: Tone;
  /** In pixels: the middle of the text or, in a key, the left end of its row. */
  at: Point;
  /** The line that it stands for in a key. */
  sample?: Line;
}

type TonedWish = Wish & { tone: Tone };

/** Pixels from every other line at which a label beside a line cannot be taken for theirs. */
const clearance = 16;

const thinned = <T>(items: T[], count: number) => items.filter((_, i) => i % Math.ceil(items.length / count) === 0);

/** The points of a line that are clear of the others and of the axis, the clearest first. */
function clearPoints(own: Point[], others: Point[], frame: Box): Point[] {
  const room = ([x, y]: Point) => {
    let nearest = Math.min(60, frame.bottom - y);
    for (const [otherX, otherY] of others) nearest = Math.min(nearest, Math.hypot(otherX - x, otherY - y));
    return nearest;
  };
  return thinned(own, 40)
    .map((point) => ({ point, room: room(point) }))
    .filter((each) => each.room > clearance)
    .sort((a, b) => b.room - a.room)
    .map(({ point }) => point);
}

/** Inside the band where it is thickest, or else above it. */
function bandWish(
  { points, label = "", tone }: Band,
  toPixels: (p: Point) => Point,
  frame: Box,
  fontSize: number,
): TonedWish {
  const slices = points
    .map(([x, low, high]) => {
      const [[left, bottom], [, top]] = [toPixels([x, low]), toPixels([x, high])];
      return { x: left, bottom: Math.min(bottom, frame.bottom), top };
    })
    .filter(({ x, bottom, top }) => x >= frame.left && x <= frame.right && top < bottom)
    .sort((a, b) => b.bottom - b.top - (a.bottom - a.top));
  const within = slices
    .filter(({ bottom, top }) => bottom - top > 2 * fontSize)
    .map(({ x, bottom, top }): Point => [x, bottom - Math.max((bottom - top) / 4, fontSize)]);
  const above = thinned(slices, 10).flatMap(({ x, top }) =>
    [4, -4].map((side): Point => [x + side * fontSize, top - 2 * fontSize]),
  );
  return { text: label, anchors: [...thinned(within, 40), ...above], centred: true, tone };
}

/** One block for all the lines, in the emptiest corner. */
function keyWish(lines: Line[], frame: Box): TonedWish {
  const longest = lines.reduce((text, { label = "" }) => (label.length > text.length ? label : text), "");
  const anchors = [frame.top, frame.bottom].flatMap((y) => [frame.right, frame.left].map((x): Point => [x, y]));
  return { text: `${longest}    `, rows: lines.length, anchors, tone: "ink" };
}

export function annotate(chart: Chart, frame: Frame): Annotation[] {
  const { toPixels, fontSize } = frame;
  const rules = (chart.rules ?? []).map(({ axis, at, label, tone = "ink" }) => {
    const [x, y] = toPixels([at, at]);
    const from: Point = axis === "x" ? [x, frame.top] : [frame.right, y];
    const to: Point = axis === "x" ? [x, frame.bottom] : [frame.left, y];
    return { label, tone, points: trace([from, to], frame) };
  });
  const marks: TonedWish[] = [
    ...rules.map(({ label, points, tone }): TonedWish => ({ text: label, anchors: thinned(points, 30), tone })),
    ...(chart.dots ?? []).flatMap(({ point, label, tone }) =>
      label ? [{ text: label, anchors: [toPixels(point)], tone }] : [],
    ),
    ...(chart.bands ?? []).filter((band) => band.label).map((band) => bandWish(band, toPixels, frame, fontSize)),
  ];

  // Thin lines are a backdrop, which a label may cover.
  const lines = chart.lines.filter((line) => line.weight !== "thin");
  const traces = lines.map((line) => trace(line.points.map(toPixels), frame));
  const obstacles = [
    ...traces,
    ...rules.map((rule) => rule.points),
    chart.cloud?.points.map(toPixels) ?? [],
    (chart.dots ?? []).map(({ point }) => toPixels(point)),
    ...(chart.scatters ?? []).filter(({ tone }) => tone !== "neutral").map(({ points }) => points.map(toPixels)),
  ].flat();
  const labelled = lines.filter((line, i) => line.label && traces[i]?.length);
  const direct = labelled.map((line): TonedWish => {
    const own = traces[lines.indexOf(line)] ?? [];
    const others = traces.filter((points) => points !== own).flat();
    return { text: line.label ?? "", anchors: clearPoints(own, others, frame), tone: line.tone };
  });

  const annotations = (wishes: TonedWish[], placed: ReturnType<typeof place>) =>
    wishes.flatMap(({ text, tone }, i): Annotation[] => {
      const box = placed[i]?.box;
      return box ? [{ text, tone, at: [(box.left + box.right) / 2, (box.top + box.bottom) / 2] }] : [];
    });
  const placed = place([...marks, ...direct], obstacles, frame, fontSize);
  if (placed.slice(marks.length).every((each) => each?.cost === 0)) return annotations([...marks, ...direct], placed);

  const [key, ...rest] = place([keyWish(labelled, frame), ...marks], obstacles, frame, fontSize);
  const rows = labelled.map((line, row): Annotation => {
    const { left, top } = key?.box ?? frame;
    return { text: line.label ?? "", tone: "ink", at: [left, top + (row + 0.5) * rowHeight(fontSize)], sample: line };
  });
  return [...annotations(marks, rest), ...rows];
}
