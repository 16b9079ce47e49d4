// The form opens short. What few need unfolds on request, and shows by itself when it is set or refused.

import { html, nothing, type TemplateResult } from "lit";
import { repeat } from "lit/directives/repeat.js";
import type { CatalogField } from "../../wasm/catalog.js";
import { isWithin } from "../paths.js";
import { type FormContext, showsAny } from "./slot.js";

interface Disclosure {
  isOpen: boolean;
  /** Opens or closes it. */
  button(content: unknown): TemplateResult;
}

/** Whether a message stands by a field at or within this path. */
const hasFault = ({ refusal, draft }: FormContext, path: string) =>
  (refusal !== undefined && isWithin(refusal.field, path)) || draft.unreadable.some((each) => isWithin(each, path));

/** Whether a figure or a lesson asks for this input by its own path, and not as part of a section. */
const isNamed = ({ shown = [], locked = [] }: FormContext, path: string) =>
  [...shown, ...locked].some((each) => isWithin(each, path));

/** The key lies outside the path, so that a new value there leaves the fold as it is. */
const keyOf = (path: string) => `${path}:fold`;

export const unfold = ({ draft }: FormContext, path: string) => void draft.folds.set(keyOf(path), true);

function disclosureAt({ draft, repaint }: FormContext, key: string, closed?: () => void): Disclosure {
  const isOpen = draft.folds.get(key) ?? false;
  const toggle = () => {
    draft.folds.set(key, !isOpen);
    if (isOpen) closed?.();
    repaint();
  };
  return {
    isOpen,
    button: (content) =>
      html`<button type="button" class="disclosure" aria-expanded=${isOpen} @click=${toggle}>${content}</button>`,
  };
}

/**
 * A fold over all the controls at a path. A fault holds it open. Only the reader closes it, so that a control never
 * vanishes while it is in use.
 */
export function disclosure(context: FormContext, path: string, opensItself: boolean): Disclosure {
  if (hasFault(context, path) || (opensItself && !context.draft.folds.has(keyOf(path)))) unfold(context, path);
  return disclosureAt(context, keyOf(path));
}

export interface RareSetting {
  path: string;
  /** As the fold's button lists it. */
  label: string;
  isSet: boolean;
  draw(): unknown;
}

/** A field of the catalog, which is set when it differs from its default. */
export function rareField(context: FormContext, parent: string, field: CatalogField, draw: () => unknown): RareSetting {
  const path = `${parent}.${field.name}`;
  const value = context.draft.valueAt(path);
  return { path, label: field.label, isSet: value !== undefined && value !== field.default, draw };
}

/** One button that names a section's rare settings, and unfolds them. Those that are set show even while it is closed. */
export function rareSettings(context: FormContext, section: string, settings: RareSetting[]): TemplateResult {
  const { folds } = context.draft;
  const fold = disclosureAt(context, keyOf(section), () => {
    for (const { path } of settings) folds.delete(keyOf(path));
  });
  const offered = settings.filter(({ path }) => showsAny(context, path));
  const folded = offered.filter(
    ({ path, isSet }) => !disclosure(context, path, isSet || isNamed(context, path)).isOpen,
  );
  const names = offered.map(({ label }, i) => (i === 0 ? label : label.toLowerCase())).join(", ");
  return html`${fold.isOpen || folded.length > 0 ? fold.button(names) : nothing}
    ${repeat(
      offered.filter((setting) => fold.isOpen || !folded.includes(setting)),
      ({ path }) => path,
      ({ draw }) => draw(),
    )}`;
}
