// A chart as SVG.

import { area, curveLinear, curveMonotoneX, line } from "d3-shape";
import { nothing, type SVGTemplateResult, svg } from "lit";
import type { Band, Chart, Line, Patch, Point, Tone } from "./chart.js";
import { type Frame, isInside } from "./frame.js";
import { drawKey } from "./key.js";
import {
  backdropOpacity,
  bandOpacity,
  colour,
  grip,
  growthOf,
  lookOf,
  mark,
  patchOpacity,
  ruleLine,
  stroke,
} from "./marks.js";
import { isOnAxis, type Tag, tagGap, tagHeight } from "./tags.js";

/** Browsers lose precision on a point much farther out. */
const coordinate = (pixels: number) => Math.round(10 * Math.min(Math.max(pixels, -1e6), 1e6)) / 10;

const hasPlace = (pixels: number[]) => pixels.every(Number.isFinite);

/** A monotone curve passes through every point, and invents no bump between two. */
const curveOf = (isSmooth: boolean | undefined) => (isSmooth ? curveMonotoneX : curveLinear);

/** With a gap at each point that has no place. */
const pathThrough = (pixels: Point[], isSmooth?: boolean) =>
  line(
    ([x]: Point) => coordinate(x),
    ([, y]) => coordinate(y),
  )
    .defined(hasPlace)
    .digits(null)
    .curve(curveOf(isSmooth))(pixels) ?? "";

/** A stroke of no length with round ends is a dot, so that thousands take one element. */
function dots(points: Point[], frame: Frame, radius: number, tone: Tone | "paper", opacity = 1): SVGTemplateResult {
  const path = points
    .map(frame.toPixels)
    .filter((point) => isInside(point, frame))
    .map(([x, y]) => `M${coordinate(x)} ${coordinate(y)}h0`);
  return svg`<path d=${path.join("")} stroke=${colour(tone)} stroke-width=${2 * radius * growthOf(frame.fontSize)} stroke-opacity=${opacity} stroke-linecap="round"></path>`;
}

/** A dashed line's are hollow, since one of a single point shows no dashes. */
const markers = ({ points, tone, dashed }: Line, frame: Frame) => [
  dots(points, frame, dashed ? 4 : 3.5, tone),
  dashed ? dots(points, frame, 2.2, "paper") : nothing,
];

function band({ points, tone, smooth }: Band, chart: Chart, { x, y }: Frame, isZoomed: boolean): SVGTemplateResult {
  const edge = (side: 1 | 2) => (point: Band["points"][number]) =>
    coordinate(y(Math.max(point[side], chart.y.log ? chart.y.domain[0] : Number.NEGATIVE_INFINITY)));
  const outline = area((point: Band["points"][number]) => coordinate(x(point[0])), edge(1), edge(2))
    .defined((point) => hasPlace([x(point[0]), ...point]))
    .digits(null)
    .curve(curveOf(smooth && isZoomed));
  return svg`<path d=${outline(points) ?? ""} fill=${colour(tone)} fill-opacity=${bandOpacity}></path>`;
}

/** The share of the frame's height that a backdrop's peak reaches. */
const backdropHeight = 0.4;

function backdrop(points: Point[], { x, top, bottom }: Frame): SVGTemplateResult {
  const scale = (backdropHeight * (bottom - top)) / Math.max(...points.map(([, height]) => height));
  const outline = area(
    ([at]: Point) => coordinate(x(at)),
    bottom,
    ([, height]) => coordinate(bottom - scale * height),
  ).digits(null);
  return svg`<path d=${outline(points) ?? ""} fill=${colour("neutral")} fill-opacity=${backdropOpacity}></path>`;
}

/** One path, whose outline closes the seams between neighbouring boxes. */
function patch({ boxes, tone }: Patch, { x, y }: Frame): SVGTemplateResult {
  const outlines = boxes
    .map(([left, right, bottom, top]) => [x(left), x(right), y(bottom), y(top)].map(coordinate))
    .filter(hasPlace)
    .map(([left, right, bottom, top]) => `M${left} ${bottom}H${right}V${top}H${left}z`);
  return svg`<path d=${outlines.join("")} fill=${colour(tone)} stroke=${colour(tone)} stroke-width="0.7" opacity=${patchOpacity}></path>`;
}

function axes(chart: Chart, frame: Frame): SVGTemplateResult {
  const { left, right, bottom, height, fontSize, ticks } = frame;
  const dates = (chart.ticks ?? []).map((date) => frame.x(date)).filter((x) => isInside([x, bottom], frame));
  const labelled = (axis: "x" | "y") => ticks[axis].filter(({ text }) => text);
  return svg`<path d=${ticks.y.map(({ pixel }) => `M${left} ${pixel}H${right}`).join("")} stroke="var(--rule)"></path>
    <path d="M${left} ${bottom}H${right}${dates.map((x) => `M${x} ${bottom}v-7`).join("")}" stroke="var(--edge)"></path>
    <g fill="var(--quiet)">
      ${labelled("y").map(({ pixel, text }) => svg`<text x=${left - 0.6 * fontSize} y=${pixel} dy="0.35em" text-anchor="end">${text}</text>`)}
      ${labelled("x").map(({ pixel, text }) => svg`<text x=${pixel} y=${bottom + (tagGap + tagHeight / 2) * fontSize} dy="0.35em">${text}</text>`)}
      <text x="1" y=${0.7 * fontSize} dy="0.35em" text-anchor="start">${chart.y.label}</text>
      <text x=${(left + right) / 2} y=${height - 0.3 * fontSize}>${chart.x.label}</text>
    </g>`;
}

function rules(chart: Chart, frame: Frame): SVGTemplateResult[] {
  const { left, right, top, bottom, x, y } = frame;
  return (chart.rules ?? [])
    .filter((rule) => isOnAxis(rule, chart))
    .map((rule) =>
      ruleLine(rule.axis === "x" ? `M${x(rule.at)} ${bottom}V${top}` : `M${left} ${y(rule.at)}H${right}`, rule),
    );
}

function tag({ rule, text, pixel, box }: Tag, frame: Frame): SVGTemplateResult {
  const { paint, isFilled } = lookOf(rule);
  const [x, y] = [(box.left + box.right) / 2, (box.top + box.bottom) / 2];
  // The leader goes straight wherever that reaches the tag, short of its rounded ends.
  const inset = Math.min((box.bottom - box.top) / 2, x - box.left);
  const nearest = Math.min(Math.max(pixel, box.left + inset), box.right - inset);
  const leader =
    rule.axis === "x" ? `M${pixel} ${frame.bottom}L${nearest} ${box.top}` : `M${frame.left} ${pixel}L${box.right} ${y}`;
  return svg`<g class="tag"><path d=${leader} stroke=${paint} stroke-width="1.25"></path>${rule.input ? grip(box, rule) : nothing}
    <text x=${x} y=${y} dy="0.35em" fill=${rule.input && isFilled ? "var(--paper)" : "var(--ink)"}>${text}</text></g>`;
}

/** `ghosts` are pinned lines from an earlier chart. Zooming would show the corners of a smooth line, so they are rounded. */
export function draw(chart: Chart, ghosts: Line[], frame: Frame, isZoomed: boolean): SVGTemplateResult {
  const { left, right, top, bottom, fontSize, toPixels } = frame;
  const growth = growthOf(fontSize);
  const pathOf = ({ points, smooth }: Line) => pathThrough(points.map(toPixels), smooth && isZoomed);
  // The first line or scatter matters most, so it is drawn last.
  const lines = [...chart.lines].reverse();
  const whiskers = chart.whiskers?.points.map(([x, low, high]) =>
    pathThrough([toPixels([x, low]), toPixels([x, high])]),
  );
  return svg`<clipPath id="frame"><rect x=${left} y=${top} width=${right - left} height=${bottom - top + 1}></rect></clipPath>
    ${axes(chart, frame)}
    <g clip-path="url(#frame)">
      ${chart.backdrop ? backdrop(chart.backdrop.points, frame) : nothing}
      ${chart.bands?.map((each) => band(each, chart, frame, isZoomed))} ${chart.patches?.map((each) => patch(each, frame))}
    </g>
    ${rules(chart, frame)}
    <g class="lines" clip-path="url(#frame)">
      ${ghosts.map((each) => stroke(pathOf(each), { ...each, tone: "neutral" }, growth, 0.4))}
      ${lines.map((each) => stroke(pathOf(each), each, growth))}
      ${whiskers ? svg`<path d=${whiskers.join("")} stroke="var(--ink)"></path>` : nothing}
    </g>
    ${lines.map((each) => (each.marked ? markers(each, frame) : nothing))}
    ${[...(chart.scatters ?? [])].reverse().map(({ points, tone }) => dots(points, frame, points.length > 60 ? 2.5 : 4, tone, tone === "neutral" ? 0.45 : 0.9))}
    ${chart.cloud ? dots(chart.cloud.points, frame, 3, "accent", 0.7) : nothing}
    ${chart.dots?.map((dot) => (isInside(toPixels(dot.point), frame) ? mark(toPixels(dot.point), dot, growth) : nothing))}
    ${frame.tags.map((each) => tag(each, frame))} ${drawKey(frame.key, fontSize)}`;
}
