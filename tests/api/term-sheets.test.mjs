// A term sheet and the named contract that it spells agree, by every method that takes both.

import assert from "node:assert/strict";
import { test } from "node:test";
import { load } from "../../dist/index.js";
import { generator } from "./random-requests.mjs";
import { assertNear } from "./support.mjs";

const engine = await load();
const sheet = (text, terms) => ({ type: "term-sheet", text, terms });

/** Each takes the common terms, and gives a named contract and its text. `w` is 1 for a call and -1 for a put. */
const spellings = {
  vanilla: (terms) => [{ type: "vanilla", ...terms }, "at 1y { pay max(w * (S - strike), 0) }"],
  digital: (terms) => [{ type: "digital", ...terms, cash: 10 }, "at 1y { if w * (S - strike) > 0 { pay 10 } }"],
  Bermudan: (terms) => [
    { type: "vanilla", ...terms, exercise: "bermudan", exerciseDates: 4 },
    "every 3m until 1y { holder may { pay w * (S - strike); stop } }",
  ],
  "knock-out": (terms) => [
    { type: "barrier", ...terms, lower: 80, upper: 125, rebate: 2, monitoring: 6 },
    "every 2m until 1y { if S <= 80 or S >= 125 { pay 2; stop } }\nat 1y { pay max(w * (S - strike), 0) }",
  ],
  "knock-in": (terms) => [
    { type: "barrier", ...terms, knock: "in", lower: 90, monitoring: 4 },
    "every 3m until 1y { hit = max(hit, S <= 90) }\nat 1y { pay hit * max(w * (S - strike), 0) }",
  ],
  Asian: (terms) => [
    { type: "asian", ...terms, fixings: 4 },
    "every 3m until 1y { sum = sum + S }\nat 1y { pay max(w * (sum / 4 - strike), 0) }",
  ],
  lookback: ({ expiry }) => [
    { type: "lookback", right: "put", expiry, monitoring: 4, extreme: 100 },
    "at 0 { high = 100 }\nevery 3m until 1y { high = max(high, S) }\nat 1y { pay high - S }",
  ],
  "forward start": ({ right, expiry }) => [
    { type: "forward-start", right, expiry, start: 0.25, moneyness: 1.05 },
    "at 3m { struck = 1.05 * S }\nat 1y { pay max(w * (S - struck), 0) }",
  ],
  chooser: ({ strike, expiry }) => [
    { type: "chooser", strike, expiry, choice: 0.5 },
    "at 6m { side = 1; holder may { side = -1 } }\nat 1y { pay max(side * (S - strike), 0) }",
  ],
  compound: (terms) => [
    { type: "compound", right: "call", strike: 5, expiry: 0.5, underlying: { type: "vanilla", ...terms } },
    "at 6m { holder may { pay -5; owns = 1 } }\nat 1y { pay owns * max(w * (S - strike), 0) }",
  ],
};

function drawPair({ between, pick }, spell) {
  const [right, strike] = [pick("call", "put"), between(90, 110)];
  const [named, text] = spell({ right, strike, expiry: 1 });
  const market = { spot: 100, rate: between(0, 0.08), dividendYield: between(0, 0.06) };
  return { market, named, written: sheet(text, { strike, w: right === "call" ? 1 : -1 }) };
}

const blackScholes = { type: "black-scholes", volatility: 0.25 };
const jumps = [{ intensity: 0.6, meanJump: -0.1, jumpVolatility: 0.15 }];
const otherModels = [
  { type: "merton", volatility: 0.2, jumps },
  { type: "variance-gamma", sigma: 0.2, nu: 0.1, theta: -0.14 },
  { type: "cev", sigma: 2.5, alpha: 0.5 },
  { type: "heston", v0: 0.05, kappa: 2, theta: 0.04, xi: 0.4, rho: -0.6 },
];

function assertAgree(request, named, written, what) {
  const [first, second] = [named, written].map((contract) => engine.price({ ...request, contract }));
  assertNear(second.price, first.price, first.errorEstimate + second.errorEstimate, what);
  for (const name of Object.keys(first.greeks ?? {})) {
    const allowed = first.greekErrorEstimates[name] + second.greekErrorEstimates[name];
    assertNear(second.greeks[name], first.greeks[name], allowed, `${what}: ${name}`);
  }
  return second;
}

for (const [index, [name, spell]] of Object.entries(spellings).entries()) {
  const random = generator(index + 1);

  test(`the ${name} as a term sheet rolls back to the named contract's price and Greeks`, () => {
    const { market, named, written } = drawPair(random, spell);
    const result = assertAgree({ market, model: blackScholes, greeks: true }, named, written, name);
    assert.equal(result.method.type, "fourier");
    assert.ok(result.errorEstimate <= 0.01);
    const model = otherModels[index % otherModels.length];
    assertAgree({ market, model, method: { type: "auto", tolerance: 0.02 } }, named, written, model.type);
  });

  test(`the ${name} as a term sheet has the named contract's very price on the same tree, and on the same paths`, () => {
    const { market, named, written } = drawPair(random, spell);
    const methods = [{ type: "binary-tree", steps: 12 }];
    if (!written.text.includes("may")) methods.push({ type: "monte-carlo", paths: 2000 });
    for (const method of methods) {
      const request = { market: { ...market, dividends: [{ time: 5 / 12, amount: 2 }] }, model: blackScholes, method };
      const [first, second] = [named, written].map((contract) => engine.price({ ...request, contract }).price);
      assertNear(second, first, 1e-10, method.type);
    }
  });
}

const market = { spot: 100, rate: 0.05, dividendYield: 0.02 };

test("a rollback follows cash dividends, on a date and between two", () => {
  const dividends = [0.25, 0.6].map((time) => ({ time, amount: 2 }));
  for (const spell of [spellings.Bermudan, spellings["knock-out"]]) {
    const { named, written } = drawPair(generator(3), spell);
    assertAgree({ market: { ...market, dividends }, model: blackScholes }, named, written, named.type);
  }
});

test("a bond that defaults at a jump to ruin is worth its survival-weighted flows", () => {
  const model = { type: "merton", volatility: 0.3, jumps: [{ intensity: 0.04, meanJump: -1, jumpVolatility: 0 }] };
  const text = "every 1y until 3y { if S == 0 { pay 40; stop }; pay 5 }\nat 3y { pay 100 }";
  const survives = (time) => Math.exp(-0.04 * time);
  const flows = [1, 2, 3].map(
    (t) => Math.exp(-0.05 * t) * ((t === 3 ? 105 : 5) * survives(t) + 40 * (survives(t - 1) - survives(t))),
  );
  const { price, errorEstimate, method } = engine.price({ market, model, contract: sheet(text) });
  assert.equal(method.type, "fourier");
  assertNear(price, flows[0] + flows[1] + flows[2], errorEstimate);
});

test("a test for a price of zero finds the chance of absorption", () => {
  // With α = ½ and no drift, that chance is exp(-2 S / σ² T) (Feller 1951).
  const model = { type: "cev", sigma: 10, alpha: 0.5 };
  const request = { market: { spot: 100, rate: 0 }, model, contract: sheet("at 2 { pay S == 0 }") };
  const { price, errorEstimate } = engine.price({ ...request, method: { type: "auto", tolerance: 0.01 } });
  assertNear(price, Math.exp(-1), errorEstimate);
});

test("a shout, whose value has a kink along its variable, is priced within its estimate", () => {
  const text =
    "every 3m until 9m { if not done { holder may { lock = S - 100; done = 1 } } }\nat 1y { pay max(S - 100, lock, 0) }";
  const shout = { type: "shout", right: "call", strike: 100, expiry: 1, shoutDates: 4 };
  assertAgree({ market, model: blackScholes, method: { type: "auto", tolerance: 0.3 } }, shout, sheet(text), "shout");
  assert.throws(
    () => engine.price({ market, model: blackScholes, contract: sheet(text), method: { type: "fourier" } }),
    { code: "unsupported" },
  );
});

test("a level that is fixed today moves with the spot", () => {
  // The price is then in proportion to the spot, so delta is their ratio and there is no gamma.
  const contract = sheet("at 0 { struck = S }\nat 1y { pay max(S - struck, 0) }");
  const call = { type: "vanilla", right: "call", strike: 100, expiry: 1 };
  const exact = engine.price({ market, model: blackScholes, contract: call, greeks: true });
  const { greeks, greekErrorEstimates: errors } = engine.price({ market, model: blackScholes, contract, greeks: true });
  const expected = { ...exact.greeks, delta: exact.price / 100, gamma: 0 };
  for (const name of Object.keys(expected)) assertNear(greeks[name], expected[name], errors[name], name);
});

test("each choice knows what the later ones will do", () => {
  const priceOf = (text, method) =>
    engine.price({ market: { spot: 100, rate: 0 }, model: blackScholes, contract: sheet(text), method }).price;
  for (const method of [{ type: "fourier" }, { type: "finite-difference" }, { type: "binary-tree", steps: 2 }]) {
    // Whoever moves second matches or spoils the first one's move, as suits them.
    assertNear(priceOf("at 1 { holder may { a = 1 }; issuer may { b = 1 }; pay a == b }", method), 0, 1e-9);
    assertNear(priceOf("at 1 { issuer may { b = 1 }; holder may { a = 1 }; pay a == b }", method), 1, 1e-9);
    assertNear(
      priceOf("at 0 { holder may { pay -1; a = 1 } }\nat 1 { if a { issuer may { pay 2; stop }; pay 3 } }", method),
      1,
      1e-9,
    );
  }
});

test("a sheet that no lattice can carry is simulated, and a lattice says so", () => {
  // E[S(1) S(2)] under Black-Scholes, with no rate or yield.
  const request = {
    market: { spot: 1, rate: 0 },
    model: blackScholes,
    contract: sheet("at 1 { first = S }\nat 2 { pay first * S }"),
  };
  const { price, errorEstimate, method } = engine.price(request);
  assert.equal(method.type, "monte-carlo");
  assertNear(price, Math.exp(0.25 ** 2), errorEstimate);
  for (const type of ["fourier", "finite-difference", "binomial", "formula"])
    assert.throws(() => engine.price({ ...request, method: { type } }), { code: "unsupported" });
});

test("a name that is never set is refused with its place, and offered as a term", () => {
  const contract = sheet("# é\nat 1 { pay S - strik }", { strike: 100 });
  assert.throws(() => engine.price({ market, model: blackScholes, contract }), {
    code: "invalid",
    field: "contract.text",
    position: 19,
    unknownName: "strik",
  });
});
