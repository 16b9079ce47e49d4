// Turns the quotes on the desk into a chain.

import { OptionscopeError } from "../../wasm/error.js";
import type { Quote } from "../../wasm/quote-requests.js";
import type { QuoteChoices } from "../../wasm/quotes/options.js";
import { prepareQuotes } from "../../wasm/quotes/prepare.js";
import { call } from "../engine.js";
import { timeSpan } from "../format.js";
import type { Chain, Expiry } from "./chain.js";
import type { QuoteDesk } from "./desk.js";

export const defaultRate = 0.04;

/** Those that the user has made from menus. The spot is apart, since its text may be faulty. */
export const choicesOn = (desk: QuoteDesk): QuoteChoices =>
  Object.fromEntries(["underlying", "asOf", "exercise", "unit"].map((name) => [name, desk.typed(name) || undefined]));

async function implyChain(desk: QuoteDesk, signal: AbortSignal | undefined): Promise<Chain> {
  const file = desk.reading;
  if (file instanceof OptionscopeError) throw file;
  const prepared = prepareQuotes(file, { ...choicesOn(desk), spot: desk.number("spot", "Spot") });
  const { quotes, spot } = prepared;
  const names = new Map(prepared.expiries.map(({ expiry, name }) => [expiry, name ?? timeSpan(expiry)]));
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
    const given = quotes[i] as Quote;
    const { right, strike, expiry } = given;
    expiries.get(expiry)?.quotes.push({ right, strike, expiry, given, ...reading });
  }
  for (const expiry of expiries.values()) expiry.quotes.sort((a, b) => a.strike - b.strike);
  return {
    market: implied.market as Chain["market"],
    simpleMarket: implied.simpleMarket,
    forwardMiss: implied.forwardMiss,
    asOf: prepared.choices.asOf,
    expiries: [...expiries.values()],
    notes: prepared.warnings,
  };
}

export async function chainOn(desk: QuoteDesk, signal: AbortSignal | undefined): Promise<Chain> {
  desk.lastChain = await desk.kept("chain", () => implyChain(desk, signal));
  return desk.lastChain;
}
