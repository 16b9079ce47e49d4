// What the catalog says about a record's values.

import type { Catalog, CatalogField } from "../../wasm/catalog.js";
import { type Data, isData, valueAt } from "../paths.js";

export function assetCountOf(request: unknown): number {
  const spot = valueAt(request, "market.spot");
  // The core refuses far fewer, and the form draws a matrix of this size.
  return Array.isArray(spot) ? Math.min(Math.max(spot.length, 1), 100) : 1;
}

/** A future and a currency have their own words for some fields of the market. */
export const labelIn = (request: unknown, { label, labels }: CatalogField): string =>
  String(valueAt(labels, String(valueAt(request, "market.underlying"))) ?? label);

/** Whether the field's condition on a sibling holds. */
export function matters({ when, unless }: CatalogField, siblings: CatalogField[], record: unknown): boolean {
  const condition = when ?? unless;
  if (!condition) return true;
  const value = valueAt(record, condition.field) ?? siblings.find(({ name }) => name === condition.field)?.default;
  return (Array.isArray(value) ? value.length > 0 : String(value) === condition.is) === !unless;
}

/** Whether a contract's field is one date, which may not come after its expiry. */
export const isDateInLife = ({ kind, unit, name }: CatalogField) =>
  kind === "number" && unit === "years" && name !== "expiry";

/** A field for each of a record's named numbers. No path reaches a name with a dot in it, which the core refuses. */
export const termsIn = (terms: unknown, { help, unit, range }: CatalogField): CatalogField[] =>
  Object.keys(isData(terms) ? terms : {})
    .filter((name) => !name.includes("."))
    .map((name) => ({ name, label: name, help, kind: "number", unit, required: true, range }));

/** A copy of a value, with `change` applied to each field that holds no others. */
export function mapLeaves(
  value: unknown,
  field: CatalogField,
  catalog: Catalog,
  change: (value: unknown, field: CatalogField) => unknown,
): unknown {
  if (field.kind !== "record" && field.kind !== "contract") return change(value, field);
  if (Array.isArray(value)) return value.map((item) => mapLeaves(item, field, catalog, change));
  const fields = field.fields ?? catalog.contracts.find(({ type }) => type === valueAt(value, "type"))?.fields;
  return mapRecord(value, fields ?? [], catalog, change);
}

export function mapRecord(
  record: unknown,
  fields: CatalogField[],
  catalog: Catalog,
  change: Parameters<typeof mapLeaves>[3],
): unknown {
  if (!isData(record)) return record;
  const copy: Data = { ...record };
  for (const field of fields) {
    const value = mapLeaves(record[field.name], field, catalog, change);
    if (value === undefined) delete copy[field.name];
    else copy[field.name] = value;
  }
  return copy;
}

/** For mapLeaves: multiplies each amount of money, and rounds it to four digits. */
export function scaledMoney(factor: number): (value: unknown, field: CatalogField) => unknown {
  const scaled = (value: unknown): unknown =>
    Array.isArray(value)
      ? value.map(scaled)
      : typeof value === "number"
        ? Number((value * factor).toPrecision(4))
        : value;
  return (value, { unit }) => (unit === "money" ? scaled(value) : value);
}

/** A field's value in a new record. The catalog's examples are for a spot of 100. */
export function startingValue(field: CatalogField, catalog: Catalog, spot: number): unknown {
  return field.example === undefined
    ? field.default
    : mapLeaves(field.example, field, catalog, scaledMoney(spot / 100));
}

export function newRecord(fields: CatalogField[], catalog: Catalog, spot: number, assetCount: number): Data {
  const needed = fields.filter((field) => field.required || (field.severalAssets && assetCount > 1));
  return Object.fromEntries(
    needed.map((field) => [field.name, startingValue(field, catalog, spot) ?? field.range.min]),
  );
}

export function toMatrix(correlation: unknown, size: number): number[][] {
  const entry = (i: number, j: number) => {
    const value = Array.isArray(correlation) ? valueAt(correlation, `${i}.${j}`) : correlation;
    return i === j ? 1 : typeof value === "number" ? value : 0;
  };
  return Array.from({ length: size }, (_, i) => Array.from({ length: size }, (_, j) => entry(i, j)));
}

/** A value for another number of assets. New assets copy the last. */
export function forAssets(value: unknown, field: CatalogField, count: number, countBefore: number): unknown {
  if (field.kind === "correlation") {
    if (count === 1) return undefined;
    if (!Array.isArray(value)) return value ?? 0.5;
    return count === countBefore ? value : toMatrix(toMatrix(value, countBefore), count);
  }
  if (field.severalAssets && field.kind === "integer")
    return count === 1 ? undefined : Math.min(Number(value ?? 0), count - 1);
  if (!field.perAsset || value === undefined) return value;
  const values = [value].flat();
  const areEqualWeights = field.name === "weights" && values.every((each) => each === values[0]);
  const resized = Array.from({ length: count }, (_, i) =>
    areEqualWeights ? Number((1 / count).toPrecision(6)) : (values[i] ?? values.at(-1)),
  );
  return count === 1 ? resized[0] : resized;
}
