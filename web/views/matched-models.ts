// Every model of the catalog, scaled to the at-the-money volatility of the one in the form.

import type { Catalog, CatalogField, CatalogModel } from "../../wasm/catalog.js";
import type { Model, Request } from "../../wasm/generated/request.js";
import { call } from "../engine.js";
import { expiryOf } from "../form/advice.js";
import { assetCountOf, matters, startingValue } from "../form/shapes.js";
import { type Data, valueAt } from "../paths.js";
import { priceSizeOf } from "./view.js";

/** Enough digits to hold the match, and few enough to read in the form. */
const rounded = (data: Data): Model =>
  JSON.parse(JSON.stringify(data), (_, value) => (typeof value === "number" ? Number(value.toPrecision(5)) : value));

/** As the form would start it, for one asset. */
function exampleOf({ type, fields }: CatalogModel, catalog: Catalog, spot: number): Model {
  const model: Data = { type };
  for (const field of fields) {
    if (!field.severalAssets && matters(field, fields, model)) model[field.name] = startingValue(field, catalog, spot);
  }
  return rounded(model);
}

/** One asset's part of a record on several. */
function partFor(asset: number, record: unknown, fields: CatalogField[]): Data {
  const entries = fields
    .filter(({ severalAssets }) => !severalAssets)
    .map(({ name, perAsset }) => {
      const value = valueAt(record, name);
      return [name, perAsset && Array.isArray(value) ? value[asset] : value];
    });
  return Object.fromEntries(entries);
}

/** A call on each asset alone, which is all that the match depends on. */
function callsOnEachAsset(request: Request, catalog: Catalog): Request[] {
  const contract = { type: "vanilla", right: "call", strike: 1, expiry: expiryOf(request) } as const;
  const count = assetCountOf(request);
  if (count === 1) return [{ market: request.market, model: request.model, contract }];
  const { type } = request.model;
  const fields = catalog.models.find((each) => each.type === type)?.fields ?? [];
  return Array.from({ length: count }, (_, asset) => ({
    market: partFor(asset, { ...request.market, dividends: undefined, quanto: undefined }, catalog.market),
    model: { type, ...partFor(asset, request.model, fields) },
    contract,
  })) as unknown as Request[];
}

/** The last match for each model, which a move of a strike or a barrier leaves as it is. */
const lastMatches = new Map<string, { question: string; model: Model | undefined }>();

async function matchOne(alone: Request, to: Model, signal: AbortSignal | undefined): Promise<Model | undefined> {
  const question = JSON.stringify(alone);
  const last = lastMatches.get(to.type);
  if (last?.question === question) return last.model;
  const { model } = await call("matchedModel", { ...alone, to, slack: 0 }, { signal });
  lastMatches.set(to.type, { question, model });
  return model;
}

/** Or why there is none. */
export async function matchedTo(
  request: Request,
  entry: CatalogModel,
  catalog: Catalog,
  signal: AbortSignal | undefined,
): Promise<Model | string> {
  const count = assetCountOf(request);
  if (count > (entry.assets?.[1] ?? 1)) return "This model is for one asset.";
  const correlation = valueAt(request.model, "correlation");
  if (Array.isArray(correlation) && correlation.length > count)
    return "The correlations in the form include the variances', which this model does not have.";
  const matches: Model[] = [];
  for (const alone of callsOnEachAsset(request, catalog)) {
    const match = await matchOne(alone, exampleOf(entry, catalog, priceSizeOf(alone)), signal);
    if (!match) return "It cannot be scaled to this volatility in this market.";
    matches.push(match);
  }
  const lists = entry.fields
    .filter(({ perAsset }) => perAsset && count > 1)
    .map(({ name }) => [name, matches.map((match) => valueAt(match, name))]);
  return { ...rounded({ ...matches[0], ...Object.fromEntries(lists) }), ...(count > 1 && { correlation }) } as Model;
}
