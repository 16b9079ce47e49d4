// The buttons around the calculator, and the dialogs that they open.

import notices from "built:notices";
import { html, nothing, type ReactiveControllerHost, type TemplateResult } from "lit";
import { ref } from "lit/directives/ref.js";
import type { Calculator } from "../calculator.js";
import { download } from "../charts/export.js";
import { fileButton } from "../controls.js";
import type { Lesson } from "../lessons/lesson.js";
import { stateOf } from "../lessons/lesson.js";
import { lessonPicker } from "../lessons/picker.js";
import { openFile } from "../receive.js";
import { linkTo } from "../sharing/address.js";
import { toScenario } from "../sharing/scenario.js";

const logo = html`<svg viewBox="0 0 32 32" aria-hidden="true"><path d="M2 26C10 26 10 6 15 6s6 20 15 20" /></svg>`;
const dialogTitles = { lessons: "Lessons", embed: "Embed this figure", notices: "Third-party notices" };

/** Lit calls it once for each new dialog, a moment before that is in the page. */
const showModal = (dialog: Element | undefined) =>
  queueMicrotask(() => dialog?.isConnected && (dialog as HTMLDialogElement).showModal());

export class Masthead {
  readonly #host: ReactiveControllerHost;
  readonly #calculator: Calculator;
  readonly #reset: () => void;
  #dialog: keyof typeof dialogTitles | undefined;
  #query = "";
  #copiedLink = "";

  constructor(host: ReactiveControllerHost, calculator: Calculator, reset: () => void) {
    this.#host = host;
    this.#calculator = calculator;
    this.#reset = reset;
  }

  header(): TemplateResult {
    const calculator = this.#calculator;
    const save = () => download("optionscope-scenario.json", "application/json", toScenario(calculator.state));
    const isCopied = this.#copiedLink !== "" && this.#copiedLink === linkTo(calculator.state);
    return html`<div class="masthead">
      <h1>${logo}Optionscope</h1>
      <button type="button" class="primary" aria-haspopup="dialog" @click=${() => this.#show("lessons")}>Lessons</button>
      <div class="tools">
        <button type="button" aria-live="polite" @click=${() => this.#copyLink()}>${isCopied ? "Copied" : "Copy link"}</button>
        <button type="button" aria-haspopup="dialog" @click=${() => this.#show("embed")}>Embed</button>
        <button type="button" title="Save these inputs as a scenario file" @click=${save}>Save</button>
        ${fileButton("scenario", "Open", (file) => void openFile(calculator, file))}
        <button type="button" @click=${this.#reset}>Reset</button>
      </div>
    </div>`;
  }

  /** An embedded figure has nothing else. */
  footer(isFigure: boolean): TemplateResult {
    return html`<div class="colophon">
      ${isFigure ? html`<span>${logo}Optionscope</span><button type="button" @click=${this.#reset}>Reset</button>` : html`<span>Everything is computed in your browser.</span>`}
      <button type="button" aria-haspopup="dialog" @click=${() => this.#show("notices")}>Notices</button>
    </div>`;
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
    if (this.#dialog === "embed")
      return html`<option-scope-embed .state=${calculator.state} .catalog=${calculator.catalog} .shown=${calculator.controls}></option-scope-embed>`;
    const search = (query: string) => {
      this.#query = query;
      this.#host.requestUpdate();
    };
    const open = (lesson: Lesson, from: Event) => {
      (from.target as Element).closest("dialog")?.close();
      calculator.open({ state: stateOf(lesson) });
    };
    return lessonPicker(this.#query, search, open);
  }

  #show(dialog: keyof typeof dialogTitles | undefined): void {
    this.#dialog = dialog;
    this.#query = "";
    this.#host.requestUpdate();
  }

  async #copyLink(): Promise<void> {
    const link = linkTo(this.#calculator.state);
    try {
      await navigator.clipboard.writeText(link);
      this.#copiedLink = link;
    } catch {
      this.#calculator.tell(`The browser would not copy the link. It is: ${link}`);
    }
    this.#host.requestUpdate();
  }
}
