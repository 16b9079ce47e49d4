import type { Editor, Sheet } from "./editor.js";

/** <option-scope-sheet>: holds a term sheet's editor. */
export class SheetElement extends HTMLElement {
  #sheet: Sheet | undefined;
  #editor: Editor | undefined;

  set sheet(sheet: Sheet) {
    this.#sheet = sheet;
    this.#editor?.show(sheet);
  }

  async connectedCallback(): Promise<void> {
    // The editor is in the same file, but the bundler puts off running it until this import.
    const { Editor } = await import("./editor.js");
    if (this.isConnected && this.#sheet) this.#editor ??= new Editor(this, this.#sheet);
  }

  disconnectedCallback(): void {
    this.#editor?.destroy();
    this.#editor = undefined;
  }
}
