// Quotes and fits, as core/optionscope/fitting reads them and json/fits.cpp writes them.

import type { Market, Model } from "./generated/request.js";

/** A vanilla option with a `price`, a `bid` and an `ask`, or a `volatility`. A price comes before the middle. */
export interface Quote {
  right: "call" | "put";
  strike: number;
  /** In years. */
  expiry: number;
  price?: number;
  bid?: number;
  ask?: number;
  volatility?: number;
  /** Default: "european". */
  exercise?: "european" | "american";
  /** Of its squared error. Default: 1. */
  weight?: number;
  /** Over 7, it is stale. */
  daysOld?: number;
}

type Loose<T> = {
  [Key in keyof T]?: T[Key] extends (infer Item extends object)[] | undefined ? Partial<Item>[] : T[Key];
};
type Template<Each> = Each extends { type: string } ? Pick<Each, "type"> & Loose<Each> : never;

export interface CalibrationRequest {
  market: Market;
  /** Only `type` is needed. Other fields give a start and a shape: `jumps: [{}]` adds a kind of jump. */
  model: Template<Model>;
  /** The model's fields to hold, such as "kappa". */
  fixed?: string[];
  quotes: Quote[];
  /** Whose squared errors are made least. Default: "volatility". */
  on?: "volatility" | "price";
}

/** A quote as the European option with the same implied volatility. */
export interface QuoteReading {
  /** Why fits leave it out, if they do. */
  flag?: string;
  volatility?: number;
  price: number;
}

export interface Calibration<Type extends Model["type"] = Model["type"]> {
  model: Extract<Model, { type: Type }>;
  /** One that is fixed, or that the quotes do not tell, has no standard error. */
  parameters: { name: string; value: number; standardError?: number }[];
  /** In the request's order. */
  quotes: (QuoteReading & { modelPrice?: number; modelVolatility?: number })[];
  rmsVolatilityError: number;
  rmsPriceError: number;
  largestVolatilityError: number;
  warnings: string[];
}

export interface ImpliedMarketRequest {
  quotes: Quote[];
  /** If left out: the first forward, discounted. */
  spot?: number;
  /** For quotes that do not tell it at any expiry. */
  rate: number;
  overrides?: { expiry: number; forward?: number; discount?: number }[];
}

type Origin = "parity" | "given" | "assumed";

export interface ImpliedMarket {
  /** Its curves give each expiry's forward and discount factor. */
  market: Market;
  expiries: { expiry: number; forward: number; discount: number; forwardFrom: Origin; discountFrom: Origin }[];
  /** In the request's order. */
  quotes: (QuoteReading & { bid: number; ask: number; bidVolatility?: number; askVolatility?: number })[];
  warnings: string[];
}

export interface ImpliedVolatilitiesRequest {
  market: Market;
  right: "call" | "put";
  expiry: number;
  strikes: number[] | Float64Array;
  prices: number[] | Float64Array;
}
