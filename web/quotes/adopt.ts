import type { Catalog, CatalogField } from "../../wasm/catalog.js";
import type { Contract, Market, Model, Request } from "../../wasm/generated/request.js";
import { mapLeaves, scaledMoney } from "../form/shapes.js";
import { percent } from "../format.js";
import { isData, valueAt } from "../paths.js";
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

/** A period must not end just before the expiry that it ends on, so those times keep their digits. */
const roundedMarket = ({ spot, rate, dividendYield }: Market): Market => {
  const roundedCurve = <T>(curve: T): T =>
    isData(curve) ? { ...curve, values: rounded(curve.values) } : rounded(curve);
  return {
    spot: Number(Number(spot).toPrecision(8)),
    rate: roundedCurve(rate),
    dividendYield: roundedCurve(dividendYield),
  };
};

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
    market: roundedMarket(chain.simpleMarket),
    model: rounded(model),
    contract: contract as Contract,
  };
}

/** Empty unless the market that the form takes is noticeably simpler than the quotes' own. */
export const forwardMissNote = ({ forwardMiss }: Chain) =>
  forwardMiss > 1e-4
    ? `That market's curves have few pieces, so some forwards differ from the quotes' by up to ${percent(forwardMiss, 2)}.`
    : "";
