// Zooming and panning by wheel, fingers, pointer and keys. A plain wheel and an upright swipe are left to the page.

import type { Frame } from "./frame.js";

/** Each button or key press magnifies by this. */
export const zoomStep = 1.6;

interface Target {
  frame(): Frame | undefined;
  isZoomed(): boolean;
  /** The event's place across the picture. */
  pixelOf(event: MouseEvent): number;
  /** Stretches what lies between two of this frame's pixels across it. */
  show(from: number, to: number, frame: Frame): void;
  reset(): void;
}

export class Panning {
  readonly #target: Target;
  /** By pointer: where it was when the gesture began, and where it is. */
  readonly #pointers = new Map<number, { start: number; now: number }>();
  #startFrame: Frame | undefined;

  constructor(target: Target) {
    this.#target = target;
  }

  /** By default, about the levels in view, or else the middle. */
  zoom(factor: number, pixel?: number): void {
    const frame = this.#target.frame();
    if (!frame) return;
    const { left, right } = frame;
    const levels = frame.tags.filter(({ rule }) => rule.axis === "x").map((tag) => tag.pixel);
    const middle = levels.length > 0 ? levels.reduce((sum, each) => sum + each) / levels.length : (left + right) / 2;
    const about = Math.min(Math.max(pixel ?? middle, left), right);
    this.#target.show(about - (about - left) / factor, about + (right - about) / factor, frame);
  }

  /** Browsers report a pinch on a trackpad as the wheel with Ctrl. */
  readonly wheel = (event: WheelEvent): void => {
    if (!event.ctrlKey && !event.metaKey) return;
    event.preventDefault();
    const pixels = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? event.deltaY : 30 * event.deltaY;
    this.zoom(Math.exp(-Math.min(Math.max(pixels, -30), 30) / 100), this.#target.pixelOf(event));
  };

  readonly key = (event: KeyboardEvent): void => {
    const frame = this.#target.frame();
    if (!frame || event.ctrlKey || event.metaKey || event.altKey) return;
    const way = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    const factor = { "+": zoomStep, "=": zoomStep, "-": 1 / zoomStep }[event.key];
    const shift = ((way ?? 0) * (frame.right - frame.left)) / 8;
    if (factor) this.zoom(factor);
    else if (event.key === "0") this.#target.reset();
    else if (way && this.#target.isZoomed()) this.#target.show(frame.left + shift, frame.right + shift, frame);
    else return;
    event.preventDefault();
  };

  down(event: PointerEvent): void {
    const pixel = this.#target.pixelOf(event);
    this.#pointers.set(event.pointerId, { start: pixel, now: pixel });
    this.#begin();
  }

  /** Whether the move was part of a gesture. */
  move(event: PointerEvent): boolean {
    const [own, frame] = [this.#pointers.get(event.pointerId), this.#startFrame];
    if (!own || !frame) return false;
    own.now = this.#target.pixelOf(event);
    const [first = own, second] = this.#pointers.values();
    if (!second && !this.#target.isZoomed()) return false;
    // Fingers one above the other would give a wild ratio.
    const apart = (a: number, b: number) => Math.max(Math.abs(a - b), 20);
    const ratio = second ? apart(first.start, second.start) / apart(first.now, second.now) : 1;
    const before = (pixel: number) => first.start + (pixel - first.now) * ratio;
    this.#target.show(before(frame.left), before(frame.right), frame);
    return true;
  }

  up(event: PointerEvent): void {
    this.#pointers.delete(event.pointerId);
    this.#begin();
  }

  /** A finger that joins or leaves starts a new gesture. */
  #begin(): void {
    this.#startFrame = this.#target.frame();
    for (const pointer of this.#pointers.values()) pointer.start = pointer.now;
  }
}
