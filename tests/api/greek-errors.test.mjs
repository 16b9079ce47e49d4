// Auto's Greeks and their error estimates, against closed forms and against what theory requires near a boundary.

import assert from "node:assert/strict";
import { test } from "node:test";
import { load } from "../../dist/index.js";
import { assertNear } from "./support.mjs";

const engine = await load();
const names = ["delta", "gamma", "vega", "theta", "rho"];

const put = { type: "vanilla", right: "put", strike: 100, expiry: 1, exercise: "american" };
const blackScholes = { type: "black-scholes", volatility: 0.25 };
const heston = { type: "heston", v0: 0.04, kappa: 1.5, theta: 0.04, xi: 0.5, rho: -0.7 };
const merton = { type: "merton", volatility: 0.2, jumps: [{ intensity: 0.5, meanJump: -0.1, jumpVolatility: 0.15 }] };

function priced(market, model, contract, method = undefined) {
  return engine.price({ market: { spot: 100, rate: 0.05, ...market }, model, contract, method, greeks: true });
}

const steps = (from, to, count) => Array.from({ length: count + 1 }, (_, i) => from + ((to - from) * i) / count);
const grid = (spaceSteps) => ({ type: "finite-difference", spaceSteps, timeSteps: spaceSteps / 2, extrapolate: true });

for (const [name, model, spots, size] of [
  ["Black-Scholes", blackScholes, steps(73.5, 76.5, 24), 800],
  ["CEV", { type: "cev", sigma: 2.5, alpha: 0.5 }, steps(71.5, 74.5, 12), 800],
  ["Merton", merton, steps(76.5, 79.5, 10), 400],
  ["Heston", heston, steps(83, 89, 8), 128],
]) {
  test(`under ${name}, a grid's American put keeps its Greeks' signs and bounds through the boundary`, () => {
    const results = spots.map((spot) => ({ spot, ...priced({ spot }, model, put, grid(size)) }));
    const isExercised = ({ greeks }) => greeks.gamma === 0;
    assert.ok(isExercised(results[0]) && !isExercised(results.at(-1)), "the spots do not cross the boundary");
    for (const [i, result] of results.entries()) {
      const { spot, price, greeks } = result;
      const what = `at ${spot}: ${JSON.stringify(greeks)}`;
      if (isExercised(result)) {
        assert.deepEqual(greeks, { delta: -1, gamma: 0, rho: 0, theta: 0, vega: 0 }, what);
        assertNear(price, 100 - spot, 1e-12);
        assert.ok(i === 0 || isExercised(results[i - 1]), what);
        continue;
      }
      assert.ok(greeks.delta >= -1 && greeks.delta > results[i - 1].greeks.delta && greeks.gamma > 0, what);
      assert.ok(greeks.theta <= 0 && greeks.vega >= 0 && greeks.rho <= 0, what);
    }
  });
}

test("gamma jumps at the boundary to the value that the pricing equation gives it", () => {
  // There theta is 0, the value is K - S and delta is -1, which leaves ½σ²S²Γ = rK.
  const held = steps(74.5, 75.3, 16)
    .map((spot) => ({ spot, ...priced({ spot }, blackScholes, put, grid(800)) }))
    .find(({ greeks }) => greeks.gamma > 0);
  assertNear(held.greeks.gamma, (2 * 0.05 * 100) / (0.25 * held.spot) ** 2, 2e-4);
});

test("theta, delta and gamma keep to the pricing equation, within their stated errors", () => {
  const contracts = [
    { type: "barrier", right: "call", strike: 100, expiry: 1, upper: 130 },
    { type: "barrier", right: "call", strike: 100, expiry: 1, lower: 99.5, monitoring: 12 },
    { type: "digital", right: "call", strike: 101, expiry: 0.02 },
    { type: "asian", right: "call", strike: 100, expiry: 1, fixings: 12, average: "geometric" },
    { ...put, exercise: "bermudan", exerciseDates: 4 },
  ];
  for (const contract of contracts) {
    const { price, greeks, greekErrorEstimates: errors } = priced({}, blackScholes, contract);
    const bend = (0.25 * 100) ** 2 / 2;
    assertNear(
      greeks.theta + 5 * greeks.delta + bend * greeks.gamma,
      0.05 * price,
      errors.theta + 5 * errors.delta + bend * errors.gamma,
      contract.type,
    );
  }
});

test("an American call that equals the European has its Greeks, within the stated errors", () => {
  const call = { type: "vanilla", right: "call", strike: 100, expiry: 1 };
  for (const model of [
    { ...heston, xi: 1.5 },
    { type: "cev", sigma: 2.5, alpha: 0.5 },
  ]) {
    const exact = priced({}, model, call).greeks;
    const { greeks, greekErrorEstimates } = priced({}, model, { ...call, exercise: "american" });
    for (const name of names) {
      assertNear(greeks[name], exact[name], greekErrorEstimates[name] + 1e-6, `${model.type}'s ${name}`);
      assert.ok(greekErrorEstimates[name] < 0.01 * Math.abs(exact[name]), `${model.type}'s ${name}`);
    }
  }
});

test("a formula's differences state errors that cover their distance from the analytic Greeks", () => {
  for (const strike of [70, 100, 140]) {
    const call = { type: "vanilla", right: "call", strike, expiry: 0.5 };
    const exact = priced({}, blackScholes, call).greeks;
    const { greeks, greekErrorEstimates } = priced({}, blackScholes, { ...call, type: "gap", trigger: strike });
    for (const name of names) {
      assertNear(greeks[name], exact[name], greekErrorEstimates[name], name);
      assert.ok(greekErrorEstimates[name] < 1e-4 * Math.abs(exact[name]), name);
    }
  }
});

test("at a rate of 0, every method takes an American's rho from the side without early exercise", () => {
  for (const right of ["put", "call"]) {
    const option = { ...put, right, strike: 110, expiry: 2 };
    const { rho } = priced({ rate: 0 }, blackScholes, { ...option, exercise: "european" }).greeks;
    for (const type of ["auto", "integral-equation", "finite-difference", "fourier", "binomial", "trinomial"])
      assertNear(priced({ rate: 0 }, blackScholes, option, { type }).greeks.rho, rho, 2e-3 * Math.abs(rho), type);
  }
});

test("a portfolio's errors are the sum of its legs' in size, in the shape of its Greeks", () => {
  const legs = [
    { quantity: -3, contract: put },
    { quantity: 2, contract: { type: "asian", right: "call", strike: 100, expiry: 1, fixings: 4 } },
  ];
  const whole = priced({}, blackScholes, { type: "portfolio", legs }).greekErrorEstimates;
  const [first, second] = legs.map(({ contract }) => priced({}, blackScholes, contract).greekErrorEstimates);
  for (const name of names) assertNear(whole[name], 3 * first[name] + 2 * second[name], 1e-12, name);
});

test("asking for the Greeks leaves the price and its method as they are", () => {
  for (const model of [blackScholes, heston, merton]) {
    const request = {
      market: { spot: 100, rate: 0.05 },
      model,
      contract: { ...put, exercise: "bermudan", exerciseDates: 4 },
    };
    const { greeks, greekErrorEstimates, ...rest } = engine.price({ ...request, greeks: true });
    assert.deepEqual(rest, engine.price(request));
    assert.deepEqual(Object.keys(greekErrorEstimates), Object.keys(greeks));
  }
});
