// What a chart may do to the calculator: move an input, and ask for detail where it is zoomed.

import type { Catalog } from "../wasm/catalog.js";
import type { Draft } from "./form/draft.js";
import { type NumberInput, numberInputsOf } from "./form/inputs.js";
import { scaleOf } from "./form/slider.js";
import { isWithin } from "./paths.js";
import type { Display } from "./state.js";

export interface Lever extends NumberInput {
  /** Its slider's, if it has one. */
  step: number | undefined;
}

/** A stretch of one input's values. */
export interface InputWindow {
  input: string;
  from: number;
  to: number;
}

interface Owner {
  catalog: Catalog;
  draft: Draft;
  controls: string[] | undefined;
  display: Display;
  redraw(): void;
}

export class Levers {
  /** What the horizontal axis shows while it is zoomed or held, for a view that can compute just that. */
  window: InputWindow | undefined;
  /** The input whose handle has the focus. Its chart outlasts a refusal, so that the handle can be moved back. */
  inHand: string | undefined;
  /** The address waits for the end of a drag, however long it pauses, so that it is one step of Back. */
  isDragging = false;

  readonly #owner: Owner;
  readonly #released: () => void;

  constructor(owner: Owner, released: () => void) {
    this.#owner = owner;
    this.#released = released;
  }

  /** By path: the inputs that the form shows and has not locked. */
  all(): Map<string, Lever> {
    const { catalog, draft, controls, display } = this.#owner;
    const isAmong = (path: string, paths: string[]) => paths.some((each) => isWithin(path, each));
    return new Map(
      numberInputsOf({ request: draft.request, catalog })
        .filter(({ path }) => (!controls || isAmong(path, controls)) && !isAmong(path, display.locked ?? []))
        .map((input) => [input.path, { ...input, step: scaleOf(input.field, draft.moneyAnchor)?.step }]),
    );
  }

  move(path: string, value: number): void {
    if (this.#owner.draft.valueAt(path) !== value) this.#owner.draft.set(path, value);
  }

  take(path: string | undefined): void {
    const wasHeld = this.inHand !== undefined;
    this.inHand = path;
    if (wasHeld && !path) this.#released();
  }

  startDrag(): void {
    this.isDragging = true;
  }

  endDrag(): void {
    this.isDragging = false;
    this.#released();
  }

  /** Curves that were computed for a window still cover the whole axis, so only a new window asks for more. */
  look(window: InputWindow | undefined): void {
    if (JSON.stringify(window) === JSON.stringify(this.window)) return;
    this.window = window;
    if (window && !this.isDragging) this.#owner.redraw();
  }
}
