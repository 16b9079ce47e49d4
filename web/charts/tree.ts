import { html, LitElement, nothing, type PropertyValues, svg, type TemplateResult } from "lit";
import type { TreeNode, TreePicture, WorkingLine } from "../../wasm/generated/answers.js";
import { brief } from "../format.js";
import { type Box, type Lettering, spread } from "./boxes.js";
import { alongEdge, around, card, nearestPoint, placeCard } from "./callout.js";
import { download, toCsv, toSvg } from "./export.js";
import { drawKey, type Key, layOutKey } from "./key.js";
import { Room } from "./room.js";
import { captionOf, saveButton } from "./tools.js";
import { axisHeight, layOut, lineHeight, rowsOf, type TreeLayout, treeFontSize } from "./tree-layout.js";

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

/** Shape and dashes tell the states apart, as well as colour. */
function outline({ left, top, right, bottom }: Box, state: TreeNode["state"], emphasis = 0) {
  const { fill, stroke } = colours[state];
  return svg`<rect x=${left} y=${top} width=${right - left} height=${bottom - top} rx=${state === "exercised" ? 0 : Math.min(8, (bottom - top) / 2)} fill=${fill}
    stroke=${emphasis ? "var(--ink)" : stroke} stroke-width=${emphasis || (state === "held" ? 1 : 1.5)} stroke-dasharray=${state === "knocked" ? "4 2" : nothing}></rect>`;
}

/** Labels of lines that lie close are moved apart. */
function markerLines({ markers, width, height, gutter, y }: TreeLayout) {
  const sorted = [...markers].sort((a, b) => b.at - a.at);
  const places = spread(
    sorted.map(({ at }) => ({ wanted: y(at), size: lineHeight + 1 })),
    [0, height],
  );
  const end = width - gutter;
  return sorted.map(({ label, at }, i) => {
    const isBarrier = label.startsWith("Barrier");
    return svg`<path d="M0 ${y(at)}H${end}L${end + 11} ${places[i]}" fill="none" stroke=${isBarrier ? "var(--fault)" : "var(--neutral)"} stroke-width="1.5" stroke-dasharray=${isBarrier ? "9 4" : "2 4"}></path>
      <text x=${end + 14} y=${places[i]} dy="0.35em" text-anchor="start" fill="var(--ink)">${label}</text>`;
  });
}

/** A tree whose nodes can be chosen, by pointer or by arrow keys. It tells of that with a "pick" event. Not public. */
export class Tree extends LitElement {
  static override properties = {
    picture: { attribute: false },
    arithmetic: { attribute: false },
    selected: { state: true },
  };

  declare picture: TreePicture;
  /** That of the picture's own chosen node. */
  declare arithmetic: WorkingLine[] | undefined;
  /** Ahead of the picture's own, while the chosen node's arithmetic is on its way. */
  declare selected: number;

  readonly #room = new Room(this, ".tree");
  #laid: { layout: TreeLayout; key: Key; scale: number; leastHeight: number } | undefined;
  /** The node and the size for which the card was last brought into view. */
  #revealed = "";
  /** Unless the reader has just picked the root, the tree matters more than the root's card. */
  #hasPicked = false;

  override createRenderRoot(): HTMLElement {
    return this;
  }

  override willUpdate(changed: PropertyValues<this>): void {
    if (changed.has("picture") && !this.matches(":focus-within")) this.#hasPicked = false;
    if (changed.has("picture") && !(this.matches(":focus-within") && this.selected < this.picture.nodes.length))
      this.selected = this.picture.selected;
    if (this.#room.width) this.#layOut();
  }

  /** As large as fits, between a size that can still be read and one that suits a projector. */
  #layOut(): void {
    const { picture } = this;
    const { width, height, em } = this.#room;
    const type: Lettering = { fontSize: treeFontSize, widthOf: (text) => this.#room.textWidth(text) * treeFontSize };
    const entries = (["exercised", "knocked"] as const)
      .filter((state) => picture.nodes.some((node) => node.state === state))
      .map((state) => ({
        name: stateNamesOf(picture)[state],
        sampleWidth: 1.4,
        sample: (box: Box) => outline(box, state),
      }));
    const key = layOutKey(entries, 0, Number.POSITIVE_INFINITY, type);
    const keyHeight = entries.length > 0 ? key.height : 0;
    const least = layOut(picture, { width: 0, height: 0 }, keyHeight, type);
    const fitting = Math.min(width / least.width, height / least.height);
    const scale = Math.min(Math.max(fitting, (0.72 * em) / treeFontSize), (1.25 * em) / treeFontSize);
    const layout = layOut(picture, { width: width / scale, height: height / scale }, keyHeight, type);
    this.#laid = { layout, key, scale, leastHeight: least.height };
  }

  /** The card's size is known only once its text has been set. */
  override updated(): void {
    const [sheet, leader, scroller] = [".arithmetic", ".leader", ".tree"].map((part) =>
      this.querySelector<HTMLElement>(part),
    );
    const { nodes, selected } = this.picture;
    const chosen = nodes[selected];
    if (!this.#laid || !chosen || !scroller) return;
    const { layout, scale } = this.#laid;
    const inPixels = (node: TreeNode): Box => {
      const { left, top, right, bottom } = layout.boxOf(node);
      return { left: left * scale, top: top * scale, right: right * scale, bottom: bottom * scale };
    };
    const node = inPixels(chosen);
    const used = chosen.next.flatMap((place) => nodes.slice(place, place + 1)).map(inPixels);
    const picture = { width: layout.width * scale, height: layout.height * scale };
    const key = {
      left: 0,
      top: 0,
      right: picture.width,
      bottom: this.#laid.key.entries.length > 0 ? this.#laid.key.height * scale : 0,
    };
    const axis = { left: 0, top: picture.height - axisHeight * scale, right: picture.width, bottom: picture.height };
    const isUnasked = selected === 0 && !this.#hasPicked;
    const box = !sheet
      ? node
      : placeCard(sheet, {
          node,
          used,
          others: [
            ...nodes.filter(({ isFine }) => !isFine).map(inPixels),
            key,
            axis,
            ...(isUnasked ? used.flatMap((each) => alongEdge(node, each)) : []),
          ],
          detour: isUnasked ? 1e4 : 110 * scale,
          picture,
          room: this.#room,
        });
    const [x, y] = nearestPoint(box, node);
    // A line to a card that is out of sight would seem to lead nowhere.
    const isLed = !isUnasked || box.top < axis.top;
    leader?.setAttribute(
      "d",
      isLed ? `M${layout.x(chosen.time)} ${layout.y(chosen.height)}L${x / scale} ${y / scale}` : "",
    );

    const occasion = [chosen.id, isUnasked, nodes.length, this.#room.width, this.#room.height].join();
    if (occasion === this.#revealed) return;
    this.#revealed = occasion;
    // scrollIntoView would scroll a host page too. What does not all fit yields to the node, and then to those it uses.
    for (const { left, top, right, bottom } of [
      isUnasked ? node : around([box, node]),
      around([node, ...used]),
      node,
    ]) {
      scroller.scrollLeft = Math.min(Math.max(scroller.scrollLeft, right + 2 - scroller.clientWidth), left - 2);
      scroller.scrollTop = Math.min(Math.max(scroller.scrollTop, bottom + 2 - scroller.clientHeight), top - 2);
    }
    if (isUnasked && scroller.scrollTop > 0) scroller.scrollTop = (node.top + node.bottom - scroller.clientHeight) / 2;
  }

  #pick(node: TreeNode): void {
    this.#hasPicked = true;
    this.selected = this.picture.nodes.indexOf(node);
    // The root may be the chosen node already.
    this.requestUpdate();
    this.querySelectorAll<SVGElement>("[role=radio]")[this.selected]?.focus({ preventScroll: true });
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

  #node(node: TreeNode, place: number, { boxOf, x }: TreeLayout): TemplateResult {
    const isSelected = place === this.selected;
    const isUsed = this.picture.nodes[this.selected]?.next.includes(place);
    const rows = rowsOf(node);
    const box = boxOf(node);
    const row = (text: string, i: number) =>
      svg`<text x=${x(node.time)} y=${box.top + 2.5 + (i + 0.5) * lineHeight} dy="0.35em" fill=${i === 0 ? "var(--quiet)" : "var(--ink)"} font-weight=${i === 1 && node.value !== undefined ? 600 : 400}>${text}</text>`;
    const dot = { left: box.left + 1.5, top: box.top + 1.5, right: box.right - 1.5, bottom: box.bottom - 1.5 };
    return svg`<g role="radio" data-node=${node.id} aria-checked=${isSelected} tabindex=${isSelected ? 0 : -1}
      aria-label="After ${brief(node.time)} years: ${rows.join(", ")}. ${stateNamesOf(this.picture)[node.state]}" @click=${() => this.#pick(node)}>
      ${outline(node.isFine && !isSelected ? dot : box, node.state, isSelected ? 2.5 : isUsed ? 1.5 : 0)} ${node.isFine ? nothing : rows.map(row)}
    </g>`;
  }

  #drawing(): TemplateResult | typeof nothing {
    if (!this.#laid) return nothing;
    const { nodes, selected } = this.picture;
    const { layout, key, scale } = this.#laid;
    const { times, width, height, x, y } = layout;
    const edgesFrom = (from: TreeNode) =>
      from.next
        .flatMap((place) => nodes.slice(place, place + 1))
        .map((to) => `M${x(from.time)} ${y(from.height)}L${x(to.time)} ${y(to.height)}`)
        .join("");
    const hasCard = Boolean(this.arithmetic?.length);
    const cardSize = Math.min(1.05 * treeFontSize * scale, 0.93 * this.#room.em);
    return html`<svg role="radiogroup" aria-label="The tree's nodes" width=${Math.floor(width * scale)} height=${Math.floor(height * scale)} viewBox="0 0 ${width} ${height}"
        font-size=${treeFontSize} text-anchor="middle" @keydown=${this.#move}>
        <g aria-hidden="true">
          <path d=${nodes.map(edgesFrom).join("")} stroke="var(--edge)" stroke-opacity="0.55"></path>
          <path d=${nodes
            .slice(this.selected, this.selected + 1)
            .map(edgesFrom)
            .join("")} stroke="var(--ink)" stroke-width="1.5"></path>
          ${markerLines(layout)} ${drawKey(key, treeFontSize)}
          ${times.map((time) => svg`<text x=${x(time)} y=${height - 21} fill="var(--quiet)">${brief(time, 3)}</text>`)}
          <text x=${x((times.at(-1) ?? 0) / 2)} y=${height - 5} fill="var(--quiet)">Time (years)</text>
          ${hasCard ? svg`<path class="leader" stroke="var(--ink)" stroke-dasharray="2 2"></path>` : nothing}
        </g>
        ${nodes.map((node, place) => this.#node(node, place, layout))}
      </svg>
      ${hasCard ? html`<dl class="arithmetic" aria-live="polite" .style=${`font-size: ${cardSize}px`}>${card(this.arithmetic ?? [], nodes[selected]?.price ?? 0)}</dl>` : nothing}`;
  }

  override render(): TemplateResult {
    const { nodes, caption } = this.picture;
    const stateNames = stateNamesOf(this.picture);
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
    const saveSvg = () => {
      const picture = this.querySelector("svg") as SVGSVGElement;
      download("optionscope-tree.svg", "image/svg+xml", toSvg(picture, ".leader"));
    };
    const naturalHeight = Math.max((this.#laid?.leastHeight ?? 0) / 14, 20);
    return html`<figure>
        <div class="tree" .style=${`height: ${naturalHeight}em`}>${this.#drawing()}</div>
        ${captionOf(caption)}
      </figure>
      <div class="chart-tools">
        ${saveButton("SVG", saveSvg)}
        ${saveButton("CSV", () => download("optionscope-tree.csv", "text/csv", toCsv(table)))}
      </div>`;
  }
}
