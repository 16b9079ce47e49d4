import { html, LitElement, nothing, type TemplateResult, unsafeCSS } from "lit";
import { classMap } from "lit/directives/class-map.js";
import type { OptionScopeElement } from "../wasm/element.js";
import { OptionscopeError } from "../wasm/error.js";
import type { Result } from "../wasm/generated/answers.js";
import type { Request } from "../wasm/generated/request.js";
import { Calculator } from "./calculator.js";
import { checkbox } from "./controls.js";
import { form } from "./form/form.js";
import { historyDialog } from "./history/dialog.js";
import { stateOf } from "./lessons/lesson.js";
import { lessonPanel } from "./lessons/panel.js";
import { Masthead } from "./masthead/masthead.js";
import { listenersFor } from "./receive.js";
import { Address } from "./sharing/address.js";
import { displayAttributes, displayGiven, stateAttributes, stateGiven } from "./sharing/attributes.js";
import { whyTooMany } from "./sharing/format.js";
import { keepKeysWithin } from "./sharing/keys.js";
import { fillPage } from "./sharing/whole-page.js";
import { type Display, type Opened, openingState } from "./state.js";
import styles from "./styles/all.js";
import { details, headline } from "./summary.js";
import { viewPanel } from "./views/panel.js";

const prefersDark = matchMedia("(prefers-color-scheme: dark)");

/** <option-scope>: the whole calculator. docs/embedding.md lists what is public; its insides are not. */
export class OptionScope extends LitElement implements Pick<OptionScopeElement, "request" | "result"> {
  static override styles = styles.map(unsafeCSS);

  /** Only so that their changes are reported: attributeChangedCallback does the rest. */
  static override properties = Object.fromEntries(
    [...stateAttributes, ...displayAttributes].map((attribute) => [
      `${attribute}Attribute`,
      { attribute, noAccessor: true },
    ]),
  );

  readonly #calculator = new Calculator(this, {
    changed: (state) => this.#address?.record(state),
    priced: (detail) => this.dispatchEvent(new CustomEvent("result", { detail, bubbles: true, composed: true })),
  });
  readonly #masthead = new Masthead(this, this.#calculator, () =>
    this.#calculator.open(this.#isFigure ? this.#start : { state: openingState }),
  );
  readonly #receiving = listenersFor(this.#calculator);
  readonly #sighting = new IntersectionObserver(
    (entries) => entries.some((entry) => entry.isIntersecting) && this.#calculator.wake(),
    { rootMargin: "200px" },
  );
  readonly #repaint = () => this.requestUpdate();
  #address: Address | undefined;
  /** What a figure's Reset goes back to. */
  #start: Opened = { state: openingState };
  /** A program is waiting for the result, whether or not the element is in view. */
  #isAsked = false;
  #isEnlarged = false;
  #scrolledFor: { lesson?: unknown; view?: unknown } = {};

  constructor() {
    super();
    keepKeysWithin(this);
  }

  get request(): Request {
    return structuredClone(this.#calculator.draft.request);
  }

  set request(request: Request) {
    this.#isAsked = true;
    this.#open({ state: { ...this.#calculator.state, request: structuredClone(request) } });
    if (this.isConnected) this.#calculator.wake();
  }

  get result(): Result | null {
    const { status, answer } = this.#calculator.pricing;
    return status === "done" ? (answer ?? null) : null;
  }

  get #isFigure(): boolean {
    return !this.#address || this.#calculator.state.display !== undefined;
  }

  override attributeChangedCallback(name: string, before: string | null, now: string | null): void {
    if (before === now) return;
    if (stateAttributes.includes(name)) this.#open(stateGiven(this));
    else this.#display(displayGiven(this));
  }

  #display(given: Display | undefined): void {
    const excess = whyTooMany(given, "This element");
    if (excess) this.#calculator.tell(`${excess} They are not used.`);
    else this.#calculator.display = given;
  }

  override connectedCallback(): void {
    super.connectedCallback();
    // A request assigned before the element was defined hides the property above.
    if (Object.hasOwn(this, "request")) {
      const early = this.request;
      Reflect.deleteProperty(this, "request");
      this.request = early;
    }
    if (this.hasAttribute("owns-address")) this.#address = new Address((opened) => this.#open(opened));
    prefersDark.addEventListener("change", this.#repaint);
    const isWholePage = this.hasAttribute("data-whole-page");
    if (isWholePage) fillPage(this, () => this.#calculator.view !== undefined);
    if (isWholePage || this.#isAsked) this.#calculator.wake();
    else void this.#wakeWhenSeen();
  }

  /** Until they are drawn, elements have no size, and all of a page's would count as in view. */
  async #wakeWhenSeen(): Promise<void> {
    await this.updateComplete;
    if (this.isConnected) this.#sighting.observe(this);
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.#address?.release();
    this.#address = undefined;
    prefersDark.removeEventListener("change", this.#repaint);
    this.#sighting.disconnect();
    this.#calculator.sleep();
  }

  /** A worker cannot start while this thread is busy, so the first drawing lets it go ahead. */
  protected override async scheduleUpdate(): Promise<void> {
    if (!this.hasUpdated) await new Promise((resolve) => setTimeout(resolve, 10));
    super.scheduleUpdate();
  }

  /** A new lesson or view starts at its top. */
  protected override updated(): void {
    const { lesson, view } = this.#calculator;
    const before = this.#scrolledFor;
    this.#scrolledFor = { lesson, view };
    const panes = lesson !== before.lesson ? ".side, .reading, #scene" : view !== before.view ? "#scene" : undefined;
    // At first nothing is scrolled, and setting it would force a layout.
    if (panes && "view" in before) for (const pane of this.renderRoot.querySelectorAll(panes)) pane.scrollTop = 0;
  }

  #open(opened: Opened): void {
    this.#start = opened;
    this.#calculator.open(opened);
  }

  #lesson(): TemplateResult | typeof nothing {
    const calculator = this.#calculator;
    const { lesson, lessonValues, pricing } = calculator;
    if (!lesson) return nothing;
    const numbers = {
      ...(lessonValues.status === "failed" ? {} : lessonValues.answer),
      price: pricing.status === "failed" ? undefined : pricing.answer,
    };
    const ways = {
      open: (next: typeof lesson) => calculator.open({ state: stateOf(next) }),
      leave: () => calculator.leaveLesson(),
    };
    const isStale = lessonValues.status === "running" || pricing.stale;
    const { draft, catalog, controls, display } = calculator;
    const inputs = { request: draft.request, catalog, shown: controls && [...controls, ...(display.locked ?? [])] };
    // It scrolls, so it takes the focus.
    return html`<div class="reading" tabindex="0" role="group" aria-label="Lesson">
      ${lessonPanel(lesson, numbers, isStale, this.#isFigure ? undefined : ways, inputs)}
    </div>`;
  }

  #form(): TemplateResult | typeof nothing {
    const calculator = this.#calculator;
    const { catalog, draft, quotes, pricing, advice, controls, display, lesson, state } = calculator;
    const refusal = pricing.error instanceof OptionscopeError ? pricing.error : undefined;
    if (!this.#hasForm) return nothing;
    return html`<div class="form" role=${this.#isFigure ? "group" : "form"} aria-label="Inputs">
      ${form({ catalog, draft, quotes, refusal, shown: controls, locked: display.locked, repaint: this.#repaint }, advice.answer, () => calculator.history.show(true))}
      ${lesson && !display.controls ? html`<section>${checkbox("all-inputs", "Show every input", !controls, (on) => calculator.show(state.view, { "all-inputs": on || undefined }))}</section>` : nothing}
    </div>`;
  }

  get #hasForm(): boolean {
    return this.#calculator.controls?.some((path) => /^(contract|market|model|method)\b/.test(path)) ?? true;
  }

  override render(): TemplateResult {
    const calculator = this.#calculator;
    const { pricing, drawing, view, views, notice, lesson } = calculator;
    const theme = calculator.display.theme ?? (prefersDark.matches ? "dark" : "light");
    const isFigure = this.#isFigure;
    const { dragover, drop, paste } = this.#receiving;
    const hasSide = lesson !== undefined || this.#hasForm;
    const looks = {
      figure: isFigure,
      fitted: view !== undefined,
      enlarged: this.#isEnlarged && view !== undefined,
      "whole-page": this.hasAttribute("data-whole-page"),
    };
    return html`<div class=${classMap({ page: true, [theme]: true, ...looks })} @dragover=${dragover} @drop=${drop} @paste=${paste}>
      ${isFigure ? nothing : this.#masthead.header()}
      ${notice ? html`<p class="warning notice" role="alert">${notice}</p>` : nothing}
      <div class="columns ${lesson ? "with-lesson" : ""}">
        ${hasSide ? html`<div class="side">${this.#lesson()}${this.#form()}${isFigure || lesson ? nothing : html`<p class="note privacy">Everything is computed in your browser.</p>`}</div>` : nothing}
        <div class="results">
          ${headline(calculator)} ${details(calculator)}
          ${
            view
              ? viewPanel({
                  view,
                  views,
                  input: calculator.viewInput,
                  drawing,
                  knownFault: pricing.error?.message,
                  redraw: () => calculator.redraw(),
                  isEnlarged: this.#isEnlarged,
                  enlarge: (on) => {
                    this.#isEnlarged = on;
                    this.requestUpdate();
                  },
                  choose: (name) => calculator.show(name),
                  set: (changes) => calculator.show(view.name, changes),
                })
              : nothing
          }
        </div>
      </div>
      ${isFigure ? this.#masthead.footer() : nothing} ${this.#masthead.dialog()} ${historyDialog(calculator.history, calculator.draft)}
    </div>`;
  }
}
