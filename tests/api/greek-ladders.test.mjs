// Ladders of spots through an exercise boundary, on the lattices that are not plain grids of one price. Theory gives the
// Greeks' signs and bounds there, and the pricing equation ties them together.

import assert from "node:assert/strict";
import { test } from "node:test";
import { load } from "../../dist/index.js";
import { assertNear } from "./support.mjs";

const engine = await load();
const rate = 0.06;
const blackScholes = { type: "black-scholes", volatility: 0.25 };
const american = { expiry: 0.5, exercise: "american" };
const put = { type: "vanilla", right: "put", strike: 100, ...american };
const grid = (spaceSteps) => ({ type: "finite-difference", spaceSteps, timeSteps: spaceSteps / 2, extrapolate: true });

const priced = (spot, model, contract, method) =>
  engine.price({ market: { spot, rate }, model, contract, method, greeks: true });
const first = (greek) => [greek].flat()[0];

/**
 * For a convex value that is exercised at low spots, where it pays `payoff` with this `slope`. The ladder must start
 * inside that region and end outside. Returns the results that are held.
 */
function climb(spots, priceAt, payoff, slope) {
  const rungs = spots.map((spot) => ({ spot, ...priceAt(spot) }));
  let lastDelta = slope;
  for (const { spot, price, greeks } of rungs) {
    const what = `at ${spot}: ${JSON.stringify(greeks)}`;
    assert.ok(price >= payoff(spot) - 1e-12, what);
    assert.ok(first(greeks.delta) >= lastDelta - 1e-9, what);
    assert.ok(first(greeks.gamma) >= 0 && greeks.theta <= 0 && first(greeks.vega) >= 0, what);
    lastDelta = first(greeks.delta);
  }
  const [deepest] = rungs;
  assertNear(deepest.price, payoff(deepest.spot), 1e-12);
  assertNear(first(deepest.greeks.delta), slope, 1e-9);
  for (const name of ["gamma", "theta", "vega", "rho"]) assertNear(first(deepest.greeks[name]), 0, 0, name);
  const held = rungs.filter(({ greeks }) => first(greeks.gamma) > 0);
  assert.deepEqual(held, rungs.slice(-held.length));
  return held;
}

const putPayoff = (spot) => 100 - spot;

test("a Fourier rollback keeps to the bounds under pure jumps", () => {
  const method = { type: "fourier", points: 4096, dates: 64 };
  for (const model of [
    { type: "variance-gamma", sigma: 0.2, nu: 0.3, theta: -0.2 },
    { type: "nig", alpha: 12, beta: -4, delta: 0.45 },
  ])
    climb([85, 87, 88, 89, 90, 92, 96], (spot) => priced(spot, model, put, method), putPayoff, -1);
});

test("a Fourier rollback agrees with a grid on both sides of the boundary", () => {
  const jumps = [{ intensity: 0.5, meanJump: -0.1, jumpVolatility: 0.1 }];
  const method = { type: "fourier", points: 2048, dates: 128 };
  for (const model of [blackScholes, { type: "merton", volatility: 0.23, jumps }]) {
    const held = climb([78, 80, 81, 82, 84, 88], (spot) => priced(spot, model, put, method), putPayoff, -1);
    for (const { spot, greeks } of held) {
      const truth = priced(spot, model, put, grid(200)).greeks;
      // Within about one step's deviation of the boundary, the finest Bermudan rounds off the jump in gamma, and
      // delta may be out by gamma times 0.4 of that deviation.
      const isClear = spot >= 84;
      assertNear(
        greeks.delta,
        truth.delta,
        isClear ? 1e-3 : 0.4 * truth.gamma * spot * 0.25 * Math.sqrt(0.5 / 128),
        `delta at ${spot}`,
      );
      if (isClear) assertNear(greeks.gamma, truth.gamma, 0.02 * truth.gamma, `gamma at ${spot}`);
    }
  }
});

test("a Fourier rollback refuses an American payoff with a cap, and takes one that is only curved", () => {
  const method = { type: "fourier", points: 1024, dates: 16 };
  const typed = (payoff) => priced(100, blackScholes, { type: "custom", payoff, ...american }, method);
  assert.throws(() => typed("min(max(S - 100, 0), 20)"), { code: "unsupported", message: /cap/ });
  // The discounted root of the price falls on average, so it is taken at once.
  assertNear(typed("sqrt(S)").price, 10, 1e-12);
});

test("an American lookback's Greeks hold through its boundary", () => {
  const contract = { type: "lookback", right: "put", extreme: 100, ...american };
  const spots = [72, 74, 74.5, 75, 75.5, 76, 78, 85];
  const onGrid = climb(spots, (spot) => priced(spot, blackScholes, contract, grid(200)), putPayoff, -1);
  // At the boundary theta is 0 and the value is the payoff, so the pricing equation gives gamma.
  const [nearest] = onGrid;
  const atBoundary = (2 * rate * 100) / (0.25 * nearest.spot) ** 2;
  assertNear(nearest.greeks.gamma, atBoundary, 0.05 * atBoundary);

  const tree = { type: "path-tree", steps: 100, extrapolate: true };
  const onTree = climb([70, 74, 76, 78, 85], (spot) => priced(spot, blackScholes, contract, tree), putPayoff, -1);
  for (const name of ["delta", "gamma", "theta"]) {
    const truth = onGrid.at(-1).greeks[name];
    assertNear(onTree.at(-1).greeks[name], truth, 0.03 * Math.abs(truth), name);
  }
});

test("an American Asian's Greeks hold through its boundary", () => {
  const contract = {
    type: "asian",
    right: "call",
    strike: 90,
    fixings: 6,
    past: { count: 6, average: 105 },
    ...american,
  };
  const priceAt = (spot) => priced(spot, blackScholes, contract, grid(128));
  climb([80, 85, 85.5, 86, 88, 94], priceAt, () => 15, 0);
});

test("an Asian struck at its average is in proportion to the spot before its first fixing", () => {
  const contract = { type: "asian", right: "call", style: "strike", fixings: 6, expiry: 2, exercise: "american" };
  const { price, greeks } = priced(100, { ...blackScholes, volatility: 0.48 }, contract, grid(96));
  assertNear(greeks.delta, price / 100, 1e-4);
  assertNear(greeks.gamma, 0, 1e-5);
  assertNear(greeks.theta, 0, 0.02);
});

const pair = { type: "black-scholes", volatility: [0.3, 0.2], correlation: 0.3 };
const twoAssetMethods = [grid(64), { type: "two-asset-tree", steps: 200 }];

test("a basket's Greeks hold through its boundary", () => {
  const contract = { type: "basket", weights: [0.5, 0.5], right: "put", strike: 100, ...american };
  for (const method of twoAssetMethods)
    climb([82, 84, 85, 86, 88, 92], (spot) => priced([spot, spot], pair, contract, method), putPayoff, -0.5);
});

test("an American exchange has the Greeks of a put on the ratio", () => {
  // Counted in the second asset, its yield is the rate (Margrabe 1978).
  const ratio = { type: "black-scholes", volatility: Math.sqrt(0.3 ** 2 + 0.2 ** 2 - 2 * 0.3 * 0.3 * 0.2) };
  const contract = { type: "spread", right: "put", strike: 0, ...american };
  for (const spot of [70, 76, 78, 82, 100]) {
    const truth = priced(spot, ratio, put).greeks;
    for (const method of twoAssetMethods) {
      const market = { spot: [spot, 100], rate: 0.02, dividendYield: [0, rate] };
      const { greeks } = engine.price({ market, model: pair, contract, method, greeks: true });
      const what = `at ${spot} by ${method.type}`;
      assertNear(greeks.delta[0], truth.delta, 3e-3, `delta ${what}`);
      // A tree's nodes are some 4% apart, and beside the boundary its gamma is that of a node farther out.
      const share = method.type === "two-asset-tree" && spot < 80 ? 0.1 : 0.05;
      assertNear(greeks.gamma[0], truth.gamma, share * truth.gamma + 1e-9, `gamma ${what}`);
      // The pricing equation carries that error into theta.
      assertNear(
        greeks.theta,
        truth.theta,
        (share * truth.gamma * (ratio.volatility * spot) ** 2) / 2 + 1e-9,
        `theta ${what}`,
      );
    }
  }
});
