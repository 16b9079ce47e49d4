// The gallery's term sheets, held against what each is said to be.

import assert from "node:assert/strict";
import test from "node:test";
import { load } from "../../dist/index.js";
import { assertNear, importSource } from "./support.mjs";

const { exampleGroups, examples } = await importSource("web/term-sheets/examples.ts");
const engine = await load();

const requestOf = (name) => examples.find((example) => example.name === name).request;

function priced(name, terms = {}, method = { type: "auto", tolerance: 1e-3 }) {
  const { contract, ...rest } = requestOf(name);
  return engine.price({ ...rest, contract: { ...contract, terms: { ...contract.terms, ...terms } }, method }).price;
}

/** A named contract in an example's market. */
const named = (name, contract) => engine.price({ ...requestOf(name), contract }).price;
const vanilla = (name, right, strike, expiry) => named(name, { type: "vanilla", right, strike, expiry });
const sumTo = (count, part) => Array.from({ length: count }, (_, i) => part(i + 1)).reduce((sum, each) => sum + each);
const discount = (time) => Math.exp(-0.04 * time);

for (const [group, members] of Object.entries(exampleGroups)) {
  test(`${group} in the gallery are priced as it says`, () => {
    for (const { name, request } of members) {
      const price = priced(name, {}, request.method ?? { type: "auto", tolerance: 0.1 });
      if (group === "Options") assert.ok(price > 1, name);
      else assertNear(price, group === "Notes" ? 100 : 0, 0.5, name);
      for (const term of Object.keys(request.contract.terms)) assert.ok(request.contract.text.includes(term), term);
    }
  });
}

test("the reverse convertible and the protected note are bonds and options", () => {
  const [reverse, protectedNote] = ["reverse-convertible", "capital-protected-note"];
  const bond = sumTo(4, (i) => 2.3 * discount(i / 4)) + 100 * discount(1);
  assertNear(priced(reverse), bond - (100 / 90) * vanilla(reverse, "put", 90, 1), 1e-3);
  assertNear(priced(protectedNote), 100 * discount(5) + 0.77 * vanilla(protectedNote, "call", 100, 5), 1e-3);
});

test("the range accrual is a bond and a strip of digitals", () => {
  const week = 7 / 365;
  const chanceAbove = (strike, expiry) =>
    named("range-accrual", { type: "digital", right: "call", strike, expiry }) / discount(expiry);
  const earned = (i) =>
    (1.55 / 13) * (chanceAbove(85, i * week) - chanceAbove(115, i * week)) * discount(13 * Math.ceil(i / 13) * week);
  assertNear(priced("range-accrual"), sumTo(52, earned) + 100 * discount(52 * week), 1e-3);
});

test("the variance swap expects the variance and the square of the drift", () => {
  const week = 7 / 365;
  const variance = 0.25 ** 2 + (0.02 - 0.25 ** 2 / 2) ** 2 * week;
  const price = priced("variance-swap", { strike: 20 }, { type: "auto", tolerance: 0.02 });
  assertNear(price, (discount(52 * week) * (1e4 * variance - 400)) / 40, 0.02);
});

test("with their special terms out of reach, sheets are the plain contracts", () => {
  assertNear(
    priced("employee-option", { exitRate: 0, multiple: 1e4 }),
    vanilla("employee-option", "call", 100, 10),
    1e-3,
  );
  const geared = (name, strike, time) => vanilla(name, "call", strike, time) - 2 * vanilla(name, "put", strike, time);
  assertNear(
    priced("accumulator", { knockOut: 1e4 }),
    sumTo(26, (i) => geared("accumulator", 90.3, (7 * i) / 365)),
    2e-3,
  );
  const barrier = { type: "barrier", right: "call", strike: 100, expiry: 91 / 365, upper: 115, monitoring: 91 };
  assertNear(priced("parisian", { days: 1 }), named("parisian", barrier), 2e-3);
});

test("Benninga's equation 17 is the recursion over all paths", () => {
  const [up, growth] = [Math.exp(0.4 * Math.sqrt(1 / 24)), Math.exp(0.1 / 24)];
  const chance = (growth - 1 / up) / (up - 1 / up);
  const value = (price, total, count) => {
    const next = (move) => value(price * move, total + price * move, count + 1);
    const kept = count === 11 ? 0 : (chance * next(up) + (1 - chance) * next(1 / up)) / growth;
    return Math.max(total / count - price, kept);
  };
  assertNear(priced("american-average-strike", {}, { type: "binary-tree", steps: 10 }), value(50, 50, 1), 1e-9);
});

// The rest are stepped back by the midpoint rule, on a grid of prices whose middle is 100.
const [width, middle] = [0.005, 700];
const prices = Array.from({ length: 2 * middle + 1 }, (_, i) => 100 * Math.exp((i - middle) * width));

/** The discounted mean of `values`, `time` earlier. */
function earlier(values, time, growth, volatility) {
  const [mean, deviation] = [(growth - volatility ** 2 / 2) * time, volatility * Math.sqrt(time)];
  const reach = Math.ceil((6 * deviation) / width);
  const scale = (discount(time) * width) / (deviation * Math.sqrt(2 * Math.PI));
  const weights = Array.from(
    { length: 2 * reach + 1 },
    (_, j) => scale * Math.exp(-((((j - reach) * width - mean) / deviation) ** 2) / 2),
  );
  return values.map((_, i) =>
    weights.reduce((sum, weight, j) => sum + weight * values[Math.min(Math.max(i + j - reach, 0), 2 * middle)], 0),
  );
}

/** Mixes two values by the part of a price's cell that is above the level. */
const ifAbove = (price, level, above, below) =>
  below + (above - below) * Math.min(Math.max(Math.log(price / level) / width + 0.5, 0), 1);

test("the autocallable agrees with a grid for each number of missed coupons", () => {
  let byMissed = Array(7).fill(prices.map((price) => ifAbove(price, 65, 100, price)));
  for (let date = 6; date > 0; date--) {
    const after = byMissed;
    byMissed = Array.from({ length: date }, (_, missed) => {
      const values = prices.map((price, i) =>
        ifAbove(price, 80, 5.5 * (missed + 1) + ifAbove(price, 100, 100, after[0][i]), after[missed + 1][i]),
      );
      return earlier(values, 0.5, 0.02, 0.25);
    });
  }
  assertNear(priced("autocallable"), byMissed[0][middle], 3e-3);
});

test("the swing agrees with a grid for each number of rights", () => {
  let byLeft = Array(5).fill(prices.map(() => 0));
  for (let date = 12; date > 0; date--) {
    byLeft = byLeft.map((kept, left, after) => {
      const best = (price, i) => Math.max(kept[i], price - 100 + after[left - 1][i]);
      return left === 0 ? kept : earlier(prices.map(best), 1 / 12, -0.04, 0.4);
    });
  }
  assertNear(priced("swing"), byLeft[4][middle], 3e-3);
});

test("the convertible agrees with a grid of the firm's surviving prices", () => {
  const survival = Math.exp(-0.02 / 2);
  let values = prices.map((price) => Math.max(100, 0.8 * price));
  for (let date = 10; date > 0; date--) {
    const cap = date >= 4 && date < 10 ? 110 : Number.POSITIVE_INFINITY;
    const chosen = prices.map((price, i) => 1.1 + Math.max(0.8 * price, Math.min(values[i], cap)));
    values = earlier(chosen, 0.5, 0.04, 0.25).map((value) => survival * value + (1 - survival) * 40 * discount(0.5));
  }
  assertNear(priced("convertible-bond"), values[middle], 3e-3);
});
