// NIG and CGMY, and the sampler that serves any model with a characteristic function and independent returns.

import assert from "node:assert/strict";
import { test } from "node:test";
import { load } from "../../dist/index.js";
import { assertNear } from "./support.mjs";

const engine = await load();
const market = { spot: 100, rate: 0.04, dividendYield: 0.01 };
const nig = { type: "nig", alpha: 10, beta: -4, delta: 0.3 };
const cgmy = { type: "cgmy", c: 0.5, g: 6, m: 14, y: 0.5 };
const put = (strike, expiry) => ({ type: "vanilla", right: "put", strike, expiry });
const priced = (model, contract, method) => engine.price({ market, model, contract, method });

test("CGMY with a Y of 0 is variance-gamma", () => {
  const { c, g, m } = cgmy;
  const same = { type: "variance-gamma", nu: 1 / c, theta: c * (1 / m - 1 / g), sigma: Math.sqrt((2 * c) / (g * m)) };
  assertNear(priced({ ...cgmy, y: 0 }, put(95, 1)).price, priced(same, put(95, 1), { type: "formula" }).price, 1e-8);
});

test("CGMY's price passes smoothly through the poles of its formula, and where it changes form", () => {
  for (const y of [0, 0.75, 1]) {
    const [below, at, above] = [-1e-5, 0, 1e-5].map((by) => priced({ ...cgmy, y: y + by }, put(95, 1)).price);
    assertNear(at, (below + above) / 2, 1e-8, `at ${y}, the price`);
  }
});

test("parameters that leave the price no mean are refused at their field", () => {
  for (const [model, field] of [
    [{ ...nig, beta: 9 }, "beta"],
    [{ ...nig, beta: -10 }, "beta"],
    [{ ...nig, alpha: 0.5 }, "alpha"],
    [{ ...cgmy, m: 1 }, "m"],
    [{ ...cgmy, g: 0 }, "g"],
    [{ ...cgmy, y: 2 }, "y"],
  ])
    assert.throws(() => priced(model, put(100, 1)), { code: "invalid", field: `model.${field}` });
});

const shapes = [
  nig,
  cgmy,
  ...[-0.5, 0, 1].map((y) => ({ ...cgmy, y })),
  { ...cgmy, c: 0.01, y: 1.9 },
  // This one has no drift between its jumps.
  { ...cgmy, g: 4, m: 5, y: 0 },
];
for (const model of shapes) {
  test(`one simulated step of any length has the law of ${JSON.stringify(model)}`, () => {
    for (const expiry of [1 / 2000, 1 / 52, 1]) {
      const forward = { type: "forward", strike: 0, expiry };
      for (const contract of [put(90, expiry), put(100, expiry), put(105, expiry), forward]) {
        const exact = priced(model, contract).price;
        const found = priced(model, contract, { type: "monte-carlo", paths: 2 ** 18, sampling: "sobol" });
        assertNear(found.price, exact, 5 * found.standardError + 2e-5, JSON.stringify(contract));
      }
    }
  });

  test(`a year of daily steps has the law of ${JSON.stringify(model)}`, () => {
    const found = priced(model, put(100, 1), { type: "monte-carlo", paths: 50_000, steps: 252 });
    assertNear(found.price, priced(model, put(100, 1)).price, 4 * found.standardError);
  });
}
