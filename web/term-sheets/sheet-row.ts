// A term sheet's text in the form: the editor, its fault, and the offer of a new term.

import { html, type LitElement, nothing, type TemplateResult } from "lit";
import { faultId, faultOf, isFree, isLocked, row, type Slot } from "../form/slot.js";
import { isData } from "../paths.js";
import type { Sheet } from "./editor.js";
import { galleryButton } from "./gallery.js";

/** Names that suggest a level of the price, which starts at the spot. Any other term starts at 1. */
const levelNames = /^k$|strike|level|barrier|knock|trigger|upper|lower/i;

function termOffer(slot: Slot, termsPath: string): TemplateResult | typeof nothing {
  const { path, draft, refusal } = slot;
  const name = refusal?.field === path ? refusal.unknownName : undefined;
  if (!name || !isFree(slot, termsPath)) return nothing;
  const add = async ({ target }: Event) => {
    const root = (target as Element).getRootNode() as ShadowRoot;
    draft.set(`${termsPath}.${name}`, levelNames.test(name) ? draft.moneyAnchor : 1);
    // The value is a guess, so the next keys replace it.
    await (root.host as LitElement).updateComplete;
    const box = root.getElementById(`${termsPath}.${name}`) as HTMLInputElement | null;
    box?.focus();
    box?.select();
  };
  return html`<button type="button" class="add whole offer" @click=${add}>Make “${name}” a term</button>`;
}

export function sheetRow(slot: Slot): TemplateResult {
  const { field, path, value, draft, refusal } = slot;
  const termsPath = path.replace(/[^.]+$/, "terms");
  const terms = draft.valueAt(termsPath);
  const [id, message] = [faultId(slot), faultOf(slot)];
  const sheet: Sheet = {
    path,
    label: field.label,
    text: typeof value === "string" ? value : "",
    terms: Object.keys(isData(terms) ? terms : {}),
    assetCount: draft.assetCount,
    isLocked: isLocked(slot, path),
    fault: id && message ? { id, message, position: refusal?.position } : undefined,
    typed: (text) => draft.type(path, { text, reading: { value: text } }),
  };
  return row(
    slot,
    html`${path === "contract.text" ? galleryButton(slot) : nothing}<option-scope-sheet class="whole" .sheet=${sheet}></option-scope-sheet>`,
    termOffer(slot, termsPath),
  );
}
