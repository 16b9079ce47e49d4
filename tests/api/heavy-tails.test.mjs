// The Fourier rollback where the model's tails are heavy, against simulation.

import assert from "node:assert/strict";
import { test } from "node:test";
import { load } from "../../dist/index.js";

const engine = await load();
const market = { spot: 100, rate: 0.0221, dividendYield: 0.0606 };
const model = { type: "variance-gamma", sigma: 0.4729, nu: 0.5302, theta: -0.2707 };
const bermudan = { expiry: 1.7686, exercise: "bermudan", exerciseDates: 12 };

test("more points do not spoil a price whose cash dividends may take the whole asset", () => {
  const dividends = [
    { time: 0.7136, amount: 4.5232 },
    { time: 1.0121, amount: 1.7595 },
  ];
  const contract = { type: "vanilla", right: "put", strike: 93.04, ...bermudan };
  const price = (method) => engine.price({ market: { ...market, dividends }, model, contract, method });
  const { bounds } = price({
    type: "least-squares",
    sampling: "sobol",
    paths: 131_072,
    upperBound: true,
    outerPaths: 32,
  });
  for (const points of [1024, 65_536]) {
    const found = price({ type: "fourier", points }).price;
    assert.ok(found > bounds.lower - 4 * bounds.lowerStandardError, `${found}`);
    assert.ok(found < bounds.upper + 4 * bounds.upperStandardError, `${found}`);
  }
});

test("a payoff that grows too fast for the tail is declined", () => {
  const contract = { type: "custom", payoff: "max(S - 100, 0)^2 / 20", ...bermudan };
  assert.throws(() => engine.price({ market, model, contract, method: { type: "fourier" } }), { code: "unsupported" });
});
