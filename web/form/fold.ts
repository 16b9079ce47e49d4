// A link, a file or a program can supply a value of any size, and the core checks its limits on another thread. So a long
// value is drawn as one line, and in full only when the reader asks.

import { html, nothing } from "lit";
import { plural } from "../format.js";
import { startingValue } from "./shapes.js";
import { faultMessage, faultOf, type Slot } from "./slot.js";

/** Each row is some fifty nodes, so this many take a tenth of a second. */
const rowsAtOnce = 100;
/** A text box lays out this many numbers as quickly. */
const valuesAtOnce = 10_000;
/** The core takes no longer list of periods or records. */
const mostRows = 1000;
const charactersPerValue = 10;

/** It stops counting as soon as it knows, so a value that contains itself is merely large. */
function isLarge(value: unknown): boolean {
  const waiting = [value];
  for (let size = 0; waiting.length > 0; ) {
    const next = waiting.pop();
    if (typeof next === "string") size += next.length / charactersPerValue;
    else if (typeof next === "object" && next !== null) {
      const parts = Array.isArray(next) ? next : Object.entries(next).flat();
      size += parts.length;
      if (size <= valuesAtOnce) waiting.push(...parts);
    }
    if (size > valuesAtOnce) return true;
  }
  return false;
}

/** The rows of controls that a value is drawn as. */
export interface Rows {
  count: number;
  noun: string;
  /** It draws its rows only on request, so any count that the core takes will do. */
  foldsItself?: boolean;
}

export function foldedIfLong(slot: Slot, rows: Rows | undefined, draw: () => unknown): unknown {
  const { field, path, value, draft, catalog, refusal, repaint } = slot;
  const { count = 0, foldsItself = false } = rows ?? {};
  const isShort = count <= (foldsItself ? mostRows : rowsAtOnce);
  const isOpen = draft.folds.get(path);
  const isEdited = draft.isEdited(path);
  if (isOpen === undefined && (isEdited || (isShort && !isLarge(value)))) return draw();

  const size = rows ? plural(count, rows.noun) : Array.isArray(value) ? plural(value.length, "item") : "a long value";
  const title = `${field.label}: ${size}`;
  const fault = faultMessage(path, faultOf(slot));
  const isRefused = refusal?.code === "limit" && ["", path].includes(refusal.field);
  if (!isEdited && (isRefused || count > mostRows)) {
    const discard = () => {
      slot.beforeEdit?.();
      draft.set(path, startingValue(field, catalog, draft.moneyAnchor));
    };
    return html`<div class="group" role="group" aria-label=${field.label} data-path=${path}>
      <div class="item-heading"><h3>${title}</h3><button type="button" @click=${discard}>Discard</button></div>
      ${fault === nothing ? html`<p class="note">This is too long to show.</p>` : fault}
    </div>`;
  }
  const toggle = ({ target }: Event) => {
    draft.folds.set(path, (target as HTMLDetailsElement).open);
    repaint();
  };
  return html`<details class="fold" data-path=${path} ?open=${isOpen} @toggle=${toggle}>
      <summary title=${field.help}>${title}</summary>${isOpen ? html`<div>${draw()}</div>` : nothing}
    </details>${isOpen ? nothing : fault}`;
}
