// A model held at a volatility of 10% gives next to no time value at a far strike, where the quote is at 80%.

import assert from "node:assert/strict";
import { test } from "node:test";
import { load } from "../../dist/index.js";
import { assertNear } from "./support.mjs";

const engine = await load();

function fit(model, right) {
  const quotes = [
    { right, strike: 100, expiry: 0.1, volatility: 0.1 },
    { right, strike: 150, expiry: 0.1, volatility: 0.8 },
  ];
  const fixed = Object.keys(model).filter((name) => name !== "type");
  return engine.calibrate({ market: { spot: 100, rate: 0.05 }, model, fixed, quotes });
}

for (const right of ["call", "put"]) {
  test(`a ${right} that Black-Scholes prices on its bound counts in full`, () => {
    const found = fit({ type: "black-scholes", volatility: 0.1 }, right);
    assertNear(found.largestVolatilityError, 0.7, 1e-9);
    assertNear(found.rmsVolatilityError, 0.7 / Math.SQRT2, 1e-9);
  });

  test(`a ${right} whose model volatility cannot be told counts its least miss, with a warning`, () => {
    const found = fit({ type: "heston", v0: 0.01, kappa: 2, theta: 0.01, xi: 0.01, rho: 0 }, right);
    assert.equal(found.quotes[1].modelVolatility, undefined);
    assert.ok(found.largestVolatilityError > 0.5 && found.largestVolatilityError <= 0.7);
    assert.ok(found.warningCodes.includes("quotes-near-bound"));
  });
}
