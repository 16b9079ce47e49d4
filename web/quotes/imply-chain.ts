// Turns the quotes on the desk into a chain.

import { OptionscopeError } from "../../wasm/error.js";
import type { Quote } from "../../wasm/quote-requests.js";
import { daysBetween } from "../../wasm/quotes/dates.js";
import type { FileQuote, QuoteFile } from "../../wasm/quotes/read.js";
import { call } from "../engine.js";
import { plural, timeSpan } from "../format.js";
import type { Chain, Expiry } from "./chain.js";
import type { QuoteDesk } from "./desk.js";

export const defaultRate = 0.04;

/** Listed American options have symbols of the clearing corporation's; these are its European indexes, and the coins. */
const europeanRoot = /^(SPXW?|XSP|NDXP?|XND|NQX|RUTW?|MRUT|VIXW?|DJXW?|XEO|MXEA|MXEF|BTC|ETH|SOL_|XRP_)(-.*|USDC)?$/;

/** SPXW belongs with SPX. The one with the most quotes comes first. */
export function underlyingsIn({ quotes }: QuoteFile): string[] {
  const counts = new Map<string, number>();
  for (const { root } of quotes) if (root) counts.set(root, (counts.get(root) ?? 0) + 1);
  const roots = [...counts].sort((a, b) => b[1] - a[1]).map(([root]) => root);
  return roots.filter((root) => !/[WP]$/.test(root) || !counts.has(root.slice(0, -1)));
}

/** The choices that the file suggests, unless the user has made them. */
export function choicesFor(desk: QuoteDesk, file: QuoteFile) {
  const underlying = desk.typed("underlying") || underlyingsIn(file)[0];
  const own = file.quotes.filter(
    ({ root }) => !root || [underlying, `${underlying}W`, `${underlying}P`].includes(root),
  );
  const usual = own[0]?.exercise ?? (underlying && !europeanRoot.test(underlying) ? "american" : "european");
  // Coin options are priced in the coin.
  const inCoins =
    own.every(({ strike, ask, price }) => strike > 20 && (ask ?? price ?? 0) < 1) &&
    /^(BTC|ETH)/.test(underlying ?? "");
  return {
    underlying,
    quotes: own,
    exercise: (desk.typed("exercise") || usual) as "european" | "american",
    unit: desk.typed("unit") || (inCoins ? "underlying" : "money"),
    asOf: desk.typed("asOf") || file.asOf,
  };
}

function pricesOf({ bid, ask, price, last, volatility }: FileQuote, scale: number): Partial<Quote> {
  if (bid !== undefined && ask) return { bid: bid * scale, ask: ask * scale };
  if (price) return { price: price * scale };
  // One side alone is flagged by the core. A last trade serves only where there is no market at all.
  if (bid || ask) return bid ? { bid: bid * scale } : { ask: (ask ?? 0) * scale };
  if (last) return { price: last * scale };
  return volatility ? { volatility } : { bid: 0, ask: 0 };
}

async function implyChain(desk: QuoteDesk, signal: AbortSignal | undefined): Promise<Chain> {
  const file = desk.reading;
  if (file instanceof OptionscopeError) throw file;
  const { quotes: own, exercise, unit, asOf } = choicesFor(desk, file);
  const spot = desk.number("spot", "Spot") ?? file.spot;
  if (unit === "underlying" && !spot)
    throw new OptionscopeError("invalid", "spot", "Prices in units of the underlying need its spot price.");
  if (!asOf && own.some(({ expiryDate }) => expiryDate))
    throw new OptionscopeError(
      "invalid",
      "asOf",
      "The file does not say when these prices were quoted. Give that date.",
    );

  // Of a file that holds several days, the one asked for or else the last.
  const day = own.some(({ quoteDate }) => quoteDate === asOf) ? asOf : file.asOf;
  const current = own.filter(({ quoteDate }) => !quoteDate || quoteDate === day);
  const names = new Map<number, string>();
  const quotes = current.flatMap((quote): Quote[] => {
    const expiry = quote.expiry ?? daysBetween(asOf ?? "", quote.expiryDate ?? "") / 365;
    if (!(expiry > 0)) return [];
    names.set(expiry, quote.expiryDate ?? timeSpan(expiry));
    const daysOld = asOf && quote.lastTradeDate ? Math.max(daysBetween(quote.lastTradeDate, asOf), 0) : undefined;
    const style = desk.typed("exercise") ? exercise : (quote.exercise ?? exercise);
    return [
      {
        right: quote.right,
        strike: quote.strike,
        expiry,
        exercise: style,
        daysOld,
        ...pricesOf(quote, unit === "underlying" ? (spot ?? 1) : 1),
      },
    ];
  });
  if (quotes.length === 0)
    throw new OptionscopeError("invalid", "asOf", `Every option here had expired by ${asOf ?? "now"}.`);

  const overrides = [...names].map(([expiry, name]) => ({
    expiry,
    forward: desk.number(`forward ${name}`, `Forward for ${name}`),
    discount: desk.number(`discount ${name}`, `Discount factor for ${name}`),
  }));
  const rate = desk.number("rate", "Rate", "fraction") ?? defaultRate;
  const implied = await call("impliedMarket", { quotes, spot, rate, overrides }, { signal });
  const expiries = new Map(
    implied.expiries.map((each): [number, Expiry] => [
      each.expiry,
      { ...each, name: names.get(each.expiry) ?? "", quotes: [] },
    ]),
  );
  for (const [i, reading] of implied.quotes.entries()) {
    const { right, strike, expiry } = quotes[i] as Quote;
    expiries.get(expiry)?.quotes.push({ right, strike, expiry, ...reading });
  }
  for (const expiry of expiries.values()) expiry.quotes.sort((a, b) => a.strike - b.strike);
  const leftOut = {
    "on other underlyings": file.quotes.length - own.length,
    "from other days": own.length - current.length,
    "that had expired": current.length - quotes.length,
  };
  return {
    market: implied.market as Chain["market"],
    expiries: [...expiries.values()],
    notes: Object.entries(leftOut).flatMap(([why, count]) =>
      count > 0 ? `Left out: ${plural(count, "quote")} ${why}.` : [],
    ),
  };
}

export async function chainOn(desk: QuoteDesk, signal: AbortSignal | undefined): Promise<Chain> {
  desk.lastChain = await desk.kept("chain", () => implyChain(desk, signal));
  return desk.lastChain;
}
