// A portfolio's legs, as the form holds them. They may be half typed, or come from a link.

import type { Catalog, CatalogField } from "../../wasm/catalog.js";
import type { PortfolioContract, Request } from "../../wasm/generated/request.js";
import { isBlackScholes, type RequestInCatalog } from "../capabilities.js";
import type { Draft, Entry } from "../form/draft.js";
import { assetCountOf } from "../form/shapes.js";
import { valueAt, withValue } from "../paths.js";

export type Leg = PortfolioContract["legs"][number];

export const legsPath = "contract.legs";

/** None, unless the contract is a portfolio. */
export function legsOf(request: Request): unknown[] {
  const legs = valueAt(request, legsPath);
  return valueAt(request, "contract.type") === "portfolio" && Array.isArray(legs) ? legs : [];
}

export const legTypesOf = ({ contracts, legContracts }: Catalog) => [
  ...contracts.filter(({ type }) => type !== "portfolio"),
  ...legContracts,
];

/** The declaration of one of a leg's own fields. */
export const legField = ({ contracts }: Catalog, name: keyof Leg) =>
  contracts
    .find(({ type }) => type === "portfolio")
    ?.fields[0]?.fields?.find((field) => field.name === name) as CatalogField;

/** The core refuses them otherwise. */
export const takesOwnVolatilities = (given: RequestInCatalog) =>
  isBlackScholes(given) && assetCountOf(given.request) === 1;

/** Without the legs' own volatilities. */
export const atModelVolatility = (request: Request) =>
  legsOf(request).reduce<Request>((rest, _, i) => withValue(rest, `${legsPath}.${i}.volatility`, undefined), request);

/** Whether the leg is worth the same at any volatility. */
export const isLinear = (leg: unknown) => ["asset", "forward"].includes(String(valueAt(leg, "contract.type")));

/** Any other contract than a portfolio gives way to one. A premium that counts as typed gives the volatility. */
export function addLeg(
  draft: Draft,
  leg: Leg,
  { isPremiumTyped = leg.premium !== undefined, expiryDate = "" } = {},
): void {
  const legs = legsOf(draft.request);
  const contract = { type: "portfolio", legs: [...legs, leg] };
  if (legs.length === 0) draft.clear("contract");
  draft.showAsDate(`${legsPath}.${legs.length}.contract.expiry`, expiryDate, valueAt(leg, "contract.expiry"));
  if (isPremiumTyped)
    draft.keepText(`${legsPath}.${legs.length}.premium`, {
      text: String(leg.premium),
      reading: { value: leg.premium },
    });
  draft.set("contract", contract, { keepsText: true });
}

/** In place of the contract. American options stay American, and an expiry that was typed as a date stays one. */
export function takeStrategy(draft: Draft, { legs }: PortfolioContract): void {
  const held = legsOf(draft.request).map((_, i) => `${legsPath}.${i}.contract`);
  const options = ["contract", ...held].filter((path) => draft.valueAt(`${path}.type`) === "vanilla");
  const isAmerican = options.length > 0 && options.every((path) => draft.valueAt(`${path}.exercise`) === "american");
  const typed = new Map<unknown, Entry>();
  for (const entry of options.map((path) => draft.entryAt(`${path}.expiry`)))
    if (entry && "value" in entry.reading) typed.set(entry.reading.value, entry);
  draft.clear("contract");
  const taken = legs.map((leg, i) => {
    if (leg.contract.type !== "vanilla") return leg;
    draft.keepText(`${legsPath}.${i}.contract.expiry`, typed.get(leg.contract.expiry));
    return isAmerican ? withValue(leg, "contract.exercise", "american") : leg;
  });
  draft.set("contract", { type: "portfolio", legs: taken }, { keepsText: true });
}
