// The box that a picture must fill, and the size of its text.

import type { ReactiveController, ReactiveElement } from "lit";

const pen = document.createElement("canvas").getContext("2d");
const mostRemembered = 2000;

/** Follows the size that the style sheets give to one child of an element. */
export class Room implements ReactiveController {
  width = 0;
  height = 0;
  /** The size of the text around, in pixels. */
  em = 15;

  #family = "sans-serif";
  #watched: Element | undefined;
  readonly #widths = new Map<string, number>();
  readonly #host: ReactiveElement;
  readonly #selector: string;
  readonly #resizing = new ResizeObserver(() => this.#measure());

  constructor(host: ReactiveElement, selector: string) {
    this.#host = host;
    this.#selector = selector;
    host.addController(this);
  }

  /** In ems. The page's digits are all as wide as a zero. */
  textWidth(text: string): number {
    const pattern = text.replace(/\d/g, "0");
    let width = this.#widths.get(pattern);
    if (width === undefined) {
      if (this.#widths.size > mostRemembered) this.#widths.clear();
      if (pen) pen.font = `100px ${this.#family}`;
      width = pen ? pen.measureText(pattern).width / 100 : 0.6 * pattern.length;
      this.#widths.set(pattern, width);
    }
    return width;
  }

  hostConnected(): void {
    this.#host.requestUpdate();
  }

  hostUpdated(): void {
    if (this.#watched || !this.#host.isConnected) return;
    this.#watched = this.#host.querySelector(this.#selector) ?? undefined;
    if (this.#watched) this.#resizing.observe(this.#watched);
    // The observer would report only after a frame without the picture.
    this.#measure();
  }

  hostDisconnected(): void {
    this.#resizing.disconnect();
    this.#watched = undefined;
  }

  #measure(): void {
    if (!this.#watched?.clientWidth) return;
    const { clientWidth: width, clientHeight: height } = this.#watched;
    const style = getComputedStyle(this.#watched);
    const em = Number.parseFloat(style.fontSize);
    if (width === this.width && height === this.height && em === this.em) return;
    Object.assign(this, { width, height, em });
    this.#family = style.fontFamily;
    this.#host.requestUpdate();
  }
}
