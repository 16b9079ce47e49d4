// No method prices a contract below what its holder can have at once. Coarse settings strain the extrapolations most.

import assert from "node:assert/strict";
import { test } from "node:test";
import { load } from "../../dist/index.js";

const engine = await load();
const model = { type: "black-scholes", volatility: 0.2 };
const put = { right: "put", strike: 100, expiry: 0.5 };
const methods = [
  { type: "integral-equation" },
  { type: "fourier", points: 512 },
  { type: "binomial", steps: 20, acceleration: "control-variate" },
  { type: "binomial", steps: 20, acceleration: "richardson" },
  { type: "trinomial", steps: 20, barrier: "interpolate" },
  { type: "trinomial", steps: 20, barrier: "adaptive-mesh" },
  { type: "path-tree", steps: 12, extrapolate: true },
  { type: "binary-tree", steps: 6 },
  { type: "finite-difference", spaceSteps: 40, timeSteps: 10, extrapolate: true },
  { type: "least-squares", paths: 512, steps: 6 },
  { type: "random-tree", branches: 4, trees: 10 },
];

for (const [name, terms, pays, dividendYield = 0] of [
  ["put", { type: "vanilla", ...put }, (spot) => 100 - spot],
  ["knock-out put", { type: "barrier", ...put, lower: 69.5 }, (spot) => 100 - spot],
  ["digital", { type: "digital", ...put, strike: 82 }, (spot) => (spot < 82 ? 1 : 0)],
  ["forward", { type: "forward", strike: 80, expiry: 0.5 }, (spot) => spot - 80, 0.15],
  ["Asian put", { type: "asian", ...put }, (spot) => 100 - spot],
  ["lookback", { type: "lookback", style: "floating", right: "put", expiry: 0.5, extreme: 110 }, (spot) => 110 - spot],
  ["typed payoff", { type: "custom", payoff: "80 - S", expiry: 0.5 }, (spot) => 80 - spot],
]) {
  test(`the ${name} is worth at least its exercise today`, () => {
    let priced = 0;
    for (const rights of [{ exercise: "american" }, { exercise: "bermudan", exerciseDates: [0, 0.25] }]) {
      for (const method of methods) {
        for (const spot of [70, 80, 82, 84, 86]) {
          const market = { spot, rate: 0.08, dividendYield };
          const request = { market, model, contract: { ...terms, ...rights }, method };
          if (!engine.methodsFor(request).find(({ type }) => type === method.type).applies) continue;
          assert.ok(engine.price(request).price >= pays(spot) - 1e-12, JSON.stringify(request));
          priced++;
        }
      }
    }
    assert.ok(priced >= 30);
  });
}

test("the bound holds for each leg of a portfolio, and not for a knock-in that is untouched", () => {
  const market = { spot: 84, rate: 0.08 };
  const method = { type: "binomial", steps: 20, acceleration: "control-variate" };
  const contract = { type: "vanilla", ...put, exercise: "american" };
  const written = { type: "portfolio", legs: [{ quantity: -2, contract }] };
  assert.ok(engine.price({ market, model, contract: written, method }).price <= -32);
  const knockIn = { ...contract, type: "barrier", knock: "in", upper: 130 };
  assert.ok(engine.price({ market, model, contract: knockIn, method: { type: "finite-difference" } }).price < 0.01);
});
