// SABR is solved three separate ways: backwards on a grid, forwards for its law, and by simulation.

import assert from "node:assert/strict";
import { test } from "node:test";
import { load } from "../../dist/index.js";
import { assertNear, viewCalls } from "./support.mjs";

const engine = await load();
const call = await viewCalls();
const market = { spot: 100, rate: 0.07, dividendYield: 0.01 };
const sabr = { type: "sabr", alpha: 2.5, beta: 0.5, nu: 0.6, rho: -0.4 };
const put = { type: "vanilla", right: "put", strike: 95, expiry: 2 };
const priced = (model, contract, method, greeks) => engine.price({ market, model, contract, method, greeks });

test("with no vol of vol, the grid gives CEV's formula and its Greeks", () => {
  for (const beta of [0, 0.5, 1]) {
    const alpha = 0.4 * 100 ** (1 - beta);
    const exact = priced({ type: "cev", sigma: alpha, alpha: beta }, put, { type: "formula" }, true);
    const found = priced({ ...sabr, alpha, beta, nu: 0 }, put, undefined, true);
    assertNear(found.price, exact.price, found.errorEstimate);
    for (const [name, value] of Object.entries(exact.greeks)) assertNear(found.greeks[name] / value, 1, 2e-3, name);
  }
});

test("with no vol of vol, the law has CEV's chance of zero", () => {
  const ruin = (model) => engine.distribution({ market, model, contract: put }).subject.atoms[0].probability;
  assertNear(ruin({ ...sabr, alpha: 60, beta: 0, nu: 0 }), ruin({ type: "cev", sigma: 60, alpha: 0 }), 1e-4);
});

for (const model of [sabr, { ...sabr, alpha: 40, beta: 0, rho: 0.3 }, { ...sabr, alpha: 0.25, beta: 1, rho: -0.8 }]) {
  test(`the grid and the law agree at a β of ${model.beta}`, () => {
    const strikes = [40, 95, 160];
    const { prices, errorEstimate } = engine.chain({ market, model, right: "put", expiry: 2, strikes });
    for (const [i, strike] of strikes.entries())
      assertNear(prices[i], priced(model, { ...put, strike }).price, Math.min(errorEstimate, 3e-3));
  });

  test(`the grid and simulation agree at a β of ${model.beta}`, () => {
    for (const contract of [put, { ...put, type: "barrier", upper: 130 }, { ...put, type: "digital" }]) {
      const found = priced(model, contract, { type: "monte-carlo", paths: 30_000 });
      assertNear(found.price, priced(model, contract).price, 4 * found.standardError, contract.type);
    }
  });
}

test("an American put is priced on the grid, just above a fitted rule's price", () => {
  const american = { ...put, exercise: "american" };
  const { price, method } = priced(sabr, american);
  assert.equal(method.type, "finite-difference");
  const rule = priced(sabr, american, { type: "least-squares", paths: 30_000 });
  assertNear(rule.price, 0.99 * price, 0.01 * price + 4 * rule.standardError);
});

test("theta is the change in the price as the expiry nears", () => {
  const [shorter, longer] = [1.98, 2.02].map((expiry) => priced(sabr, { ...put, expiry }).price);
  assertNear(priced(sabr, put, undefined, true).greeks.theta, (shorter - longer) / 0.04, 5e-3);
});

test("Hagan's formula holds over a short time, with a drift too", () => {
  for (const strike of [95, 100, 105]) {
    const contract = { ...put, strike, expiry: 0.05 };
    assertNear(priced(sabr, contract, { type: "hagan" }).price, priced(sabr, contract).price, 2e-4);
  }
});

test("Hagan's formula is refused where its volatility is negative", () => {
  assert.throws(() => priced({ ...sabr, nu: 2, rho: -0.95 }, { ...put, expiry: 10 }, { type: "hagan" }), {
    code: "unsupported",
    message: /negative volatility/,
  });
});

test("Hagan's workings lead to the price", () => {
  const method = { type: "hagan" };
  const { lines } = call("workings", { market, model: sabr, contract: put, method });
  const { A, B, C, σ, Price } = Object.fromEntries(lines.map(({ name, value }) => [name, value]));
  assertNear(A * B * C, σ, 1e-14);
  assertNear(Price, priced(sabr, put, method).price, 1e-12);
  assertNear(Price, priced({ type: "black-scholes", volatility: σ }, put).price, 1e-10);
});

test("a fit finds the model's own parameters at expiries where Hagan's formula is off", () => {
  const quotes = [1, 4].flatMap((expiry) =>
    [60, 80, 100, 125, 150].map((strike) => {
      const option = { right: "put", strike, expiry };
      return { ...option, price: priced(sabr, { type: "vanilla", ...option }).price };
    }),
  );
  const { model } = engine.calibrate({ market, model: { type: "sabr" }, quotes });
  for (const name of ["beta", "nu", "rho"]) assertNear(model[name], sabr[name], 0.01, name);
});
