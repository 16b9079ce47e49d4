// Beyond the reference prices of tests/cases: the edges of each formula, its Greeks and its workings.

import assert from "node:assert/strict";
import test from "node:test";
import { assertNear, viewCalls } from "./support.mjs";

const call = await viewCalls();
const methods = ["barone-adesi-whaley", "bjerksund-stensland"];
const usual = { right: "put", spot: 100, strike: 100, rate: 0.05, yield: 0, volatility: 0.2, expiry: 1 };

function requestFor(type, changes = {}) {
  const { spot, rate, yield: dividendYield, volatility, ...terms } = { ...usual, ...changes };
  return {
    market: { spot, rate, dividendYield },
    model: { type: "black-scholes", volatility },
    contract: { type: "vanilla", exercise: "american", ...terms },
    method: { type },
  };
}
const priced = (type, changes) => call("price", { ...requestFor(type, changes), greeks: true });

for (const type of methods) {
  test(`${type} stays near a tree at negative and zero rates, and refuses two boundaries`, () => {
    for (const changes of [
      { right: "call", rate: -0.03 },
      { right: "call", rate: -0.01, volatility: 0.3 },
      { right: "call", rate: -0.02, yield: 0.02 },
      { rate: 0, yield: -0.03 },
    ]) {
      const [own, tree] = [priced(type, changes), priced("binomial", changes)];
      const european = priced("formula", { ...changes, exercise: "european" }).price;
      assert.ok(own.price > european);
      assertNear(own.price, tree.price, 0.02 * tree.price);
      assertNear(own.greeks.rho, tree.greeks.rho, 0.1 * Math.abs(tree.greeks.rho));
    }
    assert.throws(() => priced(type, { rate: -0.01, yield: -0.03 }), /two exercise boundaries/);
    assert.throws(() => priced(type, { exercise: "european" }), /for American vanillas/);
  });

  test(`${type} is exact where no boundary is needed`, () => {
    for (const changes of [{ rate: 0 }, { rate: -0.02 }, { right: "call" }]) {
      const { price, warningCodes, errorEstimate } = priced(type, changes);
      assertNear(price, priced("formula", { ...changes, exercise: "european" }).price, 1e-12);
      assert.deepEqual([warningCodes, errorEstimate], [["approximation"], undefined]);
    }
    assert.equal(priced(type, { spot: 90, expiry: 0 }).price, 10);
    // With no volatility, 100 exp(−0.04t) − 100 exp(−0.08t) peaks at 25.
    assertNear(priced(type, { right: "call", rate: 0.08, yield: 0.04, volatility: 0, expiry: 30 }).price, 25, 1e-9);
  });

  test(`${type} has Greeks that are its price's slopes, right up to the critical price`, () => {
    const { greeks } = priced(type);
    const slope = (name, step) =>
      (priced(type, { [name]: usual[name] + step }).price - priced(type, { [name]: usual[name] - step }).price) /
      (2 * step);
    assertNear(greeks.delta, slope("spot", 0.01), 1e-6);
    assertNear(greeks.vega, slope("volatility", 1e-5), 1e-4);
    assertNear(greeks.rho, slope("rate", 1e-5), 1e-4);
    assertNear(greeks.theta, -slope("expiry", 1e-5), 1e-5);

    let [exercised, held] = [50, 100];
    while (held - exercised > 1e-4) {
      const spot = (exercised + held) / 2;
      if (priced(type, { spot }).greeks.gamma === 0) exercised = spot;
      else held = spot;
    }
    assert.deepEqual(priced(type, { spot: exercised }).greeks, { delta: -1, gamma: 0, vega: 0, theta: 0, rho: 0 });
    assertNear(priced(type, { spot: held }).greeks.gamma, priced(type, { spot: held + 0.1 }).greeks.gamma, 1e-3);
  });
}

test("a flat trigger is refused where it would fall short of the strike, and never gives less than the European", () => {
  const calm = { rate: 0.08, volatility: 0.02 };
  assert.throws(() => priced("bjerksund-stensland", calm), /so little volatility/);
  // QuantLib 1.29, whose search for the critical price stops within 1e-4.
  assertNear(priced("barone-adesi-whaley", calm).price, 0.08927, 1e-4);

  // QuantLib 1.29 gives 18.3536 by the formula, and 18.41124 for the European put.
  const raised = priced("bjerksund-stensland", {
    strike: 76.6,
    rate: 0.004,
    yield: 0.004,
    volatility: 0.598,
    expiry: 2,
  });
  assertNear(raised.price, 18.41123860284197, 1e-9);
  assert.match(raised.warnings[0], /gives 18.3536, which is less than the European/);
});
