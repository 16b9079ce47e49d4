import { html, LitElement, nothing, type PropertyValues, type TemplateResult } from "lit";
import { brief, significant } from "../format.js";
import type { Chart, Line, Point } from "./chart.js";
import { draw } from "./draw.js";
import { download, tableOf, toCsv, toSvg } from "./export.js";
import { type Frame, frameOf } from "./frame.js";
import { type KeyEntry, keyOf } from "./key.js";
import { readout } from "./readout.js";
import { Room } from "./room.js";
import { steadied } from "./steady.js";
import { captionOf, saveButton } from "./tools.js";

/** A chart with its caption, table, exports and pin. Not public. */
export class ChartElement extends LitElement {
  static override properties = {
    chart: { attribute: false },
    name: { type: String },
    pinned: { state: true },
    showsTable: { state: true },
    pointer: { state: true },
  };
  declare chart: Chart;
  /** For exported files. */
  declare name: string;
  declare pinned: Chart | undefined;
  declare showsTable: boolean;
  declare pointer: Point | undefined;

  #drawn: Chart | undefined;
  #frame: Frame | undefined;
  #marks: unknown;
  #size = "";
  readonly #room = new Room(this, ".plot");

  /** It takes its styles from the <option-scope> around it. */
  override createRenderRoot(): HTMLElement {
    return this;
  }

  /** A pin waits, unseen, while the axes show something else. */
  get #ghost(): Chart | undefined {
    const { pinned, chart } = this;
    return pinned?.x.label === chart.x.label && pinned.y.label === chart.y.label ? pinned : undefined;
  }

  /** Their names would cover a narrow chart, so they go under it. */
  get #crowdedLines(): Line[] {
    const labelled = this.chart.lines.filter(({ label }) => label);
    return this.#room.width < 480 && labelled.length > 4 ? labelled : [];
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
    const { width, height, em } = this.#room;
    const size = [width, height, em].join();
    if (!width || !(changed.has("chart") || changed.has("pinned") || size !== this.#size)) return;
    this.#size = size;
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
    this.#frame = frameOf(this.#drawn, this.chart.square ? Math.min(width, height) : width, height, em);
    this.#marks = draw(this.#drawn, this.#ghost?.lines ?? [], this.#frame);
  }

  /** To a screen reader it is one image; the table gives its numbers. */
  #picture(chart: Chart, frame: Frame): TemplateResult {
    const follow = (event: PointerEvent) => {
      // The page around may be scaled, as a slide is.
      const { left, top, height } = (event.currentTarget as Element).getBoundingClientRect();
      this.pointer = [
        ((event.clientX - left) * frame.height) / height,
        ((event.clientY - top) * frame.height) / height,
      ];
    };
    const leave = ({ pointerType }: PointerEvent) => {
      if (pointerType !== "touch") this.pointer = undefined;
    };
    return html`<svg role="img" aria-label="${chart.y.label} against ${chart.x.label}" width=${frame.width} height=${frame.height} viewBox="0 0 ${frame.width} ${frame.height}" preserveAspectRatio="xMinYMin"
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
        ${captionOf(this.chart.caption)}
      </figure>
      <div class="chart-tools">
        <button type="button" aria-pressed=${Boolean(this.#ghost)} title="Keep these curves, to compare with the next" @click=${togglePin}>Pin</button>
        <button type="button" aria-pressed=${Boolean(this.showsTable)} @click=${toggleTable}>Table</button>
        ${saveButton("SVG", () => save("svg", "image/svg+xml", toSvg(this.querySelector("svg") as SVGSVGElement)))}
        ${saveButton("CSV", () => save("csv", "text/csv", toCsv(tableOf(this.chart))))}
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
