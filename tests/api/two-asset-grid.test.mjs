import assert from "node:assert/strict";
import { test } from "node:test";
import { load } from "../../dist/index.js";
import { assertNear, viewCalls } from "./support.mjs";

const engine = await load();
const grid = { type: "finite-difference", extrapolate: true };

const onPair = (contract, market = {}, model = {}) => ({
  market: { spot: [110, 100], rate: 0.05, ...market },
  model: { type: "black-scholes", volatility: [0.2, 0.3], correlation: 0.3, ...model },
  contract: { expiry: 1, exercise: "american", ...contract },
});
const rainbow = (right, on, strike) => ({ type: "rainbow", right, on, strike });
const callOnWorse = onPair(rainbow("call", "min", 100), { spot: [100, 100] });

function assertCovered(request, value, referenceError) {
  const { price, errorEstimate, method, warnings } = engine.price(request);
  assert.equal(method.type, "finite-difference");
  assert.deepEqual(warnings, []);
  assertNear(price, value, errorEstimate + referenceError);
}

// From a separate program: explicit differences in log(S1/S2) and log S2 with their mixed derivative, extrapolated from
// 32 and 64 nodes to a standard deviation. The same from 16 and 32 differed by at most the last number.
for (const [name, request, value, referenceError] of [
  ["call on the worse, at equal prices", callOnWorse, 5.8948, 4e-4],
  ["call on the worse", onPair(rainbow("call", "min", 95), { dividendYield: [0.02, 0] }), 11.4207, 1.4e-3],
  ["put on the worse", onPair(rainbow("put", "min", 100), { spot: [100, 100] }), 12.6355, 9e-4],
  ["put on the better", onPair(rainbow("put", "max", 115)), 8.1391, 2.5e-3],
  ["spread", onPair({ type: "spread", right: "call", strike: 5 }, { dividendYield: [0.06, 0.01] }), 12.8752, 1e-4],
]) {
  test(`auto's error covers an American ${name}`, () => assertCovered(request, value, referenceError));
}

test("Bermudan calls on the better asset agree with Andersen and Broadie's (2004) lattice", () => {
  const contract = { ...rainbow("call", "max", 100), expiry: 3, exercise: "bermudan", exerciseDates: 9 };
  for (const [spot, value] of [
    [90, 8.075],
    [100, 13.902],
  ]) {
    const market = { spot: [spot, spot], dividendYield: 0.1 };
    assertCovered(onPair(contract, market, { volatility: 0.2, correlation: 0 }), value, 3e-3);
  }
});

test("an American exchange is a call on the ratio, in its price and its Greeks", () => {
  const exchange = onPair({ type: "spread", right: "call", strike: 0 }, { dividendYield: [0.08, 0.02] });
  const volatility = Math.sqrt(0.2 ** 2 + 0.3 ** 2 - 2 * 0.3 * 0.2 * 0.3);
  // Counted in the second asset, whose yield is then the rate (Bjerksund and Stensland 1993).
  const single = engine.price({
    market: { spot: 110, rate: 0.02, dividendYield: 0.08 },
    model: { type: "black-scholes", volatility },
    contract: { type: "vanilla", right: "call", strike: 100, expiry: 1, exercise: "american" },
    greeks: true,
  });
  const { price, errorEstimate, greeks } = engine.price({ ...exchange, greeks: true });
  assertNear(price, single.price, errorEstimate);
  assertNear(greeks.delta[0], single.greeks.delta, 2e-4);
  assertNear(greeks.gamma[0], single.greeks.gamma, 1e-4);
  assertNear(greeks.theta, single.greeks.theta, 0.02);
  assertNear(greeks.vega[0], (single.greeks.vega * (0.2 - 0.3 * 0.3)) / volatility, 0.05);
  assertNear(greeks.rho, 0, 0.02);
});

test("a European rainbow's price and Greeks are those of Stulz's formula", () => {
  const request = { ...onPair({ ...rainbow("call", "min", 95), exercise: "european" }), greeks: true };
  const [found, exact] = [grid, { type: "formula" }].map((method) => engine.price({ ...request, method }));
  assertNear(found.price, exact.price, 2e-4);
  for (const [name, values] of Object.entries(exact.greeks)) {
    for (const [i, value] of [values].flat().entries())
      assertNear([found.greeks[name]].flat()[i], value, 2e-3 * Math.abs(value) + 1e-5, name);
  }
});

test("exercise today gives the payoff and its slopes, and no gamma where it bends", () => {
  const deep = engine.price({ ...onPair({ type: "basket", right: "put", strike: 200, weights: 0.5 }), greeks: true });
  assertNear(deep.price, 95, 1e-9);
  for (const delta of deep.greeks.delta) assertNear(delta, -0.5, 1e-9);
  assert.deepEqual(deep.greeks.gamma, [0, 0]);

  const onRidge = engine.price({ ...onPair(rainbow("call", "min", 50), { spot: [100, 100] }), greeks: true });
  assertNear(onRidge.price, 50, 1e-9);
  assert.equal(onRidge.greeks.gamma, undefined);
  assert.match(onRidge.warnings.join(), /Gamma is left out/);
});

test("the error allows for a spot that coarse grids put just inside the exercise region", () => {
  const market = { spot: [100, 100], rate: 0.029476, dividendYield: [0, 0.0971] };
  const request = onPair(rainbow("call", "min", 88.74), market, {
    volatility: [0.10398, 0.5351],
    correlation: 0.72827,
  });
  const fine = engine.price({ ...request, method: { type: "finite-difference", spaceSteps: 512, timeSteps: 256 } });
  assert.ok(fine.price > 100 - 88.74 + 1e-3);
  const { price, errorEstimate } = engine.price({ ...request, method: { type: "auto", tolerance: 0.1 } });
  assertNear(price, fine.price, errorEstimate);
});

test("the grid says what it cannot take, and auto then turns to the tree", () => {
  const locked = onPair(rainbow("put", "min", 100), {}, { correlation: 1 });
  assert.throws(() => engine.price({ ...locked, method: grid }), { code: "unsupported", message: /randomness/ });
  assert.equal(engine.price({ ...locked, method: { type: "auto", tolerance: 0.1 } }).method.type, "two-asset-tree");
  const using = (settings) => () => engine.price({ ...callOnWorse, method: { ...grid, ...settings } });
  assert.throws(using({ scheme: "explicit" }), { field: "method.scheme" });
  assert.throws(using({ spaceSteps: 1000 }), { code: "limit", field: "method.spaceSteps" });
});

test("the workings show that a call on the worse is exercised only at equal prices", async () => {
  const { plot } = (await viewCalls())("workings", callOnWorse);
  const { x, y } = plot.series.find(({ name }) => name === "Exercised");
  assert.ok(x.length > 3);
  for (const [i, first] of x.entries()) assertNear(y[i] / first, 1, 1e-5);
});
