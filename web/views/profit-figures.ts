// The figures that head the Profit view, and the position's Greeks under it.

import type { Profit } from "../../wasm/generated/answers.js";
import { withoutNoise } from "../charts/chart.js";
import { brief, measuredText, percent, withStandardError } from "../format.js";
import { boundedGreek, greekDisplays } from "../greeks.js";
import { when } from "./horizon.js";
import { decimalsFor, money } from "./position.js";
import { priceSizeOf, type Scene, type ViewInput } from "./view.js";

/** A longer list would crowd out the other figures. The chart marks them all. */
const mostBreakEvens = 4;

function chanceText({ probability, probabilityError }: Profit): string {
  if (probability === null) return "—";
  if (probabilityError) {
    const { value, error } = withStandardError(100 * probability, 100 * probabilityError, 3);
    return error ? `${value} ± ${error}%` : `${value}%`;
  }
  // Rounding must not make a risk look like a certainty.
  if (probability > 0.999 && probability < 1) return "> 99.9%";
  return probability < 0.001 && probability > 0 ? "< 0.1%" : percent(probability);
}

export function figuresOf(profit: Profit, size: number, input: ViewInput): Scene["figures"] {
  const { cost, best, worst, breakEvens, at } = profit;
  const spot = priceSizeOf(input.request);
  const amount = (value: number | null) =>
    value === null ? "Unlimited" : money(size * withoutNoise(value, 1e4 * spot));
  // Cents on a share, and pips on an exchange rate.
  const decimals = spot < 10 ? decimalsFor(spot / 100) : spot < 10_000 ? 2 : 0;
  const prices = breakEvens.slice(0, mostBreakEvens).map((price) => money(price, decimals));
  if (breakEvens.length > mostBreakEvens) prices.push(`and ${brief(breakEvens.length - mostBreakEvens)} more`);
  return [
    [cost < 0 ? "Credit" : "Debit", amount(Math.abs(cost))],
    ["Best", amount(best), when(at, input)],
    ["Worst", worst === null ? "Unlimited" : amount(worst)],
    [breakEvens.length > 1 ? "Break-evens" : "Break-even", prices.join(", ") || "None"],
    ["Chance", at === 0 ? "—" : chanceText(profit), "of profit"],
  ];
}

/** In the units of those beside the price. */
export function greeksOf({ greeks, greekErrorEstimates, at }: Profit, size: number, input: ViewInput): Scene["facts"] {
  const spot = priceSizeOf(input.request);
  const shown = greekDisplays.flatMap((greek): [string, string][] => {
    const [value, bound = 0] = [greeks, greekErrorEstimates].map((each) => [each?.[greek.name]].flat()[0]);
    if (value === undefined) return [];
    const measured = boundedGreek({ ...greek, scale: size * greek.scale }, value, bound, { digits: 3, spot });
    return [[`${greek.label} ${greek.per}`.trim(), measuredText(measured)]];
  });
  return shown.length > 0 ? [[`Greeks ${when(at, input)}`, `at ${brief(spot, 6)}`], ...shown] : undefined;
}
