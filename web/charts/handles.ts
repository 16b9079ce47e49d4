// Levels that can be moved. A handle is an unseen slider over a level's tag, and its rule can be grabbed too.

import { html, nothing, type TemplateResult } from "lit";
import { repeat } from "lit/directives/repeat.js";
import { roundBelow } from "../form/slider.js";
import type { Lever, Levers } from "../levers.js";
import type { Box } from "./boxes.js";
import { type Axis, type Chart, levelRule, type Point, type Rule } from "./chart.js";
import type { Frame } from "./frame.js";

/** In pixels: half the width of the strip along a rule, and how far a press must move to be a drag. */
const reach = 6;
const slack = 3;

/** A value in the axis's units, rounded as the slider would but finer where the axis is short, and within its range. */
export function steps({ field: { range }, step: sliderStep }: Lever, { domain: [from, to], scale = 1 }: Axis) {
  const step = Math.min(sliderStep ?? Number.POSITIVE_INFINITY, roundBelow((to - from) / scale / 60));
  const tidy = (value: number) => Number(value.toPrecision(12));
  // A level at 0 is not drawn, so it could not be dragged back.
  const least =
    range.above === undefined ? (range.min === 0 ? step : (range.min ?? Number.NEGATIVE_INFINITY)) : range.above + step;
  const most = range.max ?? range.limit ?? Number.POSITIVE_INFINITY;
  const [first, last] = [Math.ceil(from / scale / step) * step, Math.floor(to / scale / step) * step];
  const allowed = (value: number) => tidy(Math.min(Math.max(Math.round(value / step) * step, least), most));
  return { step, first, last, allowed, onAxis: (value: number) => allowed(Math.min(Math.max(value, first), last)) };
}

/** Only inputs that may be changed keep their handles. The one in hand is shown where it is now, ahead of its curves. */
export function liveRules(chart: Chart, levers: Map<string, Lever>, inHand: string | undefined): Rule[] {
  const rules = (chart.rules ?? []).map((rule) => {
    const lever = levers.get(rule.input ?? "");
    if (!lever) return { ...rule, input: undefined };
    if (rule.input !== inHand) return rule;
    return levelRule(rule.axis, rule.name ?? "", lever.value * (chart[rule.axis].scale ?? 1), rule.input);
  });
  // Legs that share a strike need a label each only if they can be moved apart.
  const repeats = (rule: Rule, other: Rule) =>
    !other.input && other.axis === rule.axis && other.at === rule.at && other.label === rule.label;
  return rules.filter((rule, i) => rule.input || rules.findIndex((other) => repeats(rule, other)) === i);
}

/** One drag of a level, on the axes as they were when it began. */
export class Drag {
  readonly chart: Chart;
  readonly frame: Frame;
  readonly pointerId: number;
  readonly #rule: Rule;
  readonly #lever: Lever;
  readonly #start: Point;
  #hasMoved = false;

  constructor(drawn: { chart: Chart; frame: Frame }, rule: Rule, lever: Lever, start: Point, pointerId: number) {
    this.chart = drawn.chart;
    this.frame = drawn.frame;
    this.pointerId = pointerId;
    this.#rule = rule;
    this.#lever = lever;
    this.#start = start;
  }

  get axis(): Rule["axis"] {
    return this.#rule.axis;
  }

  /** The level moves as far as the pointer, which may have taken a tag that stands to one side of it. */
  moveTo(pointer: Point, levers: Levers): void {
    const { axis, at } = this.#rule;
    const moved = axis === "x" ? pointer[0] - this.#start[0] : pointer[1] - this.#start[1];
    this.#hasMoved ||= Math.abs(moved) >= slack;
    if (!this.#hasMoved) return;
    const scale = this.frame[axis];
    const value = scale.invert(scale(at) + moved) / (this.chart[axis].scale ?? 1);
    levers.move(this.#lever.path, steps(this.#lever, this.chart[axis]).onAxis(value));
  }
}

/** The value that a key asks for, as on a slider. Unless the axis is zoomed, it will follow a level past its end. */
export function valueAfter(event: KeyboardEvent, lever: Lever, axis: Axis, isZoomed: boolean): number | undefined {
  if (event.ctrlKey || event.metaKey || event.altKey) return undefined;
  const { step, first, last, allowed, onAxis } = steps(lever, axis);
  const count = { ArrowRight: 1, ArrowUp: 1, ArrowLeft: -1, ArrowDown: -1, PageUp: 10, PageDown: -10 }[event.key];
  const wanted = count ? lever.value + count * step * (event.shiftKey ? 10 : 1) : { Home: first, End: last }[event.key];
  return wanted === undefined ? undefined : (isZoomed ? onAxis : allowed)(wanted);
}

interface Listeners {
  grab(event: PointerEvent, rule: Rule): void;
  press(event: KeyboardEvent, rule: Rule): void;
  focus(rule: Rule | undefined): void;
}

/** For the `style` property: a strict content security policy refuses the attribute. */
const placed = ({ left, top, right, bottom }: Box) =>
  `left: ${left}px; top: ${top}px; width: ${right - left}px; height: ${bottom - top}px`;

export function handles(chart: Chart, frame: Frame, levers: Map<string, Lever>, on: Listeners): TemplateResult {
  // In the request's order, since moving an element would cost it the focus.
  const movable = [...levers.values()].flatMap((lever) =>
    frame.tags.filter(({ rule }) => rule.input === lever.path).map((tag) => ({ ...tag, lever })),
  );
  return html`${repeat(
    movable,
    ({ lever }) => lever.path,
    ({ rule, lever, pixel, box }) => {
      const isAcross = rule.axis === "x";
      const strip = isAcross
        ? { ...frame, left: pixel - reach, right: pixel + reach }
        : { ...frame, top: pixel - reach, bottom: pixel + reach };
      const [from, to] = chart[rule.axis].domain;
      const grab = (event: PointerEvent) => on.grab(event, rule);
      return html`<div class="strip ${rule.axis}" .style=${placed(strip)} @pointerdown=${grab}></div>
        <div class="handle ${rule.axis}" .style=${placed(box)} role="slider" tabindex="0" data-input=${lever.path} title="Drag, or use the arrow keys"
          aria-label="${lever.label} on the chart" aria-orientation=${isAcross ? nothing : "vertical"}
          aria-valuemin=${from} aria-valuemax=${to} aria-valuenow=${rule.at}
          @pointerdown=${grab} @keydown=${(event: KeyboardEvent) => on.press(event, rule)} @focus=${() => on.focus(rule)} @blur=${() => on.focus(undefined)}></div>`;
    },
  )}`;
}
