import { html, LitElement, nothing, type TemplateResult } from "lit";
import type { Catalog } from "../../wasm/catalog.js";
import { download } from "../charts/export.js";
import { checkbox, menu, optionsOf, segments } from "../controls.js";
import { lessonNamed } from "../lessons/all.js";
import { positionName } from "../positions/strategies.js";
import type { Display, PageState } from "../state.js";
import { viewsFor } from "../views/panel.js";
import { attributesOf } from "./attributes.js";
import { type Access, accessOf, type Input, inputsOf } from "./embed-choices.js";
import { exampleAddress, fileFor, iframeFor, ownAddress, scriptFor } from "./embeds.js";

const accesses = optionsOf({ open: "Editable", locked: "Locked", hidden: "Hidden" });
const themes = optionsOf({ auto: "Reader's", light: "Light", dark: "Dark" });
const ways = optionsOf({ iframe: "Frame", script: "Script", file: "File" });
const remarks: Record<string, string> = {
  iframe: "For Canvas, Moodle and other sites that strip scripts. Paste it into the HTML editor.",
  script:
    "For pages of your own. The script is optionscope.js from the site; include it once for any number of figures.",
  file: "One HTML file with everything in it. It opens offline, and needs no server.",
};

/** The inside of the Embed dialog: choices, a live preview, and the code. Not public. */
export class EmbedDialog extends LitElement {
  declare state: PageState;
  declare catalog: Catalog;
  /** The controls that the page shows now. */
  declare shown: string[] | undefined;

  #inputs: Input[] | undefined;
  #views: string[] | undefined;
  #theme = "auto";
  #way = ownAddress() ? "iframe" : "file";
  #address = ownAddress();
  #height = 720;
  #copied = "";
  readonly #resizing = new ResizeObserver(([entry]) =>
    this.#change(() => {
      this.#height = 20 * Math.ceil((entry?.contentRect.height ?? 700) / 20) + 20;
    }),
  );

  override createRenderRoot(): HTMLElement {
    return this;
  }

  override firstUpdated(): void {
    this.#resizing.observe(this.querySelector("option-scope") as Element);
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.#resizing.disconnect();
  }

  #change(action: () => void): void {
    action();
    this.requestUpdate();
  }

  #choices(inputs: Input[], chosenViews: string[]): TemplateResult {
    const views = viewsFor({ request: this.state.request, catalog: this.catalog });
    const toggleView = (name: string, on: boolean) =>
      this.#change(() => {
        this.#views = views
          .map((view) => view.name)
          .filter((each) => (each === name ? on : chosenViews.includes(each)));
      });
    const setAccess = (some: Input[], access: string) =>
      this.#change(() => {
        for (const input of some) input.access = access as Access;
      });
    return html`<div class="embed-choices">
      <h3>Views</h3>
      <div class="choices" role="group" aria-label="Views to embed">${views.map(({ name, label }) => checkbox(`embed:${name}`, label, chosenViews.includes(name), (on) => toggleView(name, on)))}</div>
      <h3>Theme</h3>
      ${segments({
        id: "embed:theme",
        ariaLabel: "Theme",
        options: themes,
        value: this.#theme,
        pick: (theme) =>
          this.#change(() => {
            this.#theme = theme;
          }),
      })}
      <div class="item-heading"><h3>Inputs</h3><span>
        <button type="button" @click=${() => setAccess(inputs, "open")}>Show all</button>
        <button type="button" @click=${() => setAccess(inputs, "hidden")}>Hide all</button>
      </span></div>
      ${inputs.map((input) => html`<div class="item-heading"><label for="embed:${input.path}">${input.label}</label>${menu({ id: `embed:${input.path}`, options: accesses, value: input.access, pick: (access) => setAccess([input], access) })}</div>`)}
    </div>`;
  }

  #code(state: PageState): TemplateResult {
    if (this.#way === "file")
      return html`<button type="button" class="primary" @click=${() => download("optionscope-figure.html", "text/html", fileFor(state))}>Download the file</button>`;
    const address = this.#address.trim() || exampleAddress;
    const title = lessonNamed(state.lesson)?.title ?? `${positionName(state.request, this.catalog)} in Optionscope`;
    const code = this.#way === "iframe" ? iframeFor(state, address, title, this.#height) : scriptFor(state, address);
    const copy = async () => {
      this.querySelector("textarea")?.select();
      // If the browser refuses, the code is at least selected.
      await navigator.clipboard?.writeText(code).then(
        () =>
          this.#change(() => {
            this.#copied = code;
          }),
        () => {},
      );
    };
    return html`<span class="setting"><label for="embed:address">Hosted at</label>
        <span class="box"><input type="text" id="embed:address" name="embed:address" placeholder=${exampleAddress} .value=${this.#address}
          @input=${({ target }: Event) =>
            this.#change(() => {
              this.#address = (target as HTMLInputElement).value;
            })} /></span></span>
      ${/^https?:\/\/(?!localhost|127\.)/.test(this.#address.trim()) ? nothing : html`<p class="warning">Readers cannot reach this address. Put the site on a web server and give its address here, or choose File.</p>`}
      <textarea readonly rows="3" name="embed:code" aria-label="The code to paste" .value=${code}></textarea>
      <button type="button" class="primary" aria-live="polite" @click=${copy}>${this.#copied === code ? "Copied" : "Copy the code"}</button>`;
  }

  override render(): TemplateResult {
    this.#inputs ??= inputsOf(this.state.request, this.catalog, this.shown);
    this.#views ??= [this.state.view];
    const display: Display = {
      views: this.#views,
      ...accessOf(this.#inputs),
      ...(this.#theme === "auto" ? {} : { theme: this.#theme as Display["theme"] }),
    };
    const state = { ...this.state, display };
    const given = attributesOf(state);
    return html`${this.#choices(this.#inputs, this.#views)}
      <div class="embed-result">
        ${segments({
          id: "embed:way",
          ariaLabel: "Way to embed",
          options: ways,
          value: this.#way,
          pick: (way) =>
            this.#change(() => {
              this.#way = way;
            }),
        })}
        <p>${remarks[this.#way]}</p>
        ${this.#code(state)}
        <h3>Preview</h3>
        <option-scope state=${given.state} views=${given.views} controls=${given.controls} locked=${given.locked ?? nothing} theme=${given.theme ?? nothing}
          @result=${(event: Event) => event.stopPropagation()}></option-scope>
      </div>`;
  }
}
