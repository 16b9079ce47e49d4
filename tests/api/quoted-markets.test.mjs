// Futures, compounding and quantos, against the plain market that each stands for.

import assert from "node:assert/strict";
import { test } from "node:test";
import { load } from "../../dist/index.js";
import { assertNear } from "./support.mjs";

const engine = await load();
const [spot, rate, dividendYield, volatility] = [100, 0.07, 0.02, 0.25];
const quanto = { foreignRate: 0.03, volatility: 0.15, correlation: -0.6 };
const quarterly = (quoted) => 4 * Math.log(1 + quoted / 4);
const curve = (first) => ({ until: [0.4, 1], values: [first, first + 0.2] });

/** Each gives a quoted market, and by hand the plain one, at a rate and a volatility. */
const markets = {
  future: (r) => [
    { rate: r, underlying: "future" },
    { rate: r, dividendYield: r },
  ],
  "quarterly currency": (r) => [
    { rate: r, dividendYield, underlying: "currency", compounding: "quarterly" },
    { rate: quarterly(r), dividendYield: quarterly(dividendYield) },
  ],
  "future with a quarterly curve": (r) => {
    const plain = { ...curve(r), values: curve(r).values.map(quarterly) };
    return [
      { rate: curve(r), underlying: "future", compounding: "quarterly" },
      { rate: plain, dividendYield: plain },
    ];
  },
  quanto: (r, sigma) => [
    { rate: r, dividendYield, quanto },
    { rate: r, dividendYield: r - (0.03 - dividendYield + 0.6 * sigma * 0.15) },
  ],
  "quanto future": (r, sigma) => [
    { rate: r, underlying: "future", quanto },
    { rate: r, dividendYield: r - 0.6 * sigma * 0.15 },
  ],
};

const put = { type: "vanilla", right: "put", strike: 104, expiry: 1 };
const americanPut = { ...put, exercise: "american" };
/** A contract, a method, and the relative error allowed in the method's own Greeks. */
const valuations = [
  [put, { type: "formula" }, 1e-5],
  [{ ...put, type: "digital" }, { type: "fourier" }, 1e-5],
  [americanPut, { type: "integral-equation" }, 2e-3],
  [americanPut, { type: "finite-difference" }, 2e-3],
  [americanPut, { type: "binomial", steps: 801, tree: "leisen-reimer" }, 5e-3],
  [{ ...put, type: "asian", fixings: 4 }, { type: "monte-carlo", paths: 20_000 }, 5e-3],
];

for (const [name, marketsAt] of Object.entries(markets)) {
  test(`a ${name} has the price, rho and vega of its plain market`, () => {
    let count = 0;
    for (const [contract, method, allowed] of valuations) {
      const request = (which, r = rate, sigma = volatility) => ({
        market: { spot, ...marketsAt(r, sigma)[which] },
        model: { type: "black-scholes", volatility: sigma },
        contract,
        method,
      });
      if (!engine.methodsFor(request(1)).find(({ type }) => type === method.type).applies) continue;
      const plain = (r, sigma) => engine.price(request(1, r, sigma)).price;
      const { price, greeks } = engine.price({ ...request(0), greeks: true });
      const shift = allowed < 1e-4 ? 1e-5 : 1e-3;
      const rho = (plain(rate + shift) - plain(rate - shift)) / (2 * shift);
      const vega = (plain(rate, volatility + shift) - plain(rate, volatility - shift)) / (2 * shift);
      assertNear(price, plain(), 1e-9, `${method.type}'s price`);
      assertNear(greeks.rho, rho, allowed * Math.abs(rho), `${method.type}'s rho`);
      assertNear(greeks.vega, vega, allowed * Math.abs(vega), `${method.type}'s vega`);
      count++;
    }
    assert.ok(count >= 4);
  });
}

test("implied volatilities and fits read the market as it is quoted", () => {
  const escrowed = { rate, dividendModel: "escrowed", dividends: [0.2, 0.7].map((time) => ({ time, amount: 2 })) };
  for (const quoted of [...Object.values(markets).map((marketsAt) => marketsAt(rate, volatility)[0]), escrowed]) {
    const market = { spot, ...quoted };
    const model = { type: "black-scholes", volatility };
    const priceOf = (contract) => engine.price({ market, model, contract }).price;
    assertNear(engine.impliedVolatility({ market, contract: put, price: priceOf(put) }), volatility, 1e-9);
    const strikes = [90, 110];
    const { prices } = engine.chain({ market, model, right: "put", expiry: 1, strikes });
    for (const found of engine.impliedVolatilities({ market, right: "put", expiry: 1, strikes, prices }))
      assertNear(found, volatility, 1e-9);
    const quotes = [0.5, 1].map((expiry) => ({
      right: "put",
      strike: 104,
      expiry,
      price: priceOf({ ...put, expiry }),
    }));
    const fit = () => engine.calibrate({ market, quotes, model: { type: "black-scholes" } });
    if (market.quanto) assert.throws(fit, { code: "unsupported", field: "market.quanto" });
    else assertNear(fit().model.volatility, volatility, 1e-6);
  }
});

test("each asset of a quanto has its own correlation with the exchange rate", () => {
  const model = { type: "black-scholes", volatility: [0.2, 0.3], correlation: 0.4 };
  const contract = { type: "spread", right: "call", strike: 0, expiry: 1 };
  const price = (market) => engine.price({ market: { spot: [100, 95], rate, ...market }, model, contract }).price;
  assertNear(
    price({ quanto: { ...quanto, correlation: [0.5, -0.2] } }),
    price({ dividendYield: [0.04 + 0.5 * 0.2 * 0.15, 0.04 - 0.2 * 0.3 * 0.15] }),
    1e-10,
  );
});
