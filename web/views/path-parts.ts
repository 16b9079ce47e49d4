// What the pictures of paths share.

import type { PathPicture } from "../../wasm/generated/answers.js";
import { type Axis, type Band, type Line, zip } from "../charts/chart.js";

/** More marks of one kind than this would hide the paths. */
export const mostMarks = 150;

export const timeAxis = (times: number[]): Axis => ({
  label: "Time (years)",
  domain: [0, (times.at(-1) ?? 0) * 1.01 || 1],
});

/** The middle 90% and 50% of all paths, and the heights that the outer band reaches. */
export function fanOf({ times, fan }: PathPicture): { bands: Band[]; median: Line; heights: number[] } {
  const quantile = (probability: number) => fan.find((line) => line.probability === probability)?.prices ?? [];
  const band = (tail: number, rest: number): Band => ({
    points: times.map((time, i) => [time, quantile(tail)[i] ?? 0, quantile(rest)[i] ?? 0]),
    tone: "neutral",
  });
  return {
    bands: [band(0.05, 0.95), band(0.25, 0.75)],
    median: { name: "Median", points: zip(times, quantile(0.5)), tone: "ink", dashed: true, label: "Median" },
    heights: [...quantile(0.05), ...quantile(0.95)],
  };
}
