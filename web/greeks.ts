import type { Catalog } from "../wasm/catalog.js";
import type { Greeks, Result } from "../wasm/generated/answers.js";
import type { Request } from "../wasm/generated/request.js";
import { type Measured, withStandardError } from "./format.js";
import { valueAt } from "./paths.js";

export interface GreekDisplay {
  name: keyof Greeks;
  label: string;
  per: string;
  /** From the API's units to the page's. */
  scale: number;
  help?: string;
}

export const greekDisplays: GreekDisplay[] = [
  { name: "delta", label: "Delta", per: "", scale: 1 },
  { name: "gamma", label: "Gamma", per: "", scale: 1 },
  { name: "vega", label: "Vega", per: "per 1%", scale: 1 / 100 },
  { name: "theta", label: "Theta", per: "per day", scale: 1 / 365 },
  { name: "rho", label: "Rho", per: "per 1%", scale: 1 / 100 },
];

const furtherDisplays: GreekDisplay[] = [
  { name: "vanna", label: "Vanna", per: "per 1%", scale: 1 / 100, help: "Delta's change for one point of volatility" },
  {
    name: "volga",
    label: "Volga",
    per: "per 1%",
    scale: 1 / 100 ** 2,
    help: "Vega's change for one point of volatility",
  },
  { name: "charm", label: "Charm", per: "per day", scale: 1 / 365, help: "Delta's change as a day passes" },
];

/** Those that "More" unfolds. A currency's yield is the foreign rate, and a future has none. */
export function furtherGreeksOf(request: Request): GreekDisplay[] {
  const underlying = valueAt(request, "market.underlying");
  if (underlying === "future") return furtherDisplays;
  const [label, rate] = underlying === "currency" ? ["Foreign rho", "foreign rate"] : ["Yield rho", "dividend yield"];
  const help = `The price's change for one point of the ${rate}`;
  return [...furtherDisplays, { name: "yieldRho", label, per: "per 1%", scale: 1 / 100, help }];
}

/** A Greek in the page's units: one line, or one for each asset. */
export function greekLines(result: Result | undefined, { name, scale }: GreekDisplay, inFull: boolean): Measured[] {
  const errors = [result?.greekStandardErrors?.[name]].flat();
  // Differences of a formula are good to about seven digits, and those of a grid or a tree to about four.
  const digits = !inFull ? 3 : result?.method.type === "formula" ? 6 : 4;
  return [result?.greeks?.[name]]
    .flat()
    .map((value, asset) =>
      value === undefined ? { value: "—" } : withStandardError(value * scale, (errors[asset] ?? 0) * scale, digits),
    );
}

/** A sentence that says what vega moves under the request's model. */
export const vegaHelp = (request: Request, catalog: Catalog) =>
  catalog.models.find(({ type }) => type === valueAt(request, "model.type"))?.vegaHelp;
