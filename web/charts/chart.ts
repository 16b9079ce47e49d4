// What a view wants drawn. The picture, its read-outs, its table and its exports are all made from this.

import { brief, measuredText, significant, withinError } from "../format.js";

export type Point = [x: number, y: number];

export interface Axis {
  label: string;
  domain: [number, number];
  log?: boolean;
  /** Ticks only at whole numbers. */
  whole?: boolean;
  /** The path of the input that it measures, if the view can compute any stretch of it in detail. */
  input?: string;
  /** Its units for each of an input's: 100 for percent. */
  scale?: number;
  /** How far it may be zoomed out. By default, as far as the data go. */
  limits?: [number, number];
}

/** Colours that stay apart for colour-blind readers. In print, lines of each also have their own dashes. */
export type Tone = "accent" | "contrast" | "green" | "purple" | "neutral" | "ink";

const seriesTones: Tone[] = ["accent", "contrast", "green", "purple", "ink", "neutral"];

/** For one of many series. When the colours run out, they come again dashed. */
export const seriesLook = (place: number): Pick<Line, "tone" | "dashed"> => ({
  tone: seriesTones[place % seriesTones.length] ?? "ink",
  dashed: place >= seriesTones.length,
});

export interface Line {
  name: string;
  /** A y of NaN leaves a gap. */
  points: Point[];
  /** The likely error of each y, at the same x. Read-outs and tables keep to the digits that it supports. */
  errors?: Point[];
  tone: Tone;
  weight?: "thin" | "bold";
  dashed?: boolean;
  /** With a dot on each point. */
  marked?: boolean;
  /** Its points sample a curve with no corners. */
  smooth?: boolean;
  /** Its name in the key. */
  label?: string;
}

export interface Band {
  /** x, then the lower and upper y. */
  points: [number, number, number][];
  tone: Tone;
  smooth?: boolean;
  label?: string;
}

/** A line right across the chart, at a value of one axis, on which it is labelled. */
export interface Rule {
  axis: "x" | "y";
  at: number;
  label: string;
  /** A toned rule is data, and is drawn solid. */
  tone?: Tone;
  /** Its label without its value. */
  name?: string;
  /** The path of the input that sets it. Such a rule can be dragged. */
  input?: string;
}

export function levelRule(axis: Rule["axis"], name: string, at: number, input?: string): Rule {
  return { axis, at, name, label: `${name} ${brief(at, 6)}`, input };
}

export interface Dot {
  point: Point;
  tone: Tone;
  label?: string;
  cross?: boolean;
  diamond?: boolean;
  small?: boolean;
}

export interface Scatter {
  name: string;
  points: Point[];
  tone: Tone;
  /** For each point, more lines for its read-out. */
  notes?: string[][];
}

export interface Patch {
  name: string;
  boxes: [left: number, right: number, bottom: number, top: number][];
  tone: Tone;
}

export interface Chart {
  /** One or two sentences that say what it shows. */
  caption: string;
  x: Axis;
  y: Axis;
  lines: Line[];
  bands?: Band[];
  /** A faint shape along the foot, such as a density. It has a scale of its own, which is not shown. */
  backdrop?: { label: string; points: Point[] };
  rules?: Rule[];
  dots?: Dot[];
  /** A scatter, which then leads the table and the read-outs. */
  cloud?: { name: string; points: Point[] };
  scatters?: Scatter[];
  patches?: Patch[];
  /** Upright bars: x, then the lower and upper y, which the table lists under these names. */
  whiskers?: { names: [string, string]; points: Band["points"] };
  /** The lines do not share their values of x, so the table lists every point. */
  listsPoints?: boolean;
  square?: boolean;
  /** Short marks along the x axis. */
  ticks?: number[];
  /** Hovering reads every line at one x, unless there are too many to tell apart. */
  readout?: "nearest";
}

/** The least and greatest finite values, widened by a share of their distance; never of no width. */
export function extent(values: number[], margin = 0): [number, number] {
  let least = Number.POSITIVE_INFINITY;
  let most = Number.NEGATIVE_INFINITY;
  for (const value of values.filter(Number.isFinite)) {
    least = Math.min(least, value);
    most = Math.max(most, value);
  }
  if (least > most) return [0, 1];
  const size = Math.max(Math.abs(least), Math.abs(most));
  const pad = most - least > 1e-9 * size ? margin * (most - least) : size / 10 || 1;
  return [least === 0 ? 0 : least - pad, most + pad];
}

/** A domain for a log axis that holds the lines' positive heights. */
export function logExtent(lines: Line[]): [number, number] {
  const heights = lines.flatMap((line) => line.points.map(([, y]) => y)).filter((y) => y > 0);
  const [least, most] = heights.length > 0 ? extent(heights) : [0.1, 1];
  return [Math.max(least, most * 1e-9) / 2, most * 2];
}

/** 0 for a value that is only the rounding error of numbers of this size. */
export const withoutNoise = (value: number, size: number) => (Math.abs(value) < 1e-12 * Math.abs(size) ? 0 : value);

export const hasPoints = (lines: Line[]) => lines.some(({ points }) => points.some(([, y]) => Number.isFinite(y)));

export function zip(xs: number[], ys: (number | null)[]): Point[] {
  return xs.map((x, i) => [x, ys[i] ?? Number.NaN]);
}

/** The line's height at x, read off the straight segments that draw it. */
export function heightAt(points: Point[], x: number): number {
  let low = 0;
  let high = points.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((points[middle] as Point)[0] <= x) low = middle + 1;
    else high = middle;
  }
  const before = points[low - 1];
  const after = points[low];
  if (before?.[0] === x) return before[1];
  if (!before || !after) return Number.NaN;
  return before[1] + ((after[1] - before[1]) * (x - before[0])) / (after[0] - before[0]);
}

/** To at most this many digits. An error of NaN is unknown. */
export const heightText = (height: number, error: number | undefined, digits: number) =>
  error ? measuredText(withinError(height, error, digits)) : significant(height, digits);
