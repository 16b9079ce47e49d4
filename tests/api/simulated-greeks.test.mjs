import assert from "node:assert/strict";
import { test } from "node:test";
import { load } from "../../dist/index.js";
import { assertNear, terms, textbook } from "./support.mjs";

const engine = await load();
const names = ["delta", "gamma", "vega", "theta", "rho"];
const first = (values) => [values].flat()[0];
const withGreeks = (request, method) => engine.price({ ...request, method, greeks: true });
const solved = (request) => withGreeks(request, { type: "auto", tolerance: 0.01 });

function assertWithinNoise(simulated, exact, standardErrors = 4) {
  assert.equal(exact.standardError, undefined);
  for (const name of names) {
    const allowed = standardErrors * simulated.greekStandardErrors[name] + exact.greekErrorEstimates[name];
    assertNear(simulated.greeks[name], exact.greeks[name], allowed, name);
  }
}

const merton = { type: "merton", volatility: 0.15, jumps: [{ intensity: 1, meanJump: -0.1, jumpVolatility: 0.15 }] };

for (const [name, request, settings, gains] of [
  ["an Asian", textbook({ type: "asian", fixings: 12 }), { controls: ["geometric"] }, { delta: 4, vega: 8, theta: 4 }],
  ["a hedged call", textbook(), { controls: ["delta", "gamma"], steps: 20 }, { delta: 3, vega: 8, theta: 3 }],
  ["a hedge with jumps", { ...textbook(), model: merton }, { controls: ["delta"], steps: 10 }, { vega: 1.5 }],
  [
    "the likelihood ratio",
    textbook({ type: "barrier", lower: 80, monitoring: 4 }),
    { controls: ["european"] },
    { delta: 2, gamma: 1.5, vega: 2, theta: 2, rho: 2 },
  ],
]) {
  test(`controls cut the noise of the Greeks, and add no bias: ${name}`, () => {
    const method = { type: "monte-carlo", paths: 20_000, ...settings };
    const controlled = withGreeks(request, method);
    const plain = withGreeks(request, { ...method, controls: [] });
    for (const [greek, gain] of Object.entries(gains)) {
      assert.ok(gain * controlled.greekStandardErrors[greek] < plain.greekStandardErrors[greek], greek);
    }
    assertWithinNoise(controlled, solved(request));
    assert.equal(controlled.price, engine.price({ ...request, method }).price);
  });
}

test("a shift stays within the bend beside a barrier", () => {
  const pureJumps = { type: "variance-gamma", sigma: 0.2, nu: 0.2, theta: -0.15 };
  const strongDrift = {
    market: { spot: 100, rate: 0.1, dividends: [{ time: 0.5, amount: 1 }] },
    model: { type: "black-scholes", volatility: 0.05 },
    contract: { type: "barrier", ...terms, expiry: 5, lower: 99.7 },
  };
  for (const request of [
    { ...textbook({ type: "barrier", lower: 99.5, monitoring: 25 }), model: pureJumps },
    strongDrift,
  ]) {
    assertWithinNoise(withGreeks(request, { type: "monte-carlo", paths: 20_000 }), solved(request));
  }
});

test("least squares does not shift across the level at which a digital is exercised", () => {
  const request = textbook({ type: "digital", strike: 102, exercise: "american" });
  assertWithinNoise(withGreeks(request, { type: "least-squares", paths: 12_000, steps: 12 }), solved(request), 5);
});

test("a few high prices do not spoil a long call's rule, or its vega", () => {
  const request = {
    market: { spot: 120, rate: 0.05, dividendYield: 0.04 },
    model: { type: "black-scholes", volatility: 0.7 },
    contract: { type: "vanilla", ...terms, expiry: 3, exercise: "american" },
  };
  const { vega } = solved(request).greeks;
  assertNear(withGreeks(request, { type: "least-squares", paths: 40_000 }).greeks.vega, vega, 0.15 * vega, "vega");
});

/** The same option on the first of three assets, which only a simulation takes. */
function amongThree(request) {
  const { type, ...rest } = request.contract;
  return {
    ...request,
    market: { ...request.market, spot: [request.market.spot, 90, 110] },
    model: { ...request.model, correlation: 0.4 },
    contract: rest.exercise
      ? { type: "basket", weights: [1, 1e-9, 1e-9], ...rest }
      : { type: "custom", expiry: rest.expiry, payoff: `max(S1 - ${rest.strike}, 0) + 0 * S2 * S3` },
  };
}

function assertCovered(simulated, exact, method) {
  assert.equal(simulated.method.type, method);
  for (const name of names) {
    const allowed = first(simulated.greekErrorEstimates[name]) + exact.greekErrorEstimates[name];
    assertNear(first(simulated.greeks[name]), exact.greeks[name], allowed, name);
  }
}

test("auto's simulated Greeks meet a tolerance, and their errors hold", () => {
  const simulated = withGreeks(amongThree(textbook()), { type: "auto", tolerance: 0.1 });
  assertCovered(simulated, solved(textbook()), "monte-carlo");
  for (const name of names)
    assert.ok(first(simulated.greekErrorEstimates[name]) < 0.05 * Math.abs(first(simulated.greeks[name])), name);
});

test("a Greek that no path bears on still has an error", () => {
  const request = textbook({ strike: 300 });
  const simulated = withGreeks(amongThree(request), { type: "auto", tolerance: 1 });
  assert.equal(simulated.greekStandardErrors.delta[0], 0);
  assertCovered(simulated, solved(request), "monte-carlo");
});

test("auto's least-squares Greeks hold, and are exact where exercise today is sure", () => {
  const putAt = (spot) => ({
    ...textbook({ right: "put", exercise: "bermudan", exerciseDates: [0, 0.25, 0.5, 0.75] }),
    market: { spot, rate: 0.06 },
  });
  const auto = { type: "auto", tolerance: 1 };
  assertCovered(withGreeks(amongThree(putAt(95)), auto), solved(putAt(95)), "least-squares");
  const deep = withGreeks(amongThree(putAt(50)), auto);
  for (const name of names) {
    assertNear(first(deep.greeks[name]), name === "delta" ? -1 : 0, 1e-6, name);
    assert.ok(first(deep.greekErrorEstimates[name]) < 1e-5, name);
  }
});
