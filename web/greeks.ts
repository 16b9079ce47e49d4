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
}

export const greekDisplays: GreekDisplay[] = [
  { name: "delta", label: "Delta", per: "", scale: 1 },
  { name: "gamma", label: "Gamma", per: "", scale: 1 },
  { name: "vega", label: "Vega", per: "per 1%", scale: 1 / 100 },
  { name: "theta", label: "Theta", per: "per day", scale: 1 / 365 },
  { name: "rho", label: "Rho", per: "per 1%", scale: 1 / 100 },
];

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
