import * as Plot from "@observablehq/plot";
import { brief, significant } from "../format.js";
import { annotate } from "./annotations.js";
import { type Axis, type Figure, heightAt, type Line, type Point, type Tone } from "./figure.js";
import type { Box } from "./labels.js";
import { ticksOf } from "./ticks.js";

const colour = (tone: Tone) => `var(--${tone})`;
/** The lighter tones are too faint for text. */
const textColour = (tone: Tone) => colour(tone.startsWith("accent") ? "accent" : tone);

const isWithin = (value: number, { domain }: Axis) => value >= domain[0] && value <= domain[1];

const strokeOf = (line: Line) => ({
  stroke: colour(line.tone),
  strokeWidth: { thin: 1.1, bold: 2.75, normal: 1.75 }[line.weight ?? "normal"],
  strokeOpacity: line.weight === "thin" ? 0.75 : 1,
  strokeDasharray: line.dashed ? "5 5" : undefined,
});

function lineMark(line: Line, log: boolean, options: Plot.LineOptions = {}): Plot.Markish {
  return Plot.line(line.points, {
    y: ([, y]: Point) => (log && y <= 0 ? Number.NaN : y),
    x: ([x]: Point) => x,
    ...strokeOf(line),
    marker: line.marked ? "circle" : undefined,
    clip: true,
    ...options,
  });
}

function ruleMarks(figure: Figure): Plot.Markish[] {
  return (figure.rules ?? [])
    .filter(({ axis, at }) => isWithin(at, figure[axis]))
    .map(({ axis, at, tone }) => {
      const style = tone
        ? { stroke: colour(tone), strokeWidth: 3 }
        : { stroke: colour("neutral"), strokeDasharray: "2 4", strokeWidth: 1.5 };
      return (axis === "x" ? Plot.ruleX : Plot.ruleY)([at], style);
    });
}

function dotMarks(figure: Figure): Plot.Markish[] {
  const isShown = ([x, y]: Point) => isWithin(x, figure.x) && isWithin(y, figure.y);
  const dots = (figure.dots ?? []).filter(({ point }) => isShown(point));
  return [
    ...[...(figure.scatters ?? [])].reverse().map(({ points, tone }) =>
      Plot.dot(points.filter(isShown), {
        r: points.length > 60 ? 2.5 : 4,
        fill: colour(tone),
        fillOpacity: tone === "neutral" ? 0.45 : 0.9,
      }),
    ),
    Plot.dot(figure.cloud?.points.filter(isShown) ?? [], { r: 3, fill: colour("accent"), fillOpacity: 0.7 }),
    ...dots.map(({ point, tone, cross, diamond, small }) =>
      Plot.dot(
        [point],
        cross
          ? { r: 6, symbol: "times", stroke: colour(tone), strokeWidth: 3 }
          : {
              r: small ? 3.5 : diamond ? 6.5 : 5,
              symbol: diamond ? "diamond" : "circle",
              fill: colour(tone),
              stroke: "var(--paper)",
            },
      ),
    ),
  ];
}

function readoutMarks(figure: Figure): Plot.Markish[] {
  const nearest = figure.readout === "nearest" || figure.cloud !== undefined;
  const sources = figure.cloud
    ? [figure.cloud]
    : nearest
      ? [...figure.lines, ...(figure.scatters ?? [])]
      : figure.lines.slice(0, 1);
  const spots = sources.flatMap((line) =>
    line.points.filter(([x, y]) => isWithin(x, figure.x) && isWithin(y, figure.y)).map(([x, y]) => ({ x, y, line })),
  );
  const title = ({ x, y: own, line }: (typeof spots)[number]) => {
    const heights = nearest
      ? [[line.name, own] as const]
      : figure.lines.map((each) => [each.name, heightAt(each.points, x)] as const);
    const rows = heights.filter(([, y]) => Number.isFinite(y)).map(([name, y]) => `${name}: ${significant(y, 4)}`);
    return [`${figure.x.label}: ${brief(x, 5)}`, ...rows].join("\n");
  };
  const pointer = nearest ? Plot.pointer : Plot.pointerX;
  return [
    Plot.dot(spots, pointer({ x: "x", y: "y", r: 4, fill: colour("ink") })),
    // The text is made for the hovered point alone, not for thousands ahead of time.
    Plot.tip(
      spots,
      pointer({
        x: "x",
        y: "y",
        title: (_: unknown, index: number) => index,
        format: { title: (index: number) => title(spots[index] as (typeof spots)[number]) },
        fill: "var(--paper)",
        stroke: "var(--edge)",
        lineWidth: 40,
      } as Plot.TipOptions),
    ),
  ];
}

function svgElement(name: string, attributes: Record<string, string | number> = {}): SVGElement {
  const element = document.createElementNS("http://www.w3.org/2000/svg", name);
  for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, String(value));
  return element;
}

function annotationMark(figure: Figure, frame: Box, fontSize: number): Plot.Markish {
  return () => {
    const group = svgElement("g", { "stroke-linejoin": "round", "paint-order": "stroke" });
    for (const { text, tone, at, sample } of annotate(figure, frame, fontSize)) {
      const [x, y] = at;
      const look = sample
        ? { x: x + 2 * fontSize, "text-anchor": "start" }
        : { x, "font-weight": tone === "ink" ? 400 : 600 };
      const label = svgElement("text", {
        y,
        dy: "0.35em",
        fill: textColour(tone),
        stroke: "var(--paper)",
        "stroke-width": 4,
        "stroke-opacity": 0.75,
      });
      for (const [key, value] of Object.entries(look)) label.setAttribute(key, String(value));
      label.textContent = text;
      group.append(label);
      if (!sample) continue;
      const { stroke, strokeWidth, strokeDasharray = "none" } = strokeOf(sample);
      const ends = { x1: x, x2: x + 1.6 * fontSize, y1: y, y2: y };
      group.append(
        svgElement("line", { ...ends, stroke, "stroke-width": strokeWidth, "stroke-dasharray": strokeDasharray }),
      );
    }
    return group;
  };
}

const faded: Plot.RenderFunction = (index, scales, values, dimensions, context, next) => {
  const group = next?.(index, scales, values, dimensions, context) ?? null;
  group?.setAttribute("opacity", "0.25");
  return group;
};

/** `ghosts` are pinned lines from an earlier figure. */
export function draw(figure: Figure, ghosts: Line[], width: number, height: number): SVGSVGElement {
  const fontSize = width < 480 ? 12 : width < 1100 ? 14 : 16;
  const log = figure.y.log ?? false;
  const yScale = { type: log ? "log" : "linear", domain: figure.y.domain } as const;
  const tickText = (value: number) => brief(value, 8);
  const yTicks = ticksOf(figure.y, height / 70);
  const widest = Math.max(...yTicks.map((tick) => tickText(tick).length), 2);
  const frame = {
    left: 12 + 0.6 * fontSize * widest,
    right: width - 16,
    top: 2.2 * fontSize,
    bottom: height - 3.2 * fontSize,
  };
  const axisStyle = {
    color: "var(--quiet)",
    tickSize: 0,
    tickPadding: 8,
    tickFormat: tickText,
    labelArrow: false,
  } as const;

  const svg = Plot.plot({
    width,
    height,
    marginLeft: frame.left,
    marginRight: width - frame.right,
    marginTop: frame.top,
    marginBottom: height - frame.bottom,
    style: { fontSize: `${fontSize}px`, fontFamily: "inherit" },
    x: { type: figure.x.log ? "log" : "linear", domain: figure.x.domain },
    y: yScale,
    marks: [
      Plot.gridY(yTicks, { stroke: "var(--rule)", strokeOpacity: 1 }),
      Plot.axisY(yTicks, { ...axisStyle, label: figure.y.label, labelAnchor: "top" }),
      Plot.axisX(
        ticksOf(figure.x, width / 90).filter((tick) => !figure.x.whole || Number.isInteger(tick)),
        { ...axisStyle, label: figure.x.label, labelAnchor: "center" },
      ),
      Plot.frame({ anchor: "bottom", stroke: "var(--edge)" }),
      ...(figure.bands ?? []).map(({ points, tone }) =>
        Plot.areaY(points, {
          x: ([x]) => x,
          y1: ([, low]) => Math.max(low, figure.y.domain[0]),
          y2: ([, , high]) => Math.max(high, figure.y.domain[0]),
          fill: colour(tone),
          fillOpacity: 0.14,
          clip: true,
        }),
      ),
      // The opacity is the group's, so that neighbouring boxes leave no seams.
      ...(figure.patches ?? []).map(({ boxes, tone }) =>
        Plot.rect(boxes, {
          x1: ([left]) => left,
          x2: ([, right]) => right,
          y1: ([, , bottom]) => bottom,
          y2: ([, , , top]) => top,
          fill: colour(tone),
          stroke: colour(tone),
          strokeWidth: 0.7,
          clip: true,
          render: faded,
        }),
      ),
      ...ruleMarks(figure),
      Plot.ruleX(figure.ticks ?? [], { stroke: colour("ink"), insetTop: frame.bottom - frame.top - 7 }),
      ...ghosts.map((line) => lineMark(line, log, { stroke: colour("neutral"), strokeOpacity: 0.4 })),
      // The first line matters most, so it is drawn last.
      ...[...figure.lines].reverse().map((line) => lineMark(line, log)),
      Plot.ruleX(figure.whiskers?.points ?? [], {
        x: ([x]) => x,
        y1: ([, low]) => low,
        y2: ([, , high]) => high,
        stroke: colour("ink"),
        clip: true,
      }),
      ...dotMarks(figure),
      annotationMark(figure, frame, fontSize),
      ...readoutMarks(figure),
    ],
  }) as SVGSVGElement;

  // To a screen reader it is one image; the table gives its numbers.
  for (const group of svg.querySelectorAll("[aria-label]")) group.removeAttribute("aria-label");
  svg.setAttribute("role", "img");
  svg.setAttribute("aria-label", `${figure.y.label} against ${figure.x.label}`);
  return svg;
}
