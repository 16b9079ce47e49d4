// Compiled, never run, by engine.test.mjs.

import { createPool, load, type Request } from "optionscope";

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

// @ts-expect-error: a tree has no paths
engine.price({ ...request, method: { type: "binomial", paths: 10 } });
// @ts-expect-error: the right is required
engine.price({ ...request, contract: { type: "vanilla", strike: 100, expiry: 1 } });
