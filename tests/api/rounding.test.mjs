import assert from "node:assert/strict";
import { test } from "node:test";
import { assertNear, textbook, viewCalls } from "./support.mjs";

const call = await viewCalls();
const priced = (request) => call("price", { ...request, greeks: true });
const leg = (quantity, contract) => ({ quantity, contract: { type: "vanilla", expiry: 1, ...contract } });

test("a payoff in proportion to the spot has no gamma, in the result or along a curve", () => {
  const contract = { type: "custom", payoff: "max(maximum - average, 0)", expiry: 1 };
  const request = { ...textbook(), contract, method: { type: "monte-carlo", paths: 512, steps: 8 } };
  const { price, greeks, greekStandardErrors } = priced(request);
  assert.deepEqual([greeks.gamma, greekStandardErrors.gamma], [0, 0]);
  assertNear(greeks.delta, price / 100, 1e-9);
  const { curves } = call("valueCurves", { ...request, greek: "gamma" });
  assert.deepEqual([...new Set(curves.flatMap(({ y }) => y))], [0]);
});

test("a forward at the money has no value, gamma or vega by any exact method", () => {
  const market = { spot: 100, rate: 0.03, dividendYield: 0.03 };
  const forward = { type: "forward", strike: 100, expiry: 1 };
  const synthetic = {
    type: "portfolio",
    legs: [leg(1, { right: "call", strike: 100 }), leg(-1, { right: "put", strike: 100 })],
  };
  for (const contract of [forward, synthetic]) {
    for (const type of ["formula", "fourier", "binomial", "finite-difference"]) {
      const { price, greeks } = priced({ ...textbook(), market, contract, method: { type } });
      assert.deepEqual([price, greeks.gamma, greeks.vega], [0, 0, 0], `${contract.type} by ${type}`);
      assertNear(greeks.delta, Math.exp(-0.03), 1e-3);
    }
  }
});

test("a price that is all rounding has no Greeks", () => {
  const heston = { type: "heston", v0: 0.04, kappa: 2, theta: 0.04, xi: 0.5, rho: -0.7 };
  for (const request of [
    textbook({ type: "barrier", upper: 100.001 }),
    { ...textbook({ strike: 900 }), model: heston },
  ])
    assert.deepEqual(priced(request).greeks, { delta: 0, gamma: 0, vega: 0, theta: 0, rho: 0 });
});

test("a gamma that is truly small is kept", () => {
  const gammaAt = (strike, spot = 100) => {
    const d1 = (Math.log(spot / strike) + 0.05) / 0.2;
    return Math.exp(-0.03 - (d1 * d1) / 2) / (Math.sqrt(2 * Math.PI) * spot * 0.2);
  };
  for (const strike of [20, 600]) assertNear(priced(textbook({ strike })).greeks.gamma / gammaAt(strike), 1, 1e-9);
  // So far out a tree has only the order of size, near 1e-11.
  const byTree = priced(textbook({ strike: 380 }, { type: "binomial", steps: 1000 })).greeks.gamma;
  assertNear(Math.log(byTree / gammaAt(380)), 0, Math.LN2);
  const inSmallMoney = textbook({ strike: 1e14 }, { type: "finite-difference" });
  inSmallMoney.market.spot = 1e14;
  assertNear(priced(inSmallMoney).greeks.gamma / gammaAt(1e14, 1e14), 1, 1e-2);
});
