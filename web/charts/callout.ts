// A node's arithmetic, on a card beside it.

import { html, type TemplateResult } from "lit";
import type { WorkingLine } from "../../wasm/generated/answers.js";
import { brief } from "../format.js";
import { type Box, overlap } from "./boxes.js";
import { type Point, withoutNoise } from "./chart.js";

export function card(lines: WorkingLine[], price: number): TemplateResult[] {
  return lines.map(
    ({ name, arithmetic, value }) => html`<div>
      <dt>${name}</dt>
      <dd><span class="amount">${typeof value === "number" ? brief(withoutNoise(value, price), 6) : ""}</span></dd>
      <dd class="how">${arithmetic && `· ${arithmetic}`}</dd>
    </div>`,
  );
}

const grown = ({ left, top, right, bottom }: Box, by: number): Box => ({
  left: left - by,
  top: top - by,
  right: right + by,
  bottom: bottom + by,
});

export const around = (boxes: Box[]): Box => ({
  left: Math.min(...boxes.map(({ left }) => left)),
  top: Math.min(...boxes.map(({ top }) => top)),
  right: Math.max(...boxes.map(({ right }) => right)),
  bottom: Math.max(...boxes.map(({ bottom }) => bottom)),
});

/** The point of a box that is nearest to another's middle. */
export function nearestPoint(box: Box, to: Box): Point {
  const [x, y] = [(to.left + to.right) / 2, (to.top + to.bottom) / 2];
  return [Math.min(Math.max(x, box.left), box.right), Math.min(Math.max(y, box.top), box.bottom)];
}

/** Points along the line between two nodes, as boxes for a card to keep off. */
export function alongEdge(from: Box, to: Box): Box[] {
  // They are closer together than any card is high.
  const count = Math.floor(Math.hypot(to.left - from.left, to.top - from.top) / 40);
  return Array.from({ length: count }, (_, i) => {
    const share = (i + 1) / (count + 1);
    const x = ((1 - share) * (from.left + from.right) + share * (to.left + to.right)) / 2;
    const y = ((1 - share) * (from.top + from.bottom) + share * (to.top + to.bottom)) / 2;
    return grown({ left: x, top: y, right: x, bottom: y }, 4);
  });
}

interface Surroundings {
  node: Box;
  /** What the card must leave in sight besides the node: those that its arithmetic uses. */
  used: Box[];
  /** What it would rather not cover, and the cost of covering one, in pixels of distance. */
  others: Box[];
  detour: number;
  picture: { width: number; height: number };
  /** How much of the picture can be seen at once. */
  room: { width: number; height: number };
}

/** The best place for a card of this size. It may hang below the picture, so there always is one. All in pixels. */
function bestPlace(
  width: number,
  height: number,
  { node, used, others, detour, picture, room }: Surroundings,
): { cost: number; box: Box } {
  const kept = [grown(node, 10), ...used.map((box) => grown(box, 4))];
  const stride = Math.max(picture.width, picture.height) / 60;
  const lastLeft = Math.max(picture.width - width - 1, 0);
  let best = { cost: Number.POSITIVE_INFINITY, box: node };
  for (let top = 1; top < picture.height + 10 + stride; top += stride) {
    for (let step = 0; step * stride < lastLeft + stride; step++) {
      const left = Math.min(step * stride + 1, lastLeft);
      const box = { left, top, right: left + width, bottom: top + height };
      if (kept.some((each) => overlap(box, each))) continue;
      const [x, y] = nearestPoint(box, node);
      const both = around([box, ...kept]);
      const unseen =
        Math.max(both.right - both.left - room.width, 0) + Math.max(both.bottom - both.top - room.height, 0);
      const distance = Math.hypot(x - (node.left + node.right) / 2, y - (node.top + node.bottom) / 2);
      // Far away it would no longer be beside its node, so distance counts for more and more.
      const cost =
        distance * (1 + distance / 300) ** 2 +
        detour * Math.sqrt(others.filter((each) => overlap(box, each)).length) +
        4 * unseen +
        (box.bottom > picture.height ? 100 + box.bottom - picture.height : 0);
      if (cost < best.cost) best = { cost, box };
    }
  }
  return best;
}

/** In ems. A narrower card is taller, and may suit a corner that a wide one does not. */
const cardWidths = [27, 21, 16];

/** Shapes the card and moves it to its best place, which it returns. */
export function placeCard(sheet: HTMLElement, surroundings: Surroundings): Box {
  const shape = (ems: number) => sheet.style.setProperty("--widest", `${ems}em`);
  const { ems, box } = cardWidths
    .map((each) => {
      shape(each);
      return { ems: each, ...bestPlace(sheet.offsetWidth, sheet.offsetHeight, surroundings) };
    })
    .reduce((best, each) => (each.cost < best.cost ? each : best));
  shape(ems);
  Object.assign(sheet.style, { left: `${box.left}px`, top: `${box.top}px` });
  return box;
}
