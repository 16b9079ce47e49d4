// From a quote to a leg of the form's position.

import type { Catalog } from "../../wasm/catalog.js";
import type { Model, Request } from "../../wasm/generated/request.js";
import { isBlackScholes } from "../capabilities.js";
import type { Draft } from "../form/draft.js";
import { assetCountOf } from "../form/shapes.js";
import { valueAt } from "../paths.js";
import { addLeg, legsOf } from "../positions/legs.js";
import { scaleTo, underFit } from "./adopt.js";
import type { Chain, Expiry, ReadQuote } from "./chain.js";
import { nearestTheMoney } from "./fitted-quotes.js";

/** One buys at the ask, and sells at the bid. */
export type Side = "bid" | "ask";

/** In money. A quote with one price trades at that either way. */
export const premiumOf = ({ given }: ReadQuote, side: Side) => given[side] ?? given.price;

/** How many the position holds, which is negative if it has sold them. */
export function heldOf(request: Request, { right, strike, expiry }: ReadQuote): number {
  const terms = Object.entries({ type: "vanilla", right, strike, expiry });
  return legsOf(request)
    .filter((leg) => terms.every(([name, value]) => valueAt(leg, `contract.${name}`) === value))
    .reduce<number>((sum, leg) => sum + (Number(valueAt(leg, "quantity")) || 0), 0);
}

/** A position that is already in the quotes' market keeps the form's own figures for it. */
export const keepsMarket = (request: Request, chain: Chain) =>
  legsOf(request).length > 0 && scaleTo(chain, request) === 1 && assetCountOf(request) === 1;

/** Another model stays if it was meant for this market, as one that was fitted to the quotes is. */
function modelFor(request: Request, catalog: Catalog, chain: Chain, expiry: Expiry): Model {
  const stays = !isBlackScholes({ request, catalog }) && scaleTo(chain, request) === 1 && assetCountOf(request) === 1;
  const volatility = Number((nearestTheMoney(expiry)?.volatility ?? 0.2).toPrecision(3));
  return stays ? request.model : { type: "black-scholes", volatility };
}

export function trade(
  draft: Draft,
  catalog: Catalog,
  chain: Chain,
  expiry: Expiry,
  quote: ReadQuote,
  side: Side,
): void {
  const { request } = draft;
  if (!keepsMarket(request, chain)) {
    const moved = underFit(request, chain, modelFor(request, catalog, chain, expiry), catalog);
    draft.prepareSections({ ...moved, method: { type: "auto" } }, chain.asOf);
  }
  const { right, strike, exercise } = quote.given;
  const premium = Number(premiumOf(quote, side)?.toPrecision(10));
  const contract = { type: "vanilla", right, strike, expiry: quote.expiry, exercise } as const;
  // A price outside its bounds, as a bid deep in the money often is, implies no volatility and is only what was paid.
  const isPremiumTyped =
    (quote.given[side] === undefined ? quote.volatility : quote[`${side}Volatility`]) !== undefined;
  addLeg(draft, { quantity: side === "ask" ? 1 : -1, contract, premium }, { isPremiumTyped, expiryDate: expiry.name });
}
