// What the core says of one leg: its price at a volatility, and its volatility at a price.

import { OptionscopeError } from "../../wasm/error.js";
import type { Request } from "../../wasm/generated/request.js";
import { call } from "../engine.js";
import { brief } from "../format.js";
import { valueAt } from "../paths.js";
import type { Leg } from "./legs.js";

type Signal = AbortSignal | undefined;

/** All that a leg's implied volatility depends on. */
export interface Quote {
  market: Request["market"];
  contract: Request["contract"];
  price: number;
}

/** Its volatility, or why the price is impossible. Neither, if the fault lies elsewhere: the headline's price names it. */
export interface Implied {
  volatility?: number;
  problem?: string;
}

/** The σ√T at which the core's search for an implied volatility ends. */
const widestLogDeviation = 11;

const blackScholes = (volatility: number) => ({ type: "black-scholes", volatility }) as const;

/** A refusal as a value. Any other failure is thrown again. */
export function asRefusal(error: unknown): OptionscopeError {
  if (error instanceof OptionscopeError) return error;
  throw error;
}

/** For one unit, bought. */
export async function priceOfLeg(request: Request, leg: Leg, signal: Signal): Promise<number> {
  const contract = { type: "portfolio" as const, legs: [{ ...leg, quantity: 1 }] };
  return (await call("price", { ...request, contract, greeks: false }, { signal })).price;
}

/** A vanilla's value rises with the volatility, so its bounds are its values at the two ends. */
async function boundsOf({ market, contract }: Quote, signal: Signal): Promise<string> {
  const at = async (volatility: number) =>
    brief((await call("price", { market, contract, model: blackScholes(volatility) }, { signal })).price, 6);
  const widest = widestLogDeviation / Math.sqrt(Number(valueAt(contract, "expiry")));
  return `It must lie above ${await at(0)} and below ${await at(widest)}, the option’s bounds.`;
}

export const hasOneVolatility = ({ market, contract }: Omit<Quote, "price">) =>
  valueAt(contract, "type") === "vanilla" && !valueAt(market, "quanto");

async function impliedOfVanilla(quote: Quote, signal: Signal): Promise<Implied> {
  const answer = await call("impliedVolatility", quote, { signal }).catch(asRefusal);
  if (typeof answer === "number") return { volatility: answer };
  if (answer.field !== "price") return {};
  return { problem: await boundsOf(quote, signal).catch(() => answer.message) };
}

/** Of several volatilities that give an exotic's price, it takes the nearest to `near`. */
export async function impliedBy(quote: Quote, near: number, signal: Signal): Promise<Implied> {
  if (hasOneVolatility(quote)) return impliedOfVanilla(quote, signal);
  const { price: target, ...terms } = quote;
  const asked = { ...terms, model: blackScholes(near), input: "model.volatility", target };
  const answer = await call("solve", asked, { signal }).catch(asRefusal);
  if ("values" in answer)
    return { volatility: [...answer.values].sort((a, b) => Math.abs(a - near) - Math.abs(b - near))[0] };
  return answer.field === "target" ? { problem: answer.message } : {};
}
