// The search box and the menus around the calculator, and the dialogs that they open.

import notices from "built:notices";
import { html, nothing, type ReactiveControllerHost, type TemplateResult } from "lit";
import { ref } from "lit/directives/ref.js";
import type { Calculator } from "../calculator.js";
import { download } from "../charts/export.js";
import { fileButton, showModal } from "../controls.js";
import { openFiles } from "../receive.js";
import { linkTo } from "../sharing/address.js";
import { toScenario } from "../sharing/scenario.js";
import { Dropdown } from "./dropdown.js";
import { SearchBox } from "./search-box.js";

const logo = html`<svg viewBox="0 0 32 32" aria-hidden="true"><path d="M2 26C10 26 10 6 15 6s6 20 15 20" /></svg>`;
const dialogTitles = { embed: "Embed this figure", notices: "Third-party notices" };

/** How long Share says "Copied". */
const copiedMilliseconds = 2500;

export class Masthead {
  readonly #host: ReactiveControllerHost;
  readonly #calculator: Calculator;
  readonly #reset: () => void;
  readonly #search: SearchBox;
  readonly #share: Dropdown;
  readonly #file: Dropdown;
  #dialog: keyof typeof dialogTitles | undefined;
  #hasCopied = false;

  constructor(host: ReactiveControllerHost, calculator: Calculator, reset: () => void) {
    this.#host = host;
    this.#calculator = calculator;
    this.#reset = reset;
    this.#search = new SearchBox(host, calculator);
    this.#share = new Dropdown(host, "Share");
    this.#file = new Dropdown(host, "File");
  }

  header(): TemplateResult {
    const calculator = this.#calculator;
    const save = () => download("optionscope-scenario.json", "application/json", toScenario(calculator.state));
    const sharing = html`<button type="button" @click=${() => this.#copyLink()}>Copy link</button>
      <button type="button" aria-haspopup="dialog" @click=${() => this.#show("embed")}>Embed</button>`;
    const filing = html`${fileButton("scenario", "Open", (files) => void openFiles(calculator, files))}
      <button type="button" title="Save these inputs as a scenario file" @click=${save}>Save</button>
      <button type="button" @click=${() => window.print()}>Print</button>
      <button type="button" @click=${this.#reset}>Reset</button>
      ${this.#noticesButton()}`;
    return html`<div class="masthead">
      <h1>${logo}<span>Optionscope</span></h1>
      ${this.#search.render()} ${this.#share.render(sharing, this.#hasCopied ? "Copied" : undefined)} ${this.#file.render(filing)}
    </div>`;
  }

  /** What an embedded figure has in place of the header. */
  footer(): TemplateResult {
    return html`<div class="colophon">
      <span>${logo}Optionscope</span><button type="button" @click=${this.#reset}>Reset</button>${this.#noticesButton()}
    </div>`;
  }

  #noticesButton(): TemplateResult {
    return html`<button type="button" aria-haspopup="dialog" @click=${() => this.#show("notices")}>Notices</button>`;
  }

  dialog(): TemplateResult | typeof nothing {
    if (!this.#dialog) return nothing;
    const close = ({ target }: Event) => (target as Element).closest("dialog")?.close();
    return html`<dialog class=${this.#dialog} aria-labelledby="dialog-title" ${ref(showModal)} @close=${() => this.#show(undefined)}>
      <div class="item-heading"><h2 id="dialog-title">${dialogTitles[this.#dialog]}</h2><button type="button" @click=${close}>Close</button></div>
      ${this.#contents()}
    </dialog>`;
  }

  #contents(): TemplateResult {
    const calculator = this.#calculator;
    if (this.#dialog === "notices")
      return html`<pre tabindex="0" role="group" aria-label="The notices">${notices}</pre>`;
    return html`<option-scope-embed .state=${calculator.state} .catalog=${calculator.catalog} .shown=${calculator.controls}></option-scope-embed>`;
  }

  #show(dialog: keyof typeof dialogTitles | undefined): void {
    this.#dialog = dialog;
    this.#host.requestUpdate();
  }

  async #copyLink(): Promise<void> {
    const link = linkTo(this.#calculator.state);
    try {
      await navigator.clipboard.writeText(link);
      this.#hasCopied = true;
      setTimeout(() => {
        this.#hasCopied = false;
        this.#host.requestUpdate();
      }, copiedMilliseconds);
    } catch {
      this.#calculator.tell(`The browser would not copy the link. It is: ${link}`);
    }
    this.#host.requestUpdate();
  }
}
