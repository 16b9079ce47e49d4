// What one underlying's quotes tell of their unit and of the spot.

import type { FileQuote } from "./side.js";
import { gainAt, medianOf, type Point, paritySlopes, type Strip, shareOf } from "./strips.js";
import { isCoinName } from "./underlyings.js";

/** No fund that is named after a coin costs nearly so much. */
const dearestFund = 500;

const isOnCoin = ({ root = "", strike, exercise }: FileQuote) =>
  isCoinName(root) && (exercise === "european" || strike > dearestFund);

/** Whether the prices are in units of the underlying, as those of options on coins often are. */
export function isPricedInUnderlying(strips: Strip[], spot: number | undefined): boolean {
  const points = strips.flatMap(({ call, put }) => [...call, ...put]);
  // A call is never worth more than one unit, though a put may be.
  const isOverOne = ({ price, slack, quote }: Point) => quote.right === "call" && price - slack > 1.05;
  if (points.length === 0 || shareOf(points, isOverOne) > 0.02) return false;
  if (shareOf(points, ({ quote }) => isOnCoin(quote)) > 0.5 && shareOf(points, ({ price }) => price < 1) >= 0.5)
    return true;
  // In such units a call less a put is 1 − K/F.
  const intercepts = strips.flatMap((strip) => {
    const slope = medianOf(paritySlopes(strip)) ?? 1;
    return slope > 0 && slope < 0.2 ? strip.pairs.map(({ strike, difference }) => difference + slope * strike) : [];
  });
  if (intercepts.length > 0 && shareOf(intercepts, (intercept) => Math.abs(intercept - 1) < 0.1) > 0.8) return true;
  if (!spot) return false;
  const inTheMoney = points.filter((point) => gainAt(spot, point) > 0.05 * spot);
  const fits = (point: Point, gain: number) =>
    point.price < gain / 5 && point.price * spot > 0.7 * gain && point.price * spot < gain + spot / 2;
  return shareOf(inTheMoney, (point) => fits(point, gainAt(spot, point))) > 0.8;
}

/** Options on coins are European. */
export const isCoinChain = (quotes: FileQuote[]) => shareOf(quotes, isOnCoin) > 0.5;

/** A file may give each expiry its own future as the underlying, and then the first is the nearest to the spot. */
export function spotOf(quotes: readonly FileQuote[]): number | undefined {
  const termOf = ({ expiryDate, expiry = 0 }: FileQuote) => (expiryDate ? Date.parse(expiryDate) : expiry);
  const priced = quotes.filter(({ spot }) => spot);
  const first = priced.reduce((least, quote) => Math.min(least, termOf(quote)), Number.POSITIVE_INFINITY);
  return medianOf(priced.flatMap((quote) => (termOf(quote) === first ? (quote.spot ?? []) : [])));
}
