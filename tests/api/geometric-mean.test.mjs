// Benninga, Steinmetz and Stroughair (1993), section 4, on the tree of all paths.

import assert from "node:assert/strict";
import test from "node:test";
import { assertNear, viewCalls } from "./support.mjs";

const call = await viewCalls();
const expiry = 5 / 12;
const requestFor = (contract, method) => ({
  market: { spot: 50, rate: 0.1 },
  model: { type: "black-scholes", volatility: 0.4 },
  contract: { expiry, ...contract },
  method: { type: "binary-tree", acceleration: "geometric-mean", ...method },
});
const averageStrikePut = { type: "asian", style: "strike", right: "put" };

/** The paper's option on the average less the final price, by plain recursion. */
function byRecursion(steps) {
  const up = Math.exp(0.4 * Math.sqrt(expiry / steps));
  const growth = Math.exp((0.1 * expiry) / steps);
  const chance = (growth - 1 / up) / (up - 1 / up);
  const value = (price, sum, left) =>
    left === 0
      ? Math.max((sum + price) / (steps + 1) - price, 0)
      : (chance * value(price * up, sum + price, left - 1) + (1 - chance) * value(price / up, sum + price, left - 1)) /
        growth;
  return value(50, 0, steps);
}

test("the geometric mean joins the paper's printed tree of 14 steps with the next", () => {
  const printed = 2.42334;
  assertNear(byRecursion(14), printed, 5e-6);
  assertNear(call("price", requestFor(averageStrikePut, { steps: 14, acceleration: undefined })).price, printed, 5e-6);
  const request = requestFor(averageStrikePut, { steps: 14 });
  const mean = Math.sqrt(byRecursion(14) * byRecursion(15));
  assertNear(call("price", request).price, mean, 1e-12);
  const { lines, plot } = call("workings", request);
  for (const [i, value] of [byRecursion(14), byRecursion(15), mean].entries()) assertNear(lines[i].value, value, 1e-12);
  assertNear(plot.series[0].y[2], byRecursion(3), 1e-12);
});

test("it takes nine tenths off the error of the paper's call", () => {
  const option = { type: "vanilla", right: "call", strike: 50 };
  const miss = (acceleration) =>
    Math.abs(call("price", requestFor(option, { steps: 14, acceleration })).price - 6.1165);
  assert.ok(miss("geometric-mean") < miss("none") / 10);
});

test("it refuses fixed factors, and a next tree that is too large", () => {
  const refusal = (method) => () => call("price", requestFor(averageStrikePut, method));
  assert.throws(refusal({ tree: "custom", up: 1.1, down: 0.9, steps: 3 }), { field: "method.acceleration" });
  assert.throws(refusal({ steps: 30 }), /at most 29 steps/);
});
