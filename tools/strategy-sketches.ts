// The core's strategies, each with the numbers for a sketch of its profit.

import { type Core, callNow } from "../wasm/core.js";

const [spot, expiry] = [100, 1];
/** With no interest, a position that is locked in makes exactly nothing. */
const setting = { market: { spot, rate: 0 }, model: { type: "black-scholes", volatility: 0.2 } };
/** Every strike is among them, so no corner is cut. */
const spots = Array.from({ length: 29 }, (_, i) => 65 + 2.5 * i);

export function sketchedStrategies(core: Core) {
  return callNow(core, "strategies", { spot, expiry }).map((strategy) => {
    const { contract } = strategy;
    const first = Math.min(...contract.legs.map((leg) => ("expiry" in leg.contract ? leg.contract.expiry : expiry)));
    const legs = contract.legs.map((leg) =>
      "expiry" in leg.contract ? { ...leg, contract: { ...leg.contract, expiry: leg.contract.expiry - first } } : leg,
    );
    const cost = callNow(core, "price", { ...setting, contract }).price;
    const later = { ...setting, contract: { ...contract, legs }, input: "market.spot", values: spots };
    return {
      ...strategy,
      profits: callNow(core, "sweep", later).map(({ price }) => Number((price - cost).toFixed(2))),
    };
  });
}
