// From a file's quotes to the engine's. Every file is made up.

import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { prepareQuotes, readQuotes } from "../../dist/index.js";
import { chainOf, csvOf, engine } from "./quoted-chains.mjs";
import { assertNear } from "./support.mjs";

const prepared = (text, choices) => prepareQuotes(readQuotes(text), choices);
const ofSymbols = (...symbols) =>
  ["Date: 2031-01-15", "symbol,bid,ask", ...symbols.map((symbol) => `${symbol},2,2.2`)].join("\n");

describe("one underlying on one day", () => {
  const file = `ticker,date,expiration,strike,type,bid,ask,spotPrice
SNO,2031-01-14,2031-06-20,50,Call,3.1,3.2,49
SNO,2031-01-15,2031-06-20,50,Call,3.7,3.8,50
SNO,2031-01-15,2031-01-15,50,Put,0,0.05,50
SNOW,2031-01-15,2031-06-20,400,Call,24.1,24.4,400`;

  test("is the one with the most quotes, on its last day, and the rest is said", () => {
    assert.deepEqual(prepared(file), {
      quotes: [{ right: "call", strike: 50, expiry: 156 / 365, exercise: "american", bid: 3.7, ask: 3.8 }],
      spot: 50,
      expiries: [{ expiry: 156 / 365, name: "2031-06-20" }],
      choices: { underlying: "SNO", asOf: "2031-01-15", spot: 50, exercise: "american", unit: "money" },
      warnings: [
        "Left out: 1 quote on underlyings other than SNO.",
        "Left out: 1 quote from other days.",
        "Left out: 1 quote that had expired.",
      ],
      warningCodes: ["quotes-left-out", "quotes-left-out", "quotes-left-out"],
    });
  });

  test("brings its own spot when chosen", () => {
    assert.equal(prepared(file, { underlying: "SNOW" }).spot, 400);
    const { spot, quotes } = prepared(file, { asOf: "2031-01-14" });
    assert.deepEqual([spot, quotes[0].bid, quotes[0].expiry], [49, 3.1, 157 / 365]);
  });

  test("is the last snapshot of a day, whether or not the time has a column of its own", () => {
    for (const mark of [" ", ","]) {
      const row = (time, bid) => `2031-01-15${mark}${time},2031-06-20,50,Call,${bid},9`;
      const { quotes } = prepared(
        [`date${mark}time,expiry,strike,type,bid,ask`, row("15:00", 8), row("9:30", 7)].join("\n"),
      );
      assert.deepEqual(
        quotes.map(({ bid }) => bid),
        [8],
      );
    }
  });

  test("may have a number for its ticker", () => {
    const rows = ["1001,3,0.1", "1001,3.1,0.06", "1002,4,0.2"].map((row) => `${row},call,73`);
    assert.equal(
      prepared(["ticker,strike,price,type,days", ...rows].join("\n"), { underlying: "1002" }).quotes.length,
      1,
    );
  });

  test("is refused at the choice that is wrong or missing", () => {
    assert.throws(() => prepared(file, { underlying: "ZZZ" }), { field: "underlying", message: /“SNO”, “SNOW”/ });
    assert.throws(() => prepared(file, { asOf: "2032-01-01" }), { field: "asOf", message: /expired/ });
    assert.throws(() => prepared(file, { spot: -1 }), { field: "spot" });
    assert.throws(() => prepared(file, { style: "american" }), { field: "style", message: /exercise/ });
    assert.throws(() => prepared("type,strike,expiry,price\ncall,50,2031-06-20,3"), { field: "asOf" });
    assert.throws(() => prepareQuotes(file), { field: "file" });
  });
});

describe("time to expiry", () => {
  const hoursTo = (text) => prepared(text).expiries.map(({ expiry }) => Math.round(expiry * 365 * 2400) / 100);
  const timed = (quoted, expiry) => `timestamp,expiry,type,strike,price\n${quoted},${expiry},call,50,3`;

  test("is in hours where the file has both times", () => {
    assert.deepEqual(hoursTo(timed("2031-01-15 9:30 AM", "2031-01-15 4:00 PM")), [6.5]);
    assert.deepEqual(hoursTo(timed("2031-01-15T23:00:00-05:00", "2031-01-16T08:00:00Z")), [4]);
    // 23:00 UTC in microseconds; an option on a coin expires at 08:00.
    assert.deepEqual(hoursTo("symbol,timestamp,mark_price\nBTC_USDC-16JAN31-10000-C,1926284400000000,100"), [9]);
  });

  test("is in days where a time is only a date's midnight, or only one has a zone", () => {
    assert.deepEqual(hoursTo(timed("2031-01-15 15:00", "2031-01-17 00:00:00")), [48]);
    assert.deepEqual(hoursTo(timed("1926284400", "1926374400")), [48]);
    assert.deepEqual(hoursTo(timed("2031-01-15 15:00", "2031-01-17T21:00:00Z")), [48]);
  });

  test("is shorter for an index's morning settlement than for that afternoon's", () => {
    const file = ofSymbols("SPX310117C05000000", "SPXW310117C05000000");
    assert.deepEqual(hoursTo(file), [41.5, 48]);
    assert.deepEqual(
      prepared(file).expiries.map(({ name }) => name),
      ["2031-01-17 AM", "2031-01-17"],
    );
  });
});

describe("prices in a coin", () => {
  // Black's prices at 80% over the forward of 10,000. The deep put costs more than a coin.
  const rows = [
    [10000, "C", 0.2108],
    [10000, "P", 0.2108],
    [24000, "C", 0.0171],
    [24000, "P", 1.4171],
  ];
  const files = {
    "by their symbols": rows.map(([strike, right, price]) => ({ symbol: `BTC-27JUN31-${strike}-${right}`, price })),
    "by parity": rows.map(([strike, right, price]) => ({ expiry: "2031-06-27", strike, right, price })),
  };
  for (const [name, own] of Object.entries(files)) {
    test(`are told ${name}`, () => {
      const { quotes, spot, choices } = prepared(
        csvOf(own.map((row) => ({ ...row, date: "2031-01-15", spot: 10000 }))),
      );
      assert.deepEqual([choices.unit, choices.exercise], ["underlying", "european"]);
      assertNear(engine.impliedMarket({ quotes, spot, rate: 0 }).quotes[0].volatility, 0.8, 0.002);
    });
  }

  test("are not those of a fund with the coin's name", () => {
    const { unit, exercise } = prepared("Date: 2031-01-15\nsymbol,bid,ask\nBTC310620C00060000,0.2,0.3").choices;
    assert.deepEqual([unit, exercise], ["money", "american"]);
  });
});

describe("exercise", () => {
  const exerciseOf = (text) => prepared(text).choices.exercise;

  test("follows from a symbol", () => {
    for (const symbol of [
      "MXUSA310620C00100000",
      "MXWLD310620C00100000",
      "NDXP310620C00100000",
      "XRP_USDC-20JUN31-3-C",
    ])
      assert.equal(exerciseOf(ofSymbols(symbol)), "european", symbol);
    for (const symbol of ["ETH310620C00030000", "OEX310620C02000000", "AAA US 06/20/31 C50 Equity"])
      assert.equal(exerciseOf(ofSymbols(symbol)), "american", symbol);
  });

  const markets = [{ rate: 0.05 }, { rate: 0.02, dividendYield: 0.06 }, { rate: 0.03, spread: 1.5 }];
  for (const market of markets) {
    test(`shows in the prices alone, at ${JSON.stringify(market)}`, () => {
      for (const exercise of ["american", "european"])
        assert.equal(exerciseOf(csvOf(chainOf({ ...market, exercise }))), exercise);
    });
  }

  test("is not taken as early because rates are below zero, or some puts are stale", () => {
    assert.equal(exerciseOf(csvOf(chainOf({ rate: -0.007 }))), "european");
    const stale = (row) => ({ ...row, bid: row.bid + 2, ask: row.ask + 2 });
    assert.equal(
      exerciseOf(
        csvOf(chainOf().map((row) => ([112, 121].includes(row.strike) && row.right === "put" ? stale(row) : row))),
      ),
      "european",
    );
  });

  test("shows in puts and a spot", () => {
    const puts = (exercise) =>
      csvOf(chainOf({ exercise }).flatMap((row) => (row.right === "put" ? { ...row, spot: 100 } : [])));
    assert.deepEqual(["american", "european"].map(puts).map(exerciseOf), ["american", "european"]);
  });

  test("of an unknown index shows in its prices, against its ticker", () => {
    const listed = (exercise) => csvOf(chainOf({ exercise }).map((row) => ({ ...row, ticker: "XYZ", spot: 100 })));
    assert.deepEqual(["american", "european"].map(listed).map(exerciseOf), ["american", "european"]);
  });

  test("when found, gives an American chain its volatility back, with no arbitrage", () => {
    const { quotes, spot, warningCodes } = prepared(csvOf(chainOf({ exercise: "american" })), { spot: 100 });
    assert.deepEqual(warningCodes, ["guessed-exercise"]);
    const readings = engine.impliedMarket({ quotes, spot, rate: 0.05 }).quotes;
    assert.deepEqual(
      readings.filter(({ flag }) => /arbitrage/.test(flag)),
      [],
    );
    for (const [i, { strike }] of quotes.entries()) if (strike === 100) assertNear(readings[i].volatility, 0.2, 0.002);
  });
});
