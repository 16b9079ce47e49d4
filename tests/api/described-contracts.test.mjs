// Gaps, touches, choosers, forward starts and shouts, against contracts and identities that were priced before them.

import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { load } from "../../dist/index.js";
import { assertNear, exampleOf } from "./support.mjs";

const engine = await load();
const { models } = engine.catalog();
const [rate, dividendYield] = [0.05, 0.02];
const market = { spot: 100, rate, dividendYield };
const blackScholes = { type: "black-scholes", volatility: 0.25 };
const modelOf = (name) => exampleOf(models.find(({ type }) => type === name));
const vanilla = (right, strike, expiry = 1) => ({ type: "vanilla", right, strike, expiry });
const portfolio = (...legs) => ({
  type: "portfolio",
  legs: legs.map(([quantity, contract]) => ({ quantity, contract })),
});
const auto = { type: "auto", tolerance: 0.03 };
const price = (contract, model = blackScholes, method = auto, more = {}) =>
  engine.price({ market, model, contract, method, ...more });
const errorOf = ({ errorEstimate, standardError }) => errorEstimate ?? 4 * standardError;

function assertAgree(first, second) {
  assertNear(first.price, second.price, errorOf(first) + errorOf(second) + 1e-9);
}

describe("under every model", () => {
  for (const { type } of models) {
    const model = modelOf(type);
    test(`${type}: a gap is an option at its trigger and a digital for the gap`, () => {
      const digital = { type: "digital", right: "put", strike: 104, expiry: 1 };
      const gap = { type: "gap", right: "put", strike: 92, trigger: 104, expiry: 1 };
      assertAgree(price(gap, model), price(portfolio([1, vanilla("put", 104)], [-12, digital]), model));
    });

    test(`${type}: a touch is the rebate of a barrier option`, () => {
      const terms = { lower: 88, upper: 120, expiry: 1, monitoring: 12 };
      for (const [pays, knock] of Object.entries({ "on-touch": "out", "if-untouched": "in" })) {
        const barrier = { type: "barrier", right: "put", strike: 0, rebate: 10, knock, ...terms };
        assertAgree(price({ type: "touch", cash: 10, pays, ...terms }, model), price(barrier, model));
      }
    });

    if (type === "black-scholes-vasicek") continue;
    test(`${type}: a chooser is a call and a shorter put, by parity`, () => {
      const parts = portfolio(
        [1, vanilla("call", 102)],
        [Math.exp(-dividendYield * 0.5), vanilla("put", 102 * Math.exp(-(rate - dividendYield) * 0.5), 0.5)],
      );
      assertAgree(price({ type: "chooser", strike: 102, choice: 0.5, expiry: 1 }, model), price(parts, model));
    });
  }
});

for (const type of ["merton", "kou", "variance-gamma"]) {
  test(`${type}: with independent returns, a forward start is a number of shorter vanillas`, () => {
    const model = modelOf(type);
    const contract = { type: "forward-start", right: "call", start: 0.25, moneyness: 1.03, expiry: 1 };
    const vanillas = portfolio([Math.exp(-dividendYield * 0.25), vanilla("call", 103, 0.75)]);
    assertAgree(price(contract, model), price(vanillas, model));
  });
}

test("a one-touch that pays at expiry and a no-touch make up a bond, already hit or not", () => {
  for (const type of ["formula", "finite-difference", "trinomial", "binary-tree", "monte-carlo"]) {
    for (const upper of [115, 95]) {
      const sum = ["at-expiry", "if-untouched"].reduce(
        (total, pays) =>
          total + price({ type: "touch", upper, cash: 10, pays, expiry: 1 }, blackScholes, { type }).price,
        0,
      );
      assertNear(sum, 10 * Math.exp(-rate), type === "finite-difference" ? 1e-3 : 1e-9, type);
    }
  }
});

test("a chooser is the better option today, and a straddle at expiry", () => {
  const [call, put] = ["call", "put"].map((right) => price(vanilla(right, 108)).price);
  for (const type of ["formula", "fourier", "finite-difference", "binomial", "binary-tree", "monte-carlo"]) {
    for (const [choice, expected] of [
      [0, Math.max(call, put)],
      [1, call + put],
    ]) {
      const result = price({ type: "chooser", strike: 108, choice, expiry: 1 }, blackScholes, { type });
      const allowed = { binomial: 0.02, "binary-tree": 0.3, "monte-carlo": 4 * result.standardError }[type] ?? 2e-3;
      assertNear(result.price, expected, allowed, `${type}, choosing at ${choice}`);
    }
  }
});

test("the formulas follow curves, as simulation does", () => {
  const curve = (first, second) => ({ until: [0.3, 1], values: [first, second] });
  const more = { market: { spot: 100, rate: curve(0.01, 0.09), dividendYield: curve(0.06, 0.01) } };
  const model = { type: "black-scholes", volatility: curve(0.4, 0.15) };
  const simulation = { type: "monte-carlo", sampling: "sobol", paths: 65_536 };
  for (const contract of [
    { type: "chooser", strike: 102, choice: 0.5, expiry: 1 },
    { type: "forward-start", right: "put", start: 0.2, moneyness: 0.97, expiry: 1 },
  ]) {
    assertAgree(price(contract, model, { type: "formula" }, more), price(contract, model, simulation, more));
  }
});

test("a tree that forgets the path refuses a forward start", () => {
  const contract = { type: "forward-start", right: "call", start: 0.5, expiry: 1 };
  for (const type of ["binomial", "trinomial", "finite-difference", "fourier", "path-tree"])
    assert.throws(() => price(contract, blackScholes, { type }), { code: "unsupported" }, type);
});

test("a shout with one date is the mean of the holder's better choice then", () => {
  // On its one date the holder takes the better of the call and of the locked gain with a new call at the money.
  const later = (spot, strike) =>
    engine.price({ market: { ...market, spot }, model: blackScholes, contract: vanilla("call", strike, 0.5) }).price;
  let sum = 0;
  for (let z = -7; z <= 7; z += 0.02) {
    const spot = 100 * Math.exp((rate - dividendYield - 0.25 ** 2 / 2) / 2 + 0.25 * Math.SQRT1_2 * z);
    const best = Math.max(later(spot, 100), (spot - 100) * Math.exp(-rate / 2) + later(spot, spot));
    sum += (0.02 * best * Math.exp((-z * z) / 2)) / Math.sqrt(2 * Math.PI);
  }
  const contract = { type: "shout", right: "call", strike: 100, expiry: 1, shoutDates: [0.5] };
  for (const method of [{ type: "fourier" }, { type: "finite-difference" }, { type: "least-squares" }]) {
    const result = price(contract, blackScholes, method);
    assertNear(result.price, sum * Math.exp(-rate / 2), 1e-3 + 4 * (result.standardError ?? 0), method.type);
  }
});

for (const type of ["cev", "merton", "heston"]) {
  test(`${type}: a shout's rollback is within the bounds that simulation gives`, () => {
    const contract = { type: "shout", right: "put", strike: 102, expiry: 1, shoutDates: 4 };
    const rolledBack = price(contract, modelOf(type));
    const { bounds } = price(contract, modelOf(type), {
      type: "least-squares",
      paths: 32_768,
      sampling: "sobol",
      upperBound: true,
      outerPaths: 64,
      innerPaths: 512,
    });
    assert.ok(rolledBack.price + rolledBack.errorEstimate > bounds.lower - 4 * bounds.lowerStandardError);
    assert.ok(rolledBack.price - rolledBack.errorEstimate < bounds.upper + 4 * bounds.upperStandardError);
  });
}

test("a hedge takes away most of each one's noise", () => {
  for (const contract of [
    { type: "gap", right: "call", strike: 100, trigger: 104, expiry: 1 },
    { type: "touch", upper: 120, pays: "if-untouched", expiry: 1 },
    { type: "chooser", strike: 102, choice: 0.4, expiry: 1 },
    { type: "forward-start", right: "call", start: 0.25, expiry: 1 },
  ]) {
    const [plain, hedged] = [[], ["delta"]].map((controls) =>
      price(contract, blackScholes, { type: "monte-carlo", paths: 4096, steps: 100, controls }),
    );
    assert.ok(hedged.standardError < plain.standardError / 3, contract.type);
    assertAgree(hedged, price(contract, blackScholes, { type: "formula" }));
  }
});

test("a date after expiry is refused, and moves with the expiry in a sweep", () => {
  const contract = { type: "chooser", strike: 100, choice: 0.5, expiry: 1 };
  assert.throws(() => price({ ...contract, expiry: 0.4 }), { code: "invalid", field: "contract.choice" });
  const [swept] = engine.sweep({ market, model: blackScholes, contract, input: "contract.expiry", values: [0.4] });
  assertNear(swept.price, price({ ...contract, expiry: 0.4, choice: 0.2 }).price, 1e-12);
});
