// What the catalog says of a request's model and contract. The request may be half typed, or come from a link.

import type { Catalog, ContractCapabilities, ModelCapabilities } from "../wasm/catalog.js";
import type { Request } from "../wasm/generated/request.js";
import { valueAt } from "./paths.js";

export interface RequestInCatalog {
  request: Request;
  catalog: Catalog;
}

const entryFor = <Entry extends { type: string }>(entries: Entry[], record: unknown) =>
  entries.find(({ type }) => type === valueAt(record, "type"));

/** A model that the catalog does not know has none. */
export const modelCapabilities = ({ request, catalog }: RequestInCatalog): Partial<ModelCapabilities> =>
  entryFor(catalog.models, valueAt(request, "model"))?.capabilities ?? {};

/** A portfolio has none of its own. */
export const contractCapabilities = ({ request, catalog }: RequestInCatalog): Partial<ContractCapabilities> =>
  entryFor(catalog.contracts, valueAt(request, "contract"))?.capabilities ?? {};

export const isTermSheet = (input: RequestInCatalog) => contractCapabilities(input).hasAgenda === true;

/** Whether the contract, or any of its legs, is a term sheet. */
export const holdsTermSheet = ({ request, catalog }: RequestInCatalog) =>
  [request, valueAt(request, "contract.legs")]
    .flat()
    .some((holder) => entryFor(catalog.contracts, valueAt(holder, "contract"))?.capabilities?.hasAgenda);

/** Whether the volatility depends on the time alone. */
export const isBlackScholes = (input: RequestInCatalog) => modelCapabilities(input).localVolatility === "time";

export const varianceDiffuses = (input: RequestInCatalog) =>
  (modelCapabilities(input).varianceDiffusion ?? "none") !== "none";

/** Whether a simulation has a choice of steps for the variance, and can mix over it. */
export const hasVarianceSchemes = (input: RequestInCatalog) =>
  varianceDiffuses(input) && modelCapabilities(input).varianceDiffusion !== "lognormal";

/** Whether the model has Poisson jumps as its fields now stand. */
export function hasJumps(input: RequestInCatalog): boolean {
  const { jumps } = modelCapabilities(input);
  if (jumps === "list") return valueAt(input.request, "model.jumps.0") !== undefined;
  return jumps === "intensity" && Number(valueAt(input.request, "model.intensity")) > 0;
}

/** Whether the holder of the contract, or of any of its legs, may exercise before expiry. */
export function mayExerciseEarly({ request, catalog }: RequestInCatalog): boolean {
  const holders = [request, valueAt(request, "contract.legs")].flat();
  const singles = holders.map((holder) => valueAt(holder, "contract"));
  return singles.some((single) => {
    const entry = entryFor(catalog.contracts, single);
    if ((entry?.capabilities?.exercise ?? "none") === "none") return false;
    // A contract that exercises in its own way, and offers no choice of style, always may.
    const style = valueAt(single, "exercise") ?? entry?.fields.find(({ name }) => name === "exercise")?.default;
    return style !== "european";
  });
}
