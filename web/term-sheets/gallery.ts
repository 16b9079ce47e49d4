// The dialog of term sheets to start from.

import { html, nothing, type TemplateResult } from "lit";
import { ref } from "lit/directives/ref.js";
import { showModal } from "../controls.js";
import type { Draft } from "../form/draft.js";
import { type FormContext, isFree } from "../form/slot.js";
import { type Example, exampleGroups } from "./examples.js";

const galleryFold = "sheets:fold";

/** A method that was chosen for another contract may not suit this one. */
export const takeExample = (draft: Draft, { request }: Example) =>
  draft.replaceSections({ method: { type: "auto" }, ...request });

function gallery({ draft, repaint }: FormContext): TemplateResult {
  const close = ({ target }: Event) => (target as Element).closest("dialog")?.close();
  const closed = () => {
    draft.folds.delete(galleryFold);
    repaint();
  };
  const closing = (take: () => void) => (event: Event) => {
    close(event);
    take();
  };
  const tile = (example: Example) =>
    html`<button type="button" @click=${closing(() => takeExample(draft, example))}><b>${example.label}</b> <small>${example.sentence}</small></button>`;
  const shelves = Object.entries(exampleGroups).map(
    ([title, members]) => html`<div role="group" aria-label=${title}><h3>${title}</h3>${members.map(tile)}</div>`,
  );
  const clear = () => draft.set("contract", { type: "term-sheet", text: "", terms: {} });
  return html`<dialog class="sheet-gallery" aria-labelledby="sheets-title" ${ref(showModal)} @close=${closed}>
    <div class="item-heading">
      <h2 id="sheets-title">Term sheets</h2>
      <button type="button" @click=${closing(clear)}>Blank sheet</button>
      <button type="button" autofocus @click=${close}>Close</button>
    </div>
    <p class="note">An example replaces the contract, the market and the model. Notes are priced near 100, and swaps and forwards near 0.</p>
    ${shelves}
  </dialog>`;
}

export function galleryButton(context: FormContext): TemplateResult | typeof nothing {
  const { draft, repaint } = context;
  if (!["contract", "market", "model", "method"].every((section) => isFree(context, section))) return nothing;
  const open = () => {
    draft.folds.set(galleryFold, true);
    repaint();
  };
  return html`<button type="button" class="add whole" aria-haspopup="dialog" @click=${open}>Start from an example…</button>
    ${draft.folds.get(galleryFold) ? gallery(context) : nothing}`;
}
