import type { Distribution, Greeks, MethodVerdict, PathPicture, Result, ValueCurves } from "./answers.js";
import type { Catalog } from "./catalog.js";
import type { Contract, Market, Request } from "./generated/request.js";

export interface ImpliedVolatilityRequest {
  market: Market;
  contract: Contract;
  price: number;
}

export interface SweepRequest extends Request {
  /** The path of the number to vary, such as "contract.strike". */
  input: string;
  values: number[] | Float64Array;
}

/** The public calls. */
export interface Engine {
  price(request: Request): Result;
  /** The Black-Scholes volatility at which a European vanilla option has this price. */
  impliedVolatility(request: ImpliedVolatilityRequest): number;
  /** Every method, with whether it applies and, if not, why. */
  methodsFor(request: Request): MethodVerdict[];
  /** Every contract, model and method, with each field's label, unit, range, default and help. */
  catalog(): Catalog;
  /** One result for each value of one input. */
  sweep(request: SweepRequest): Result[];
  /** The risk-neutral distribution of what the contract settles on. */
  distribution(request: Request): Distribution;
}

export const publicCalls = [
  "price",
  "impliedVolatility",
  "methodsFor",
  "catalog",
  "sweep",
  "distribution",
] as const satisfies (keyof Engine)[];

/** These also serve the page's views. They are not public, and change with the page. */
export interface AllCalls extends Engine {
  valueCurves(request: Request & { input?: string; greek?: keyof Greeks }): ValueCurves;
  paths(request: Request): PathPicture;
}

export type CallName = keyof AllCalls;
export type ArgumentOf<Name extends CallName> = Parameters<AllCalls[Name]>[0];
export type AnswerOf<Name extends CallName> = ReturnType<AllCalls[Name]>;
