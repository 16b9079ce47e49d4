// Where a tree's nodes fall. Lengths are for text of 12 pixels; the picture is scaled as a whole.

import type { TreeNode, TreePicture } from "../../wasm/generated/answers.js";
import { brief } from "../format.js";
import type { Box, Lettering } from "./boxes.js";
import { withoutNoise } from "./chart.js";

export const treeFontSize = 12;
export const lineHeight = 14;
/** Below the lowest node, for the times. */
export const axisHeight = 34;

function valueText(value: number, price: number): string {
  return brief(withoutNoise(value, price), Math.abs(value) < 1e-4 ? 2 : 4);
}

export const rowsOf = ({ price, value, notes }: TreeNode) => [
  brief(price, 5),
  ...(value === undefined ? [] : [valueText(value, price)]),
  ...notes,
];

const heightOf = (node: TreeNode) => 5 + lineHeight * rowsOf(node).length;

/** The least distance between different values; 0 if there is only one. */
function leastGap(values: number[]): number {
  const sorted = [...values].sort((a, b) => a - b);
  const gaps = sorted
    .slice(1)
    .map((value, i) => value - (sorted[i] ?? 0))
    .filter((gap) => gap > 1e-12);
  return gaps.length > 0 ? Math.min(...gaps) : 0;
}

/** It fills the room if it can. Where labels would then meet it is larger, and scrolls. */
export function layOut(
  { nodes, markers }: TreePicture,
  room: { width: number; height: number },
  keyHeight: number,
  { widthOf }: Lettering,
) {
  const labelled = nodes.filter((node) => !node.isFine);
  const box = {
    width: 8 + 1.1 * Math.max(...labelled.flatMap(rowsOf).map(widthOf), 28),
    height: Math.max(...labelled.map(heightOf)),
  };
  const last = Math.max(...nodes.map(({ time }) => time));
  const times = [...new Set(labelled.map(({ time }) => time))].sort((a, b) => a - b);
  // A last column of unlabelled nodes still gets its time.
  if (last > (times.at(-1) ?? 0) + 1e-12) times.push(last);
  const end = last || 1;
  const gaps = times
    .map((time) => leastGap(labelled.filter((node) => node.time === time).map(({ height }) => height)))
    .filter(Boolean);
  const gap = gaps.length > 0 ? Math.min(...gaps) : 1;
  const heights = nodes.map(({ height }) => height);
  const shown = markers.filter(({ at }) => at > Math.min(...heights) - gap && at < Math.max(...heights) + gap);
  heights.push(...shown.map(({ at }) => at));
  const [low, high] = [Math.min(...heights), Math.max(...heights)];

  const left = box.width / 2 + 4;
  const gutter = shown.length > 0 ? 18 + Math.max(...shown.map(({ label }) => widthOf(label))) : 0;
  const span = Math.max(((box.width + 6) * end) / (leastGap(times) || end), room.width - 2 * left - gutter);
  const margin = box.height / 2 + 4;
  const around = keyHeight + 2 * margin + axisHeight;
  // Fine nodes lie between the labelled ones, and need room of their own.
  const leastRise = labelled.length < nodes.length ? 240 : 0;
  const rise = Math.max(((box.height + 4) * (high - low)) / gap, leastRise, room.height - around);
  const x = (time: number) => left + (span * time) / end;
  const y = (height: number) => keyHeight + margin + rise * (high > low ? (high - height) / (high - low) : 0.5);
  const boxOf = (node: TreeNode): Box => {
    const [across, up] = node.isFine ? [5, 5] : [box.width / 2, heightOf(node) / 2];
    return {
      left: x(node.time) - across,
      right: x(node.time) + across,
      top: y(node.height) - up,
      bottom: y(node.height) + up,
    };
  };
  return { times, markers: shown, gutter, width: 2 * left + span + gutter, height: around + rise, x, y, boxOf };
}

export type TreeLayout = ReturnType<typeof layOut>;
