// A chart as SVG.

import { nothing, type SVGTemplateResult, svg } from "lit";
import { annotate } from "./annotations.js";
import type { Band, Chart, Dot, Line, Patch, Point, Tone } from "./chart.js";
import { type Frame, isInside, tickText } from "./frame.js";
import { rowHeight } from "./labels.js";
import { ticksOf } from "./ticks.js";

const colour = (tone: Tone) => `var(--${tone})`;
/** The lighter tones are too faint for text. */
const textColour = (tone: Tone) => colour(tone.startsWith("accent") ? "accent" : tone);

/** Browsers lose precision on a point much farther out. */
const coordinate = (pixels: number) => Math.round(10 * Math.min(Math.max(pixels, -1e5), 1e5)) / 10;
const at = ([x, y]: Point) => `${coordinate(x)} ${coordinate(y)}`;

/** With a gap at each point that has no place. */
function pathThrough(pixels: Point[]): string {
  let path = "";
  let command = "M";
  for (const point of pixels) {
    const hasPlace = Number.isFinite(point[0] + point[1]);
    if (hasPlace) path += command + at(point);
    command = hasPlace ? "L" : "M";
  }
  return path;
}

/** A stroke of no length with round ends is a dot, so that thousands take one element. */
function dots(points: Point[], frame: Frame, radius: number, tone: Tone, opacity = 1): SVGTemplateResult {
  const path = points
    .map(frame.toPixels)
    .filter((point) => isInside(point, frame))
    .map((point) => `M${at(point)}h0`);
  return svg`<path d=${path.join("")} stroke=${colour(tone)} stroke-width=${2 * radius} stroke-opacity=${opacity} stroke-linecap="round"></path>`;
}

function stroke(
  path: string,
  { tone, weight, dashed }: Line,
  opacity = weight === "thin" ? 0.75 : 1,
): SVGTemplateResult {
  const width = { thin: 1.1, bold: 2.75, normal: 1.75 }[weight ?? "normal"];
  return svg`<path d=${path} fill="none" stroke=${colour(tone)} stroke-width=${width} stroke-opacity=${opacity} stroke-dasharray=${dashed ? "5 5" : nothing}></path>`;
}

function band({ points, tone }: Band, chart: Chart, frame: Frame): SVGTemplateResult {
  const edge = (side: 1 | 2) =>
    points.map((point) => frame.toPixels([point[0], Math.max(point[side], chart.y.domain[0])]));
  return svg`<path d=${pathThrough([...edge(1), ...edge(2).reverse()].filter(([x, y]) => Number.isFinite(x + y)))} fill=${colour(tone)} fill-opacity="0.14"></path>`;
}

/** One path, whose outline closes the seams between neighbouring boxes. */
function patch({ boxes, tone }: Patch, { toPixels }: Frame): SVGTemplateResult {
  const outline = ([left, right, bottom, top]: Patch["boxes"][number]) => {
    const corners: Point[] = [
      [left, bottom],
      [right, bottom],
      [right, top],
      [left, top],
    ];
    return `${pathThrough(corners.map(toPixels))}z`;
  };
  return svg`<path d=${boxes
    .map(outline)
    .filter((path) => path.startsWith("M"))
    .join("")} fill=${colour(tone)} stroke=${colour(tone)} stroke-width="0.7" opacity="0.25"></path>`;
}

function mark({ point, tone, cross, diamond, small }: Dot, frame: Frame): SVGTemplateResult | typeof nothing {
  const [x, y] = frame.toPixels(point);
  if (!isInside([x, y], frame)) return nothing;
  if (cross)
    return svg`<path d="M${x - 5} ${y - 5}l10 10m0 -10l-10 10" stroke=${colour(tone)} stroke-width="3"></path>`;
  if (diamond) return svg`<path d="M${x} ${y - 9}l6 9l-6 9l-6 -9z" fill=${colour(tone)} stroke="var(--paper)"></path>`;
  return svg`<circle cx=${x} cy=${y} r=${small ? 3.5 : 5} fill=${colour(tone)} stroke="var(--paper)"></circle>`;
}

function axes(chart: Chart, frame: Frame): SVGTemplateResult {
  const { left, right, bottom, width, height, fontSize, toPixels } = frame;
  const xTicks = ticksOf(chart.x, width / 90).filter((tick) => !chart.x.whole || Number.isInteger(tick));
  const [xOf, yOf] = [(value: number) => toPixels([value, 1])[0], (value: number) => toPixels([1, value])[1]];
  // A label at either end stays inside the picture.
  const anchored = (tick: number) => Math.min(xOf(tick), width - 0.32 * fontSize * tickText(tick).length);
  return svg`<path d=${frame.yTicks.map((tick) => `M${left} ${yOf(tick)}H${right}`).join("")} stroke="var(--rule)"></path>
    <path d="M${left} ${bottom}H${right}${(chart.ticks ?? []).map((tick) => `M${xOf(tick)} ${bottom}v-7`).join("")}" stroke="var(--edge)"></path>
    <g fill="var(--quiet)">
      ${frame.yTicks.map((tick) => svg`<text x=${left - 8} y=${yOf(tick)} dy="0.35em" text-anchor="end">${tickText(tick)}</text>`)}
      ${xTicks.map((tick) => svg`<text x=${anchored(tick)} y=${bottom + 8} dy="0.75em">${tickText(tick)}</text>`)}
      <text x="2" y=${fontSize} text-anchor="start">${chart.y.label}</text>
      <text x=${(left + right) / 2} y=${height - 5}>${chart.x.label}</text>
    </g>`;
}

function rules(chart: Chart, frame: Frame): SVGTemplateResult[] {
  return (chart.rules ?? [])
    .filter(({ axis, at: value }) => value >= chart[axis].domain[0] && value <= chart[axis].domain[1])
    .map(({ axis, at: value, tone }) => {
      const [x, y] = frame.toPixels([value, value]);
      return svg`<path d=${axis === "x" ? `M${x} ${frame.top}V${frame.bottom}` : `M${frame.left} ${y}H${frame.right}`}
        stroke=${colour(tone ?? "neutral")} stroke-width=${tone ? 3 : 1.5} stroke-dasharray=${tone ? nothing : "2 4"}></path>`;
    });
}

/** On paper of its own, since the emptiest corner may still have lines in it. */
function keyRow(sample: Line, text: string, [x, y]: Point, fontSize: number): SVGTemplateResult {
  return svg`<rect x=${x - 4} y=${y - rowHeight(fontSize) / 2} width=${8 + (2 + 0.56 * text.length) * fontSize} height=${rowHeight(fontSize)} fill="var(--paper)" opacity="0.85"></rect>
    ${stroke(`M${x} ${y}h${1.6 * fontSize}`, sample)}`;
}

function labels(chart: Chart, frame: Frame): SVGTemplateResult[] {
  return annotate(chart, frame).map(
    ({ text, tone, at: [x, y], sample }) => svg`${sample ? keyRow(sample, text, [x, y], frame.fontSize) : nothing}
      <text x=${sample ? x + 2 * frame.fontSize : x} y=${y} dy="0.35em" text-anchor=${sample ? "start" : nothing} font-weight=${tone === "ink" ? 400 : 600}
        fill=${textColour(tone)} stroke="var(--paper)" stroke-width="4" stroke-opacity="0.75" paint-order="stroke">${text}</text>`,
  );
}

/** `ghosts` are pinned lines from an earlier chart. */
export function draw(chart: Chart, ghosts: Line[], frame: Frame): SVGTemplateResult {
  const { left, right, top, bottom, toPixels } = frame;
  const pathOf = ({ points }: Line) => pathThrough(points.map(toPixels));
  // The first line or scatter matters most, so it is drawn last.
  const lines = [...chart.lines].reverse();
  const whiskers = chart.whiskers?.points.map(([x, low, high]) =>
    pathThrough([toPixels([x, low]), toPixels([x, high])]),
  );
  return svg`<clipPath id="frame"><rect x=${left} y=${top} width=${Math.max(right - left, 0)} height=${bottom - top}></rect></clipPath>
    ${axes(chart, frame)}
    <g clip-path="url(#frame)">
      ${chart.bands?.map((each) => band(each, chart, frame))} ${chart.patches?.map((each) => patch(each, frame))}
    </g>
    ${rules(chart, frame)}
    <g clip-path="url(#frame)">
      ${ghosts.map((line) => stroke(pathOf(line), { ...line, tone: "neutral" }, 0.4))}
      ${lines.map((line) => stroke(pathOf(line), line))}
      ${whiskers ? svg`<path d=${whiskers.join("")} stroke="var(--ink)"></path>` : nothing}
    </g>
    ${lines.map(({ marked, points, tone }) => (marked ? dots(points, frame, 3.5, tone) : nothing))}
    ${[...(chart.scatters ?? [])].reverse().map(({ points, tone }) => dots(points, frame, points.length > 60 ? 2.5 : 4, tone, tone === "neutral" ? 0.45 : 0.9))}
    ${chart.cloud ? dots(chart.cloud.points, frame, 3, "accent", 0.7) : nothing}
    ${chart.dots?.map((dot) => mark(dot, frame))} ${labels(chart, frame)}`;
}
