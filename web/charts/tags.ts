// The labels of a chart's rules, on its axes. Crowded ones move apart, and a leader ties each to its rule.

import { brief, significant } from "../format.js";
import { type Box, type Lettering, spread } from "./boxes.js";
import type { Chart, Rule } from "./chart.js";

export interface Tag {
  rule: Rule;
  text: string;
  /** Where the rule meets its axis. */
  pixel: number;
  box: Box;
}

/** In ems. The gap between the axis and a tag is for its leader. */
export const tagGap = 0.7;
export const tagHeight = 1.55;

/** WCAG 2.2's least distance between targets, in pixels. */
const leastPitch = 24;

export const isOnAxis = ({ axis, at }: Rule, chart: Chart) =>
  at >= chart[axis].domain[0] && at <= chart[axis].domain[1];

/** Those that get a tag, in increasing order. */
export const visibleRules = (chart: Chart, axis: Rule["axis"]): Rule[] =>
  (chart.rules ?? [])
    .filter((rule) => rule.axis === axis && rule.label && isOnAxis(rule, chart))
    .sort((a, b) => a.at - b.at);

const textOf = (rule: Rule, isTerse: boolean) => (isTerse ? brief(rule.at, 5) : rule.label);

const widthOfTag = (text: string, { fontSize, widthOf }: Lettering) => Math.max(widthOf(text) + fontSize, leastPitch);

/** The margin that an upright axis needs. A level that can move has room for a decimal that it may gain. */
export function widestTag(rules: Rule[], isTerse: boolean, type: Lettering): number {
  const texts = rules.flatMap((rule) => [
    textOf(rule, isTerse),
    rule.input ? `${isTerse ? "" : `${rule.name} `}${significant(rule.at, 4)}` : "",
  ]);
  return Math.max(0, ...texts.map((text) => widthOfTag(text, type) + tagGap * type.fontSize + 1));
}

/** As many of the items as there is room for, evenly chosen. */
function thatFit<Item extends { size: number }>(items: Item[], [from, to]: [number, number]): Item[] {
  for (let count = items.length; count > 0; count--) {
    const kept = items.filter((_, i) => (i * count) % items.length < count);
    if (kept.reduce((sum, { size }) => sum + size, 0) <= to - from + 1e-6) return kept;
  }
  return [];
}

type Place = (value: number) => number;

export function tagsAcross(
  rules: Rule[],
  place: Place,
  axisAt: number,
  span: [number, number],
  isTerse: boolean,
  type: Lettering,
): Tag[] {
  const between = 0.25 * type.fontSize;
  const all = rules.map((rule) => {
    const text = textOf(rule, isTerse);
    return { rule, text, wanted: place(rule.at), size: widthOfTag(text, type) + between };
  });
  const items = thatFit(all, span);
  const centres = spread(items, span);
  const top = axisAt + tagGap * type.fontSize;
  return items.map(({ rule, text, wanted, size }, i) => {
    const [centre, half] = [centres[i] ?? wanted, (size - between) / 2];
    const box = { left: centre - half, right: centre + half, top, bottom: top + tagHeight * type.fontSize };
    return { rule, text, pixel: wanted, box };
  });
}

export function tagsUp(
  rules: Rule[],
  place: Place,
  axisAt: number,
  span: [number, number],
  isTerse: boolean,
  type: Lettering,
): Tag[] {
  const height = tagHeight * type.fontSize;
  const size = Math.max(Math.min(Math.max(height + 2, leastPitch), (span[1] - span[0]) / rules.length), height);
  const items = thatFit(rules.map((rule) => ({ rule, wanted: place(rule.at), size })).reverse(), span);
  const centres = spread(items, span);
  const right = axisAt - tagGap * type.fontSize;
  return items.map(({ rule, wanted }, i) => {
    const [text, centre] = [textOf(rule, isTerse), centres[i] ?? wanted];
    const box = { left: right - widthOfTag(text, type), right, top: centre - height / 2, bottom: centre + height / 2 };
    return { rule, text, pixel: wanted, box };
  });
}
