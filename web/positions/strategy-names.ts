// The name of a position, found by comparing its shape with the core's strategies.

import type { Strategy } from "../../wasm/generated/answers.js";
import type { Request } from "../../wasm/generated/request.js";
import { valueAt } from "../paths.js";
import { legsOf } from "./legs.js";

interface Holding {
  kind: string;
  strike: number;
  expiry: number;
  quantity: number;
}

export interface Recognised {
  label: string;
  /** The strategy's, if the position is that very one and not a variant. */
  name?: string;
}

/** No strategy has half as many, and a link may hold any number. */
const mostLegs = 12;

function holdingOf(leg: unknown): Holding | undefined {
  const [type, right, strike, expiry] = ["type", "right", "strike", "expiry"].map((name) =>
    valueAt(leg, `contract.${name}`),
  );
  const quantity = valueAt(leg, "quantity");
  if (typeof quantity !== "number") return;
  // Older links hold the underlying as a forward with a strike of 0.
  if (type === "asset" || (type === "forward" && strike === 0))
    return { kind: "asset", strike: 0, expiry: 0, quantity };
  if (type === "vanilla" && typeof strike === "number" && typeof expiry === "number")
    return { kind: String(right), strike, expiry, quantity };
}

/** With legs in the same option netted. None, if any leg is exotic. */
function holdingsOf(legs: unknown[]): Holding[] {
  const net = new Map<string, Holding>();
  for (const holding of legs.map(holdingOf)) {
    if (!holding) return [];
    const key = [holding.kind, holding.strike, holding.expiry].join();
    net.set(key, { ...holding, quantity: holding.quantity + (net.get(key)?.quantity ?? 0) });
  }
  return [...net.values()].filter(({ quantity }) => quantity !== 0);
}

const distinct = (holdings: Holding[], term: "strike" | "expiry") =>
  [...new Set(holdings.map((holding) => holding[term]))].sort((a, b) => a - b);

/** The same for any order of legs, any positive multiple, and any strikes and expiries that keep their order. */
function shapeOf(holdings: Holding[]): string {
  const [strikes, expiries] = [distinct(holdings, "strike"), distinct(holdings, "expiry")];
  const unit = Math.min(...holdings.map(({ quantity }) => Math.abs(quantity)));
  return holdings
    .map(({ kind, strike, expiry, quantity }) =>
      [kind, strikes.indexOf(strike), expiries.indexOf(expiry), (quantity / unit).toPrecision(9)].join(),
    )
    .sort()
    .join(" ");
}

/** A diagonal is one whichever of its two strikes is the higher. */
function shapesOf(holdings: Holding[]): string[] {
  const isAcrossDates = holdings.length === 2 && distinct(holdings, "expiry").filter(Boolean).length === 2;
  const mirrored = holdings.map((holding) => ({ ...holding, strike: -holding.strike }));
  return [holdings, ...(isAcrossDates ? [mirrored] : [])].map(shapeOf);
}

function hasUnequalWings(holdings: Holding[]): boolean {
  const [low = 0, middle = 0, high = 0] = distinct(holdings, "strike");
  return Math.abs(high - middle - (middle - low)) > 1e-9 * middle;
}

function recogniseIn(byShape: Map<string, Strategy>, request: Request): Recognised | undefined {
  const legs = legsOf(request);
  const holdings = legs.length > mostLegs ? [] : holdingsOf(legs);
  const same = byShape.get(shapeOf(holdings));
  const strategy = same ?? byShape.get(shapeOf(holdings.map((each) => ({ ...each, quantity: -each.quantity }))));
  if (!strategy) return undefined;
  const variants = [
    !same && "reversed",
    strategy.name.endsWith("butterfly") && hasUnequalWings(holdings) && "broken wing",
  ].filter(Boolean);
  return { label: [strategy.label, ...variants].join(", "), ...(variants.length === 0 && { name: strategy.name }) };
}

export function recogniser(strategies: Strategy[]): (request: Request) => Recognised | undefined {
  const byShape = new Map(
    strategies.flatMap((each) => shapesOf(holdingsOf(each.contract.legs)).map((shape) => [shape, each] as const)),
  );
  return (request) => recogniseIn(byShape, request);
}
