// Compiled, never run, by engine.test.mjs.

import { createPool, load, prepareQuotes, type Request, readQuotes } from "optionscope";
import "optionscope/element";

const request: Request = {
  market: { spot: 100, rate: 0.05 },
  model: { type: "black-scholes", volatility: 0.2 },
  contract: { type: "asian", right: "put", strike: 100, expiry: 1, fixings: 12 },
};
const engine = await load();
export const now: number = engine.price(request).price;
export const later: number = (await createPool().price(request, { signal: AbortSignal.timeout(1000) })).price;

export const fitted: Request["model"] = engine.calibrate({
  market: request.market,
  model: { type: "heston", jumps: [{}] },
  quotes: [{ right: "put", strike: 90, expiry: 1, volatility: 0.2 }],
}).model;

const constant = {
  market: { spot: [100, 90], rate: { until: [1], values: [0.05] }, dividends: [{ time: 0.5, amount: 1 }] },
  model: {
    type: "black-scholes",
    volatility: [0.2, 0.3],
    correlation: [
      [1, 0],
      [0, 1],
    ],
  },
  contract: { type: "basket", right: "put", strike: 100, expiry: 1, weights: [0.5, 0.5] },
  method: { type: "monte-carlo", controls: ["geometric"] },
} as const;
engine.price(constant);
engine.sweep({ ...constant, input: "contract.strike", values: [90, 100] as const });
engine.sweep({ ...constant, input: "contract.strike", values: new Float64Array(2) });
await createPool().distribution(constant);
prepareQuotes(readQuotes("", { columns: ["strike", "bid"] } as const), { exercise: "american" });
// A request's own lists can still be changed.
request.market.dividends?.push({ time: 0.5, amount: 1 });

const cev = {
  market: constant.market,
  model: { type: "cev" },
  quotes: [{ right: "put", strike: 90, expiry: 1, price: 2 }],
} as const;
export const alphas: number[] = [engine.calibrate(cev).model.alpha, (await createPool().calibrate(cev)).model.alpha];

const element = document.createElement("option-scope");
element.request = constant;
element.addEventListener("result", ({ detail }) => detail.price.toFixed(2));
element.addEventListener("click", ({ clientX }) => clientX);
export const shown: [Request, number | undefined] = [element.request, element.result?.price];

// @ts-expect-error: only the element sets its result
element.result = null;
// @ts-expect-error: CEV has no kappa
engine.calibrate({ ...cev, model: { type: "cev", kappa: 1 } });
// @ts-expect-error: a tree has no paths
engine.price({ ...request, method: { type: "binomial", paths: 10 } });
// @ts-expect-error: the right is required
engine.price({ ...request, contract: { type: "vanilla", strike: 100, expiry: 1 } });
