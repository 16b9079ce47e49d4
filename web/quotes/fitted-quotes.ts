// Which of a chain's quotes a fit takes.

import type { Chain, Expiry, ReadQuote } from "./chain.js";

/** Out of the money, as is usual, since those are the ones that trade; but any quote that has no such twin. */
export function preferred({ quotes, forward }: Expiry): ReadQuote[] {
  const isOutOfTheMoney = ({ right, strike }: ReadQuote) => (right === "call") === strike >= forward;
  const covered = new Set(quotes.filter(isOutOfTheMoney).map(({ strike }) => strike));
  return quotes.filter((quote) => isOutOfTheMoney(quote) || !covered.has(quote.strike));
}

const deviationsFitted = 3;
/** More would only slow the fit. */
const mostFitted = 1200;

const distanceOf = (strike: number, { forward }: Expiry) => Math.abs(Math.log(strike / forward));
const soundIn = (expiry: Expiry) => preferred(expiry).filter(({ flag }) => !flag);

export const nearestTheMoney = (expiry: Expiry): ReadQuote | undefined =>
  soundIn(expiry).sort((a, b) => distanceOf(a.strike, expiry) - distanceOf(b.strike, expiry))[0];

/** Gives a test of whether a strike is within a few standard deviations of the forward. */
export function nearTheMoney(expiry: Expiry): (strike: number) => boolean {
  const nearest = nearestTheMoney(expiry);
  const reach = deviationsFitted * (nearest?.volatility ?? Number.POSITIVE_INFINITY) * Math.sqrt(expiry.expiry);
  return (strike) => strike === nearest?.strike || distanceOf(strike, expiry) <= reach;
}

export function fittedIn(chain: Chain, expiry: Expiry, { everyStrike }: { everyStrike: boolean }): ReadQuote[] {
  if (everyStrike) return soundIn(expiry);
  const isNear = nearTheMoney(expiry);
  const near = soundIn(expiry).filter(({ strike }) => isNear(strike));
  const stride = Math.ceil(near.length / Math.max(mostFitted / chain.expiries.length, 12));
  return near.filter((_, i) => i % stride === 0);
}
