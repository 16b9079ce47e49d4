import { test } from "node:test";
import { load } from "../../dist/index.js";
import { assertNear, exampleOf, viewCalls } from "./support.mjs";

const engine = await load();
const call = await viewCalls();

const atTheForward = {
  market: { spot: 100, rate: 0.05 },
  model: { type: "black-scholes", volatility: 0.25 },
  contract: { type: "vanilla", right: "call", strike: 100 * Math.exp(0.05), expiry: 1 },
};
// 100 × (2 N(0.125) − 1)
const blackScholesPrice = 9.94764;

for (const entry of engine.catalog().models) {
  test(`${entry.type}, once matched, gives an option at the money its price under Black-Scholes`, () => {
    const { model } = call("matchedModel", { ...atTheForward, to: exampleOf(entry), slack: 0 });
    const { price, errorEstimate } = engine.price({ ...atTheForward, model, method: { type: "auto", tolerance: 0.1 } });
    assertNear(price, blackScholesPrice, errorEstimate + 0.005 * blackScholesPrice);
  });
}
