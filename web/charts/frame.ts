// Where a chart's values fall, in pixels.

import { brief } from "../format.js";
import type { Axis, Chart, Point } from "./chart.js";
import type { Box } from "./labels.js";
import { ticksOf } from "./ticks.js";

export interface Frame extends Box {
  width: number;
  height: number;
  fontSize: number;
  yTicks: number[];
  toPixels(point: Point): Point;
}

export const tickText = (value: number) => brief(value, 8);

function pixelScale({ domain, log }: Axis, from: number, to: number): (value: number) => number {
  const warp = log ? Math.log : (value: number) => value;
  const [start, end] = [warp(domain[0]), warp(domain[1])];
  return (value) => from + ((to - from) * (warp(value) - start)) / (end - start);
}

export function frameOf(chart: Chart, width: number, height: number, em: number): Frame {
  const fontSize = Math.min(Math.max(7 + Math.min(width / 120, height / 55), 0.8 * em), 1.3 * em);
  const yTicks = ticksOf(chart.y, height / 70);
  const widest = Math.max(...yTicks.map((tick) => tickText(tick).length), 2);
  const box = {
    left: 12 + 0.6 * fontSize * widest,
    right: width - 16,
    top: 2.2 * fontSize,
    bottom: height - 3.2 * fontSize,
  };
  const [toX, toY] = [pixelScale(chart.x, box.left, box.right), pixelScale(chart.y, box.bottom, box.top)];
  return { ...box, width, height, fontSize, yTicks, toPixels: ([x, y]) => [toX(x), toY(y)] };
}

export const isInside = ([x, y]: Point, box: Box) =>
  x > box.left - 0.5 && x < box.right + 0.5 && y > box.top - 0.5 && y < box.bottom + 0.5;
