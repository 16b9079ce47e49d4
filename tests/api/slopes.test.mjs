// `sensitivities` and `moreGreeks`, against Black-Scholes derivatives that are written out here.

import assert from "node:assert/strict";
import { test } from "node:test";
import { load } from "../../dist/index.js";
import { assertNear, terms, textbook } from "./support.mjs";

const engine = await load();

// The textbook call has d₁ = 0.25 and d₂ = 0.05. N(d₁) and N(d₂) are from tables.
const [d1, d2, chance1, chance2] = [0.25, 0.05, 0.5987063256829237, 0.5199388058383725];
const density = (Math.exp(-0.03) * Math.exp((-d1 * d1) / 2)) / Math.sqrt(2 * Math.PI);
const delta = Math.exp(-0.03) * chance1;
const strikeSlope = -Math.exp(-0.06) * chance2;
const slopes = {
  "market.spot": delta,
  "market.rate": -100 * strikeSlope,
  "market.dividendYield": -100 * delta,
  "model.volatility": 100 * density,
  "contract.strike": strikeSlope,
  "contract.expiry": 10 * density - 6 * strikeSlope - 3 * delta,
};
const further = {
  vanna: (-density * d2) / 0.2,
  volga: (100 * density * d1 * d2) / 0.2,
  charm: 0.03 * delta - density * (0.03 / 0.2 - d2 / 2),
  yieldRho: -100 * delta,
};

for (const [method, share] of [
  [{ type: "formula" }, 1e-8],
  [{ type: "finite-difference" }, 1e-3],
  [{ type: "binomial", steps: 500 }, 1e-2],
]) {
  test(`${method.type} gives the slope to every number`, () => {
    const found = engine.sensitivities(textbook({}, method));
    assert.deepEqual(found.inputs, Object.keys(slopes));
    for (const [i, path] of found.inputs.entries())
      assertNear(found.slopes[i], slopes[path], share * Math.abs(slopes[path]), path);
  });
}

test("a simulation's slopes and further Greeks lie within their standard errors", () => {
  const request = textbook({}, { type: "monte-carlo", paths: 200_000 });
  const found = engine.sensitivities(request);
  for (const [i, path] of found.inputs.entries()) {
    assertNear(found.slopes[i], slopes[path], 5 * found.errors[i], path);
    assert.ok(found.errors[i] < 0.02 * Math.abs(slopes[path]), path);
  }
  const { greeks, greekStandardErrors } = engine.price({ ...request, moreGreeks: true });
  for (const name of ["vanna", "yieldRho"])
    assertNear(greeks[name], further[name], 5 * greekStandardErrors[name], name);
});

test("auto's errors cover the further Greeks, by a formula and by a rollback", () => {
  // No path comes near this barrier, but watching it on dates takes the formula away.
  const barrier = { type: "barrier", ...terms, knock: "out", lower: 1, monitoring: 4 };
  for (const [contract, share] of [
    [textbook().contract, 1e-4],
    [barrier, 0.05],
  ]) {
    const { greeks, greekErrorEstimates } = engine.price({ ...textbook(), contract, moreGreeks: true });
    assert.deepEqual(Object.keys(greekErrorEstimates).sort(), Object.keys(greeks).sort());
    for (const [name, value] of Object.entries(further)) {
      assertNear(greeks[name], value, greekErrorEstimates[name], name);
      assert.ok(greekErrorEstimates[name] < share * Math.abs(value), name);
    }
  }
});

test("slopes are one-sided at the end of a range, and beside a barrier", () => {
  // At no volatility, a call at the forward gains S e^(−qT) √(T/2π) for each unit.
  const still = { ...textbook({ strike: 100 * Math.exp(0.03) }), model: { type: "black-scholes", volatility: 0 } };
  const [vega] = engine.sensitivities({ ...still, inputs: ["model.volatility"] }).slopes;
  assertNear(vega, (100 * Math.exp(-0.03)) / Math.sqrt(2 * Math.PI), 1e-6);
  // With no rates and its barrier at its strike, a down-and-out call is worth S − K.
  const near = { ...textbook({ type: "barrier", lower: 100 }), market: { spot: 100.001, rate: 0 } };
  assertNear(engine.sensitivities({ ...near, inputs: ["market.spot"] }).slopes[0], 1, 1e-7);
});

test("a curve has a slope for each period, and they sum to that of the flat rate", () => {
  const market = { ...textbook().market, rate: { until: [0.25, 2], values: [0.06, 0.06] } };
  const found = engine.sensitivities({ ...textbook(), market });
  assert.deepEqual(found.inputs.slice(1, 3), ["market.rate.values.0", "market.rate.values.1"]);
  assertNear(found.slopes[1], 0.25 * slopes["market.rate"], 1e-6);
  assertNear(found.slopes[2], 0.75 * slopes["market.rate"], 1e-6);
});

test("an unknown input, and too many, are refused", () => {
  const inputs = ["market.spot", "model.vol"];
  assert.throws(() => engine.sensitivities({ ...textbook(), inputs }), { code: "invalid", field: "inputs.1" });
  const dividends = Array.from({ length: 300 }, (_, i) => ({ time: 2 + i, amount: 1 }));
  const many = { ...textbook(), market: { spot: 100, rate: 0, dividends } };
  assert.throws(() => engine.sensitivities(many), { code: "limit", field: "inputs" });
});

test("every method's further Greeks are right, or are left out with a warning", () => {
  const exact = engine.price({ ...textbook(), moreGreeks: true }).greeks;
  for (const name in further) assertNear(exact[name], further[name], 1e-7 * Math.abs(further[name]), name);
  for (const { type } of engine.methodsFor(textbook()).filter(({ applies }) => applies)) {
    const { greeks, greekStandardErrors, warningCodes } = engine.price({ ...textbook({}, { type }), moreGreeks: true });
    assert.ok("yieldRho" in greeks, type);
    for (const [name, value] of Object.entries(further)) {
      const allowed = 0.1 * Math.abs(value) + 5 * (greekStandardErrors?.[name] ?? 0);
      if (name in greeks) assertNear(greeks[name], value, allowed, `${name} by ${type}`);
      else assert.ok(warningCodes.includes("greeks-left-out"), `${name} by ${type}`);
    }
  }
});

test("a portfolio's further Greeks are the sum of its legs', whatever method each takes", () => {
  const put = { type: "vanilla", ...terms, right: "put", exercise: "american" };
  const barrier = { type: "barrier", ...terms, upper: 140 };
  const greeksOf = (contract) => engine.price({ ...textbook(), contract, moreGreeks: true }).greeks;
  const legs = [put, barrier].map((contract, i) => ({ quantity: 2 - 3 * i, contract }));
  const [whole, first, second] = [{ type: "portfolio", legs }, put, barrier].map(greeksOf);
  for (const name in further)
    assertNear(whole[name], 2 * first[name] - second[name], 1e-3 * Math.abs(whole[name]), name);
});

test("with several assets each has its own", () => {
  const basket = { ...textbook({ type: "basket", weights: [1, 0] }), moreGreeks: true };
  const { greeks } = engine.price({ ...basket, market: { ...basket.market, spot: [100, 50] } });
  for (const [name, value] of Object.entries(further)) {
    assertNear(greeks[name][0], value, 1e-4 * Math.abs(value), name);
    assertNear(greeks[name][1], 0, 1e-4, name);
  }
});
