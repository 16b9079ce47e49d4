// Where a chart's values, its key and its axes' labels fall, in pixels.

import { type ScaleContinuousNumeric, scaleLinear, scaleLog } from "d3-scale";
import { brief } from "../format.js";
import { type Box, overlap } from "./boxes.js";
import type { Axis, Chart, Point } from "./chart.js";
import { entriesOf, type Key, layOutKey } from "./key.js";
import type { Room } from "./room.js";
import { type Tag, tagGap, tagHeight, tagsAcross, tagsUp, visibleRules, widestTag } from "./tags.js";

export type Scale = ScaleContinuousNumeric<number, number>;

export interface Tick {
  pixel: number;
  /** Empty where a level's tag or another tick needs the room. */
  text: string;
}

export interface Frame extends Box {
  width: number;
  height: number;
  fontSize: number;
  widthOf(text: string): number;
  x: Scale;
  y: Scale;
  toPixels(point: Point): Point;
  ticks: { x: Tick[]; y: Tick[] };
  tags: Tag[];
  /** The tags give only values, and the key names them. */
  isTerse: boolean;
  key: Key;
}

const tickText = (value: number) => brief(value, 8);

const scaleOf = ({ domain, log }: Axis): Scale => (log ? scaleLog() : scaleLinear()).domain(domain);

function ticksOf(axis: Axis, count: number): number[] {
  const scale = scaleOf(axis);
  // A log scale offers every digit of each decade, and says by its format which deserve a label.
  const isLabelled = axis.log ? scale.tickFormat(count) : String;
  return scale.ticks(count).filter((tick) => isLabelled(tick) && (!axis.whole || Number.isInteger(tick)));
}

/** Blanks each label that would meet a tag or the label before it. */
function withRoom(ticks: (Tick & { box: Box })[], tags: Tag[]): Tick[] {
  const taken = tags.map(({ box }) => box);
  return ticks.map(({ pixel, text, box }) => {
    if (taken.some((other) => overlap(box, other))) return { pixel, text: "" };
    taken.push(box);
    return { pixel, text };
  });
}

/** During a drag, `held` is the frame at its start, whose margins stay. */
export function frameOf(chart: Chart, room: Room, held?: Frame): Frame {
  const { width, height, em } = room;
  const fontSize = Math.min(Math.max(7 + Math.min(width / 120, height / 55), 0.8 * em), 1.3 * em);
  const type = { fontSize, widthOf: (text: string) => room.textWidth(text) * fontSize };
  const { widthOf } = type;
  const [across, up] = [visibleRules(chart, "x"), visibleRules(chart, "y")];
  const yValues = ticksOf(chart.y, Math.max(height / (5.5 * fontSize), 3));

  const layOut = (isTerse: boolean) => {
    const key = layOutKey(entriesOf(chart, isTerse), widthOf(chart.y.label), width, type);
    const widestTick = Math.max(...yValues.map((tick) => widthOf(tickText(tick))), fontSize);
    const left = Math.max(widestTick + 0.8 * fontSize, widestTag(up, isTerse, type), held?.left ?? 0);
    const top = Math.max(key.height + 0.7 * fontSize, held?.top ?? 0);
    const bottom = Math.max(height - (tagGap + tagHeight + 1.45) * fontSize, top + 1);
    const right = Math.max(Math.min(width - 0.6 * fontSize, chart.square ? left + bottom - top : width), left + 1);
    const [x, y] = [scaleOf(chart.x).range([left, right]), scaleOf(chart.y).range([bottom, top])];
    const tags = [
      ...tagsAcross(across, x, bottom, [up.length > 0 ? left : 1, width - 1], isTerse, type),
      ...tagsUp(up, y, left, [key.height, bottom + tagGap * fontSize], isTerse, type),
    ];
    return { left, top, right, bottom, x, y, tags, key, isTerse };
  };
  let laid = layOut(held?.isTerse ?? false);
  const strays = ({ rule, pixel, box }: Tag) =>
    rule.axis === "x" && Math.abs((box.left + box.right) / 2 - pixel) > Math.max(4 * fontSize, 0.1 * width);
  const isCrowded =
    laid.tags.filter(({ rule }) => rule.axis === "x").length < across.length ||
    (!held && (laid.tags.some(strays) || widestTag(up, false, type) > 0.2 * width));
  if (isCrowded && !laid.isTerse) laid = layOut(true);

  const { left, right, bottom, x, y, tags } = laid;
  const xTicks = ticksOf(chart.x, Math.max((right - left) / (6.5 * fontSize), 3)).map((tick) => {
    const half = widthOf(tickText(tick)) / 2;
    // A label at the end stays inside the picture.
    const pixel = Math.min(x(tick), width - half - 1);
    const reach = half + 0.3 * fontSize;
    const box = { left: pixel - reach, right: pixel + reach, top: bottom + tagGap * fontSize, bottom: height };
    return { pixel, text: tickText(tick), box };
  });
  const yTicks = yValues.map((tick) => {
    const pixel = y(tick);
    const box = { left: 0, right: left, top: pixel - 0.65 * fontSize, bottom: pixel + 0.65 * fontSize };
    return { pixel, text: tickText(tick), box };
  });
  return {
    ...laid,
    ...type,
    width,
    height,
    ticks: { x: withRoom(xTicks, tags), y: withRoom(yTicks, tags) },
    // A scale gives undefined for NaN.
    toPixels: (point) => [x(point[0]) ?? Number.NaN, y(point[1]) ?? Number.NaN],
  };
}

export const isInside = ([x, y]: Point, box: Box) =>
  x > box.left - 0.5 && x < box.right + 0.5 && y > box.top - 0.5 && y < box.bottom + 0.5;
