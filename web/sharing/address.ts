import type { Opened, PageState } from "../state.js";
import { fromFragment, toFragment } from "./link.js";

/** A drag or a burst of typing becomes one step of Back. */
const settleMilliseconds = 400;

/** Keeps the window's address and the page's state in step. */
export class Address {
  readonly #listening = new AbortController();
  #timer: number | undefined;

  constructor(open: (opened: Opened) => void) {
    const read = () => {
      clearTimeout(this.#timer);
      open(fromFragment(location.hash));
    };
    window.addEventListener("popstate", read, { signal: this.#listening.signal });
    if (location.hash) read();
  }

  record(state: PageState): void {
    // A frame shares its history with the page around it, whose Back button is not ours to use.
    if (window.parent !== window) return;
    clearTimeout(this.#timer);
    this.#timer = window.setTimeout(() => {
      const fragment = toFragment(state);
      if (fragment !== toFragment(fromFragment(location.hash).state)) history.pushState(null, "", linkTo(state));
    }, settleMilliseconds);
  }

  release(): void {
    clearTimeout(this.#timer);
    this.#listening.abort();
  }
}

export function linkTo(state: PageState): string {
  return location.href.replace(/#.*$/, "") + toFragment(state);
}
