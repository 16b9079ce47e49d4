// The key, in rows above the data. It is part of the picture, so a saved one has it too.

import { nothing, type SVGTemplateResult, svg } from "lit";
import type { Box, Lettering } from "./boxes.js";
import type { Chart, Line, Point, Tone } from "./chart.js";
import { backdropOpacity, bandOpacity, colour, grip, growthOf, mark, patchOpacity, ruleLine, stroke } from "./marks.js";
import { visibleRules } from "./tags.js";

export interface KeyEntry {
  name: string;
  /** Draws the mark that it names, in a box. */
  sample(box: Box, growth: number): unknown;
  /** In ems. */
  sampleWidth: number;
}

export interface Key {
  entries: (KeyEntry & { at: Point })[];
  height: number;
}

/** In ems. */
const rowHeight = 1.4;
const afterSample = 0.4;
const betweenEntries = 1;

const middleOf = ({ left, top, right, bottom }: Box): Point => [(left + right) / 2, (top + bottom) / 2];
const through = (box: Box) => `M${box.left} ${middleOf(box)[1]}H${box.right}`;

const marker = (box: Box, { tone, dashed }: Line, growth: number) =>
  svg`<circle cx=${middleOf(box)[0]} cy=${middleOf(box)[1]} r=${2.8 * growth} fill=${colour(dashed ? "paper" : tone)} stroke=${colour(tone)} stroke-width=${1.6 * growth}></circle>`;

const area = (name: string, tone: Tone, opacity: number): KeyEntry => ({
  name,
  sampleWidth: 1.1,
  sample: ({ left, top, right, bottom }) =>
    svg`<rect x=${left} y=${top} width=${right - left} height=${bottom - top} fill=${colour(tone)} fill-opacity=${opacity} stroke=${colour(tone)} stroke-opacity="0.5"></rect>`,
});

const spot = (name: string, look: Parameters<typeof mark>[1]): KeyEntry => ({
  name,
  sampleWidth: 0.8,
  sample: (box, growth) => mark(middleOf(box), look, 0.85 * growth),
});

/** With `namesRules`, the tags on the axes give only their values. */
export function entriesOf(chart: Chart, namesRules: boolean): KeyEntry[] {
  const { lines, backdrop, bands = [], patches = [], scatters = [], dots = [] } = chart;
  const rules = namesRules ? [...visibleRules(chart, "x"), ...visibleRules(chart, "y")] : [];
  const entries: KeyEntry[] = [
    ...lines.map(
      (line): KeyEntry => ({
        name: line.label ?? "",
        sampleWidth: 1.5,
        sample: (box, growth) => [
          stroke(through(box), line, growth),
          line.marked ? marker(box, line, growth) : nothing,
        ],
      }),
    ),
    ...bands.map(({ label = "", tone }) => area(label, tone, bandOpacity)),
    area(backdrop?.label ?? "", "neutral", backdropOpacity),
    ...patches.map(({ name, tone }) => area(name, tone, patchOpacity)),
    ...scatters.map(({ name, tone }) => spot(name, { tone })),
    ...dots.map((dot) => spot(dot.label ?? "", dot)),
    ...rules.map(
      (rule): KeyEntry => ({
        name: rule.name ?? rule.label,
        sampleWidth: 1.3,
        sample: (box) => (rule.input ? grip(box, rule) : ruleLine(through(box), rule)),
      }),
    ),
  ];
  const named = entries.filter(({ name }) => name);
  return named.filter((entry, i) => named.findIndex(({ name }) => name === entry.name) === i);
}

/** Beside a title of this width, at the right if one row holds it, and otherwise running on below. */
export function layOutKey(entries: KeyEntry[], titleWidth: number, width: number, type: Lettering): Key {
  const { fontSize, widthOf } = type;
  const gap = betweenEntries * fontSize;
  const sizeOf = ({ name, sampleWidth }: KeyEntry) => (sampleWidth + afterSample) * fontSize + widthOf(name);
  const total = entries.reduce((sum, entry) => sum + sizeOf(entry) + gap, 0);
  let x = titleWidth > 0 ? Math.max(titleWidth + 1.5 * gap, width - total + 0.4 * gap) : 2;
  let row = 0;
  const placed = entries.map((entry) => {
    if (x + sizeOf(entry) > width - 1 && x > 2) [x, row] = [2, row + 1];
    const at: Point = [x, (row + 0.5) * rowHeight * fontSize];
    x += sizeOf(entry) + gap;
    return { ...entry, at };
  });
  return { entries: placed, height: (row + 1) * rowHeight * fontSize };
}

export function drawKey({ entries }: Key, fontSize: number): SVGTemplateResult | typeof nothing {
  if (entries.length === 0) return nothing;
  return svg`<g class="key" text-anchor="start" fill="var(--ink)">${entries.map(
    ({ name, sample, sampleWidth, at: [x, y] }) => {
      const box = { left: x, right: x + sampleWidth * fontSize, top: y - 0.38 * fontSize, bottom: y + 0.38 * fontSize };
      return svg`${sample(box, growthOf(fontSize))}<text x=${box.right + afterSample * fontSize} y=${y} dy="0.35em">${name}</text>`;
    },
  )}</g>`;
}
