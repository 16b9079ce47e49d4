import type { Catalog, CatalogField } from "../../wasm/catalog.js";
import type { Contract, Model, Request } from "../../wasm/generated/request.js";
import { mapLeaves, scaledMoney } from "../form/shapes.js";
import { valueAt } from "../paths.js";
import type { Chain } from "./chain.js";

/** A contract that was written for a spot this near the chain's is taken to be meant for it. */
const sameMarket = 0.1;

/** The factor by which the contract's amounts move to the chain's spot; 1 if they stay. */
export function scaleTo({ market }: Chain, request: Request): number {
  const ratio = market.spot / Number([valueAt(request, "market.spot")].flat()[0]);
  return Number.isFinite(ratio) && Math.abs(ratio - 1) > sameMarket ? ratio : 1;
}

/** Six digits are more than any fit supports, and can be read in the form. */
const rounded = <T>(data: T): T =>
  JSON.parse(JSON.stringify(data), (_, value) => (typeof value === "number" ? Number(value.toPrecision(6)) : value));

/** The request's contract in the chain's market, under a fitted model. */
export function underFit(
  request: Request,
  chain: Chain,
  model: Model,
  catalog: Catalog,
): Pick<Request, "market" | "model" | "contract"> {
  const scale = scaleTo(chain, request);
  const contract =
    scale === 1
      ? request.contract
      : mapLeaves(request.contract, { kind: "contract" } as CatalogField, catalog, scaledMoney(scale));
  return {
    market: { ...rounded(chain.market), spot: Number(chain.market.spot.toPrecision(8)) },
    model: rounded(model),
    contract: contract as Contract,
  };
}
