// The errors of Greeks in the analyses, against Black-Scholes' gamma as it is written out here.

import assert from "node:assert/strict";
import { test } from "node:test";
import { assertNear, terms, textbook, viewCalls } from "./support.mjs";

const call = await viewCalls();

function gammaAt(spot, expiry) {
  const deviation = 0.2 * Math.sqrt(expiry);
  const d1 = (Math.log(spot / 100) + 0.05 * expiry) / deviation;
  return Math.exp(-0.03 * expiry - (d1 * d1) / 2) / (Math.sqrt(2 * Math.PI) * spot * deviation);
}

for (const [method, share] of [
  [{ type: "finite-difference" }, 0.02],
  [{ type: "binomial", steps: 60 }, 0.1],
  [{ type: "monte-carlo" }, 0.5],
]) {
  test(`the errors of a gamma curve by ${method.type} cover nearly all of it, and are of use`, () => {
    const { x, curves } = call("valueCurves", { ...textbook({}, method), greek: "gamma" });
    const [{ expiry, y, errors }] = curves;
    const covered = x.filter((spot, i) => Math.abs(y[i] - gammaAt(spot, expiry)) <= errors[i]);
    assert.ok(covered.length >= 0.9 * x.length, `${covered.length} of ${x.length}`);
    assert.ok(Math.max(...errors) < share * gammaAt(100, expiry));
  });
}

test("a formula's curve and a price's have no errors", () => {
  assert.equal(call("valueCurves", { ...textbook(), greek: "gamma" }).curves[0].errors, undefined);
  assert.equal(call("valueCurves", textbook({}, { type: "binomial", steps: 20 })).curves[0].errors, undefined);
});

// No path comes near this barrier, but watching it on dates takes the formula away.
const watched = { ...textbook(), contract: { type: "barrier", ...terms, knock: "out", lower: 1, monitoring: 4 } };

test("a solution for auto's Greek has an error that covers the true one", () => {
  const { values, errors } = call("solve", { ...watched, input: "market.spot", of: "gamma", target: gammaAt(120, 1) });
  assert.ok(errors.at(-1) > 0 && errors.at(-1) < 0.2);
  assertNear(values.at(-1), 120, errors.at(-1));
});

test("a position's Greeks come with their errors", () => {
  const { greeks, greekErrorEstimates } = call("profit", { ...watched, at: 0, spots: [100], greeks: true });
  assertNear(greeks.gamma, gammaAt(100, 1), greekErrorEstimates.gamma);
  assert.ok(greekErrorEstimates.gamma < 0.005 * greeks.gamma);
});
