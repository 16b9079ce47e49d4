import type { Catalog } from "../wasm/catalog.js";
import type { Greeks, Result } from "../wasm/generated/answers.js";
import type { Request } from "../wasm/generated/request.js";
import { brief, type Measured, supportedDigits, withError, withinError, withStandardError } from "./format.js";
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

/** As shares of a Greek's usual size: an error too small to state beside a 0, and one that is only rounding. */
const negligibleShare = 1e-4;
const roundingShare = 1e-5;

/** A Greek's usual size on one unit of an asset at this price, in the API's units. */
function usualSizeOf(name: keyof Greeks, spot: number): number {
  if (name === "gamma") return 1 / spot;
  return name === "delta" || name === "vanna" || name === "charm" ? 1 : spot;
}

export interface Precision {
  /** The most that are shown. */
  digits: number;
  /** Of the Greek's asset. */
  spot: number;
  /** The error is shown wherever it cuts a digit. */
  inFull?: boolean;
}

/** A Greek in the page's units, cut to the digits that its error bound supports. Both come in the API's units. */
export function boundedGreek(
  { name, scale }: GreekDisplay,
  value: number,
  bound: number,
  { digits, spot, inFull }: Precision,
): Measured {
  const share = bound / usualSizeOf(name, spot);
  const whole = Math.round(value);
  const isWhole = whole === 0 ? value === 0 : name === "delta" && Math.abs(value - whole) < 1e-11;
  if (isWhole && share <= roundingShare) return { value: brief(whole * scale, 12) };
  const isZero = Math.abs(value) <= bound;
  if (inFull && !isZero && supportedDigits(value * scale, bound * scale, digits) < digits)
    return withError(value * scale, bound * scale, digits);
  const shown = withinError(value * scale, bound * scale, digits);
  return isZero && !inFull && share <= negligibleShare ? { value: shown.value } : shown;
}

/** A tree, a grid or an approximation that was chosen by name. A tree with given factors is its own model. */
export const hasUnjudgedGreeks = (result: Result) =>
  result.greeks !== undefined &&
  result.errorEstimate === undefined &&
  result.standardError === undefined &&
  valueAt(result, "method.tree") !== "custom";

/** A Greek in the page's units: one line, or one for each asset. */
export function greekLines(
  request: Request | undefined,
  result: Result | undefined,
  greek: GreekDisplay,
  inFull: boolean,
): Measured[] {
  const byAsset = (greeks: Greeks | undefined) => [greeks?.[greek.name]].flat();
  const spots = [valueAt(request, "market.spot")].flat();
  return byAsset(result?.greeks).map((value, asset) => {
    if (!result || value === undefined) return { value: "—" };
    const spot = Number(spots[asset] ?? spots[0]) || 1;
    const bound = byAsset(result.greekErrorEstimates)[asset];
    if (bound !== undefined) return boundedGreek(greek, value, bound, { digits: inFull ? 6 : 3, spot, inFull });
    // Differences of a formula are good to about seven digits, and those of a grid or a tree often to only two.
    const digits = inFull ? (result.method.type === "formula" ? 6 : 4) : hasUnjudgedGreeks(result) ? 2 : 3;
    const noise = byAsset(result.greekStandardErrors)[asset];
    return noise
      ? withStandardError(value * greek.scale, noise * greek.scale, digits)
      : boundedGreek(greek, value, 0, { digits, spot });
  });
}

/** A sentence that says what vega moves under the request's model. */
export const vegaHelp = (request: Request, catalog: Catalog) =>
  catalog.models.find(({ type }) => type === valueAt(request, "model.type"))?.vegaHelp;
