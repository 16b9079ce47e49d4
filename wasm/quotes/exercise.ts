// Whether options are American, told from their prices.
//
// For European options, a call less a put plus the strike is a straight line in the strike, which rises by the interest.
// Early exercise holds the options that are deep in the money at their intrinsic value, and so bends that line down.

import type { FileQuote } from "./side.js";
import { farApart, gainAt, isCurrent, type Pair, type Point, type Strip } from "./strips.js";

export type Exercise = NonNullable<FileQuote["exercise"]>;

/** No currency's rate has been lower. */
const lowestRate = -0.01;
/** Of the strike for each year: no interest or dividend makes early exercise worth more. */
const largestPremium = 0.2;
/** Of the strike: what rounding, and prices from slightly different moments, can do. */
const noise = 0.0002;

/** The pairs of one expiry, about the one that is nearest the money. */
interface Line {
  years: number;
  centre: Pair;
  pairs: Pair[];
}

function lineOf(strip: Strip, years: number): Line[] {
  const pairs = strip.pairs.filter(({ call, put }) => isCurrent(call) && isCurrent(put));
  const [centre] = [...pairs].sort((a, b) => Math.abs(a.difference) - Math.abs(b.difference));
  // At the money, a call and a put cost about the same.
  return centre && Math.abs(centre.difference) < 0.8 * (centre.call.price + centre.put.price)
    ? [{ years, centre, pairs }]
    : [];
}

const riseOf = (low: Pair, high: Pair) => high.difference + high.strike - low.difference - low.strike;

/** "straight" is what European options show, but so do American ones until they are deep in the money. */
type Sign = Exercise | "straight" | undefined;

/** What each strike shows beyond its spreads. */
function signsOn({ years, centre, pairs }: Line, spot: number | undefined): Sign[] {
  return pairs.map((pair) => {
    const { strike, slack, put } = pair;
    const rise = strike > centre.strike ? riseOf(centre, pair) : riseOf(pair, centre);
    const margin = slack + centre.slack + noise * strike;
    if (rise < -largestPremium * years * strike - margin) return undefined;
    if (rise < lowestRate * years * Math.abs(strike - centre.strike) - margin) return "american";
    if (strike <= centre.strike || rise <= margin) return undefined;
    // An American put would be bought and exercised at once.
    return spot && put.price + put.slack < strike - spot ? "european" : "straight";
  });
}

/** Spreads may hide the bend at every strike, and yet the middles show it by their number. */
function bendsDown(lines: Line[]): boolean {
  const signs = (side: number) =>
    lines.flatMap(({ centre, pairs }) =>
      farApart(pairs.filter(({ strike }) => side * (strike - centre.strike) >= 0)).flatMap(([low, high]) =>
        Math.abs(riseOf(low, high)) > noise * high.strike ? Math.sign(riseOf(low, high)) : [],
      ),
    );
  // In standard deviations of as many tosses of a coin.
  const lean = (tosses: number[]) => tosses.reduce((sum, sign) => sum + sign, 0) / Math.sqrt(tosses.length || 1);
  return lean(signs(1)) < -3 && lean(signs(-1)) > 0;
}

/** With no calls to set them against: only American puts rest at their intrinsic value. */
function signsOfPuts(puts: Point[], years: number, spot: number): Sign[] {
  return puts
    .filter((put) => isCurrent(put) && gainAt(spot, put) > 0.03 * spot)
    .map((put) => {
      const timeValue = put.price - gainAt(spot, put);
      const margin = put.slack + noise * put.strike;
      if (timeValue < -margin) return "european";
      return timeValue <= margin && margin < -lowestRate * years * put.strike ? "american" : undefined;
    });
}

function verdictOf(signs: Sign[]): Exercise | undefined {
  const told = signs.filter(Boolean);
  const count = (style: Exercise) => told.filter((sign) => sign === style).length;
  const [american, european] = [count("american"), count("european")];
  // A few stale quotes show either sign.
  if (Math.max(american, european) < Math.max(2, 0.02 * signs.length)) return undefined;
  if (american >= 0.75 * told.length) return "american";
  return european >= 3 * american ? "european" : undefined;
}

/** Undefined if the prices do not tell, as when rates are near zero. */
export function exerciseShown(
  strips: Strip[],
  yearsTo: (quote: FileQuote) => number,
  spot: number | undefined,
): Exercise | undefined {
  const timed = strips.flatMap((strip) => {
    const years = strip.put[0] ? yearsTo(strip.put[0].quote) : 0;
    return years > 0 ? { strip, years } : [];
  });
  const lines = timed.flatMap(({ strip, years }) => lineOf(strip, years));
  if (lines.length > 0)
    return verdictOf(lines.flatMap((line) => signsOn(line, spot))) ?? (bendsDown(lines) ? "american" : undefined);
  const shown = spot && verdictOf(timed.flatMap(({ strip, years }) => signsOfPuts(strip.put, years, spot)));
  // A spot from another moment would put American puts below their intrinsic value too.
  return shown === "american" ? shown : undefined;
}
