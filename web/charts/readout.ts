// The values under the pointer.

import { nothing, type SVGTemplateResult, svg } from "lit";
import { brief } from "../format.js";
import { type Chart, heightAt, heightText, type Point, type Scatter } from "./chart.js";
import { type Frame, isInside } from "./frame.js";

/** In pixels. */
const reach = 40;

export function readout(chart: Chart, frame: Frame, [pointerX, pointerY]: Point): SVGTemplateResult | typeof nothing {
  const readsOne = chart.readout === "nearest" || chart.cloud !== undefined;
  const sources: Pick<Scatter, "name" | "points" | "notes">[] = chart.cloud
    ? [chart.cloud]
    : readsOne
      ? [...chart.lines, ...(chart.scatters ?? [])]
      : chart.lines.slice(0, 1);
  let best: { name: string; point: Point; distance: number; note?: string[] } | undefined;
  for (const { name, points, notes } of sources) {
    for (const [i, point] of points.entries()) {
      const [x, y] = frame.toPixels(point);
      const distance = Math.hypot(x - pointerX, readsOne ? y - pointerY : 0);
      if (isInside([x, y], frame) && distance < (best?.distance ?? reach))
        best = { name, point, distance, note: notes?.[i] };
    }
  }
  if (!best) return nothing;

  const { name, point, note = [] } = best;
  const heights = readsOne
    ? [{ name, height: point[1], error: 0 }]
    : chart.lines.map((line) => ({
        name: line.name,
        height: heightAt(line.points, point[0]),
        error: heightAt(line.errors ?? [], point[0]),
      }));
  const rows = [
    `${chart.x.label}: ${brief(point[0], 5)}`,
    ...heights
      .filter(({ height }) => Number.isFinite(height))
      .map((each) => `${each.name}: ${heightText(each.height, each.error, 4)}`),
    ...note,
  ];
  const [x, y] = frame.toPixels(point);
  const width = 16 + Math.max(...rows.map(frame.widthOf));
  const height = 10 + 1.3 * frame.fontSize * rows.length;
  const left = Math.max(x + 12 + width < frame.width ? x + 12 : x - 12 - width, 1);
  const top = y - 12 - height > 0 ? y - 12 - height : Math.max(Math.min(y + 12, frame.height - height - 1), 1);
  return svg`<g class="readout"><circle cx=${x} cy=${y} r="4" fill="var(--ink)"></circle>
    <rect x=${left} y=${top} width=${width} height=${height} rx="4" fill="var(--paper)" stroke="var(--edge)"></rect>
    ${rows.map((row, i) => svg`<text x=${left + 8} y=${top + 5 + 1.3 * frame.fontSize * (i + 0.5)} dy="0.35em" text-anchor="start" fill="var(--ink)">${row}</text>`)}</g>`;
}
