// The shapes that core/optionscope/json/answers.cpp writes.

import type { Unit } from "./catalog.js";
import type { Method } from "./generated/request.js";

/** Meaningless input; a method that cannot price this; or meaningful but too large. */
export type ErrorCode = "invalid" | "unsupported" | "limit";

/** A Greek with no finite value is left out, and a warning says why. */
export interface Greeks {
  delta?: number;
  gamma?: number;
  /** Per 1.00 of volatility. */
  vega?: number;
  /** Per year of passing time. */
  theta?: number;
  /** Per 1.00 of the interest rate. */
  rho?: number;
}

export interface Result {
  price: number;
  /** The method and all the settings used, so that the request can be repeated. */
  method: Method;
  /** From every simulation. */
  standardError?: number;
  /** The distance from the true value that is not expected to be exceeded, bias included. Always there from auto. */
  errorEstimate?: number;
  greeks?: Greeks;
  greekStandardErrors?: Greeks;
  warnings: string[];
}

export interface MethodVerdict {
  type: Method["type"];
  label: string;
  applies: boolean;
  reason?: string;
  code?: ErrorCode;
}

/** A price at which the payoff bends or jumps. */
export interface Level {
  label: string;
  price: number;
}

export interface Density {
  label: string;
  mean: number;
  standardDeviation: number;
  quantiles: { probability: number; value: number }[];
  /** Straight lines through (x, density) draw it. Empty if the quantity is certain. */
  x: number[];
  density: number[];
  /** The part of the density in which the contract pays. Empty in a comparison. */
  paying: number[];
  /** The size of the sample behind a histogram; 0 for an exact density. */
  paths: number;
}

export interface Distribution {
  /** What the contract settles on: the final price, or its average. */
  subject: Density;
  comparisons: Density[];
  levels: Level[];
  payingProbability: number;
}

export interface Input {
  path: string;
  label: string;
  unit: Unit;
  value: number;
}

export interface ValueCurves {
  input: Input;
  inputs: Input[];
  method: Method;
  x: number[];
  curves: { expiry: number; y: (number | null)[] }[];
  levels: Level[];
  payoff: number[];
  breakEven: number[];
}

export interface PathPicture {
  times: number[];
  paths: { prices: number[]; statistic?: number; presentValue: number }[];
  fan: { probability: number; prices: number[] }[];
  dates: number[];
  levels: Level[];
  statisticName: string;
}
