// A position's profit on a later date. Each expected value is a price of the contract as it is written out by hand for
// that date, or comes from arithmetic on the payoff. tests/cases/positions.json has those from other libraries.

import assert from "node:assert/strict";
import { test } from "node:test";
import { createPool, load } from "../../dist/index.js";
import { assertNear, exampleOf, terms, textbook, textbookCall, viewCalls } from "./support.mjs";

const engine = await load();
const call = await viewCalls();
const { market, model } = textbook();
const heston = { type: "heston", v0: 0.04, kappa: 2, theta: 0.04, xi: 0.5, rho: -0.7 };
const vanilla = (changes) => ({ type: "vanilla", ...terms, ...changes });
const holding = (legs, more) => ({ market, model, contract: { type: "portfolio", legs }, ...more });
const bought = (contract, premium, more) => holding([{ quantity: 1, contract, premium }], more);
const priceAt = (spot, contract, more) => engine.price({ market: { ...market, spot }, model, contract, ...more }).price;
const calendar = [
  { quantity: -1, contract: vanilla({ expiry: 0.5 }) },
  { quantity: 1, contract: vanilla() },
];

const barrier = { type: "barrier", ...terms, upper: 130, rebate: 2 };
const asian = { type: "asian", ...terms, average: "geometric" };
const lookback = { type: "lookback", right: "put", expiry: 1 };
const compound = { type: "compound", right: "call", strike: 5, expiry: 0.5, underlying: vanilla() };

// By 0.4 years the price has gone in a straight line from 100 to 110, so at 0.25 it was 106.25.
for (const [name, today, later] of [
  [
    "a Bermudan",
    vanilla({ right: "put", strike: 115, exercise: "bermudan", exerciseDates: 4 }),
    { exerciseDates: [0.1, 0.35, 0.6] },
  ],
  ["a knock-out", barrier, {}],
  ["a knock-out on dates", { ...barrier, monitoring: 4 }, { monitoring: [0.1, 0.35, 0.6] }],
  ["a knock-out whose dates are over", { ...barrier, monitoring: [0.1] }, vanilla()],
  ["a knock-in that was hit at the start", { type: "barrier", ...terms, knock: "in", lower: 100 }, vanilla()],
  ["an Asian on dates", { ...asian, fixings: 4 }, { fixings: [0.1, 0.35, 0.6], past: { count: 1, average: 106.25 } }],
  ["a continuous Asian", { ...asian, average: "arithmetic" }, { past: { years: 0.4, average: 105 } }],
  ["a geometric one", asian, { past: { years: 0.4, average: 110 ** 11 / 100 ** 10 / Math.E } }],
  ["a lookback", { ...lookback, right: "call" }, { extreme: 100 }],
  ["a lookback on dates", { ...lookback, monitoring: 4 }, { monitoring: [0.1, 0.35, 0.6], extreme: 106.25 }],
  ["a chooser before the choice", { type: "chooser", strike: 100, expiry: 1, choice: 0.5 }, { choice: 0.1 }],
  ["a chooser after it", { type: "chooser", strike: 108, expiry: 1, choice: 0.25 }, vanilla({ strike: 108 })],
  ["a forward start", { type: "forward-start", right: "call", expiry: 1, start: 0.25 }, vanilla({ strike: 106.25 })],
  ["a compound", compound, { expiry: 0.1, underlying: vanilla({ expiry: 0.6 }) }],
]) {
  test(`${name} is valued on a later date as what it has become`, () => {
    const aged = later.type ? { ...later, expiry: 0.6 } : { ...today, expiry: 0.6, ...later };
    const { profits } = engine.profit(bought(today, 1, { at: 0.4, spots: [110] }));
    assertNear(profits[0], priceAt(110, aged) - 1, 2e-4);
  });
}

test("curves, dividends and the volatility shift count from the date", () => {
  const put = vanilla({ right: "put", exercise: "american" });
  const dividends = [0.2, 0.7].map((time) => ({ time, amount: 2 }));
  const request = bought(put, 0, {
    market: { spot: 100, rate: { until: [0.5, 1], values: [0.02, 0.08] }, dividends },
    model: { ...model, volatility: { until: [0.3, 1], values: [0.5, 0.2] } },
  });
  const later = engine.price({
    market: { spot: 95, rate: { until: [0.1, 0.6], values: [0.02, 0.08] }, dividends: [{ time: 0.3, amount: 2 }] },
    model: { ...model, volatility: 0.25 },
    contract: { ...put, expiry: 0.6 },
    greeks: true,
  });
  assertNear(engine.profit({ ...request, at: 0.4, spots: [95], volatilityShift: 0.05 }).profits[0], later.price, 2e-4);
});

test("the underlying's profit has its yield and its dividends", () => {
  const request = bought({ type: "asset" }, 98, { at: 0.5, spots: [110] });
  assertNear(engine.profit(request).profits[0], 110 * Math.exp(0.015) - 98, 1e-12);
  const paying = { spot: 100, rate: 0.06, dividends: [0.25, 0.75].map((time) => ({ time, amount: 2 })) };
  assertNear(engine.profit({ ...request, market: paying }).profits[0], 14, 1e-12);
});

test("a drawn curve lies within its error estimate of the full prices", () => {
  const put = vanilla({ right: "put", exercise: "american" });
  for (const [contract, more] of [
    [put, {}],
    [put, { market: { ...market, dividends: [{ time: 0.9, amount: 3 }] } }],
    [vanilla(), { model: heston }],
    [{ ...barrier, monitoring: 12 }, {}],
  ]) {
    const drawn = engine.profit(bought(contract, 0, { at: 0.75, ...more }));
    const places = [...drawn.spots.keys()].filter((place) => place % 12 === 0);
    const spots = places.map((place) => drawn.spots[place]);
    const full = engine.profit(bought(contract, 0, { at: 0.75, ...more, spots }));
    assert.ok(drawn.errorEstimate < 0.02, `${drawn.errorEstimate}`);
    for (const [i, place] of places.entries())
      assertNear(drawn.profits[place], full.profits[i], drawn.errorEstimate + full.errorEstimate, `at ${spots[i]}`);
  }
});

test("one boundary gives every cell of an American table", () => {
  for (const right of ["put", "call"]) {
    const option = vanilla({ right, exercise: "american" });
    const table = engine.profitTable(bought(option, 0, { spots: [60, 78, 85, 100, 170, 240], columns: 6 }));
    for (const [date, time] of table.times.entries()) {
      for (const [row, spot] of table.spots.entries()) {
        const expected = priceAt(spot, { ...option, expiry: 1 - time }, { method: { type: "auto", tolerance: 1e-6 } });
        assertNear(table.profits[date][row], expected, table.errorEstimate + 1e-6, `${right} at ${spot}, ${time}`);
      }
    }
  }
});

test("a table has round prices about the spot, and whole days up to the first expiry", () => {
  const { spots, times, profits } = engine.profitTable(holding(calendar, { rows: 11, columns: 5 }));
  assert.deepEqual(spots, [75, 80, 85, 90, 95, 100, 105, 110, 115, 120, 125]);
  assert.deepEqual(times, [0, 46 / 365, 91 / 365, 137 / 365, 0.5]);
  assertNear(profits[0][5], 0, 1e-12);
});

test("extremes and break-evens are over all spots", () => {
  const shapeOf = (request) => {
    const { breakEvens, best, worst } = engine.profit(request);
    return [breakEvens, best, worst].flat().map((value) => value && Number(value.toFixed(6)));
  };
  const typed = (payoff) => ({ type: "custom", payoff, expiry: 1 });
  assert.deepEqual(shapeOf(bought(vanilla({ right: "put" }), 4)), [96, 96, -4]);
  assert.deepEqual(shapeOf(bought(vanilla(), 5000)), [5100, null, -5000]);
  assert.deepEqual(shapeOf(bought({ type: "digital", ...terms }, 0.25)), [100, 0.75, -0.25]);
  assert.deepEqual(shapeOf(bought(typed("4 - (S - 101.3)^2"), 0)), [99.3, 103.3, 4, null]);
  assert.deepEqual(shapeOf(bought(typed("log(S / 100)"), 0, { at: 0.5 })).slice(1), [null, null]);
  // A free risk reversal breaks even all the way between its strikes.
  const free = (quantity, changes) => ({ quantity, contract: vanilla(changes), premium: 3 });
  const reversal = holding([free(1, { strike: 110 }), free(-1, { right: "put", strike: 90 })]);
  assert.deepEqual(shapeOf(reversal), [90, 110, null, -90]);
  // Far out, the legs of a calendar cancel, under any model, unless the later one loses a yield.
  for (const more of [{}, { model: heston }]) {
    const level = engine.profit(holding(calendar, { market: { spot: 100, rate: 0.06 }, ...more }));
    assertNear(level.worst, -level.cost, 1e-3);
    assert.equal(level.breakEvens.length, 2);
    assert.equal(engine.profit(holding(calendar, more)).worst, null);
  }
});

test("the chance of a profit is the price of a digital struck at the break-even", () => {
  const garch = exampleOf(engine.catalog().models.find(({ type }) => type === "garch"));
  for (const each of [model, heston, garch]) {
    const { probability, probabilityError = 0 } = engine.profit(bought(vanilla(), 7, { model: each }));
    const method = { type: "auto", tolerance: each === garch ? 2e-3 : 1e-7 };
    const digital = priceAt(100, { type: "digital", ...terms, strike: 107 }, { model: each, method });
    assert.equal(probabilityError > 0, each === garch);
    assertNear(probability, digital * Math.exp(0.06), 4 * probabilityError + 1.1 * method.tolerance, each.type);
  }
});

test("where the path matters, the chance is from whole paths, or is not given", () => {
  const touch = { type: "touch", upper: 120, expiry: 1, pays: "at-expiry" };
  const atEnd = engine.profit(bought(touch, 0.5));
  assertNear(atEnd.probability, priceAt(100, touch) * Math.exp(0.06), 4 * atEnd.probabilityError);
  const before = engine.profit(bought(touch, 0.5, { at: 0.5 }));
  assert.deepEqual([before.probability, before.dependsOnPath, before.assumptions.length], [null, true, 1]);
});

test("a calendar's distribution at its first expiry risks no more than it cost", () => {
  const request = holding(calendar, { market: { spot: 100, rate: 0.06 } });
  const profit = engine.profit(request);
  const { risks, cost, payingProbability, subject } = engine.distribution({ ...request, of: "profit", horizon: 0.5 });
  assert.equal(cost, profit.cost);
  assert.ok(risks.every(({ valueAtRisk }) => valueAtRisk > 0 && valueAtRisk < cost));
  assertNear(payingProbability, profit.probability, 1e-5);
  // The position's value grows at the interest rate, which the cost does not.
  assertNear(subject.mean, cost * Math.expm1(0.03), 1e-5);
});

test("a distribution without a horizon takes the premiums, with interest", () => {
  const { subject } = engine.distribution(bought(vanilla(), 5, { of: "profit" }));
  assertNear(subject.mean, (textbookCall - 5) * Math.exp(0.06), 1e-4);
});

test("the Greeks follow the date", () => {
  const { greeks } = engine.profit({ ...textbook(), at: 0.75, greeks: true });
  assert.deepEqual(greeks, engine.price({ ...textbook({ expiry: 0.25 }), greeks: true }).greeks);
});

test("the Greeks explain a small change to third order", () => {
  const request = holding([{ quantity: 3, contract: { type: "asset" } }, ...calendar]);
  const split = (size) =>
    call("attribution", { ...request, at: size ** 2 / 365, spot: 100 + size, volatilityShift: size ** 2 / 1000 });
  const [day, moment] = [split(1), split(0.1)];
  assertNear(day.income, 3 * 101 * Math.expm1(0.03 / 365), 1e-12);
  assertNear(
    day.exact,
    engine.profit({ ...request, at: 1 / 365, spots: [101], volatilityShift: 1e-3 }).profits[0],
    1e-9,
  );
  assert.ok(Math.abs(day.unexplained) < 1e-3 && Math.abs(moment.unexplained) < Math.abs(day.unexplained) / 500);
});

test("bad questions name their field", () => {
  const spread = { market: { spot: [100, 90], rate: 0 }, contract: { type: "spread", ...terms } };
  for (const [name, field, changes] of [
    ["profit", "at", { at: 0.6 }],
    ["profit", "at", { at: -1 }],
    ["profit", "spots.1", { spots: [1, 0] }],
    ["profit", "volatilityShift", { volatilityShift: -0.21 }],
    ["profit", "volatilityShift", { volatilityShift: -0.21, model: heston }],
    ["profit", "to", { from: 120, to: 110 }],
    ["profit", "market.spot", spread],
    ["profit", "contract.legs.0.contract.payoff", bought({ type: "custom", payoff: "average", expiry: 1 })],
    ["profitTable", "times.1", { times: [0, 0.6] }],
    ["profitTable", "times.1", { times: [0.2, 0.1] }],
    ["distribution", "horizon", { of: "profit", horizon: 0.6 }],
    ["distribution", "horizon", { horizon: 0.1 }],
    ["distribution", "horizon", bought(barrier, 1, { of: "profit", horizon: 0.1 })],
  ])
    assert.throws(() => engine[name]({ ...holding(calendar), ...changes }), { field }, `${name} ${field}`);
});

test("a pool gives the same profit", async (t) => {
  const pool = createPool({ workers: 1 });
  t.after(() => pool.close());
  assert.deepEqual(await pool.profit(holding(calendar)), engine.profit(holding(calendar)));
});
