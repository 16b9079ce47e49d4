// Averages, extremes and continuous barriers by rollback, under every kind of model. Each is held against a formula, a
// different rollback or a simulation. tests/cases/path-models.json has values from other sources.

import assert from "node:assert/strict";
import { test } from "node:test";
import { load } from "../../dist/index.js";
import { assertNear, viewCalls } from "./support.mjs";

const engine = await load();
const call = await viewCalls();
const market = { spot: 100, rate: 0.04, dividendYield: 0.015 };
const jumps = [{ intensity: 0.8, meanJump: -0.08, jumpVolatility: 0.12 }];
const heston = { type: "heston", v0: 0.05, kappa: 2, theta: 0.04, xi: 0.4, rho: -0.6 };
const blackScholes = { type: "black-scholes", volatility: 0.25 };
const merton = { type: "merton", volatility: 0.18, jumps };
const kou = { type: "kou", volatility: 0.16, intensity: 1, upProbability: 0.4, upSize: 0.1, downSize: 0.2 };
const varianceGamma = { type: "variance-gamma", sigma: 0.2, nu: 0.3, theta: -0.14 };
const cev = { type: "cev", sigma: 2.5, alpha: 0.5 };
/** These are Black-Scholes in all but name, and so take the general routes. */
const withIdleJumps = { type: "merton", volatility: 0.25, jumps: [{ intensity: 1, meanJump: 0, jumpVolatility: 0 }] };
const nearlyLognormal = { type: "cev", sigma: 0.25, alpha: 1 - 1e-9 };
const nearlyConstant = { type: "heston", v0: 0.0625, kappa: 1, theta: 0.0625, xi: 0.002, rho: 0 };

const option = (type, right, more) => ({ type, right, expiry: 0.8, ...more });
const averages = {
  "a continuous Asian": option("asian", "call", { strike: 105 }),
  "a seasoned one": option("asian", "put", { strike: 95, past: { years: 0.3, average: 92 } }),
  "one that ends early": option("asian", "call", {
    strike: 90,
    fixings: [0, 0.1, 0.5],
    past: { count: 2, average: 99 },
  }),
  "one that is sure to pay": option("asian", "call", { strike: 40, fixings: 3, past: { count: 3, average: 99 } }),
  "an average strike": option("asian", "call", { style: "strike", fixings: 6 }),
  "a continuous average strike": option("asian", "put", { style: "strike", past: { years: 0.1, average: 104 } }),
};
const extremes = {
  "a floating lookback": option("lookback", "put"),
  "one on the minimum": option("lookback", "call", { extreme: 91 }),
  "a fixed one": option("lookback", "call", { style: "fixed", strike: 110 }),
  "a fixed one on dates": option("lookback", "put", { style: "fixed", strike: 104, monitoring: 6 }),
  "a floating one on dates": option("lookback", "put", { extreme: 97, monitoring: 6 }),
};
const barriers = {
  "a knock-out with a rebate": option("barrier", "call", { strike: 100, upper: 125, rebate: 2 }),
  "a knock-in": option("barrier", "put", { strike: 100, lower: 88, knock: "in", rebate: 1 }),
  "a one-touch": { type: "touch", lower: 90, cash: 10, expiry: 0.8 },
};

function assertAgree(first, second, tolerance, what) {
  assertNear(first.price, second.price, tolerance, what);
  for (const [greek, value] of Object.entries(second.greeks)) {
    const floor = { delta: 1e-3, gamma: 2e-4 }[greek] ?? 0.03;
    assertNear(first.greeks[greek], value, floor + 0.005 * Math.abs(value), `${what}, ${greek}`);
  }
}

for (const [name, contract] of Object.entries({ ...averages, ...extremes, ...barriers })) {
  test(`${name} has its Black-Scholes price and Greeks by each general route`, () => {
    const request = { market, model: blackScholes, contract, greeks: true };
    const known = engine.price(request);
    assertAgree(engine.price({ ...request, method: { type: "fourier" } }), known, 2e-4, "fourier");
    const method = { type: "finite-difference", extrapolate: true, spaceSteps: 200, timeSteps: 100 };
    for (const model of [withIdleJumps, nearlyLognormal])
      assertAgree(engine.price({ ...request, model, method }), known, 2e-3, model.type);
    const { vega: _, ...greeks } = known.greeks;
    const plane = { ...method, spaceSteps: 128, timeSteps: 64 };
    assertAgree(
      engine.price({ ...request, model: nearlyConstant, method: plane }),
      { ...known, greeks },
      3e-3,
      "heston",
    );
  });
}

for (const model of [merton, kou]) {
  test(`under ${model.type}, the grid's jumps agree with the characteristic function`, () => {
    const put = option("vanilla", "put", { strike: 105 });
    for (const contract of [
      put,
      { ...put, exercise: "american" },
      averages["an average strike"],
      extremes["a fixed one on dates"],
    ]) {
      const request = { market, model, contract, greeks: true };
      const grid = engine.price({ ...request, method: { type: "finite-difference", extrapolate: true } });
      assertAgree(grid, engine.price({ ...request, method: { type: "fourier" } }), 5e-4, JSON.stringify(contract));
    }
  });
}

for (const [name, model] of Object.entries({ kou, varianceGamma, cev, bates: { ...heston, jumps } })) {
  test(`under ${name}, auto needs no simulation and agrees with one`, () => {
    // A path that moves only by jumps is simulated exactly on dates alone.
    const isOnDates = ({ fixings, monitoring }) => fixings || monitoring;
    const contracts = Object.values({ ...averages, ...extremes, ...barriers }).filter(
      (each) => name === "kou" || isOnDates(each),
    );
    for (const contract of contracts) {
      const { price, errorEstimate, standardError, warnings } = engine.price({ market, model, contract });
      assert.deepEqual([standardError, warnings], [undefined, []]);
      const simulated = engine.price({ market, model, contract, method: { type: "monte-carlo", paths: 100_000 } });
      assertNear(price, simulated.price, errorEstimate + 4 * simulated.standardError, JSON.stringify(contract));
    }
  });
}

test("a continuous extreme under variance-gamma is the limit of those on dates", () => {
  // With finite variation the error falls as the time between dates, but for a logarithm.
  const priceOn = (monitoring) =>
    engine.price({ market, model: varianceGamma, contract: option("lookback", "put", { monitoring }) }).price;
  const [coarse, middle, fine] = [32, 64, 128].map(priceOn);
  const limit = fine + (fine - middle) ** 2 / (2 * middle - coarse - fine);
  assertNear(priceOn("continuous"), limit, 0.1 * (limit - fine));
});

test("with jumps, an American holder exercises just before the barrier, and not once past it", () => {
  const contract = option("barrier", "call", { strike: 100, upper: 120, exercise: "american" });
  const american = (model, more) =>
    engine.price({ market: { spot: 100, rate: 0.04 }, model, contract: { ...contract, ...more } });
  // With no dividends and jumps only downwards, that is the same as a rebate of what exercise pays at the barrier.
  const falling = { ...kou, upProbability: 0 };
  const { price, errorEstimate, standardError } = american(falling);
  assert.equal(standardError, undefined);
  const withRebate = american(falling, { exercise: "european", rebate: 20 });
  assertNear(price, withRebate.price, errorEstimate + withRebate.errorEstimate);
  assert.ok(american(kou).price < american(kou, { exercise: "european", rebate: 20 }).price - 0.1);
});

test("an American digital with jumps is a one-touch", () => {
  const digital = option("digital", "put", { strike: 90, cash: 10, exercise: "american" });
  const [first, second] = [digital, barriers["a one-touch"]].map((contract) =>
    engine.price({ market, model: merton, contract }),
  );
  assertNear(first.price, second.price, first.errorEstimate + second.errorEstimate);
});

test("an early-exercise Asian on the axis of averages agrees with the path tree", () => {
  for (const more of [
    { exercise: "bermudan", exerciseDates: 8 },
    { exercise: "american", average: "geometric" },
  ]) {
    const request = {
      market,
      model: blackScholes,
      contract: option("asian", "put", { strike: 102, fixings: 8, ...more }),
    };
    const { price, errorEstimate, method } = engine.price(request);
    assert.equal(method.type, "finite-difference");
    const tree = engine.price({ ...request, method: { type: "path-tree", steps: 640, extrapolate: true } });
    // The tree's own price still swings by this much as its steps double.
    assertNear(price, tree.price, errorEstimate + (more.average ? 0.013 : 0.003));
  }
});

test("each route shows its workings, and they end in its price", () => {
  for (const [model, contract, pages] of [
    [varianceGamma, barriers["a knock-in"], ["extrapolation", "refinement"]],
    [merton, averages["a continuous Asian"], ["refinement", "extrapolation"]],
    [heston, averages["an average strike"], ["refinement"]],
    [cev, extremes["one on the minimum"], ["touches", "refinement"]],
  ]) {
    const type = model === heston || model === cev ? "finite-difference" : "fourier";
    const request = { market, model, contract, method: { type } };
    const { price } = engine.price(request);
    for (const page of pages) {
      const { lines, tables, plot, menus } = call("workings", { ...request, page });
      if (pages.length > 1)
        assert.deepEqual(
          menus.find(({ name }) => name === "page").options.map(({ name }) => name),
          pages,
        );
      if (page === "extrapolation") assertNear(lines.at(-1).value, price, 1e-10);
      if (page === "refinement") assert.equal(tables[0].rows.at(-1).at(-2), price);
      if (page !== "touches") continue;
      const [{ x, y }] = plot.series;
      const area = x.slice(1).reduce((sum, level, i) => sum + ((level - x[i]) * (y[i] + y[i + 1])) / 2, 0);
      assertNear(100 * Math.exp(-0.012) - Math.exp(-0.032) * (91 - area), price, 0.02 * price);
    }
  }
});
