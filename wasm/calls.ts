import type { Catalog } from "./catalog.js";
import type { Frozen } from "./frozen.js";
import type { Answers, Greeks, ImpliedQuote } from "./generated/answers.js";
import type { Contract, Market, Model, Request } from "./generated/request.js";
import type { CalibrationRequest, ImpliedMarketRequest, ImpliedVolatilitiesRequest } from "./quote-requests.js";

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

export interface SolveRequest extends Request {
  /** The path of the number to solve for, such as "model.volatility". */
  input: string;
  target: number;
  /** What is to meet the target. By default the price. */
  of?: "price" | keyof Greeks;
  /** Whose Greek it is, counted from 0. By default the input's asset, or the first. */
  asset?: number;
}

export interface SensitivitiesRequest extends Request {
  /** Paths such as "model.kappa". By default every number of the market, the model and the contract. */
  inputs?: string[];
}

export interface HistoryRequest {
  prices: number[] | Float64Array;
  /** By default 252, for trading days. */
  periodsPerYear?: number;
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
   * "paid" is the sum of a term sheet's payments, interest aside.
   */
  of?: "underlying" | "price" | "payoff" | "profit" | "returns" | "jumps" | "paid";
  /** For "price" and "returns", counted from 0. */
  asset?: number;
  /** The assets' real-world expected return, dividends included. If left out: risk-neutral. */
  drift?: number;
  /**
   * For "profit" and "payoff": the date on which the position is valued, in years, no later than its first expiry.
   * Interest is then left aside. If left out: the position is held to its last expiry.
   */
  horizon?: number;
  /** Added to the volatility at which the legs are valued at the horizon. */
  volatilityShift?: number;
}

export interface ProfitRequest extends Request {
  /** In years, no later than the first expiry, which is the default. */
  at?: number;
  /** The underlying's prices on that date. By default enough of them to draw. */
  spots?: number[] | Float64Array;
  /** Without `spots`, a window to draw in full detail. */
  from?: number;
  to?: number;
  /** Added to the volatility at which the legs are valued on that date. */
  volatilityShift?: number;
  /** The expected return for `probability`, dividends included. If left out: risk-neutral. */
  drift?: number;
}

export interface ProfitTableRequest extends Request, Pick<ProfitRequest, "spots" | "volatilityShift"> {
  /** In increasing order, up to the first expiry. */
  times?: number[] | Float64Array;
  /** Without `spots`, the number of round prices. By default 21. */
  rows?: number;
  /** Without `times`, the most dates from today to the first expiry. By default 8. */
  columns?: number;
}

/** Tells the compiler which model a request names. */
export type OfModel<Type> = { readonly model: { readonly type: Type } };

export interface Chain extends Omit<Answers["chain"], "prices"> {
  prices: Float64Array;
}

export interface Calibration<Type extends Model["type"] = Model["type"]> extends Omit<Answers["calibrate"], "model"> {
  model: Extract<Model, { type: Type }>;
}

/** What `impliedMarket` and `calibrate` both say of a quote. */
export type QuoteReading = Pick<ImpliedQuote, "flag" | "volatility" | "price">;

/** The public calls. */
export interface Engine {
  price(request: Frozen<Request>): Answers["price"];
  /** The Black-Scholes volatility at which a vanilla option has this price. */
  impliedVolatility(request: Frozen<ImpliedVolatilityRequest>): Answers["impliedVolatility"];
  /** The same for European options with one expiry. */
  impliedVolatilities(request: Frozen<ImpliedVolatilitiesRequest>): Float64Array;
  /** Forwards and discount factors from put-call parity, and each quote's implied volatilities on them. */
  impliedMarket(request: Frozen<ImpliedMarketRequest>): Answers["impliedMarket"];
  /** The model that fits the quotes best. */
  calibrate<Type extends Model["type"] = Model["type"]>(
    request: Frozen<CalibrationRequest> & OfModel<Type>,
  ): Calibration<Type>;
  /** The historical volatility, the returns and a GARCH model, from closing prices, oldest first. */
  fitHistory(request: Frozen<HistoryRequest>): Answers["fitHistory"];
  /** Every method, with whether it applies and, if not, why. */
  methodsFor(request: Frozen<Request>): Answers["methodsFor"];
  /** Every contract, model and method, with each field's label, unit, range, default and help. */
  catalog(): Catalog;
  /** One result for each value of one input. */
  sweep(request: Frozen<SweepRequest>): Answers["sweep"];
  /** Every value of one input at which the price, or a Greek, meets a target. */
  solve(request: Frozen<SolveRequest>): Answers["solve"];
  /** The price's slope to each input. */
  sensitivities(request: Frozen<SensitivitiesRequest>): Answers["sensitivities"];
  /** European vanillas at many strikes, which share the work. */
  chain(request: Frozen<ChainRequest>): Chain;
  /** The distribution of a quantity, with the contract held to expiry. */
  distribution(request: Frozen<DistributionRequest>): Answers["distribution"];
  /** What a position makes or loses on a date, against the underlying's price. */
  profit(request: Frozen<ProfitRequest>): Answers["profit"];
  /** The same by date and price. */
  profitTable(request: Frozen<ProfitTableRequest>): Answers["profitTable"];
  /** The usual option strategies as portfolios, with strikes around the spot. */
  strategies(request: { spot: number; expiry: number }): Answers["strategies"];
}

export const publicCalls = [
  "price",
  "impliedVolatility",
  "impliedVolatilities",
  "impliedMarket",
  "calibrate",
  "fitHistory",
  "methodsFor",
  "catalog",
  "sweep",
  "solve",
  "sensitivities",
  "chain",
  "distribution",
  "profit",
  "profitTable",
  "strategies",
] as const satisfies (keyof Engine)[];

/** These also serve the page's views. They are not public, and change with the page. */
export interface AllCalls extends Engine {
  inputs(request: Request): Answers["inputs"];
  sweptInputs(request: SweepRequest): Answers["sweptInputs"];
  valueCurves(
    request: Request & { input?: string; greek?: keyof Greeks; from?: number; to?: number },
  ): Answers["valueCurves"];
  attribution(request: Request & { at?: number; spot?: number; volatilityShift?: number }): Answers["attribution"];
  paths(request: Request & { asset?: number; variable?: string }): Answers["paths"];
  expectedFlows(request: Request): Answers["expectedFlows"];
  smile(request: Request & { asset?: number }): Answers["smile"];
  localPlot(request: Request & { density?: boolean }): Answers["localPlot"];
  matchedModel(request: Request & { to: Model; slack?: number }): Answers["matchedModel"];
  workings(
    request: Request & { page?: string; leg?: string; date?: string; node?: string; path?: string; drift?: number },
  ): Answers["workings"];
  treeOutcomes(request: Request & { draws?: boolean }): Answers["treeOutcomes"];
  uniforms(request: Request & { dimension?: number }): Answers["uniforms"];
  hedging(request: Request & { rebalances?: number }): Answers["hedging"];
  repeatedEstimates(request: Request & { runs?: number }): Answers["repeatedEstimates"];
}

export type CallName = keyof AllCalls;
export type ArgumentOf<Name extends CallName> = Parameters<AllCalls[Name]>[0];
export type AnswerOf<Name extends CallName> = ReturnType<AllCalls[Name]>;
