// The check that ends every reading.

import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { readQuotes } from "../../dist/index.js";
import { chainOf, csvOf } from "./quoted-chains.mjs";

const chain = chainOf();
const changed = (change, rows = chain) => csvOf(rows.map((row, i) => ({ ...row, ...change(row, i) })));
const calls = chain.filter(({ right }) => right === "call");
const scaled =
  (factor) =>
  ({ bid, ask }) => ({ bid: factor * bid, ask: factor * ask });

describe("a file that cannot be a market's is refused at the option that settles it", () => {
  const thousandths = ({ strike }) => ({ strike: 1000 * strike });
  const settled = {
    "strikes in thousandths": [changed(thousandths), { strikeDivisor: 1000 }, /perhaps 1,000/],
    "the same with a spot": [
      changed((row) => ({ ...thousandths(row), spot: 100 })),
      { strikeDivisor: 1000 },
      /spot of 100/,
    ],
    "the same with calls alone": [changed(thousandths, calls), { strikeDivisor: 1000 }, /too little/],
    "prices for a lot of 100": [changed(scaled(100)), { priceDivisor: 100 }, /perhaps 100\./],
    "the same for calls alone": [changed(scaled(100), calls), { priceDivisor: 100 }, /too much/],
    "calls under a title of puts": [
      `Puts\n${csvOf(calls.map(({ right, ...row }) => row))}`,
      { right: "call" },
      /puts grow cheaper/,
    ],
    "bids and asks swapped": [
      changed(({ bid, ask }) => ({ bid: ask, ask: bid })),
      { columns: ["right", "strike", "days", "ask", "bid"] },
      /above their asks/,
    ],
    "two underlyings in a column with an unknown name": [
      csvOf([
        ...chain.map((row) => ({ firm: "AAA", ...row })),
        ...chainOf({ spot: 400 }).map((row) => ({ firm: "BBB", ...row })),
      ]),
      { columns: ["underlying", "right", "strike", "days", "bid", "ask"] },
      /both 101.* and 40\d/,
    ],
  };
  for (const [name, [file, options, message]] of Object.entries(settled)) {
    test(name, () => {
      assert.throws(() => readQuotes(file), { name: "OptionscopeError", field: Object.keys(options)[0], message });
      const { right, strike, bid, ask } = readQuotes(file, options).quotes[10];
      assert.deepEqual({ right, strike, days: 91, bid, ask }, chain[10]);
    });
  }

  const unsettled = {
    "two chains on the same strikes": [
      csvOf([...chain, ...chain.map((row) => ({ ...row, ...scaled(2)(row) }))]),
      /come twice/,
    ],
    "two spots": [changed((_, i) => ({ spot: i % 2 ? 100 : 140 })), /both 100 and 140/],
    "calls and puts swapped": [
      changed(({ right }) => ({ right: right === "call" ? "put" : "call" })),
      /calls grow dearer/,
    ],
    "volumes for prices": [
      changed((_, i) => ({ bid: (i * i * 37) % 53, ask: ((i * i * 37) % 53) + 1 })),
      /as the strike rises/,
    ],
    "calls far below their intrinsic value": [changed(() => ({ spot: 300 }), calls), /next to nothing/],
    "another asset's spot": [changed(() => ({ spot: 30 })), /forward of 10\d.*spot of 30/],
  };
  for (const [name, [file, message]] of Object.entries(unsettled)) {
    test(name, () => {
      assert.throws(() => readQuotes(file), { field: "columns", message });
      assert.ok(readQuotes(file, { checkSense: false }).quotes.length >= calls.length);
    });
  }
});

test("a title's spot that does not suit the quotes is not used, and that is said", () => {
  const { spot, warnings } = readQuotes(`Last: 30\n${csvOf(chain)}`);
  assert.equal(spot, undefined);
  assert.match(warnings.join(), /spot as 30/);
});

describe("a sound file is read", () => {
  const files = {
    "with every fifth quote stale by a third": changed((row, i) => (i % 5 ? {} : scaled(i % 2 ? 1.33 : 0.67)(row))),
    "with a few absurd quotes": changed((row, i) => (i % 20 ? {} : scaled(100)(row))),
    "with two sessions of nearly the same prices": csvOf([
      ...chain,
      ...chain.map((row) => ({ ...row, ...scaled(1.05)(row) })),
    ]),
    "of one far wing": csvOf(chain.filter(({ right, strike }) => right === "put" && strike < 80)),
    "whose forward is half its spot, as a volatility index's can be": changed(() => ({ spot: 190 })),
    "of twenty years at 6%": csvOf(chainOf({ rate: 0.06, days: [7300] }).map((row) => ({ ...row, spot: 100 }))),
  };
  for (const [name, file] of Object.entries(files))
    test(name, () => assert.equal(readQuotes(file).quotes.length, file.split("\n").length - 1));
});
