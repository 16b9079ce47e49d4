// Volatility and GARCH from a history of prices.

import assert from "node:assert/strict";
import { test } from "node:test";
import { load } from "../../dist/index.js";
import { assertNear, textbook } from "./support.mjs";

const engine = await load();

/** Prices from the GARCH recursion, on Park and Miller's uniforms and Box and Muller's normals. */
function simulated({ omega, alpha, beta, lambda }, count, seed) {
  let state = seed;
  const uniform = () => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647;
  };
  let variance = omega / (1 - alpha * (1 + lambda ** 2) - beta);
  const prices = [100];
  while (prices.length <= count) {
    const z = Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
    prices.push(prices.at(-1) * Math.exp(Math.sqrt(variance) * z));
    variance = omega + variance * (alpha * (z - lambda) ** 2 + beta);
  }
  return prices;
}

function likelihoodOf({ omega, alpha, beta, lambda }, prices) {
  const logs = prices.slice(1).map((price, i) => Math.log(price / prices[i]));
  const meanOf = (values) => values.reduce((sum, value) => sum + value) / values.length;
  const mean = meanOf(logs);
  let variance = meanOf(logs.map((value) => (value - mean) ** 2));
  let sum = 0;
  for (const value of logs) {
    const z = (value - mean) / Math.sqrt(variance);
    sum -= (Math.log(2 * Math.PI * variance) + z ** 2) / 2;
    variance = omega + variance * (alpha * (z - lambda) ** 2 + beta);
  }
  return { sum, next: variance };
}

test("the historical volatility is that of Hull's 21 closes", () => {
  // Options, Futures, and Other Derivatives, Computation of volatility: 19.3%, with a standard error of 3.1%.
  const prices = [
    20, 20.1, 19.9, 20, 20.5, 20.25, 20.9, 20.9, 20.9, 20.75, 20.75, 21, 21.1, 20.9, 20.9, 21.25, 21.4, 21.4, 21.25,
    21.75, 22,
  ];
  const { count, volatility, volatilityStandardError, resampling, garch } = engine.fitHistory({ prices });
  assertNear(volatility, 0.193, 5e-4);
  assertNear(volatilityStandardError, 0.031, 5e-4);
  assertNear(resampling.returns[0], 0.005, 1e-15);
  assert.deepEqual([count, resampling.periodsPerYear, garch], [20, 252, undefined]);
});

for (const truth of [
  { omega: 4e-6, alpha: 0.08, beta: 0.86, lambda: 0.6 },
  { omega: 4e-5, alpha: 0.25, beta: 0.5, lambda: 0 },
]) {
  test(`GARCH with a memory of ${truth.beta} is found again, at the peak of the likelihood`, () => {
    for (const seed of [1, 2, 3]) {
      const prices = simulated(truth, 5000, seed);
      const { garch, warnings } = engine.fitHistory({ prices });
      const { sum, next } = likelihoodOf(garch.model, prices);
      assertNear(garch.logLikelihood, sum, 1e-6);
      assertNear(garch.model.h0, next, 1e-12);
      // Twice the gain on the truth is chi-square with four degrees of freedom, whose 99.9% point is 18.5.
      assertNear(2 * (sum - likelihoodOf(truth, prices).sum), 9.25, 9.25);
      for (const name of Object.keys(truth)) {
        for (const factor of [0.995, 1.005])
          assert.ok(
            likelihoodOf({ ...garch.model, [name]: factor * garch.model[name] }, prices).sum < sum + 1e-5,
            name,
          );
      }
      assert.deepEqual(warnings, []);
      const method = { type: "monte-carlo", paths: 256 };
      assert.ok(engine.price({ ...textbook({}, method), model: garch.model }).price > 0);
    }
  });
}

test("a history with a constant volatility, or a split, is warned of", () => {
  const prices = simulated({ omega: 1e-4, alpha: 0, beta: 0, lambda: 0 }, 1000, 1);
  assert.deepEqual(engine.fitHistory({ prices }).warningCodes, ["parameter-undetermined"]);
  const split = prices.map((price, i) => (i < 500 ? price : price / 2));
  assert.equal(engine.fitHistory({ prices: split }).warningCodes[0], "unusual-size");
  assert.equal(engine.fitHistory({ prices: Array(200).fill(5) }).volatility, 0);
});

test("a bad history names its field", () => {
  for (const [field, prices] of [
    ["prices", [1, 2]],
    ["prices.1", [1, 0, 2]],
    ["prices.2", [1, 2, 1e9]],
  ])
    assert.throws(() => engine.fitHistory({ prices }), { field });
});
