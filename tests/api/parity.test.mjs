// Rates, forwards and surfaces from made-up chains, whose true market is known.

import assert from "node:assert/strict";
import { test } from "node:test";
import { load } from "../../dist/index.js";
import { assertNear, importSource } from "./support.mjs";

const engine = await load();
const model = { type: "black-scholes", volatility: 0.25 };
const strikesAbout = (spot, step, reach) => Array.from({ length: 2 * reach + 1 }, (_, i) => spot + step * (i - reach));

/** `quoted` turns each true price into a bid and an ask. */
function chainOf(market, expiries, strikes, quoted) {
  return expiries.flatMap((expiry) =>
    strikes.flatMap((strike) =>
      ["call", "put"].map((right) => {
        const { price } = engine.price({ market, model, contract: { type: "vanilla", right, strike, expiry } });
        return { right, strike, expiry, ...quoted(price, { right, strike, expiry }) };
      }),
    ),
  );
}
const around = (middle, half) => ({ bid: Math.max(middle - half, 0), ask: middle + half });
const ratesOf = ({ expiries }) => expiries.map(({ discount, expiry }) => -Math.log(discount) / expiry);

test("wide quotes deep in the money do not pull the rate from what the tight ones tell", () => {
  // Beyond 200 points in the money the spreads are wide, and their middles are too low.
  const quotes = chainOf(
    { spot: 3000, rate: 0.004 },
    [0.25, 0.5],
    strikesAbout(3000, 50, 16),
    (price, { right, strike }) => {
      const depth = (right === "call" ? 1 : -1) * (3000 - strike);
      return depth > 200 ? around(price - 0.005 * depth, 0.02 * depth) : around(price, 0.2);
    },
  );
  for (const rate of ratesOf(engine.impliedMarket({ quotes, spot: 3000, rate: 0.05 }))) assertNear(rate, 0.004, 0.001);
});

test("quotes too wide to tell the rate leave it as given, however straight their line", () => {
  const quotes = chainOf({ spot: 3000, rate: 0.08 }, [0.05], strikesAbout(3000, 100, 2), (price) => around(price, 4));
  const implied = engine.impliedMarket({ quotes, spot: 3000, rate: 0.01 });
  assertNear(ratesOf(implied)[0], 0.01, 1e-12);
  assert.equal(implied.expiries[0].discountFrom, "assumed");
});

test("one smooth curve carries the rate from sure expiries to unsure ones", () => {
  const rate = { until: [0.5, 2], values: [0.03, 0.04] };
  const expiries = [1, 2, 3, 4, 8, 13, 26, 39, 52, 104].map((weeks) => weeks / 52);
  // Each expiry's middles are tilted within their spreads, one way and then the other.
  const quotes = chainOf(
    { spot: 3000, rate },
    expiries,
    strikesAbout(3000, 25, 12),
    (price, { right, strike, expiry }) =>
      around(price + (right === "call" ? ((-1) ** expiries.indexOf(expiry) * (strike - 3000)) / 3000 : 0), 0.4),
  );
  const implied = engine.impliedMarket({ quotes, spot: 3000, rate: 0 });
  for (const forwardRate of implied.market.rate.values) assertNear(forwardRate, 0.035, 0.011);
  assertNear(ratesOf(implied).at(-1), 0.0375, 5e-4);
});

test("a simple market has few pieces, and says how far it misses the forwards", () => {
  const dividends = [0.03, 0.28, 0.53, 0.78].map((time) => ({ time, amount: 0.5 }));
  const market = { spot: 100, rate: 0.04, dividends, dividendModel: "escrowed" };
  const expiries = [1, 2, 3, 4, 6, 8, 13, 17, 26, 39, 52].map((weeks) => weeks / 52);
  const quotes = chainOf(market, expiries, strikesAbout(100, 2, 3), (price) => ({ price }));
  const { simpleMarket, forwardMiss, expiries: found } = engine.impliedMarket({ quotes, spot: 100, rate: 0 });
  assertNear(simpleMarket.rate, 0.04, 1e-6);
  assert.ok(simpleMarket.dividendYield.values.length <= 4);
  for (const value of simpleMarket.dividendYield.values) assertNear(value, 0.025, 0.0251);
  const misses = found.map(({ expiry, forward, discount }) => {
    const contract = { type: "forward", strike: 0, expiry };
    return Math.abs(engine.price({ market: simpleMarket, model, contract }).price / discount / forward - 1);
  });
  assertNear(Math.max(...misses), forwardMiss, 1e-6);
  assert.ok(forwardMiss < 0.005 && misses.at(-1) < 1e-6);
});

test("a quote's delta is Black-Scholes'", () => {
  const market = { spot: 100, rate: 0.04, dividendYield: 0.02 };
  const quotes = chainOf(market, [0.5], [90, 100, 110], (price) => ({ price }));
  for (const [i, { delta }] of engine.impliedMarket({ quotes, spot: 100, rate: 0 }).quotes.entries()) {
    const { right, strike, expiry } = quotes[i];
    const contract = { type: "vanilla", right, strike, expiry };
    assertNear(delta, engine.price({ market, model, contract, greeks: true }).greeks.delta, 1e-7);
  }
});

test("a local volatility meets its own table, however steep the wings", () => {
  // Gatheral's SVI, with a left wing like that of an index: 16% at the money, and near 80% at a fifth of it.
  const market = { spot: 100, rate: 0.04 };
  for (const [expiry, slope] of [
    [0.5, 0.1],
    [0.1, 0.03],
    [1, 0.14],
  ]) {
    const volatilityAt = (k) => Math.sqrt(0.004 + (slope / expiry) * (-0.7 * k + Math.hypot(k, 0.15) - 0.05));
    const quotes = Array.from({ length: 56 }, (_, i) => 20 + 2 * i).map((strike) => ({
      right: strike < 100 ? "put" : "call",
      strike,
      expiry,
      volatility: volatilityAt(Math.log(strike / 100)),
    }));
    const fit = engine.calibrate({ market, model: { type: "local-volatility" }, quotes });
    const contract = { type: "vanilla", right: "call", strike: 100, expiry };
    const priced = engine.price({ market, model: fit.model, contract });
    assert.deepEqual(priced.warnings, []);
    const atTheMoney = { type: "black-scholes", volatility: volatilityAt(0) };
    assertNear(priced.price, engine.price({ market, model: atTheMoney, contract }).price, 0.01);
    // In price, since the farthest options are worth too little for the fit to heed their volatility.
    assert.ok(fit.rmsPriceError < 0.005, `${expiry}: ${fit.rmsPriceError}`);
  }
});

test("told to take all strikes, the page leaves none out", async () => {
  const { fittedIn } = await importSource("web/quotes/fitted-quotes.ts");
  const quotes = strikesAbout(3000, 1, 1000).map((strike) => ({ right: "call", strike, volatility: 0.2 }));
  const expiry = { expiry: 1, forward: 3000, quotes };
  const counts = [true, false].map((everyStrike) => fittedIn({ expiries: [expiry] }, expiry, { everyStrike }).length);
  assert.deepEqual(counts, [2001, 1001]);
});
