// The terms that files seldom state, told from one underlying's prices: their unit, and the right to exercise early.

import type { FileQuote } from "./side.js";
import { gainAt, medianOf, type Point, paritySlope, type Strip, shareOf } from "./strips.js";
import { isCoinName } from "./underlyings.js";

export type Exercise = NonNullable<FileQuote["exercise"]>;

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
    const slope = paritySlope(strip) ?? 1;
    return slope > 0 && slope < 0.2 ? strip.pairs.map(({ strike, difference }) => difference + slope * strike) : [];
  });
  if (intercepts.length > 0 && shareOf(intercepts, (intercept) => Math.abs(intercept - 1) < 0.1) > 0.8) return true;
  if (!spot) return false;
  const inTheMoney = points.filter((point) => gainAt(spot, point) > 0.05 * spot);
  const fits = (point: Point, gain: number) =>
    point.price < gain / 5 && point.price * spot > 0.7 * gain && point.price * spot < gain + spot / 2;
  return shareOf(inTheMoney, (point) => fits(point, gainAt(spot, point))) > 0.8;
}

/** A last trade may be of any age, so it cannot be set against another price. */
const isCurrent = ({ slack, price, quote }: Point) => slack > 0 || price !== quote.last;

/** No currency's rate has been lower. */
const lowestRate = -0.01;
/** As a share of the strike: what rounding, and prices from slightly different moments, can do. */
const noise = 0.0002;

/**
 * For European options a call less a put plus the strike rises with the strike, by the interest on it. Early exercise
 * holds the options that are deep in the money at their intrinsic value, which makes it fall instead.
 */
function signsInPairs({ pairs }: Strip, years: number): (Exercise | undefined)[] {
  const current = pairs.filter(({ call, put }) => isCurrent(call) && isCurrent(put));
  const [centre] = [...current].sort((a, b) => Math.abs(a.difference) - Math.abs(b.difference));
  if (!centre) return [];
  return current.map(({ strike, difference, slack }) => {
    const distance = strike - centre.strike;
    const rise = Math.sign(distance) * (difference - centre.difference + distance);
    const margin = slack + centre.slack + noise * strike;
    if (rise < lowestRate * years * Math.abs(distance) - margin) return "american";
    // Below the money it rises for both kinds.
    return distance > 0 && rise > margin ? "european" : undefined;
  });
}

/** Only a European put can be had for less than exercise would pay, and only an American one rests just there. */
function signsInPuts({ put: puts }: Strip, years: number, spot: number): (Exercise | undefined)[] {
  return puts
    .filter((put) => isCurrent(put) && gainAt(spot, put) > 0.03 * spot)
    .map((put) => {
      const timeValue = put.price - gainAt(spot, put);
      const margin = put.slack + noise * put.strike;
      if (timeValue < -margin - 0.002 * spot) return "european";
      return Math.abs(timeValue) <= margin && margin < -lowestRate * years * put.strike ? "american" : undefined;
    });
}

/** Undefined if the prices do not tell, as when the spreads are wider than early exercise is worth. */
export function exerciseShown(
  strips: Strip[],
  yearsTo: (quote: FileQuote) => number,
  spot: number | undefined,
): Exercise | undefined {
  const signs = strips.flatMap((strip) => {
    const years = strip.put[0] ? yearsTo(strip.put[0].quote) : 0;
    if (!(years > 0)) return [];
    return strip.pairs.length > 2 || !spot ? signsInPairs(strip, years) : signsInPuts(strip, years, spot);
  });
  const told = signs.filter(Boolean);
  // A few stale quotes show either sign.
  if (told.length < Math.max(2, 0.02 * signs.length)) return undefined;
  return (["american", "european"] as const).find((style) => shareOf(told, (sign) => sign === style) >= 0.75);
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
