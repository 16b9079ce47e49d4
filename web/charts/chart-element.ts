import { html, LitElement, nothing, type PropertyValues, type TemplateResult } from "lit";
import type { Lever, Levers } from "../levers.js";
import { type Axis, type Chart, extent, type Point, type Rule } from "./chart.js";
import { dataTable } from "./data-table.js";
import { draw } from "./draw.js";
import { download, tableOf, toCsv, toSvg } from "./export.js";
import { type Frame, frameOf } from "./frame.js";
import { Drag, handles, liveRules, valueAfter } from "./handles.js";
import { Panning, zoomStep } from "./panning.js";
import { readout } from "./readout.js";
import { Room } from "./room.js";
import { steadied } from "./steady.js";
import { captionOf, saveButton } from "./tools.js";
import { type Domain, domainBetween, heightsWithin } from "./zoom.js";

/** A chart with its caption, table, exports, pin, zoom and handles. Not public. */
export class ChartElement extends LitElement {
  static override properties = {
    chart: { attribute: false },
    name: { type: String },
    levers: { attribute: false },
    pinned: { state: true },
    zoom: { state: true },
    drag: { state: true },
    showsTable: { state: true },
    pointer: { state: true },
  };
  declare chart: Chart;
  /** For exported files. */
  declare name: string;
  /** Without them, nothing can be dragged. */
  declare levers: Levers | undefined;
  declare pinned: Chart | undefined;
  declare zoom: Domain | undefined;
  declare drag: Drag | undefined;
  declare showsTable: boolean;
  declare pointer: Point | undefined;

  #drawn: { chart: Chart; frame: Frame; marks: unknown } | undefined;
  /** The axes as they were last drawn without zoom. */
  #home: Pick<Chart, "x" | "y"> | undefined;
  #movable = new Map<string, Lever>();
  /** What the picture depends on besides our properties. */
  #circumstances = "";
  readonly #room = new Room(this, ".plot");
  readonly #panning = new Panning({
    frame: () => (this.drag ? undefined : this.#drawn?.frame),
    isZoomed: () => this.zoom !== undefined,
    pixelOf: (event) => this.#pixelsOf(event)[0],
    show: (from, to, frame) => {
      this.zoom = domainBetween(from, to, frame, { ...this.chart, ...this.#home });
      this.pointer = undefined;
    },
    reset: () => this.#resetZoom(),
  });

  /** It takes its styles from the <option-scope> around it. */
  override createRenderRoot(): HTMLElement {
    return this;
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.#endDrag();
    this.levers?.take(undefined);
  }

  /** A pin waits, unseen, while the axes show something else. */
  get #ghost(): Chart | undefined {
    const { pinned, chart } = this;
    return pinned?.x.label === chart.x.label && pinned.y.label === chart.y.label ? pinned : undefined;
  }

  /** Wide enough for the pinned curves too, and for a level that the keys have taken past its end. */
  #homeAxis(name: "x" | "y", rules: Rule[]): Axis {
    const wanted = this.chart[name];
    const pinned = this.#ghost?.[name];
    const axis =
      pinned && pinned.log === wanted.log
        ? { ...wanted, domain: extent([...wanted.domain, ...pinned.domain]) }
        : steadied(wanted, this.#home?.[name]);
    const inHand = rules.filter((rule) => rule.axis === name && rule.input && rule.input === this.levers?.inHand);
    return { ...axis, domain: extent([...axis.domain, ...inHand.map(({ at }) => at)]) };
  }

  #axes(rules: Rule[]): Pick<Chart, "x" | "y"> {
    if (this.drag) return { x: this.drag.chart.x, y: this.drag.chart.y };
    const before = this.#home?.x;
    const x = this.#homeAxis("x", rules);
    this.#home = { x, y: this.#homeAxis("y", rules) };
    // A zoom means nothing on another axis, or on one that has moved right away from it.
    const [from, to] = x.limits ?? x.domain;
    const hasMoved = String(before?.domain) !== String(x.domain);
    const isLost = this.zoom && hasMoved && (this.zoom[1] <= from || this.zoom[0] >= to);
    if (before?.label !== x.label || before.log !== x.log || isLost) this.zoom = undefined;
    if (!this.zoom) return this.#home;
    return { x: { ...x, domain: this.zoom }, y: heightsWithin({ ...this.chart, ...this.#home }, this.zoom) };
  }

  override willUpdate(changed: PropertyValues<this>): void {
    const { width, height, em } = this.#room;
    if (!width || !height) return;
    const inHand = this.levers?.inHand;
    this.#movable = this.levers?.all() ?? this.#movable;
    const circumstances = [width, height, em, this.#movable.get(inHand ?? "")?.value].join();
    const hasChanged = (["chart", "pinned", "zoom", "drag"] as const).some((name) => changed.has(name));
    if (!hasChanged && circumstances === this.#circumstances) return;
    this.#circumstances = circumstances;

    const rules = liveRules(this.chart, this.#movable, inHand);
    const chart = { ...this.chart, rules, ...this.#axes(rules) };
    const frame = frameOf(chart, this.#room, this.drag?.frame);
    this.#drawn = { chart, frame, marks: draw(chart, this.#ghost?.lines ?? [], frame, this.zoom !== undefined) };
  }

  override updated(): void {
    const { input, scale = 1 } = this.chart.x;
    const shown = this.drag?.chart.x.domain ?? this.zoom;
    this.levers?.look(input && shown ? { input, from: shown[0] / scale, to: shown[1] / scale } : undefined);
    // A handle that is removed has no blur event.
    if (!this.drag && !this.#handleOf(this.levers?.inHand)) this.levers?.take(undefined);
  }

  #handleOf(input: string | undefined): HTMLElement | undefined {
    return [...this.querySelectorAll<HTMLElement>(".handle")].find(({ dataset }) => dataset.input === input);
  }

  /** The page around may be scaled, as a slide is. */
  #pixelsOf({ clientX, clientY }: MouseEvent): Point {
    const { left, top, width } = (this.querySelector(".plot") as Element).getBoundingClientRect();
    const ratio = this.#room.width / width;
    return [(clientX - left) * ratio, (clientY - top) * ratio];
  }

  #resetZoom(): void {
    this.zoom = undefined;
  }

  #grab(event: PointerEvent, rule: Rule): void {
    const lever = this.#movable.get(rule.input ?? "");
    if (!lever || !this.#drawn || this.drag || event.button !== 0 || !event.isPrimary) return;
    // The press would otherwise give the focus to the plot.
    event.preventDefault();
    this.#handleOf(rule.input)?.focus({ preventScroll: true });
    this.drag = new Drag(this.#drawn, rule, lever, this.#pixelsOf(event), event.pointerId);
    this.pointer = undefined;
    this.levers?.take(lever.path);
    this.levers?.startDrag();
  }

  #endDrag(): void {
    if (!this.drag) return;
    this.drag = undefined;
    this.levers?.endDrag();
  }

  #press(event: KeyboardEvent, rule: Rule): void {
    const lever = this.levers?.all().get(rule.input ?? "");
    const axis = this.#drawn?.chart[rule.axis];
    const value = lever && axis && valueAfter(event, lever, axis, this.zoom !== undefined && rule.axis === "x");
    if (!lever || value === undefined) return;
    event.preventDefault();
    this.levers?.move(lever.path, value);
    this.requestUpdate();
  }

  readonly #down = (event: PointerEvent) => {
    if (event.button !== 0) return;
    (event.currentTarget as Element).setPointerCapture(event.pointerId);
    if (this.drag) return;
    this.#panning.down(event);
    this.pointer = this.#pixelsOf(event);
  };

  readonly #move = (event: PointerEvent) => {
    if (this.drag) {
      if (this.levers && event.pointerId === this.drag.pointerId) this.drag.moveTo(this.#pixelsOf(event), this.levers);
      this.requestUpdate();
    } else if (!this.#panning.move(event)) {
      this.pointer = (event.target as Element).matches(".handle") ? undefined : this.#pixelsOf(event);
    }
  };

  readonly #up = (event: PointerEvent) => {
    if (event.pointerId === this.drag?.pointerId) this.#endDrag();
    this.#panning.up(event);
  };

  readonly #leave = ({ pointerType }: PointerEvent) => {
    if (pointerType !== "touch") this.pointer = undefined;
  };

  /** To a screen reader it is one image; the table gives its numbers. */
  #picture(): TemplateResult | typeof nothing {
    if (!this.#drawn) return nothing;
    const { chart, frame, marks } = this.#drawn;
    return html`<svg role="img" aria-label="${chart.y.label} against ${chart.x.label}" width=${frame.width} height=${frame.height}
        viewBox="0 0 ${frame.width} ${frame.height}" font-size=${frame.fontSize} text-anchor="middle" stroke-linejoin="round">
        ${marks}${this.pointer ? readout(chart, frame, this.pointer) : nothing}
      </svg>
      ${handles(chart, frame, this.#movable, {
        grab: (event, rule) => this.#grab(event, rule),
        press: (event, rule) => this.#press(event, rule),
        focus: (rule) => this.levers?.take(rule?.input),
      })}`;
  }

  #tools(): TemplateResult {
    const save = (extension: string, type: string, content: string) =>
      download(`optionscope-${this.name}.${extension}`, type, content);
    const togglePin = () => {
      this.pinned = this.#ghost ? undefined : this.chart;
    };
    const toggleTable = () => {
      this.showsTable = !this.showsTable;
    };
    return html`<div class="chart-tools">
      <button type="button" aria-pressed=${Boolean(this.#ghost)} title="Keep these curves, to compare with the next" @click=${togglePin}>Pin</button>
      <button type="button" aria-pressed=${Boolean(this.showsTable)} @click=${toggleTable}>Table</button>
      ${saveButton("SVG", () => save("svg", "image/svg+xml", toSvg(this.querySelector("svg") as SVGSVGElement)))}
      ${saveButton("CSV", () => save("csv", "text/csv", toCsv(tableOf(this.chart))))}
      <span class="zoom">
        <button type="button" aria-label="Reset zoom" title="Or double-click the chart" aria-disabled=${!this.zoom} @click=${this.#resetZoom}>Reset</button>
        <button type="button" aria-label="Zoom out" title="Zoom out" @click=${() => this.#panning.zoom(1 / zoomStep)}>−</button>
        <button type="button" aria-label="Zoom in" title="Zoom in. Or pinch, or scroll with Ctrl" @click=${() => this.#panning.zoom(zoomStep)}>+</button>
      </span>
    </div>`;
  }

  override render(): TemplateResult {
    const state = this.drag ? `dragging ${this.drag.axis}` : this.zoom ? "zoomed" : "";
    const onKey = (event: KeyboardEvent) => event.defaultPrevented || this.#panning.key(event);
    return html`<figure>
        <div class="plot ${state}" .style=${`--key-height: ${Math.round(this.#drawn?.frame.key.height ?? 0)}px`} tabindex="0" role="group"
          aria-label="Chart. Plus and minus zoom, the arrows pan, and zero resets."
          @pointerdown=${this.#down} @pointermove=${this.#move} @pointerup=${this.#up} @pointercancel=${this.#up} @pointerleave=${this.#leave}
          @wheel=${this.#panning.wheel} @dblclick=${this.#resetZoom} @keydown=${onKey}>${this.#picture()}</div>
        ${captionOf(this.chart.caption)}
      </figure>
      ${this.#tools()} ${this.showsTable ? dataTable(this.chart) : nothing}`;
  }
}
