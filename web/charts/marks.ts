// How each kind of mark looks, in a chart and in its key alike.

import { nothing, type SVGTemplateResult, svg } from "lit";
import type { Box } from "./boxes.js";
import type { Dot, Line, Point, Rule, Tone } from "./chart.js";

export const colour = (tone: Tone | "fault" | "paper") => `var(--${tone})`;

export const backdropOpacity = 0.12;
export const bandOpacity = 0.16;
export const patchOpacity = 0.25;

/** Marks are sized for text of 14 pixels, and grow with it. */
export const growthOf = (fontSize: number) => Math.max(fontSize / 14, 0.8);

export function stroke(
  path: string,
  { tone, weight, dashed }: Pick<Line, "tone" | "weight" | "dashed">,
  growth: number,
  opacity = weight === "thin" ? 0.75 : 1,
): SVGTemplateResult {
  const width = growth * { thin: 1.1, bold: 2.75, normal: 1.9 }[weight ?? "normal"];
  return svg`<path class=${weight === "thin" || dashed ? nothing : `solid ${tone}`} d=${path} fill="none" stroke=${colour(tone)} stroke-width=${width}
    stroke-opacity=${opacity} stroke-dasharray=${dashed ? `${5 * growth} ${4 * growth}` : nothing}></path>`;
}

export function mark(
  [x, y]: Point,
  { tone, cross, diamond, small }: Omit<Dot, "point">,
  growth: number,
): SVGTemplateResult {
  const place = `translate(${x} ${y}) scale(${growth})`;
  if (cross)
    return svg`<path transform=${place} d="M-5 -5l10 10m0 -10l-10 10" stroke=${colour(tone)} stroke-width="3"></path>`;
  if (diamond)
    return svg`<path transform=${place} d="M0 -9l6 9l-6 9l-6 -9z" fill=${colour(tone)} stroke="var(--paper)"></path>`;
  return svg`<circle transform=${place} r=${small ? 3.5 : 5} fill=${colour(tone)} stroke="var(--paper)"></circle>`;
}

interface RuleLook {
  paint: string;
  width: number;
  dashes?: string;
  /** Its tag is filled with its colour. */
  isFilled?: boolean;
}

/** The spot, strikes and barriers each keep one look, in every view. */
export function lookOf({ tone, name = "", label, input }: Rule): RuleLook {
  if (tone) return { paint: colour(tone), width: 3 };
  if (input?.startsWith("market.spot") || /^spot/i.test(label))
    return { paint: colour("ink"), width: 1, isFilled: true };
  if (/barrier/i.test(label)) return { paint: colour("fault"), width: 1.5, dashes: "9 4" };
  if (/trigger|so far/i.test(name)) return { paint: colour("purple"), width: 1.5, dashes: "7 3 2 3" };
  return { paint: colour("neutral"), width: 1.5, dashes: "2 4" };
}

export function ruleLine(path: string, rule: Rule): SVGTemplateResult {
  const { paint, width, dashes } = lookOf(rule);
  return svg`<path d=${path} stroke=${paint} stroke-width=${width} stroke-dasharray=${dashes ?? nothing}></path>`;
}

/** The outline that says a level can be dragged. A barrier's is square, so that colour alone does not tell it. */
export function grip({ left, top, right, bottom }: Box, rule: Rule): SVGTemplateResult {
  const { paint, isFilled } = lookOf(rule);
  return svg`<rect x=${left} y=${top} width=${right - left} height=${bottom - top} rx=${/barrier/i.test(rule.label) ? 2 : (bottom - top) / 2}
    fill=${isFilled ? paint : "var(--panel)"} stroke=${paint} stroke-width="1.25"></rect>`;
}
