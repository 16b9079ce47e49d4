// Under local volatility, the truth for a quoted option is Black-Scholes at its quoted volatility.

import assert from "node:assert/strict";
import { test } from "node:test";
import { load } from "../../dist/index.js";
import { assertNear } from "./support.mjs";

const engine = await load();
const market = { spot: 100, rate: 0.05, dividendYield: 0.01 };
const strikes = [80, 90, 100, 110, 120];
const smooth = {
  expiries: [0.25, 1],
  strikes,
  volatilities: [
    [0.26, 0.228, 0.2, 0.182, 0.178],
    [0.245, 0.223, 0.204, 0.189, 0.18],
  ],
};
const ragged = { expiries: [0.5], strikes, volatilities: [[0.25, 0.21, 0.215, 0.18, 0.19]] };
const put = (strike, expiry) => ({ type: "vanilla", right: "put", strike, expiry });
const quoted = (contract, volatility) =>
  engine.price({ market, model: { type: "black-scholes", volatility }, contract }).price;
const local = (surface, contract, tolerance) =>
  engine.price({ market, model: { type: "local-volatility", surface }, contract, method: { type: "auto", tolerance } });

test("the error estimate covers the miss at every quote", () => {
  for (const surface of [smooth, ragged]) {
    for (const [row, expiry] of surface.expiries.entries()) {
      for (const [column, strike] of strikes.entries()) {
        const { price, errorEstimate } = local(surface, put(strike, expiry));
        assertNear(price, quoted(put(strike, expiry), surface.volatilities[row][column]), errorEstimate);
      }
    }
  }
});

test("it grows with the size of a position, typed or in legs", () => {
  const exact = 1000 * quoted(put(110, 1), 0.189);
  for (const contract of [
    { type: "custom", payoff: "1000 * max(110 - S, 0)", expiry: 1 },
    { type: "portfolio", legs: [{ quantity: 1000, contract: put(110, 1) }] },
  ]) {
    const { price, errorEstimate } = local(smooth, contract, 0.05);
    assertNear(price, exact, errorEstimate);
    assert.ok(errorEstimate < 2);
  }
});

test("only a tolerance that was asked for, and that the miss exceeds, gives a warning", () => {
  assert.deepEqual(local(smooth, put(100, 1)).warnings, []);
  const loose = local(smooth, put(100, 1), 0.001);
  assert.ok(loose.errorEstimate <= 0.001 && loose.warnings.length === 0);
  assert.deepEqual(local(smooth, put(100, 1), 0.0001).warningCodes, ["tolerance-missed"]);
});
