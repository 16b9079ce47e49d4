// The plain numbers of a request, each with its declaration.

import type { CatalogField } from "../../wasm/catalog.js";
import type { RequestInCatalog } from "../capabilities.js";
import { valueAt } from "../paths.js";
import { labelIn, matters, termsIn } from "./shapes.js";

export interface NumberInput {
  path: string;
  /** With its place: "Leg 2: Strike". */
  label: string;
  field: CatalogField;
  value: number;
}

/** Those of the market, the model and the contract. A curve of several periods is not one. */
export function numberInputsOf({ request, catalog }: RequestInCatalog): NumberInput[] {
  const ofType = (types: { type: string; fields: CatalogField[] }[], path: string) =>
    types.find(({ type }) => type === valueAt(request, `${path}.type`))?.fields ?? [];

  const within = (parent: string, fields: CatalogField[], prefix: string): NumberInput[] =>
    fields
      .filter((field) => matters(field, fields, valueAt(request, parent)))
      .flatMap((field) => {
        const path = `${parent}.${field.name}`;
        const value = valueAt(request, path);
        const items = Array.isArray(value) ? value : [];
        if (field.kind === "contract") return within(path, ofType(catalog.contracts, path), prefix);
        if (field.kind === "named-numbers") return within(path, termsIn(value, field), prefix);
        if (field.kind === "record" && !field.list) return within(path, field.fields ?? [], `${prefix}${field.name} `);
        if (field.kind === "record")
          return items.flatMap((_, i) => within(`${path}.${i}`, field.fields ?? [], `${field.item} ${i + 1}: `));
        if (field.kind !== "number" || field.list) return [];
        const label = prefix + labelIn(request, field);
        if (typeof value === "number") return [{ path, label, field, value }];
        return items.flatMap((each, i) =>
          typeof each === "number" ? [{ path: `${path}.${i}`, label: `${label} ${i + 1}`, field, value: each }] : [],
        );
      });

  return [
    ...within("market", catalog.market, ""),
    ...within("model", ofType(catalog.models, "model"), ""),
    ...within("contract", ofType(catalog.contracts, "contract"), ""),
  ];
}
