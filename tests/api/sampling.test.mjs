import assert from "node:assert/strict";
import { test } from "node:test";
import { createPool, load } from "../../dist/index.js";
import { assertNear, textbook, viewCalls } from "./support.mjs";

const engine = await load();
const view = await viewCalls();
const stratified = (paths, settings = {}) => ({ type: "monte-carlo", sampling: "stratified", paths, ...settings });
const rootMeanSquare = (values) => Math.hypot(...values) / Math.sqrt(values.length);

/** The call of McDonald's Figure 3. */
const mcdonald = (method, contract = {}) => ({
  market: { spot: 40, rate: 0.08 },
  model: { type: "black-scholes", volatility: 0.3 },
  contract: { type: "vanilla", right: "call", strike: 40, expiry: 1, ...contract },
  method,
});

/** Over 400 seeds, against the formula: the real error, how the stated one compares, and the cover of 95% intervals. */
function trial(request, greek) {
  const read = (result) =>
    greek ? [result.greeks[greek], result.greekStandardErrors?.[greek]] : [result.price, result.standardError];
  const by = (method) => read(engine.price({ ...request, method, greeks: Boolean(greek) }));
  const [truth] = by({ type: "formula" });
  const runs = Array.from({ length: 400 }, (_, seed) => by({ ...request.method, seed }));
  const spread = rootMeanSquare(runs.map(([value]) => value - truth));
  return {
    spread,
    stated: rootMeanSquare(runs.map(([, error]) => error)) / spread,
    coverage: runs.filter(([value, error]) => Math.abs(value - truth) <= 1.96 * error).length / runs.length,
  };
}

test("200 strata give the spread of McDonald's Figure 3", () => {
  // His 0.042 is from 100 runs of a skewed estimate, so it is itself uncertain by about 0.006.
  assertNear(trial(mcdonald(stratified(200))).spread, 0.042, 0.012);
});

test("the standard error from neighbouring slices is honest", () => {
  const pair = {
    market: { spot: [100, 110], rate: 0.06 },
    model: { type: "black-scholes", volatility: [0.2, 0.3], correlation: 0.5 },
    contract: { type: "spread", right: "call", strike: 1, expiry: 1 },
  };
  const geometric = { type: "asian", average: "geometric", fixings: 4 };
  const trials = {
    ...Object.fromEntries([10, 200, 255, 1001].map((paths) => [`${paths} paths`, trial(mcdonald(stratified(paths)))])),
    put: trial(mcdonald(stratified(600), { right: "put" })),
    antithetic: trial(mcdonald(stratified(600, { antithetic: true }))),
    importance: trial(mcdonald(stratified(600, { importance: true }))),
    "far strike": trial(mcdonald(stratified(4000, { importance: true, antithetic: true }), { strike: 120 })),
    "two factors": trial({ ...pair, method: stratified(600, { importance: true }) }),
    average: trial(mcdonald(stratified(600), geometric)),
    controls: trial(mcdonald(stratified(600, { antithetic: true, controls: ["european", "delta"] }), geometric)),
    vega: trial(mcdonald(stratified(600)), "vega"),
  };
  for (const [name, { stated, coverage }] of Object.entries(trials)) {
    // 400 seeds measure a coverage to 0.011. Where the tail slices rule, the stated error is high by design.
    assert.ok(coverage > 0.915 && stated > 0.85 && stated < 1.8, `${name}: covers ${coverage}, states ${stated}`);
  }
});

test("a payoff's jump is seen in whichever slice it falls, even at the edge of a block", () => {
  // Of 508 slices in two blocks, the strikes run through those around the 254th. The error is under one path's
  // share of the cash, and at least one second difference is the whole cash, whose square counts a sixth.
  for (let score = -0.02; score < 0.02; score += 0.001) {
    const request = mcdonald(stratified(508), { type: "digital", strike: 40 * Math.exp(0.035 + 0.3 * score) });
    const { price, standardError } = engine.price(request);
    assertNear(price, engine.price({ ...request, method: { type: "formula" } }).price, Math.sqrt(6) * standardError);
  }
});

test("the picture of the uniforms holds the points that are priced", () => {
  const pays = (z) => Math.exp(-0.08) * Math.max(40 * Math.exp(0.035 + 0.3 * z) - 40, 0);
  // The normal quantile, by bisection on Simpson's rule.
  const cdf = (z) => {
    const terms = Array.from(
      { length: 201 },
      (_, i) => Math.exp(-(((i * z) / 200) ** 2) / 2) * (i % 200 ? 2 + 2 * (i % 2) : 1),
    );
    return 0.5 + (terms.reduce((sum, term) => sum + term) * z) / 600 / Math.sqrt(2 * Math.PI);
  };
  const quantile = (u, low = -6, high = 6) => {
    const middle = (low + high) / 2;
    return high - low < 1e-7 ? middle : cdf(middle) < u ? quantile(u, middle, high) : quantile(u, low, middle);
  };
  for (const sampling of ["stratified", "latin-hypercube", "sobol", "faure"]) {
    for (const antithetic of [false, true]) {
      const request = mcdonald({ type: "monte-carlo", sampling, paths: 128, steps: 2, antithetic });
      const { x, points } = view("uniforms", request);
      assert.equal(x.length, points);
      assertNear(
        x.reduce((sum, u) => sum + pays(quantile(u)), 0) / points,
        engine.price(request).price,
        1e-4,
        sampling,
      );
    }
  }
});

test("stratified points, twins included, fall one to a slice", () => {
  for (const [paths, antithetic, slices] of [
    [2, false, 2],
    [200, false, 200],
    [255, false, 255],
    [127, true, 254],
    [256_000, false, 256],
  ]) {
    const { x } = view("uniforms", mcdonald(stratified(paths, { antithetic })));
    assert.deepEqual([x.length, new Set(x.map((u) => Math.floor(slices * u))).size], [slices, slices]);
  }
});

test("stratified sampling gives the same digits on any number of workers, and fair estimates on the way", async (context) => {
  const method = stratified(100_003, { antithetic: true, importance: true, controls: ["geometric"] });
  const request = { ...textbook({ type: "asian", fixings: 12 }, method), greeks: true };
  const [one, three] = [1, 3].map((workers) => createPool({ workers }));
  context.after(() => [one, three].map((pool) => pool.close()));
  const expected = engine.price(request);
  for (const pool of [one, three]) assert.deepEqual(await pool.price(request), expected);

  const partials = [];
  const { price } = await one.price(mcdonald(stratified(2e7)), { onProgress: ({ partial }) => partials.push(partial) });
  assert.ok(partials.some(Boolean));
  for (const partial of partials.filter(Boolean)) assertNear(partial.price, price, 3 * partial.standardError);
});

test("Latin hypercubes grow with the paths, so that a smooth payoff's error falls faster than 1/√n", () => {
  const [small, large] = [16_384, 16 * 16_384 + 77].map((paths) =>
    engine.price(mcdonald({ type: "monte-carlo", sampling: "latin-hypercube", paths })),
  );
  assert.ok(large.standardError < small.standardError / 8);
  assertNear(large.price, 6.28452501915719, 4 * large.standardError);

  // The dimensions stay independent from block to block.
  const method = { type: "monte-carlo", sampling: "latin-hypercube", paths: 33_001 };
  const { stated, coverage } = trial(mcdonald(method, { type: "asian", average: "geometric", fixings: 2 }));
  assert.ok(coverage > 0.915 && Math.abs(stated - 1) < 0.15, `covers ${coverage}, states ${stated}`);
});

test("sets too small to be spread evenly are owned up to", () => {
  const codes = (sampling, paths) => engine.price(mcdonald({ type: "monte-carlo", sampling, paths })).warningCodes;
  for (const sampling of ["latin-hypercube", "sobol", "faure"]) {
    assert.deepEqual(codes(sampling, 200), ["small-replicates"]);
    assert.deepEqual(codes(sampling, 1001), []);
  }
  assert.deepEqual(codes("stratified", 200), []);
});
