// What must hold of every model in the catalog.
import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { load } from "../../dist/index.js";
import { assertNear, exampleOf, terms, textbook, textbookCall } from "./support.mjs";

const engine = await load();
const market = { spot: 100, rate: 0.06, dividendYield: 0.03 };
const heston = { type: "heston", v0: 0.04, kappa: 1, theta: 0.06, xi: 0.9, rho: -0.6 };
const jump = { intensity: 2, meanJump: -0.08, jumpVolatility: 0.15 };
const ruin = { intensity: 0.1, meanJump: -1, jumpVolatility: 0 };

const models = {
  ...Object.fromEntries(engine.catalog().models.map((type) => [type.type, exampleOf(type)])),
  "a volatility curve": { type: "black-scholes", volatility: { until: [0.3, 0.6], values: [0.4, 0.1] } },
  "CEV that is often absorbed": { type: "cev", sigma: 25, alpha: 0.2 },
  "CEV above 1": { type: "cev", sigma: 0.02, alpha: 1.5 },
  "Merton with ruin": { type: "merton", volatility: 0.2, jumps: [jump, ruin] },
  "Heston beyond Feller's condition": heston,
  Bates: { ...heston, jumps: [jump] },
};

const simulation = { type: "monte-carlo", paths: 100_000, antithetic: true };
const priceOf = (model, contract, method, more) => engine.price({ market, model, contract, method, ...more });
const vanilla = (right, strike = 100) => ({ type: "vanilla", right, strike, expiry: 1 });
const assertAgrees = (simulated, exact, bias = 0) =>
  assertNear(simulated.price, exact, 4 * simulated.standardError + bias + 1e-12);
const exactMethods = (model) =>
  engine
    .methodsFor({ market, model, contract: vanilla("put") })
    .filter(({ type, applies }) => applies && ["formula", "fourier"].includes(type));

/** Vasicek (1977), equation 27. */
function bondPrice(model) {
  if (!model.longRate) return Math.exp(-market.rate);
  const { reversion: a, longRate, rateVolatility: s } = model;
  const b = (1 - Math.exp(-a)) / a;
  return Math.exp((longRate - (s * s) / (2 * a * a)) * (b - 1) - (s * s * b * b) / (4 * a) - b * market.rate);
}

for (const [name, model] of Object.entries(models)) {
  describe(name, () => {
    const forwardValue = 100 * Math.exp(-0.03) - 100 * bondPrice(model);

    test("the simulated forward is right", () =>
      assertAgrees(priceOf(model, { type: "forward", strike: 100, expiry: 1 }, simulation), forwardValue));

    test("parity holds", () => {
      const legs = [
        { quantity: 1, contract: vanilla("call") },
        { quantity: -1, contract: vanilla("put") },
      ];
      assertAgrees(priceOf(model, { type: "portfolio", legs }, { ...simulation, seed: 2 }), forwardValue, 1e-10);
      for (const { type } of exactMethods(model))
        assertNear(priceOf(model, { type: "portfolio", legs }, { type }).price, forwardValue, 1e-9);
    });

    test("the density and its atoms add up to one", () => {
      const { x, density, atoms } = engine.distribution({ market, model, contract: vanilla("put") }).subject;
      const area = x.slice(1).reduce((sum, to, i) => sum + ((to - x[i]) * (density[i] + density[i + 1])) / 2, 0);
      assertNear(
        atoms.reduce((sum, { probability }) => sum + probability, area),
        1,
        2e-3,
      );
    });

    for (const { type } of exactMethods(model)) {
      test(`${type} agrees with simulation, in price and Greeks`, () => {
        for (const contract of [vanilla("put", 85), { ...vanilla("call", 108), type: "digital", cash: 20 }]) {
          const greeks = contract.type === "vanilla";
          const exact = priceOf(model, contract, { type }, { greeks });
          const simulated = priceOf(model, contract, { ...simulation, paths: 30_000, seed: 3 }, { greeks });
          assertAgrees(simulated, exact.price);
          for (const [greek, value] of Object.entries(exact.greeks ?? {})) {
            assertNear(
              simulated.greeks[greek],
              value,
              4 * simulated.greekStandardErrors[greek] + 0.01 * Math.abs(value),
              greek,
            );
          }
        }
      });

      test(`a chain gives ${type}'s prices`, () => {
        const strikes = Float64Array.of(0, 60, 100, 170);
        const { prices } = engine.chain({ market, model, right: "call", expiry: 1, strikes });
        assert.ok(prices instanceof Float64Array);
        for (const [i, strike] of strikes.entries())
          assertNear(prices[i], priceOf(model, vanilla("call", strike), { type }).price, 1e-8);
      });
    }
  });
}

describe("limits that are Black-Scholes", () => {
  const variance = { v0: 0.04, kappa: 1, theta: 0.04, xi: 1e-7, rho: -0.5 };
  const limits = [
    { type: "cev", sigma: 0.2, alpha: 1 - 1e-8 },
    { type: "cev", sigma: 0.2, alpha: 1 + 1e-8 },
    { type: "merton", volatility: 0.2, jumps: [{ ...jump, intensity: 1e-8 }] },
    { type: "variance-gamma", sigma: 0.2, nu: 1e-8, theta: -0.1 },
    { type: "heston", ...variance },
    { type: "stochastic-volatility", ...variance, exponent: 1 },
    { type: "garch", omega: 0.04 / 52, alpha: 0, beta: 0, lambda: 0.3, h0: 0.04 / 52, periodsPerYear: 52 },
    { type: "black-scholes-vasicek", volatility: 0.2, reversion: 1, longRate: 0.06, rateVolatility: 1e-9, rho: 0.3 },
    // A fair coin, tossed daily.
    {
      type: "resampling",
      returns: [1, -1].map((sign) => Math.expm1((sign * 0.2) / Math.sqrt(252))),
      periodsPerYear: 252,
    },
  ];
  for (const model of limits) {
    test(JSON.stringify(model), () => {
      assertAgrees(priceOf(model, vanilla("call"), simulation), textbookCall);
      for (const { type } of exactMethods(model))
        assertNear(priceOf(model, vanilla("call"), { type }).price, textbookCall, 2e-6);
    });
  }
});

test("the Hull-White series is wrong only in the cube of ξ", () => {
  const errorAt = (xi) => {
    const by = (type) => priceOf({ ...heston, xi }, vanilla("call", 110), { type }).price;
    return by("hull-white-series") - by("fourier");
  };
  assertNear(errorAt(0.004) / errorAt(0.002), 8, 0.5);
});

test("mixing and Euler steps agree with Fourier, and mixing has less noise", () => {
  const exact = priceOf(heston, vanilla("call"), { type: "fourier" }).price;
  const [plain, mixed] = [false, true].map((mixing) =>
    priceOf(heston, vanilla("call"), { type: "monte-carlo", paths: 30_000, mixing }),
  );
  assertAgrees(mixed, exact);
  assert.ok(mixed.standardError < 0.6 * plain.standardError);
  assertAgrees(priceOf(heston, vanilla("call"), { ...simulation, paths: 30_000, steps: 500, scheme: "euler" }), exact);
});

test("a vega hedge improves on delta and gamma for the lookback of Clewlow and Strickland 4.10", () => {
  const model = { type: "heston", v0: 0.04, kappa: 5, theta: 0.04, xi: 0.3, rho: 0 };
  const contract = { type: "lookback", ...terms, style: "fixed", monitoring: 52 };
  const run = (controls, paths = 10_000) =>
    priceOf(model, contract, { type: "monte-carlo", paths, steps: 52, controls });
  const [plain, hedged, withVega] = [run([], 400_000), run(["delta", "gamma"]), run(["delta", "gamma", "vega"])];
  assertAgrees(plain, withVega.price, 4 * withVega.standardError);
  assert.ok(withVega.standardError < 0.9 * hedged.standardError);
  assert.ok(withVega.standardError < (plain.standardError * Math.sqrt(40)) / 5);
});

test("a continuous barrier under jumps or dividends does not depend on the steps", () => {
  const contract = { type: "barrier", ...terms, lower: 88, rebate: 3 };
  for (const more of [
    { model: models["Merton with ruin"] },
    { market: { ...market, dividends: [{ time: 0.4, amount: 6 }] } },
  ]) {
    const [one, many] = [1, 60].map((steps) =>
      engine.price({ ...textbook(), contract, ...more, method: { ...simulation, steps, seed: steps } }),
    );
    assertAgrees(one, many.price, 4 * many.standardError);
  }
});

test("a compound option with no strike is its underlying option, under any model", () => {
  for (const name of ["cev", "merton", "variance-gamma", "heston", "black-scholes-vasicek"]) {
    const compound = { type: "compound", right: "call", strike: 0, expiry: 0.4, underlying: vanilla("put") };
    assertAgrees(
      priceOf(models[name], compound, { ...simulation, paths: 30_000 }),
      priceOf(models[name], vanilla("put")).price,
    );
  }
});

test("parameters outside a model's domain are refused with the condition", () => {
  for (const [model, field, message] of [
    [{ type: "variance-gamma", sigma: 0.3, nu: 4, theta: 0.3 }, /^model/, /1 − θν − σ²ν\/2/],
    [{ ...heston, rho: -1.2 }, /^model.rho/, /-1|−1/],
    [{ ...heston, rho: undefined }, /^model.rho/, /required/],
    [{ type: "merton", volatility: 0.2, jumps: [{ ...jump, meanJump: -1.5 }] }, /^model.jumps.0.meanJump/, /at least/],
    [{ type: "black-scholes", volatility: { until: [1, 0.5], values: [0.2, 0.3] } }, /^model.volatility/, /./],
    [{ type: "resampling", returns: [], periodsPerYear: 52 }, /^model.returns/, /./],
  ]) {
    assert.throws(() => priceOf(model, vanilla("call")), { code: "invalid", field, message });
  }
});
