// The requests that several parts of the benchmark time, each with its true value and its method's own bias.

import { terms, textbook } from "../api/support.mjs";

export const heston = { type: "heston", v0: 0.04, kappa: 2, theta: 0.04, xi: 0.5, rho: -0.7 };
export const americanPut = { ...terms, right: "put", exercise: "american" };
export const weeklyAsian = { type: "asian", fixings: 52 };
export const plainPaths = { type: "monte-carlo", paths: 100_000 };

// By quadrature (see tests/cases), by QuantLib's high-precision QdFp, and by its analytic Heston engine.
export const asianValue = 5.20535;
export const putValue = 6.620529688;
const hestonValue = 8.66550649;

export const works = {
  asian: {
    name: "Asian, 100,000 plain paths, 52 fixings",
    request: textbook(weeklyAsian, plainPaths),
    value: asianValue,
    bias: 0,
  },
  tree: {
    name: "American put, 10,000-step tree",
    request: textbook(americanPut, { type: "binomial", steps: 10_000 }),
    value: putValue,
    bias: 2e-4,
  },
  heston: {
    name: "Heston, 100,000 paths, 52 steps",
    request: { ...textbook({}, { ...plainPaths, steps: 52 }), model: heston },
    value: hestonValue,
    bias: 0,
  },
  // Both sides fit a cubic on 20,000 more paths. Fifty dates and a fitted rule cost about 0.015.
  regression: {
    name: "Longstaff-Schwartz, 100,000 paths, 50 dates",
    request: textbook(americanPut, { type: "least-squares", paths: 100_000, steps: 50, fitPaths: 20_000 }),
    value: putValue,
    bias: 0.015,
  },
};
