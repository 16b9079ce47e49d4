import { html, LitElement, nothing, type TemplateResult, unsafeCSS } from "lit";
import type { Result } from "../wasm/answers.js";
import type { Catalog } from "../wasm/catalog.js";
import { OptionscopeError } from "../wasm/error.js";
import type { Request } from "../wasm/generated/request.js";
import { Address, linkTo } from "./address.js";
import { Computation } from "./computation.js";
import { call, sharedCatalog } from "./engine.js";
import { type Advice, adviceOn } from "./form/advice.js";
import { Draft } from "./form/draft.js";
import { form } from "./form/form.js";
import { QuoteDesk } from "./quotes/desk.js";
import { quoteListeners } from "./quotes/receive.js";
import { openingState, type PageState, type ViewSettings } from "./state.js";
import controlStyles from "./styles/controls.css";
import formStyles from "./styles/form.css";
import layoutStyles from "./styles/layout.css";
import quoteStyles from "./styles/quotes.css";
import resultStyles from "./styles/results.css";
import themeStyles from "./styles/theme.css";
import viewStyles from "./styles/views.css";
import { greeksAndWarnings, headline } from "./summary.js";
import { viewNamed, viewPanel } from "./views/panel.js";
import type { Scene, ViewInput } from "./views/view.js";

/**
 * <option-scope>: the whole calculator. Public are the `request` and `result` properties, the `result` event and the
 * `owns-address` attribute; its insides are not.
 */
export class OptionScope extends LitElement {
  static override styles = [
    themeStyles,
    layoutStyles,
    controlStyles,
    formStyles,
    resultStyles,
    viewStyles,
    quoteStyles,
  ].map(unsafeCSS);

  #draft = this.#draftOf(openingState.request);
  #view = openingState.view;
  #settings = openingState.settings;
  #catalog: Catalog | undefined;
  #address: Address | undefined;
  #notice: string | undefined;
  #linkCopied = false;

  readonly #pricing = new Computation<Result>(this, (result) => {
    this.dispatchEvent(new CustomEvent("result", { detail: result, bubbles: true, composed: true }));
  });
  readonly #advice = new Computation<Advice>(this);
  readonly #desk = new QuoteDesk((isNewFile) => {
    if (isNewFile) {
      this.#showView("smile");
      this.#settings = { ...this.#settings, smile: "file" };
    }
    this.#redraw();
  });
  #drawing = new Computation<Scene>(this);

  /** A copy of the request behind the form. Setting it replaces the form's contents, and prices. */
  get request(): Request {
    return structuredClone(this.#draft.request);
  }

  set request(request: Request) {
    this.#open({ ...this.#state, request: structuredClone(request) });
  }

  /** The finished result of the present request; null while there is none. */
  get result(): Result | null {
    return this.#pricing.status === "done" ? (this.#pricing.answer ?? null) : null;
  }

  get #state(): PageState {
    return { request: this.#draft.request, view: this.#view, settings: this.#settings };
  }

  get #viewInput(): ViewInput {
    return {
      request: this.#draft.request,
      settings: this.#settings,
      catalog: this.#catalog,
      quiet: () => this.#pricing.rest(),
      desk: this.#desk,
      edit: (sections) => this.#draft.replaceSections(sections),
    };
  }

  override connectedCallback(): void {
    super.connectedCallback();
    // A request assigned before the element was defined hides the property above.
    if (Object.hasOwn(this, "request")) {
      const early = this.request;
      Reflect.deleteProperty(this, "request");
      this.request = early;
    }
    if (this.hasAttribute("owns-address")) this.#address = new Address((state, fault) => this.#open(state, fault));
    if (this.#pricing.status !== "done") this.#recompute();
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.#address?.release();
    this.#address = undefined;
    this.#pricing.stop();
    this.#drawing.stop();
  }

  #draftOf(request: Request): Draft {
    return new Draft(request, () => {
      this.#notice = undefined;
      this.#recompute();
    });
  }

  #open(state: PageState, notice?: string): void {
    this.#draft = this.#draftOf(state.request);
    this.#settings = state.settings;
    this.#notice = notice;
    this.#showView(state.view);
    this.#recompute();
  }

  #showView(name: string): void {
    if (name === this.#view) return;
    this.#view = name;
    this.#drawing.stop();
    this.#drawing = new Computation<Scene>(this);
  }

  #recompute(): void {
    const { request, readable } = this.#draft;
    if (!readable || !this.isConnected) {
      this.#pricing.withdraw();
      this.#drawing.withdraw();
      return;
    }
    this.#pricing.ask(async (options) => {
      // Also waits for the first worker to start, so that all of the opening work goes to one that is ready.
      await this.#loadCatalog();
      return call("price", { ...request, greeks: request?.greeks ?? true }, options);
    });
    this.#advice.ask(async ({ signal }) => {
      await this.#loadCatalog();
      return adviceOn(request, this.#draft.moneyAnchor, signal);
    });
    this.#redraw();
  }

  #redraw(): void {
    this.#linkCopied = false;
    this.#address?.record(this.#state);
    this.requestUpdate();
    if (!this.#draft.readable) return;
    const view = viewNamed(this.#view);
    const input = this.#viewInput;
    this.#drawing.ask(async (options) => {
      await this.#loadCatalog();
      return view.compute({ ...input, catalog: this.#catalog }, options);
    });
  }

  async #loadCatalog(): Promise<void> {
    this.#catalog ??= await sharedCatalog();
  }

  async #copyLink(): Promise<void> {
    const link = linkTo(this.#state);
    try {
      await navigator.clipboard.writeText(link);
      this.#linkCopied = true;
    } catch {
      this.#notice = `The browser would not copy the link. It is: ${link}`;
    }
    this.requestUpdate();
  }

  #header(): TemplateResult {
    return html`<div class="masthead">
      <h1>
        <svg viewBox="0 0 32 32" aria-hidden="true"><path d="M2 26C10 26 10 6 15 6s6 20 15 20" /></svg>
        Optionscope
      </h1>
      ${
        this.#address
          ? html`<button type="button" aria-live="polite" @click=${this.#copyLink}>${this.#linkCopied ? "Link copied" : "Copy link"}</button>`
          : nothing
      }
      <button type="button" @click=${() => this.#open(openingState)}>Reset</button>
    </div>`;
  }

  override render(): TemplateResult {
    const { error } = this.#pricing;
    const refusal = error instanceof OptionscopeError ? error : undefined;
    const catalog = this.#catalog;
    const summary = {
      request: this.#draft.request,
      catalog,
      pricing: this.#pricing,
      restart: () => this.#recompute(),
    };
    const { dragover, drop, paste } = quoteListeners(this.#desk, this.#view === "smile");
    return html`<div class="page" @dragover=${dragover} @drop=${drop} @paste=${paste}>
      ${this.#header()} ${this.#notice ? html`<p class="warning notice" role="alert">${this.#notice}</p>` : nothing}
      <div class="columns">
        <div class="form" role="form" aria-label="Inputs">
          ${catalog ? form({ catalog, draft: this.#draft, refusal }, this.#advice.answer) : nothing}
        </div>
        <div class="results">
          ${headline(summary)} ${greeksAndWarnings(summary)}
          ${viewPanel({
            view: viewNamed(this.#view),
            input: this.#viewInput,
            redraw: () => this.#redraw(),
            drawing: this.#drawing,
            knownFault: error?.message,
            choose: (name) => {
              this.#showView(name);
              this.#redraw();
            },
            set: (changes: ViewSettings) => {
              this.#settings = { ...this.#settings, ...changes };
              this.#redraw();
            },
          })}
        </div>
      </div>
    </div>`;
  }
}
