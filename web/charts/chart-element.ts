import { html, LitElement, nothing, type PropertyValues, type TemplateResult } from "lit";
import { brief, significant } from "../format.js";
import type { Chart, Line, Point } from "./chart.js";
import { draw } from "./draw.js";
import { download, tableOf, toCsv, toSvg } from "./export.js";
import { type Frame, frameOf } from "./frame.js";
import { type KeyEntry, keyOf } from "./key.js";
import { readout } from "./readout.js";
import { steadied } from "./steady.js";

/** A chart with its caption, table, exports and pin. Not public. */
export class ChartElement extends LitElement {
  static override properties = {
    chart: { attribute: false },
    name: { type: String },
    width: { state: true },
    pinned: { state: true },
    showsTable: { state: true },
    pointer: { state: true },
  };
  declare chart: Chart;
  /** For exported files. */
  declare name: string;
  declare width: number;
  declare pinned: Chart | undefined;
  declare showsTable: boolean;
  declare pointer: Point | undefined;

  #drawn: Chart | undefined;
  #frame: Frame | undefined;
  #marks: unknown;
  readonly #resizing = new ResizeObserver(([entry]) => {
    this.width = Math.floor(entry?.contentRect.width ?? 0);
  });

  /** It takes its styles from the <option-scope> around it. */
  override createRenderRoot(): HTMLElement {
    return this;
  }

  override connectedCallback(): void {
    super.connectedCallback();
    this.width = Math.floor(this.clientWidth);
    this.#resizing.observe(this);
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.#resizing.disconnect();
  }

  /** A pin waits, unseen, while the axes show something else. */
  get #ghost(): Chart | undefined {
    const { pinned, chart } = this;
    return pinned?.x.label === chart.x.label && pinned.y.label === chart.y.label ? pinned : undefined;
  }

  /** Their names would cover a narrow chart, so they go under it. */
  get #crowdedLines(): Line[] {
    const labelled = this.chart.lines.filter(({ label }) => label);
    return this.width < 480 && labelled.length > 4 ? labelled : [];
  }

  get #key(): KeyEntry[] {
    const { patches = [], scatters = [] } = this.chart;
    return [
      ...this.#crowdedLines.map(
        ({ label = "", tone, dashed }): KeyEntry => ({ name: label, tone, shape: dashed ? "line dashed" : "line" }),
      ),
      ...patches.map((patch): KeyEntry => ({ ...patch, shape: "area" })),
      ...scatters,
    ];
  }

  override willUpdate(changed: PropertyValues<this>): void {
    if (!this.width || !(["chart", "width", "pinned"] as const).some((name) => changed.has(name))) return;
    const axisOf = (name: "x" | "y") => {
      const wanted = this.chart[name];
      const pinned = this.#ghost?.[name];
      if (!pinned || pinned.log !== wanted.log) return steadied(wanted, this.#drawn?.[name]);
      const ends = [...wanted.domain, ...pinned.domain];
      return { ...wanted, domain: [Math.min(...ends), Math.max(...ends)] as [number, number] };
    };
    this.#drawn = { ...this.chart, x: axisOf("x"), y: axisOf("y") };
    if (this.#crowdedLines.length > 0)
      this.#drawn.lines = this.chart.lines.map((line) => ({ ...line, label: undefined }));
    // A frame's height may follow ours, so ours must not follow the frame's.
    const room = window.parent === window ? window.innerHeight - 470 : 400;
    const height = Math.round(Math.max(Math.min(this.width * 0.52, room), 280));
    this.#frame = frameOf(this.#drawn, this.chart.square ? Math.min(this.width, height) : this.width, height);
    this.#marks = draw(this.#drawn, this.#ghost?.lines ?? [], this.#frame);
  }

  /** To a screen reader it is one image; the table gives its numbers. */
  #picture(chart: Chart, frame: Frame): TemplateResult {
    const follow = (event: PointerEvent) => {
      // The page around may be scaled, as a slide is.
      const { left, top, width } = (event.currentTarget as Element).getBoundingClientRect();
      this.pointer = [((event.clientX - left) * frame.width) / width, ((event.clientY - top) * frame.width) / width];
    };
    const leave = ({ pointerType }: PointerEvent) => {
      if (pointerType !== "touch") this.pointer = undefined;
    };
    return html`<svg role="img" aria-label="${chart.y.label} against ${chart.x.label}" width=${frame.width} height=${frame.height}
    font-size=${frame.fontSize} text-anchor="middle" stroke-linejoin="round" @pointermove=${follow} @pointerdown=${follow} @pointerleave=${leave}>
    ${this.#marks}${this.pointer ? readout(chart, frame, this.pointer) : nothing}
  </svg>`;
  }

  override render(): TemplateResult {
    const save = (extension: string, type: string, content: string) =>
      download(`optionscope-${this.name}.${extension}`, type, content);
    const togglePin = () => {
      this.pinned = this.#ghost ? undefined : this.chart;
    };
    const toggleTable = () => {
      this.showsTable = !this.showsTable;
    };
    return html`<figure>
        <div class="plot">${this.#drawn && this.#frame ? this.#picture(this.#drawn, this.#frame) : nothing}</div>
        ${keyOf(this.#key)}
        <figcaption>${this.chart.caption}</figcaption>
      </figure>
      <div class="chart-tools">
        <button type="button" aria-pressed=${Boolean(this.#ghost)} title="Keep these curves, to compare with the next" @click=${togglePin}>Pin</button>
        <button type="button" aria-pressed=${Boolean(this.showsTable)} @click=${toggleTable}>Table</button>
        <button type="button" @click=${() => save("svg", "image/svg+xml", toSvg(this.querySelector("svg") as SVGSVGElement))}>Save SVG</button>
        <button type="button" @click=${() => save("csv", "text/csv", toCsv(tableOf(this.chart)))}>Save CSV</button>
      </div>
      ${this.showsTable ? this.#table() : nothing}`;
  }

  #table(): TemplateResult {
    const { headings, rows } = tableOf(this.chart);
    const cell = (value: number | string) =>
      html`<td>${typeof value === "number" && Number.isFinite(value) ? significant(value, 5) : ""}</td>`;
    return html`<div class="table" tabindex="0" role="group" aria-label="The chart's data">
      <table>
        <thead><tr>${headings.map((heading) => html`<th scope="col">${heading}</th>`)}</tr></thead>
        <tbody>
          ${rows.map(([x = 0, ...ys]) => html`<tr><th scope="row">${typeof x === "string" ? x : brief(x, 6)}</th>${ys.map(cell)}</tr>`)}
        </tbody>
      </table>
    </div>`;
  }
}
