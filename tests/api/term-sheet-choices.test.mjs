// A term sheet's choices by least squares, and its Greeks from smoothed conditions. A rollback is the usual reference.

import assert from "node:assert/strict";
import { test } from "node:test";
import { load } from "../../dist/index.js";
import { assertNear, viewCalls } from "./support.mjs";

const engine = await load();

const market = { spot: 100, rate: 0.068, dividendYield: 0.033 };
const model = { type: "black-scholes", volatility: 0.353 };
const jumps = [{ intensity: 0.5, meanJump: -0.1, jumpVolatility: 0.15 }];
const merton = { type: "merton", volatility: 0.2, jumps };
const heston = { type: "heston", v0: 0.04, kappa: 2, theta: 0.04, xi: 0.5, rho: -0.7 };
const sheet = (text, method, more = {}) => ({ market, model, contract: { type: "term-sheet", text }, method, ...more });
const regression = { type: "least-squares", paths: 32_768, fitPaths: 30_000, sampling: "sobol" };
const rollback = { type: "fourier" };

const swing = "every 1m until 1y { if used < 3 { holder may { pay 109.8 - S; used = used + 1 } } }";
const callable = `every 3m until 2y { pay 4.66 }
  every 3m until 21m { issuer may { pay 100; stop } }
  at 2y { pay min(100, 100 * S / 85) }`;
const autocallable = `every 6m until 3y {
    if S < 70 { hit = 1 }
    owed = owed + 4
    if S >= 80 { pay owed; owed = 0 }
    if S >= 100 { pay 100; stop }
  }
  at 3y { pay if(hit, min(S, 100), 100) }`;

function assertNearPrice({ price, standardError }, expected) {
  assertNear(price, expected, 0.003 * Math.abs(expected) + 4 * standardError, "the price");
}

function forEachGreek(greeks, visit) {
  for (const [name, value] of Object.entries(greeks))
    visit([value].flat()[0], (others) => [others[name]].flat()[0], name);
}

for (const [name, text] of Object.entries({
  "a swing": swing,
  "a callable note": callable,
  "two choices on a date": `every 6m until 30m {
      pay 2
      holder may { pay 0.9 * S; stop }
      issuer may { pay max(113, 0.9 * S); stop }
    }
    at 3y { pay max(100, 0.9 * S) }`,
  "a choice within one that always stops": `every 6m until 30m {
      pay 2
      issuer may { holder may { pay 0.9 * S; stop }; pay 108; stop }
    }
    at 3y { pay max(100, 0.9 * S) }`,
  "instalments from today, where skipping stops": `every 3m from 0 until 9m {
      paid = 0
      holder may { pay -3; paid = 1 }
      if not paid { stop }
    }
    at 1y { pay max(S - 100, 0) }`,
  "exercise on an average": "every 1m until 1y { sum = sum + S; n = n + 1; holder may { pay sum / n - 100; stop } }",
})) {
  test(`least squares agrees with the rollback on ${name}`, () => {
    assertNearPrice(engine.price(sheet(text, regression)), engine.price(sheet(text, rollback)).price);
  });
}

test("least squares prices a shout, which sets a ranging variable", () => {
  const text = `every 1m until 11m { if not done { holder may { lock = S - 100; done = 1 } } }
    at 1y { pay max(S - 100, lock, 0) }`;
  // From a binomial tree of 4,800 steps, on which a shout is worth what it locks in and an at-the-money call.
  assertNearPrice(engine.price(sheet(text, regression)), 19.4306);
});

test("choices today are made exactly, by each side for itself", () => {
  const text = "at 0 { holder may { pay 3 }; holder may { pay -5 }; issuer may { pay 7 }; issuer may { pay -1 } }";
  assertNear(engine.price(sheet(text, { type: "least-squares", paths: 10 })).price, 2, 1e-12);
});

test("a Bermudan put as a sheet has the vanilla's price under a random variance", () => {
  const put = { type: "vanilla", right: "put", strike: 100, expiry: 1, exercise: "bermudan", exerciseDates: 6 };
  const request = sheet("every 2m until 1y { holder may { pay 100 - S; stop } }", regression, { model: heston });
  const { price } = engine.price({ ...request, contract: put, method: { type: "finite-difference" } });
  assertNearPrice(engine.price({ ...request, method: { ...regression, steps: 24 } }), price);
});

test("a Bermudan call on the best of five assets has the rainbow's price", () => {
  const request = sheet("every 4m until 3y { holder may { pay max(S1, S2, S3, S4, S5) - 100; stop } }", regression, {
    market: { spot: Array(5).fill(100), rate: 0.05, dividendYield: 0.1 },
    model: { type: "black-scholes", volatility: 0.2, correlation: 0 },
  });
  // The middle of Andersen and Broadie's (2004) bounds.
  assertNearPrice(engine.price(request), 26.14);
});

test("the Greeks under a fitted rule agree with the rollback's", () => {
  const { greeks, greekStandardErrors } = engine.price(sheet(callable, { type: "least-squares" }, { greeks: true }));
  forEachGreek(engine.price(sheet(callable, rollback, { greeks: true })).greeks, (exact, of, name) =>
    assertNear(of(greeks), exact, 4 * of(greekStandardErrors) + 0.02 * Math.abs(exact), name),
  );
});

test("auto's error estimates cover a sheet that it must simulate", () => {
  // Two ranging variables keep the sheet from every lattice, and add next to nothing to its value.
  const disguise = "\nevery 6m until 1y { sum = sum + S; best = max(best, S) }\nat 1y { pay 1e-12 * sum * best }";
  const exact = engine.price(sheet(callable, rollback, { greeks: true }));
  const found = engine.price(sheet(callable + disguise, { type: "auto", tolerance: 0.3 }, { greeks: true }));
  assert.equal(found.method.type, "least-squares");
  assertNear(found.price, exact.price, Math.min(found.errorEstimate, 0.3));
  forEachGreek(exact.greeks, (value, of, name) =>
    assertNear(of(found.greeks), value, of(found.greekErrorEstimates), name),
  );
});

test("what cannot follow a sheet's choices says so, and work past a limit is not begun", () => {
  const daily = "every 1d until 10y { holder may { pay S - 100; used = used + 1 } }";
  const crowded = `every 1d until 1y { ${"holder may { pay S };".repeat(200)} }`;
  const givenPaths = [90, 110].map((price) => [100, price]);
  for (const [text, method, code, field] of [
    [swing, { type: "exercise-boundary" }, "unsupported"],
    [swing, { type: "random-tree" }, "unsupported"],
    [swing, { type: "monte-carlo" }, "unsupported"],
    [swing, { type: "least-squares", upperBound: true }, "unsupported", "method.upperBound"],
    [swing, { type: "least-squares", givenPaths }, "unsupported", "method.givenPaths"],
    [swing, { type: "least-squares", fitPaths: 1e7 }, "limit", "method.fitPaths"],
    [daily, { type: "least-squares" }, "limit", "contract.text"],
    [crowded, { type: "least-squares" }, "limit", "contract.text"],
  ]) {
    assert.throws(() => engine.price(sheet(text, method)), { code, ...(field && { field }) }, JSON.stringify(method));
  }
});

test("the workings name what each choice is regressed on", async () => {
  const request = sheet(swing, { type: "least-squares", paths: 5000 }, { page: "choices" });
  const { tables } = (await viewCalls())("workings", request);
  assert.deepEqual(
    [tables[0].rowNames.length, tables[0].rowNames[0], tables[0].rowNames[5]],
    [12, "Line 1, holder may: on S", "Line 1, holder may: on S, for each value of used"],
  );
});

const simulated = (text, greekEstimator, more = {}) =>
  engine.price(sheet(text, { type: "monte-carlo", paths: 50_000, greekEstimator }, { greeks: true, ...more }));

for (const [name, text] of Object.entries({
  "an autocallable with memory": autocallable,
  "a count of dates in a range": `every 1m until 1y { if S > 90 and not S > 120 { n = n + 1 } }
    at 1y { if n >= 6 { pay 10 } else { pay n == 0 } }`,
  "a value that often lies on its test's edge": "at 1y { gain = max(S - 100, 0); if gain > 0 { pay 10 + sqrt(gain) } }",
  "a branch that has no value beyond its edge": "at 1y { if S > 100 { pay sqrt(S - 100) } }",
})) {
  test(`smoothed Greeks agree with the rollback's on ${name}`, () => {
    const { greeks, greekStandardErrors } = simulated(text, "smoothed", { model: merton });
    forEachGreek(engine.price(sheet(text, rollback, { greeks: true, model: merton })).greeks, (exact, of, greek) =>
      assertNear(of(greeks), exact, 4 * of(greekStandardErrors) + 0.01 * Math.abs(exact), greek),
    );
  });
}

test("smoothing is the default, leaves the price alone, and more than halves the noise of gamma, theta and rho", () => {
  const [smooth, sharp] = [undefined, "common-random-numbers"].map((each) => simulated(autocallable, each));
  assert.equal(smooth.method.greekEstimator, "smoothed");
  assertNear(smooth.price, sharp.price, 1e-10);
  forEachGreek(sharp.greekStandardErrors, (noise, of, name) => {
    const share = name === "delta" || name === "vega" ? 1 : 0.5;
    assert.ok(of(smooth.greekStandardErrors) < share * noise, name);
  });
  assert.throws(() => simulated("at 1y { pay S }", "smoothed"), { field: "method.greekEstimator" });
});
