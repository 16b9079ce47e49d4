// A combobox, as the ARIA Authoring Practices describe one: the focus stays in the box, and the arrows move in its list.

import { html, nothing, type ReactiveControllerHost, type TemplateResult } from "lit";
import { live } from "lit/directives/live.js";
import type { Strategy } from "../../wasm/generated/answers.js";
import type { Calculator } from "../calculator.js";
import { call } from "../engine.js";
import { expiryOf } from "../form/advice.js";
import { type Found, find } from "./find.js";

const prompt = "Find a lesson, a strategy, a contract";

export class SearchBox {
  readonly #host: ReactiveControllerHost;
  readonly #calculator: Calculator;
  #query = "";
  #isOpen = false;
  /** The place in the list of what Enter opens; −1 for nothing. */
  #active = -1;
  #strategies: Strategy[] = [];

  constructor(host: ReactiveControllerHost, calculator: Calculator) {
    this.#host = host;
    this.#calculator = calculator;
  }

  render(): TemplateResult {
    const shelves = this.#isOpen ? find(this.#calculator, this.#strategies, this.#query) : [];
    const all = shelves.flatMap(({ items }) => items);
    const option = (found: Found) => {
      const at = all.indexOf(found);
      return html`<div role="option" id="found-${at}" aria-selected=${at === this.#active} @click=${() => this.#choose(found)}>
        ${found.picture}${found.label} ${found.remark ? html`<small>${found.remark}</small>` : nothing}
      </div>`;
    };
    return html`<div class="search" role="search">
      <span class="box">
        <svg viewBox="0 0 16 16" aria-hidden="true"><circle cx="7" cy="7" r="4.5" /><path d="m10.5 10.5 4 4" /></svg>
        <input type="text" role="combobox" name="search" autocomplete="off" autocapitalize="off" spellcheck="false"
          aria-label=${prompt} placeholder="${prompt}…" aria-autocomplete="list" aria-expanded=${all.length > 0}
          aria-controls=${all.length > 0 ? "found" : nothing} aria-activedescendant=${all[this.#active] ? `found-${this.#active}` : nothing}
          .value=${live(this.#query)} @focus=${() => this.#askForStrategies()} @blur=${() => this.#close()}
          @click=${() => this.#open(this.#query)} @input=${({ target }: Event) => this.#open((target as HTMLInputElement).value)}
          @keydown=${(event: KeyboardEvent) => this.#press(event, all)} />
      </span>
      <div role="status">${this.#isOpen && all.length === 0 ? html`<p class="popup">Nothing has all of those words.</p>` : nothing}</div>
      ${
        all.length > 0
          ? html`<div id="found" class="popup ${this.#query.trim() ? "" : "contents"}" role="listbox" tabindex="-1" aria-label="Lessons, strategies and contracts"
              @mousedown=${(event: Event) => event.preventDefault()}>
              <div>${shelves.map(({ title, items }) => html`<div role="group" aria-label=${title}><b aria-hidden="true">${title}</b>${items.map(option)}</div>`)}</div>
            </div>`
          : nothing
      }
    </div>`;
  }

  /** Their strikes stand around today's spot. */
  async #askForStrategies(): Promise<void> {
    const { moneyAnchor: spot, request } = this.#calculator.draft;
    this.#strategies = await call("strategies", { spot, expiry: expiryOf(request) }).catch(() => []);
    this.#host.requestUpdate();
  }

  #open(query: string): void {
    this.#query = query;
    this.#isOpen = true;
    this.#active = query.trim() ? 0 : -1;
    this.#host.requestUpdate();
  }

  #close(): void {
    this.#isOpen = false;
    this.#host.requestUpdate();
  }

  #choose(found: Found): void {
    this.#query = "";
    this.#close();
    found.open();
    void this.#askForStrategies();
  }

  #press(event: KeyboardEvent, all: Found[]): void {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    const chosen = all[this.#active];
    if (event.isComposing) return;
    if (event.key === "Escape" && this.#isOpen) this.#close();
    else if (event.key === "Enter" && chosen) this.#choose(chosen);
    else if (!this.#isOpen && (step || event.key === "Enter")) this.#open(this.#query);
    else if (step && all.length > 0) this.#move(step, all.length, event.target as Element);
    else return;
    event.preventDefault();
    event.stopPropagation();
  }

  #move(step: number, count: number, box: Element): void {
    this.#active = (Math.max(this.#active + step, -1) + count) % count;
    box.closest(".search")?.querySelector(`#found-${this.#active}`)?.scrollIntoView({ block: "nearest" });
    this.#host.requestUpdate();
  }
}
