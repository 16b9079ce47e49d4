// Each vendor's layout, with made-up numbers: a call and a put at 100 that expire on 2031-06-20, with the spot at 100.5.

import assert from "node:assert/strict";
import { test } from "node:test";
import { readQuotes } from "../../dist/index.js";

const expiryDate = "2031-06-20";
const expirySeconds = Date.UTC(2031, 5, 20) / 1000;
const now = Date.UTC(2031, 0, 15, 18);
const options = [
  { right: "call", letter: "C", bid: 6.125, ask: 6.2, symbol: "XYZ310620C00100000" },
  { right: "put", letter: "P", bid: 4.1, ask: 4.3, symbol: "XYZ310620P00100000" },
];
const [call, put] = options;
const byKey = (key, value) => Object.fromEntries(options.map((option, i) => [key(option, i), value(option)]));
const record = ({ right, bid, ask }) => ({ type: right, strike: 100, expiry: 1000 * expirySeconds, bid, ask });
const records = options.map(record);
const names = Object.keys(records[0]);
const column = (write) => Object.fromEntries(names.map((name) => [name, write(records.map((each) => each[name]))]));

const nse = (strike) => ({
  strikePrice: strike,
  expiryDate: "20-Jun-2031",
  ...byKey(
    ({ letter }) => `${letter}E`,
    ({ bid, ask }) => ({
      strikePrice: strike,
      expiryDate: "20-Jun-2031",
      underlying: "XYZ",
      pChange: -3,
      impliedVolatility: 21,
      lastPrice: 5,
      bidQty: 75,
      bidprice: bid,
      askPrice: ask,
      underlyingValue: 100.5,
    }),
  ),
});

/** The document, and what else it says. */
const layouts = {
  Tradier: [
    {
      options: {
        option: options.map(({ right, bid, ask, symbol }) => ({
          symbol,
          type: "option",
          last: 5,
          bid,
          ask,
          underlying: "XYZ",
          strike: 100,
          greeks: { delta: 0.5, bid_iv: 0.2, mid_iv: 0.21, smv_vol: 0.22 },
          trade_date: right === "call" ? now : now - 3 * 864e5,
          bid_date: now,
          expiration_date: expiryDate,
          option_type: right,
          root_symbol: "XYZ",
        })),
      },
    },
    { asOf: "2031-01-15", volatility: 0.21 },
  ],
  Polygon: [
    {
      status: "OK",
      results: options.map(({ right, bid, ask, symbol }) => ({
        break_even_price: 106,
        day: { close: 5, last_updated: now * 1e6 },
        details: {
          contract_type: right,
          exercise_style: "american",
          expiration_date: expiryDate,
          strike_price: 100,
          ticker: `O:${symbol}`,
        },
        implied_volatility: 0.21,
        last_quote: { ask, bid, last_updated: now * 1e6, midpoint: (bid + ask) / 2 },
        last_trade: { conditions: [209], price: 5, sip_timestamp: now * 1e6 },
        underlying_asset: { price: 100.5, ticker: "XYZ" },
      })),
    },
    { spot: 100.5, asOf: "2031-01-15", volatility: 0.21 },
  ],
  Schwab: [
    {
      symbol: "XYZ",
      underlying: { bid: 100.4, ask: 100.6, last: 100.45 },
      underlyingPrice: 100.5,
      volatility: 29,
      daysToExpiration: 0,
      ...byKey(
        ({ right }) => `${right}ExpDateMap`,
        ({ right, bid, ask, letter }) => ({
          "2031-06-20:156": {
            "100.0": [
              {
                putCall: right.toUpperCase(),
                symbol: `XYZ_062031${letter}100`,
                bid,
                ask,
                volatility: 21,
                strikePrice: 100,
                expirationDate: "2031-06-20T20:00:00.000+00:00",
                quoteTimeInLong: now,
                optionDeliverablesList: [{ symbol: "XYZ" }],
              },
            ],
          },
        }),
      ),
    },
    { spot: 100.5, asOf: "2031-01-15", volatility: 0.21 },
  ],
  Yahoo: [
    {
      optionChain: {
        result: [
          {
            underlyingSymbol: "XYZ",
            expirationDates: [expirySeconds],
            strikes: [100],
            quote: {
              bid: 100.4,
              ask: 100.6,
              regularMarketPrice: 100.5,
              regularMarketTime: now / 1000,
              postMarketPrice: 99,
            },
            options: [
              {
                expirationDate: expirySeconds,
                ...byKey(
                  ({ right }) => `${right}s`,
                  ({ bid, ask, symbol }) => [
                    {
                      contractSymbol: symbol,
                      strike: 100,
                      lastPrice: 5,
                      bid,
                      ask,
                      expiration: expirySeconds,
                      lastTradeDate: now / 1000 - 86_400,
                      impliedVolatility: 0.21,
                    },
                  ],
                ),
              },
            ],
          },
        ],
        error: null,
      },
    },
    { spot: 100.5, asOf: "2031-01-15", volatility: 0.21 },
  ],
  Deribit: [
    {
      jsonrpc: "2.0",
      usIn: now * 1000,
      result: options.map(({ bid, ask, letter }) => ({
        instrument_name: `SOL_USDC-20JUN31-100-${letter}`,
        bid_price: bid,
        ask_price: ask,
        last: null,
        mark_iv: 21,
        underlying_price: 100.5,
        underlying_index: "SYN.SOL-20JUN31",
        estimated_delivery_price: 100.5,
        creation_timestamp: now,
      })),
    },
    { spot: 100.5, asOf: "2031-01-15", volatility: 0.21 },
  ],
  NSE: [
    {
      records: {
        expiryDates: ["20-Jun-2031"],
        data: [nse(100)],
        timestamp: "15-Jan-2031 15:30:00",
        underlyingValue: 100.5,
      },
      filtered: { data: [nse(100)], CE: { totOI: 9 }, PE: { totOI: 8 } },
    },
    { spot: 100.5, asOf: "2031-01-15", volatility: 0.21 },
  ],
  "NSE's third version": [
    {
      records: {
        data: [
          {
            strikePrice: 100,
            expiryDates: "20-Jun-2031",
            ...byKey(
              ({ letter }) => `${letter}E`,
              ({ bid, ask }) => ({
                strikePrice: 100,
                optionType: null,
                expiryDate: "20-06-2031",
                lastPrice: 5,
                buyPrice1: bid,
                sellPrice1: ask,
              }),
            ),
          },
        ],
        underlyingValue: 100.5,
      },
    },
    { spot: 100.5 },
  ],
  Cboe: [
    {
      timestamp: "2031-01-15 18:00:00",
      symbol: "XYZ",
      data: {
        options: options.map(({ bid, ask, symbol }) => ({
          option: symbol,
          bid,
          bid_size: 3,
          ask,
          iv: 0.21,
          theo: 5,
          last_trade_price: 5,
          last_trade_time: "2031-01-14T15:00:00",
          prev_day_close: 5,
        })),
        symbol: "XYZ",
        current_price: 100.5,
        bid: 100.4,
        ask: 100.6,
        close: 99,
        iv30: 20,
      },
    },
    { spot: 100.5, asOf: "2031-01-15", volatility: 0.21 },
  ],
  Nasdaq: [
    {
      data: {
        lastTrade: "LAST TRADE: $100.5 (AS OF JAN 15, 2031)",
        table: {
          headers: { expiryDate: "Exp. Date", c_Bid: "Bid", strike: "Strike" },
          rows: [
            { expirygroup: "June 20, 2031", expiryDate: null, c_Bid: null, strike: null },
            {
              expirygroup: "",
              expiryDate: "Jun 20",
              c_Last: "--",
              c_Bid: "6.125",
              c_Ask: "6.20",
              c_colour: true,
              strike: "100.00",
              p_Last: "--",
              p_Bid: "4.10",
              p_Ask: "4.30",
            },
          ],
        },
      },
    },
    { spot: 100.5, asOf: "2031-01-15" },
  ],
  Alpaca: [
    {
      next_page_token: null,
      snapshots: byKey(
        ({ symbol }) => symbol,
        ({ bid, ask }) => ({
          dailyBar: { c: 5, t: "2031-01-14T05:00:00Z" },
          impliedVolatility: 0.21,
          latestQuote: { ap: ask, as: 9, bp: bid, c: "A", t: "2031-01-15T18:00:00.123456789Z" },
          latestTrade: { c: "I", p: 5, t: "2031-01-14T18:00:00Z", x: "C" },
        }),
      ),
    },
    { asOf: "2031-01-15", volatility: 0.21 },
  ],
  "terms in keys alone": [
    {
      spot: 100.5,
      [expiryDate]: {
        100: byKey(
          ({ right }) => right,
          ({ bid, ask }) => ({ bid, ask }),
        ),
      },
    },
    { spot: 100.5 },
  ],
  "a day's key over options with their own expiry": [{ "2031-01-15": records }, { asOf: "2031-01-15" }],
  "a date that is the expiry": [[{ date: expiryDate, options: records }]],
  "a date that is not": [{ date: "2031-01-15", options: records }, { asOf: "2031-01-15" }],
  "numbers with their spellings": [
    records.map((each) => ({
      ...each,
      ...Object.fromEntries(["strike", "bid", "ask"].map((name) => [name, { raw: each[name], fmt: "0" }])),
    })),
  ],
  "pandas' records": [records],
  "pandas' index": [{ ...records }],
  "pandas' columns": [column((cells) => ({ ...cells }))],
  "pandas' split": [{ columns: names, index: [0, 1], data: records.map(Object.values) }],
  "pandas' table": [{ schema: { fields: names.map((name) => ({ name })) }, data: records }],
  "a list for each column": [{ s: "ok", ...column((cells) => cells) }],
  "a header and rows": [[names, ...records.map(Object.values)]],
};

const termsOf = ({ quotes }) => quotes.map((q) => [q.right, q.strike, q.expiryDate, q.bid, q.ask]);
const expected = options.map(({ right, bid, ask }) => [right, 100, expiryDate, bid, ask]);

for (const [name, [document, { spot, asOf, volatility } = {}]] of Object.entries(layouts)) {
  test(`JSON: ${name}`, () => {
    const file = readQuotes(JSON.stringify(document));
    assert.deepEqual(termsOf(file), expected);
    assert.deepEqual([file.spot, file.asOf, file.quotes[0].volatility, file.skipped], [spot, asOf, volatility, []]);
    assert.ok(file.quotes.every(({ quoteDate = asOf }) => quoteDate === asOf));
  });
}

test("JSON as lines, from Python and from Windows", () => {
  const lines = records.map((each) => JSON.stringify(each)).join("\r\n");
  const indented = `\ufeff${JSON.stringify(records, null, 2).replaceAll('"bid"', '"iv": NaN, "bid"')}\r\n\x1a`;
  for (const bytes of [lines, indented, Buffer.from(indented, "utf16le")])
    assert.deepEqual(termsOf(readQuotes(bytes)), expected);
});

test("options under the keys of tickers stay apart", () => {
  const { quotes } = readQuotes(JSON.stringify({ AAA: [record(call)], BBB: [record(put)] }));
  assert.deepEqual(
    quotes.map(({ root }) => root),
    ["AAA", "BBB"],
  );
});

test("an item that is no quote is listed by its number", () => {
  const { skipped } = readQuotes(JSON.stringify([records[0], { ...records[1], strike: "?" }]));
  assert.deepEqual(
    skipped.map(({ line }) => line),
    [2],
  );
});

test("JSON that is broken, empty or without quotes is refused", () => {
  for (const [text, message] of [
    [JSON.stringify(records).slice(0, -9), /not valid JSON/],
    [`${JSON.stringify(records[0])}\n{"strike": 1`, /Line 2 is not valid JSON/],
    ['{"options": null}', /no quotes/],
    ["[]", /no quotes/],
    [`${"[".repeat(3000)}${"]".repeat(3000)}`, /no quotes/],
  ])
    assert.throws(() => readQuotes(text), { name: "OptionscopeError", field: "bytes", message }, text.slice(0, 40));
});
