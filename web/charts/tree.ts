import { html, LitElement, nothing, type PropertyValues, svg, type TemplateResult } from "lit";
import type { TreeNode, TreePicture } from "../../wasm/generated/answers.js";
import { brief } from "../format.js";
import { download, toCsv, toSvg } from "./export.js";
import { keyOf } from "./key.js";
import { Room } from "./room.js";
import { captionOf, saveButton } from "./tools.js";

const lineHeight = 15;
const stateNamesOf = ({ exercisedName }: TreePicture) => ({
  held: "Held",
  exercised: exercisedName,
  knocked: "Barrier touched",
});
const colours = {
  held: { fill: "var(--paper)", stroke: "var(--edge)" },
  exercised: { fill: "var(--accent-wash)", stroke: "var(--accent)" },
  knocked: { fill: "var(--warning-wash)", stroke: "var(--contrast)" },
};

const valueText = (value: number) => (Math.abs(value) < 1e-4 ? brief(value, 2) : brief(value, 4));
const rowsOf = ({ price, value, notes }: TreeNode) => [
  brief(price, 5),
  ...(value === undefined ? [] : [valueText(value)]),
  ...notes,
];

/** The least distance between different values; 0 if there is only one. */
function leastGap(values: number[]): number {
  const sorted = [...values].sort((a, b) => a - b);
  const gaps = sorted
    .slice(1)
    .map((value, i) => value - (sorted[i] ?? 0))
    .filter((gap) => gap > 1e-12);
  return gaps.length > 0 ? Math.min(...gaps) : 0;
}

/** Scales at which no two labels meet. The picture may then be wider than its room, and scrolls. */
function layOut({ nodes, markers }: TreePicture, room: number) {
  const labelled = nodes.filter((node) => !node.isFine);
  const box = {
    width: 14 + 7 * Math.max(...labelled.flatMap(rowsOf).map((text) => text.length), 5),
    height: 6 + lineHeight * Math.max(...labelled.map((node) => rowsOf(node).length)),
  };
  const last = Math.max(...nodes.map(({ time }) => time));
  const times = [...new Set(labelled.map(({ time }) => time))].sort((a, b) => a - b);
  // A last column of unlabelled nodes still gets its time.
  if (last > (times.at(-1) ?? 0) + 1e-12) times.push(last);
  const end = last || 1;
  const gaps = times
    .map((time) => leastGap(labelled.filter((node) => node.time === time).map(({ height }) => height)))
    .filter(Boolean);
  const gap = gaps.length > 0 ? Math.min(...gaps) : 1;
  const heights = nodes.map(({ height }) => height);
  const shown = markers.filter(({ at }) => at > Math.min(...heights) - gap && at < Math.max(...heights) + gap);
  heights.push(...shown.map(({ at }) => at));
  const [low, high] = [Math.min(...heights), Math.max(...heights)];
  const perHeight = Math.max((box.height + 8) / gap, 300 / (high - low || 1));
  const left = box.width / 2 + 4;
  const right = left + (shown.length > 0 ? 104 : 0);
  const span = Math.max(
    ((box.width + 14) * end) / (leastGap(times) || end),
    Math.min(room - left - right, 190 * (times.length - 1)),
  );
  const top = box.height / 2 + 6;
  return {
    box,
    times,
    markers: shown,
    width: left + span + right,
    height: 2 * top + (high - low) * perHeight + 40,
    x: (time: number) => left + (span * time) / end,
    y: (height: number) => top + (high - height) * perHeight,
  };
}

/** A tree whose nodes can be chosen, by pointer or by arrow keys. It tells of that with a "pick" event. Not public. */
export class Tree extends LitElement {
  static override properties = { picture: { attribute: false }, selected: { state: true } };

  declare picture: TreePicture;
  /** Ahead of the picture's own, while the chosen node's arithmetic is on its way. */
  declare selected: number;

  readonly #room = new Room(this, ".tree");

  override createRenderRoot(): HTMLElement {
    return this;
  }

  override willUpdate(changed: PropertyValues<this>): void {
    if (changed.has("picture") && !(this.matches(":focus-within") && this.selected < this.picture.nodes.length))
      this.selected = this.picture.selected;
  }

  #pick(node: TreeNode): void {
    this.selected = this.picture.nodes.indexOf(node);
    this.querySelectorAll<SVGElement>("[role=radio]")[this.selected]?.focus();
    this.dispatchEvent(new CustomEvent("pick", { detail: node.id }));
  }

  #move(event: KeyboardEvent): void {
    const { nodes } = this.picture;
    const from = nodes[this.selected];
    const way = { ArrowRight: [1, 0], ArrowLeft: [-1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] }[event.key];
    if (!from || !way) return;
    event.preventDefault();
    const sign = (difference: number) => (Math.abs(difference) < 1e-12 ? 0 : Math.sign(difference));
    const [next] = nodes
      .filter(
        ({ time, height }) =>
          sign(time - from.time) === way[0] && (way[0] !== 0 || sign(height - from.height) === way[1]),
      )
      .sort(
        (a, b) =>
          sign(Math.abs(a.time - from.time) - Math.abs(b.time - from.time)) ||
          Math.abs(a.height - from.height) - Math.abs(b.height - from.height),
      );
    if (next) this.#pick(next);
  }

  #drawing(): TemplateResult {
    const { nodes } = this.picture;
    const least = layOut(this.picture, 0);
    const fitting = Math.min(this.#room.width / least.width, this.#room.height / least.height);
    const scale = Math.min(Math.max(fitting * 12, 0.72 * this.#room.em), 1.5 * this.#room.em) / 12;
    const { box, times, markers, width, height, x, y } = layOut(this.picture, this.#room.width / scale);
    const edges = nodes.flatMap((from) =>
      from.next
        .flatMap((place) => nodes.slice(place, place + 1))
        .map((to) => `M${x(from.time)} ${y(from.height)}L${x(to.time)} ${y(to.height)}`),
    );
    const node = (each: TreeNode, place: number) => {
      const isSelected = place === this.selected;
      const { fill, stroke } = colours[each.state];
      const rows = rowsOf(each);
      const outline = {
        stroke: isSelected ? "var(--ink)" : stroke,
        width: isSelected ? 2.5 : each.state === "held" ? 1 : 1.5,
      };
      const tall = 6 + lineHeight * rows.length;
      return svg`<g role="radio" data-node=${each.id} aria-checked=${isSelected} tabindex=${isSelected ? 0 : -1} transform="translate(${x(each.time)} ${y(each.height)})"
        aria-label="After ${brief(each.time)} years: ${rows.join(", ")}. ${stateNamesOf(this.picture)[each.state]}" @click=${() => this.#pick(each)}>
        ${
          each.isFine
            ? svg`<circle r=${isSelected ? 5 : 3.5} fill=${fill} stroke=${outline.stroke} stroke-width=${outline.width}></circle>`
            : svg`<rect x=${-box.width / 2} y=${-tall / 2} width=${box.width} height=${tall} rx=${each.state === "exercised" ? 0 : 8} fill=${fill} stroke=${outline.stroke} stroke-width=${outline.width} stroke-dasharray=${each.state === "knocked" ? "4 2" : nothing}></rect>
          ${rows.map((text, row) => svg`<text y=${(row + 0.5) * lineHeight + 3 - tall / 2} dy="0.35em" fill=${row === 0 ? "var(--quiet)" : "var(--ink)"} font-weight=${row === 1 && each.value !== undefined ? 600 : 400}>${text}</text>`)}`
        }
      </g>`;
    };
    // Labels of lines that lie close are moved apart.
    let lastLabel = -lineHeight;
    const marker = ({ label, at }: TreePicture["markers"][number]) => {
      lastLabel = Math.max(y(at), lastLabel + lineHeight);
      return svg`<path d="M0 ${y(at)}H${width - 100}" stroke="var(--contrast)" stroke-width="1.5" stroke-dasharray=${label.startsWith("Barrier") ? nothing : "3 4"}></path>
        <text x=${width - 96} y=${lastLabel} dy="0.35em" text-anchor="start" fill="var(--contrast)">${label}</text>`;
    };
    return html`<svg role="radiogroup" aria-label="The tree's nodes" width=${Math.floor(width * scale)} height=${Math.floor(height * scale)} viewBox="0 0 ${width} ${height}" font-size="12" text-anchor="middle" @keydown=${this.#move}>
      <g aria-hidden="true">
        <path d=${edges.join("")} fill="none" stroke="var(--edge)" stroke-opacity="0.55"></path>
        ${[...markers].sort((a, b) => b.at - a.at).map(marker)}
        ${times.map((time) => svg`<text x=${x(time)} y=${height - 24} fill="var(--quiet)">${brief(time, 3)}</text>`)}
        <text x=${x((times.at(-1) ?? 0) / 2)} y=${height - 6} fill="var(--quiet)">Time (years)</text>
      </g>
      ${nodes.map(node)}
    </svg>`;
  }

  override render(): TemplateResult {
    const { nodes, caption } = this.picture;
    const stateNames = stateNamesOf(this.picture);
    const states = (["exercised", "knocked"] as const).filter((state) => nodes.some((node) => node.state === state));
    const table = {
      headings: ["Time (years)", "Price", "Value", "State", "Notes"],
      rows: nodes.map(({ time, price, value, state, notes }) => [
        time,
        price,
        value ?? Number.NaN,
        stateNames[state],
        notes.join("; "),
      ]),
    };
    const saveSvg = () =>
      download("optionscope-tree.svg", "image/svg+xml", toSvg(this.querySelector("svg") as SVGSVGElement));
    return html`<figure>
        <div class="tree" style="height: ${layOut(this.picture, 0).height / 15}em">${this.#room.width ? this.#drawing() : nothing}</div>
        ${keyOf(states.map((state) => ({ name: stateNames[state], tone: state })))}
        ${captionOf(caption)}
      </figure>
      <div class="chart-tools">
        ${saveButton("SVG", saveSvg)}
        ${saveButton("CSV", () => download("optionscope-tree.csv", "text/csv", toCsv(table)))}
      </div>`;
  }
}
