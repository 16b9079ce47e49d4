import { fromFragment, toFragment } from "./link.js";
import type { PageState } from "./state.js";

/** A drag or a burst of typing becomes one step of Back. */
const settleMilliseconds = 400;

/** Keeps the window's address and the page's state in step. */
export class Address {
  readonly #listening = new AbortController();
  #timer: number | undefined;

  constructor(open: (state: PageState, fault?: string) => void) {
    const read = () => {
      clearTimeout(this.#timer);
      const { state, fault } = fromFragment(location.hash);
      open(state, fault);
    };
    window.addEventListener("popstate", read, { signal: this.#listening.signal });
    if (location.hash) read();
  }

  record(state: PageState): void {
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
