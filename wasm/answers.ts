// The shapes that core/optionscope/json/answers.cpp writes.

import type { Unit } from "./catalog.js";
import type { Method, MonteCarloMethod, PortfolioContract } from "./generated/request.js";

/** Meaningless input; a method that cannot price this; or meaningful but too large. */
export type ErrorCode = "invalid" | "unsupported" | "limit";

/** A Greek with no finite value is left out, and a warning says why. With several assets, the first three are lists. */
export interface Greeks {
  delta?: number | number[];
  gamma?: number | number[];
  /** Per 1.00 of volatility. */
  vega?: number | number[];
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
  /** Two simulated estimates, biased low and high: from `upperBound` and the random tree. */
  bounds?: { lower: number; upper: number; lowerStandardError: number; upperStandardError: number };
  /** The price on the paths that an exercise rule was fitted to, which is biased high. */
  inSamplePrice?: number;
  /** How much of each control variate was subtracted. A control on several assets or legs has one for each. */
  controlCoefficients?: number[];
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
  /** Left out if it is infinite. */
  standardDeviation?: number;
  quantiles: { probability: number; value: number }[];
  /** Straight lines through (x, density) draw it. With the atoms, it has a total of 1. */
  x: number[];
  density: number[];
  /** Single values with a probability of their own, such as a payoff of zero. */
  atoms: { value: number; probability: number }[];
  /** The part of the density in which the contract pays. Empty in a comparison. */
  paying: number[];
  /** The part in which its holder pays. It may be empty if there is none. */
  owing: number[];
  /** The size of the sample behind a histogram; 0 for an exact density. */
  paths: number;
}

export interface Distribution {
  warnings: string[];
  subject: Density;
  comparisons: Density[];
  levels: Level[];
  /** Of a payoff, or a profit, above zero. */
  payingProbability?: number;
  /** Of one below zero. */
  owingProbability?: number;
  /** The name of what the contract settles on; empty if that is the final price. */
  statisticName: string;
  /** For a profit: today's price, with interest to expiry. */
  cost?: number;
  /** For a profit. Losses are positive. */
  risks: { confidence: number; valueAtRisk: number; expectedShortfall: number }[];
  /** For returns: with the sample's quantiles, and a normal's, at each of the normal scores. */
  shape?: { skewness: number; kurtosis: number; scores: number[]; observed: number[]; normal: number[] };
  /** Of whichever of these numbers come from a sample. Those without one are exact. */
  standardErrors?: {
    mean?: number;
    standardDeviation?: number;
    quantiles: number[];
    payingProbability?: number;
    risks: Distribution["risks"];
    skewness?: number;
    kurtosis?: number;
  };
  /** The number of dates on which a simulated holder could exercise before expiry. */
  exerciseDates: number;
}

export interface Strategy {
  name: string;
  label: string;
  contract: PortfolioContract;
}

export interface UniformScatter {
  x: number[];
  y: number[];
  sampling: NonNullable<MonteCarloMethod["sampling"]>;
  dimensions: number;
  /** Where this is less than `dimensions`, the points are those of a simulation with enough steps to have the two. */
  pricedDimensions: number;
  /** In the whole simulation, antithetic twins included. */
  points: number;
  /** The separate sets that they form. */
  replicates: number;
}

export interface Hedging {
  /** Unhedged, delta-hedged and delta-gamma-hedged. */
  profits: Density[];
  premium: number;
  payoffs: number[];
  accounts: number[];
}

export interface RepeatedEstimates {
  estimates: Density;
  typicalStandardError: number;
  exact?: number;
  coverage: number;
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
  paths: {
    prices: number[];
    statistic?: number;
    presentValue: number;
    touchedAt?: number;
    exercisedAt?: number;
    jumpsAt: number[];
    withoutJumps: number[];
    states: number[];
  }[];
  fan: { probability: number; prices: number[] }[];
  dates: number[];
  levels: Level[];
  statisticName: string;
  stateName: string;
  /** Otherwise every path is held to expiry. */
  followsRule: boolean;
}

export interface Chain {
  prices: Float64Array;
  /** The largest of their errors. */
  errorEstimate: number;
  warnings: string[];
}

export interface Smile {
  strikes: number[];
  expiries: number[];
  /** By expiry, then strike. */
  volatilities: (number | null)[][];
  spot: number;
  expiry: number;
  paths: number;
}
