import type {
  Chain,
  Distribution,
  Greeks,
  Hedging,
  MethodVerdict,
  PathPicture,
  RepeatedEstimates,
  Result,
  Smile,
  Strategy,
  UniformScatter,
  ValueCurves,
} from "./answers.js";
import type { Catalog } from "./catalog.js";
import type {
  Calibration,
  CalibrationRequest,
  ImpliedMarket,
  ImpliedMarketRequest,
  ImpliedVolatilitiesRequest,
} from "./fits.js";
import type { Frozen } from "./frozen.js";
import type { Contract, Market, Model, Request } from "./generated/request.js";

import type { Plot, Workings } from "./pictures.js";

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

export interface ChainRequest {
  market: Market;
  model: Model;
  right: "call" | "put";
  expiry: number;
  strikes: number[] | Float64Array;
}

export interface DistributionRequest extends Request {
  /**
   * By default "underlying": what the contract settles on, such as its average.
   * "returns" are log returns over a day, or the model's own period; "jumps" counts them.
   */
  of?: "underlying" | "price" | "payoff" | "profit" | "returns" | "jumps";
  /** For "price" and "returns", counted from 0. */
  asset?: number;
  /** The assets' real-world expected return, dividends included. If left out: risk-neutral. */
  drift?: number;
}

/** Tells the compiler which model a request names. */
export type OfModel<Type> = { readonly model: { readonly type: Type } };

/** The public calls. */
export interface Engine {
  price(request: Frozen<Request>): Result;
  /** The Black-Scholes volatility at which a vanilla option has this price. */
  impliedVolatility(request: Frozen<ImpliedVolatilityRequest>): number;
  /** The same for European options with one expiry. */
  impliedVolatilities(request: Frozen<ImpliedVolatilitiesRequest>): Float64Array;
  /** Forwards and discount factors from put-call parity, and each quote's implied volatilities on them. */
  impliedMarket(request: Frozen<ImpliedMarketRequest>): ImpliedMarket;
  /** The model that fits the quotes best. */
  calibrate<Type extends Model["type"] = Model["type"]>(
    request: Frozen<CalibrationRequest> & OfModel<Type>,
  ): Calibration<Type>;
  /** Every method, with whether it applies and, if not, why. */
  methodsFor(request: Frozen<Request>): MethodVerdict[];
  /** Every contract, model and method, with each field's label, unit, range, default and help. */
  catalog(): Catalog;
  /** One result for each value of one input. */
  sweep(request: Frozen<SweepRequest>): Result[];
  /** European vanillas at many strikes, which share the work. */
  chain(request: Frozen<ChainRequest>): Chain;
  /** The distribution of a quantity, with the contract held to expiry. */
  distribution(request: Frozen<DistributionRequest>): Distribution;
  /** The usual option strategies as portfolios, with strikes around the spot. */
  strategies(request: { spot: number; expiry: number }): Strategy[];
}

export const publicCalls = [
  "price",
  "impliedVolatility",
  "impliedVolatilities",
  "impliedMarket",
  "calibrate",
  "methodsFor",
  "catalog",
  "sweep",
  "chain",
  "distribution",
  "strategies",
] as const satisfies (keyof Engine)[];

/** These also serve the page's views. They are not public, and change with the page. */
export interface AllCalls extends Engine {
  valueCurves(request: Request & { input?: string; greek?: keyof Greeks }): ValueCurves;
  paths(request: Request & { asset?: number }): PathPicture;
  smile(request: Request & { asset?: number }): Smile;
  localPlot(request: Request & { density?: boolean }): Plot;
  matchedModel(request: Request & { to: Model }): { model?: Model };
  workings(
    request: Request & { page?: string; leg?: string; date?: string; node?: string; path?: string; drift?: number },
  ): Workings;
  treeOutcomes(request: Request & { draws?: boolean }): Plot;
  uniforms(request: Request & { dimension?: number }): UniformScatter;
  hedging(request: Request & { rebalances?: number }): Hedging;
  repeatedEstimates(request: Request & { runs?: number }): RepeatedEstimates;
}

export type CallName = keyof AllCalls;
export type ArgumentOf<Name extends CallName> = Parameters<AllCalls[Name]>[0];
export type AnswerOf<Name extends CallName> = ReturnType<AllCalls[Name]>;
