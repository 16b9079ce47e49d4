// A simulation's given normals, which the form offers as one more choice in the menu of normals.

import { html, type TemplateResult } from "lit";
import type { CatalogField } from "../../wasm/catalog.js";
import { menu } from "../controls.js";
import { printedPaths } from "../lessons/printed-paths.js";
import { valueAt } from "../paths.js";
import { tableRow } from "./rows.js";
import { faultId, label, row, type Slot } from "./slot.js";

/** Given rows settle these, and the core refuses or ignores them. */
const displaced = ["paths", "sampling", "importance"];

/** Whether the field has nothing to set, with the record's normals given or drawn as they are. */
export function isDisplaced({ name }: CatalogField, record: unknown): boolean {
  return valueAt(record, "givenNormals") === undefined ? name === "givenNormals" : displaced.includes(name);
}

export const offersGivenNormals = ({ path, draft }: Slot) =>
  path === "method.normals" && draft.valueAt("method.type") === "monte-carlo";

export function normalsRow(slot: Slot): TemplateResult {
  const { field, path, value, draft } = slot;
  const options = [{ name: "", label: "Automatic" }, ...(field.choices ?? []), { name: "given", label: "Given below" }];
  const pick = (name: string) =>
    draft.replaceSections(
      name === "given"
        ? {
            [path]: undefined,
            "method.sampling": undefined,
            "method.importance": undefined,
            "method.givenNormals": draft.valueAt("method.givenNormals") ?? [],
          }
        : { [path]: name || undefined, "method.givenNormals": undefined },
    );
  const chosen = value ?? (draft.valueAt("method.givenNormals") === undefined ? "" : "given");
  return row(slot, html`${label(slot)}${menu({ id: path, options, value: chosen, fault: faultId(slot), pick })}`);
}

export function givenNormalsRow(slot: Slot): TemplateResult {
  const openExample = () => slot.draft.replaceSections({ ...printedPaths });
  const help = html`<p class="note whole">${slot.field.help} With no rows, they are random.</p>`;
  const example = html`<button type="button" class="add whole" @click=${openExample}>Open Clewlow and Strickland's paths</button>`;
  // An emptied box stays open, for the rows that are about to be typed.
  return tableRow(slot, slot.shown ? help : html`${help}${example}`, []);
}
