// Puts each label where it covers no line and no other label. All in pixels.

import type { Point } from "./chart.js";

export interface Box {
  left: number;
  top: number;
  right: number;
  bottom: number;
}

export interface Wish {
  text: string;
  /** The points that it could stand beside, the best first. */
  anchors: Point[];
  /** Centred on an anchor instead of beside it. */
  centred?: boolean;
  /** The rows that it takes, if more than one. */
  rows?: number;
}

export interface Placed {
  box: Box;
  cost: number;
}

const overlap = (a: Box, b: Box) => a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
const inside = (a: Box, b: Box) => a.left >= b.left && a.right <= b.right && a.top >= b.top && a.bottom <= b.bottom;

/** Points a few pixels apart along the part of a line that is in the frame. */
export function trace(line: Point[], frame: Box): Point[] {
  const traced: Point[] = [];
  for (let i = 1; i < line.length; i++) {
    const [[x0, y0], [x1, y1]] = [line[i - 1], line[i]] as [Point, Point];
    const pieces = Math.min(Math.ceil(Math.hypot(x1 - x0, y1 - y0) / 6), 400);
    for (let piece = 0; piece < pieces; piece++) {
      const [x, y] = [x0 + ((x1 - x0) * piece) / pieces, y0 + ((y1 - y0) * piece) / pieces];
      if (x >= frame.left && x <= frame.right && y >= frame.top && y <= frame.bottom) traced.push([x, y]);
    }
  }
  return traced;
}

export const rowHeight = (fontSize: number) => 1.3 * fontSize;

function boxesAt([x, y]: Point, wish: Wish, fontSize: number): Box[] {
  const width = 0.62 * fontSize * (wish.text.length + 0.8);
  const height = rowHeight(fontSize) * (wish.rows ?? 1);
  const gap = 5;
  const box = (left: number, top: number) => ({ left, top, right: left + width, bottom: top + height });
  if (wish.centred) return [box(x - width / 2, y - height / 2)];
  const [leftward, rightward, above, below] = [x - gap - width, x + gap, y - gap - height, y + gap];
  return [box(rightward, above), box(leftward, above), box(rightward, below), box(leftward, below)];
}

/** Each label's box and how many points it covers, or undefined where it cannot fit. Earlier wishes come first. */
export function place(wishes: Wish[], obstacles: Point[], frame: Box, fontSize: number): (Placed | undefined)[] {
  const taken: Box[] = [];
  return wishes.map((wish) => {
    let best: Placed | undefined;
    for (const box of wish.anchors.flatMap((anchor) => boxesAt(anchor, wish, fontSize))) {
      if (!inside(box, frame) || taken.some((other) => overlap(box, other))) continue;
      let cost = 0;
      for (const [x, y] of obstacles) if (x > box.left && x < box.right && y > box.top && y < box.bottom) cost++;
      if (!best || cost < best.cost) best = { box, cost };
      if (cost === 0) break;
    }
    if (best) taken.push(best.box);
    return best;
  });
}
