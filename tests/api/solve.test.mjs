// What `solve` says of targets that are awkward to meet. Plain solutions are in tests/cases/solving.json.

import assert from "node:assert/strict";
import { test } from "node:test";
import { createPool, load } from "../../dist/index.js";
import { assertNear, terms, textbook, textbookCall } from "./support.mjs";

const engine = await load();
const volatility = "model.volatility";

/** With no rates it is worth 10 N(d₂), and d₂ = −m/s − s/2, where m = ln(K/S) and s = σ√T. */
const digital = {
  market: { spot: 28, rate: 0 },
  model: { type: "black-scholes", volatility: 0.3 },
  contract: { type: "digital", right: "call", strike: 60, expiry: 0.5, cash: 10 },
};
const moneyness = Math.log(60 / 28);
const peak = Math.sqrt((2 * moneyness) / 0.5);
const digitalAt = (value) => engine.price({ ...digital, model: { ...digital.model, volatility: value } }).price;

function refusalOf(request) {
  try {
    engine.solve(request);
  } catch (error) {
    return error;
  }
  assert.fail("It was solved.");
}

test("a digital's two volatilities are found however close they are", () => {
  for (const distance of [0.5, 1e-2, 1e-4]) {
    const lower = peak * (1 - distance);
    const { values, warnings } = engine.solve({ ...digital, input: volatility, target: digitalAt(lower) });
    assert.deepEqual([values.length, warnings], [2, []]);
    assertNear(values[0], lower, 1e-6);
    // The two roots of a quadratic in s multiply to 2m.
    assertNear(values[1], peak ** 2 / lower, 1e-6);
  }
});

test("a target that is only touched has one solution, and says so", () => {
  const { values, warningCodes } = engine.solve({ ...digital, input: volatility, target: digitalAt(peak) });
  assert.deepEqual([values.length, warningCodes], [1, ["target-touched"]]);
  assertNear(values[0], peak, 1e-5);
  assert.match(refusalOf({ ...digital, input: volatility, target: 1.0849 }).message, /from 0 to 1\.08486\./);
});

test("a target out of reach is refused with the range that can be reached", () => {
  const { code, field, message } = refusalOf({ ...textbook(), input: volatility, target: 120 });
  assert.deepEqual([code, field], ["invalid", "target"]);
  // 100 (exp(−0.03) − exp(−0.06)), and 100 exp(−0.03).
  assert.match(message, /from 2\.8681 to 97\.0446\./);
});

test("a jump and a flat stretch are not solutions", () => {
  const expired = { ...digital, contract: { ...digital.contract, expiry: 0 } };
  assert.match(
    refusalOf({ ...expired, input: "contract.strike", target: 3 }).message,
    /jumps from 10 to 0 where .* is 28,/,
  );
  const deep = textbook({ right: "put", strike: 130, exercise: "american" });
  assert.match(
    refusalOf({ ...deep, input: volatility, target: 30 }).message,
    /is 30 for every value of .* from 0% to /,
  );
});

test("solutions on both sides of a dividend are found, and the jump between them is named", () => {
  const request = { ...textbook(), market: { spot: 100, rate: 0.06, dividends: [{ time: 0.5, amount: 5 }] } };
  const target = engine.price({ ...request, contract: { ...request.contract, expiry: 0.45 } }).price;
  const { values, warningCodes } = engine.solve({ ...request, input: "contract.expiry", target });
  assert.deepEqual([values.length, warningCodes], [2, ["target-jumped"]]);
  assertNear(values[0], 0.45, 1e-9);
  assertNear(engine.price({ ...request, contract: { ...request.contract, expiry: values[1] } }).price, target, 1e-9);
});

test("the search stops where another field forbids it to go on", () => {
  const request = { ...textbook(), contract: { type: "chooser", strike: 100, expiry: 1, choice: 0.5 } };
  const target = engine.price({ ...request, contract: { ...request.contract, choice: 0.999 } }).price;
  const { values, searched } = engine.solve({ ...request, input: "contract.choice", target });
  assertNear(values[0], 0.999, 1e-8);
  assert.deepEqual(searched, [0, 1]);
});

for (const method of [
  { type: "binomial", steps: 3 },
  { type: "binomial", steps: 500 },
  { type: "finite-difference", timeSteps: 20, spaceSteps: 50 },
  { type: "monte-carlo", paths: 20_000, seed: 7 },
]) {
  test(`${JSON.stringify(method)} is held, so its own price gives its input back`, () => {
    const request = textbook({}, method);
    const start = { ...request, model: { ...request.model, volatility: 0.5 } };
    const { values } = engine.solve({ ...start, input: volatility, target: engine.price(request).price });
    assert.equal(values.length, 1);
    assertNear(values[0], 0.2, 1e-7);
  });
}

test("a simulated solution has a standard error", () => {
  const request = textbook({}, { type: "monte-carlo", paths: 20_000 });
  const { values, errors } = engine.solve({ ...request, input: volatility, target: textbookCall });
  // The call's vega is 37.52.
  assertNear(errors[0], engine.price(request).standardError / 37.52, 0.2 * errors[0]);
  assertNear(values[0], 0.2, 4 * errors[0]);
});

test("auto's solution meets auto's accuracy, where it takes a method for each leg", () => {
  const legsWith = (upper) => [
    { quantity: 1, contract: { type: "vanilla", ...terms, right: "put", strike: 85, exercise: "american" } },
    { quantity: -1, contract: { type: "barrier", ...terms, upper, monitoring: 4 } },
  ];
  const at = (upper) => ({ ...textbook(), contract: { type: "portfolio", legs: legsWith(upper) } });
  const { values } = engine.solve({ ...at(150), input: "contract.legs.1.contract.upper", target: 0 });
  const { price, errorEstimate } = engine.price(at(values[0]));
  assert.equal(values.length, 1);
  assertNear(price, 0, errorEstimate);
});

test("a Greek can have two solutions", () => {
  // Vega is the same at two strikes whose d₁ are opposite, and their geometric mean is F exp(σ²T/2).
  const { values } = engine.solve({ ...textbook(), input: "contract.strike", of: "vega", target: 20 });
  assert.equal(values.length, 2);
  assertNear(Math.sqrt(values[0] * values[1]), 100 * Math.exp(0.03 + 0.02), 1e-7);
});

test("rounding at the far end of a range is not taken for a solution", () => {
  // At a yield of −3,000% the forward is 1e15, and the put is what is left of terms that large.
  const heston = { type: "heston", v0: 0.04, kappa: 2, theta: 0.04, xi: 0.5, rho: -0.7 };
  const request = { ...textbook({ right: "put" }), model: heston };
  const { values } = engine.solve({ ...request, input: "market.dividendYield", target: engine.price(request).price });
  assert.equal(values.length, 1);
  assertNear(values[0], 0.03, 1e-9);
  // A forward's delta is the same at every spot, though its differences round badly near zero.
  const forward = { ...textbook(), contract: { type: "forward", strike: 100, expiry: 1 } };
  const { message } = refusalOf({ ...forward, input: "market.spot", of: "delta", target: Math.exp(-0.03) });
  assert.match(message, /^Delta is 0\.970446 for every value/);
});

test("bad questions name their field", () => {
  const asked = { ...textbook(), input: volatility, target: 9 };
  for (const [field, changes] of [
    ["input", { input: "model.vol" }],
    ["target", { target: Number.NaN }],
    ["of", { of: "zeta" }],
    ["asset", { of: "delta", asset: 1 }],
    ["method.type", { method: { type: "kirk" } }],
  ])
    assert.equal(refusalOf({ ...asked, ...changes }).field, field);
});

test("a pool solves, reports its progress and can be stopped", async (t) => {
  const pool = createPool({ workers: 1 });
  t.after(() => pool.close());
  const asked = { ...textbook(), input: volatility, target: textbookCall };
  const controller = new AbortController();
  const long = { ...asked, method: { type: "monte-carlo", paths: 1e9 } };
  const options = { signal: controller.signal, onProgress: ({ fraction }) => fraction > 0 && controller.abort() };
  await assert.rejects(pool.solve(long, options), { name: "AbortError" });
  assertNear((await pool.solve(asked)).values[0], 0.2, 1e-12);
});
