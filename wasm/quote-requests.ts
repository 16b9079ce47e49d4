// The requests of the calls that take quotes.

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

export interface ImpliedMarketRequest {
  quotes: Quote[];
  /** If left out: the first forward, discounted. */
  spot?: number;
  /** For quotes that do not tell it at any expiry. */
  rate: number;
  overrides?: { expiry: number; forward?: number; discount?: number }[];
}

export interface ImpliedVolatilitiesRequest {
  market: Market;
  right: "call" | "put";
  expiry: number;
  strikes: number[] | Float64Array;
  prices: number[] | Float64Array;
}
