// The name of the position in the form, which opens a gallery of strategies to start from.

import { html, nothing, type TemplateResult } from "lit";
import { ref } from "lit/directives/ref.js";
import type { Strategy } from "../../wasm/generated/answers.js";
import { showModal } from "../controls.js";
import type { FormContext } from "../form/slot.js";
import { takeStrategy } from "./legs.js";
import { sketch } from "./sketch.js";
import { byOutlook, recognise } from "./strategies.js";

const galleryFold = "strategy:fold";

function gallery({ draft, repaint }: FormContext, strategies: Strategy[], current: string | undefined): TemplateResult {
  const close = ({ target }: Event) => (target as Element).closest("dialog")?.close();
  const closed = () => {
    draft.folds.delete(galleryFold);
    repaint();
  };
  const tile = ({ name, label, contract }: Strategy) => {
    const pick = (event: Event) => {
      close(event);
      takeStrategy(draft, contract);
    };
    return html`<button type="button" aria-current=${name === current} ?autofocus=${name === current} @click=${pick}>${sketch(name)}${label}</button>`;
  };
  const shelves = byOutlook(strategies).map(
    ({ title, view, members }) =>
      html`<div role="group" aria-label=${title}><h3>${title} <small>${view}</small></h3>${members.map(tile)}</div>`,
  );
  return html`<dialog class="gallery" aria-labelledby="gallery-title" ${ref(showModal)} @close=${closed}>
    <div class="item-heading"><h2 id="gallery-title">Strategies</h2><button type="button" @click=${close}>Close</button></div>
    <p class="note">Each sketch is the profit at the first expiry, against the price. Your choice replaces the legs.</p>
    ${shelves}
  </dialog>`;
}

export function strategyRow(context: FormContext, strategies: Strategy[]): TemplateResult | typeof nothing {
  const { draft, repaint } = context;
  if (draft.valueAt("contract.type") !== "portfolio" || draft.assetCount > 1) return nothing;
  const { name, label = "Custom" } = recognise(draft.request) ?? {};
  const open = () => {
    draft.folds.set(galleryFold, true);
    repaint();
  };
  return html`<div class="field">
      <span class="label" id="strategy-label">Strategy</span>
      <button type="button" class="strategy" id="strategy" aria-labelledby="strategy-label strategy" aria-haspopup="dialog" @click=${open}>
        <span>${label}</span>${sketch(name)}
      </button>
    </div>
    ${draft.folds.get(galleryFold) ? gallery(context, strategies, name) : nothing}`;
}
