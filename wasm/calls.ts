import type {
  Distribution,
  Greeks,
  Hedging,
  MethodVerdict,
  PathPicture,
  RepeatedEstimates,
  Result,
  Strategy,
  UniformScatter,
  ValueCurves,
} from "./answers.js";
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

export interface DistributionRequest extends Request {
  /** By default "underlying": what the contract settles on, such as its average. "returns" are daily log returns. */
  of?: "underlying" | "price" | "payoff" | "profit" | "returns";
  /** For "price" and "returns", counted from 0. */
  asset?: number;
  /** The assets' real-world expected return, dividends included. If left out: risk-neutral. */
  drift?: number;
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
  /** The distribution of a quantity, with the contract held to expiry. */
  distribution(request: DistributionRequest): Distribution;
  /** The usual option strategies as portfolios, with strikes around the spot. */
  strategies(request: { spot: number; expiry: number }): Strategy[];
}

export const publicCalls = [
  "price",
  "impliedVolatility",
  "methodsFor",
  "catalog",
  "sweep",
  "distribution",
  "strategies",
] as const satisfies (keyof Engine)[];

/** These also serve the page's views. They are not public, and change with the page. */
export interface AllCalls extends Engine {
  valueCurves(request: Request & { input?: string; greek?: keyof Greeks }): ValueCurves;
  paths(request: Request & { asset?: number }): PathPicture;
  uniforms(request: Request & { dimension?: number }): UniformScatter;
  hedging(request: Request & { rebalances?: number }): Hedging;
  repeatedEstimates(request: Request & { runs?: number }): RepeatedEstimates;
}

export type CallName = keyof AllCalls;
export type ArgumentOf<Name extends CallName> = Parameters<AllCalls[Name]>[0];
export type AnswerOf<Name extends CallName> = ReturnType<AllCalls[Name]>;
