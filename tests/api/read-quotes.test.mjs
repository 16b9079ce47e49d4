// Every file here is made up, in a layout that people download.

import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { readQuotes } from "../../dist/index.js";

const terms = ({ right, strike, expiryDate, bid, ask }) => [right, strike, expiryDate, bid, ask];
const termsIn = (content, options) => readQuotes(content, options).quotes.map(terms);
const refusal = (field, message = /./) => ({ name: "OptionscopeError", field, message });

const chain = [
  ["call", 1050, "2031-04-17", 61.5, 63.25],
  ["put", 1050, "2031-04-17", 0, 0.05],
  ["call", 1100, "2031-04-17", 20.1, 21],
  ["put", 1100, "2031-04-17", 8.4, 8.9],
];
const clean = ["Type,Strike,Expiry,Bid,Ask", ...chain.map((row) => row.join())].join("\n");

describe("layouts", () => {
  test("calls and puts side by side, under lines about the underlying", () => {
    const file = readQuotes(`
MADE-UP INDEX,Last: 1107.25,Change:  2.5
"Date: October 1, 2030 at 6:01 PM EDT",Bid: 1100,Ask: 1110
Expiration Date,Calls,Last Sale,Bid,Ask,Vol,IV,Strike,Puts,Last Sale,Bid,Ask,Vol,IV
Thu Apr 17 2031,XYZ310417C01050000,0,61.5,63.25,12,0,1050.00,XYZ310417P01050000,0.05,0,0.05,3,0.21
Thu Apr 17 2031,XYZ310417C01100000,20,20.1,21,40,0.19,1100.00,XYZ310417P01100000,8.5,8.4,8.9,7,0.2`);
    assert.deepEqual(file.quotes.map(terms), chain);
    assert.deepEqual(
      file.quotes.map(({ volatility }) => volatility),
      [undefined, 0.21, 0.19, 0.2],
    );
    assert.deepEqual([file.spot, file.asOf, file.skipped], [1107.25, "2030-10-01", []]);
  });

  test("a band of calls and puts, missing values, Indian digit groups, and the expiry in the name", () => {
    const file = readQuotes(
      `CALLS,,PUTS
,OI,IV,LTP,BID QTY,BID,ASK,ASK QTY,STRIKE,BID QTY,BID,ASK,ASK QTY,LTP,IV,OI,
,"1,07,458",12.5,-,75,"1,061.50","1,063.25",75,"23,050.00",75,0.05,0.10,75,0.1,14.25,-,
,-,-,-,-,-,-,-,"1,23,100.00",75,8.4,8.9,75,-,-,-,`,
      { fileName: "option-chain-ED-XYZ-04-Aug-2031.csv" },
    );
    assert.deepEqual(file.quotes.map(terms), [
      ["call", 23050, "2031-08-04", 1061.5, 1063.25],
      ["put", 23050, "2031-08-04", 0.05, 0.1],
      ["put", 123100, "2031-08-04", 8.4, 8.9],
    ]);
    assert.equal(file.quotes[1].volatility, 0.1425);
    assert.deepEqual(file.skipped, [{ line: 4, reason: "The call has no price or volatility." }]);
    assert.equal(file.asOf, undefined);
  });

  test("puts on the left are told by the band, or by their prices", () => {
    const table = "Bid,Ask,Strike,Bid,Ask\n0,0.05,1050,61.5,63.25\n8.4,8.9,1100,20.1,21";
    for (const band of ["Puts,,,Calls,\n", ""])
      assert.deepEqual(termsIn(band + table, { expiryDate: "2031-04-17" }), chain);
  });

  test("a block about the underlying, then a title and a header for each expiry", () => {
    const section = (title) =>
      `\n${title}  100 (Weeklys)\n,,Impl Vol,BID,BX,ASK,AX,Strike,BID,BX,ASK,AX,Impl Vol,,\n,,21.5%,.01,C,.05,C,95,<empty>,,1.20,C,--,,\n`;
    const file = readQuotes(
      `\ufeffStock quote and option quote for XYZ on 11/7/31 15:59:01\n\nUNDERLYING\nLAST,LX,BID,ASK\n94.12,N,94.1,94.2\n${section("7 NOV 31  (0)")}${section("19 DEC 31  (42)")}`,
    );
    assert.deepEqual(
      file.quotes.map(terms),
      ["2031-11-07", "2031-12-19"].flatMap((date) => [
        ["call", 95, date, 0.01, 0.05],
        ["put", 95, date, undefined, 1.2],
      ]),
    );
    assert.deepEqual([file.spot, file.asOf, file.quotes[0].volatility, file.skipped], [94.12, "2031-11-07", 0.215, []]);
  });

  test("a footer, the spot as “Price”, and a header with a spare name wherever it stands", () => {
    const rows = chain.map(
      ([right, strike, , bid, ask]) => `XYZ,1107.25,${right},${strike},04/17/31,${bid},${ask},21.50%`,
    );
    for (const header of [
      "Symbol,Price,Type,Strike,Exp Date,Bid,Ask,IV,Time",
      "Symbol,Name,Price,Type,Strike,Exp Date,Bid,Ask,IV",
    ]) {
      const file = readQuotes([header, ...rows, '"Downloaded as of 10-01-2030 09:52am"'].join("\n"));
      assert.deepEqual(file.quotes.map(terms), chain);
      assert.deepEqual(
        [file.spot, file.asOf, file.skipped],
        [1107.25, "2030-10-01", [{ line: 6, reason: "It is not a quote." }]],
      );
    }
  });

  test("terms only inside symbols", () => {
    const symbols = ["SPXW310202C02800000", "BTC-5JUN31-6750-P", "XYZ   310202P00012500", ".XYZ310202C12.5"];
    assert.deepEqual(
      termsIn(["instrument,bid_price,ask_price", ...symbols.map((symbol) => `${symbol},1,2`)].join("\n")),
      [
        ["call", 2800, "2031-02-02", 1, 2],
        ["put", 6750, "2031-06-05", 1, 2],
        ["put", 12.5, "2031-02-02", 1, 2],
        ["call", 12.5, "2031-02-02", 1, 2],
      ],
    );
  });

  test("plain tables of prices or volatilities, in years, days or tenors", () => {
    assert.deepEqual(readQuotes("Strike\tExpiry\tVol\n90\t0.5\t22\n100\t3m\t20.5").quotes, [
      { right: "call", strike: 90, expiry: 0.5, volatility: 0.22 },
      { right: "call", strike: 100, expiry: 0.25, volatility: 0.205 },
    ]);
    const { quotes, warningCodes } = readQuotes("K days price\n90 73 1.5\n100 73 4");
    assert.deepEqual(quotes[1], { right: "put", strike: 100, expiry: 0.2, price: 4 });
    assert.deepEqual(warningCodes, ["guessed-right"]);
    assert.deepEqual(
      readQuotes("strike,T,call,put\n90,1,12,1.5").quotes.map(({ right, price }) => [right, price]),
      [
        ["call", 12],
        ["put", 1.5],
      ],
    );
  });
});

describe("the same quotes however they are saved", () => {
  const utf16 = (text) => Buffer.from(text, "utf16le");
  const german = clean
    .replaceAll(",", ";")
    .replaceAll(".", ",")
    .replace(/;(1)(\d{3});/g, ";$1.$2;");
  const dated = (date) => clean.replaceAll("2031-04-17", date);
  const files = {
    "UTF-8 with a mark and CRLF": Buffer.from(`\ufeff${clean.replaceAll("\n", "\r\n")}\r\n`),
    "UTF-16": utf16(`\ufeff${clean.replaceAll(",", "\t")}`),
    "UTF-16, big-endian, with no mark": utf16(clean).swap16(),
    "Windows-1252 with euros": Buffer.from(`K\xf6ln\n${clean.replace(/(\d)$/gm, "$1 \x80")}`, "latin1"),
    "an ArrayBuffer": new TextEncoder().encode(clean).buffer,
    "semicolons, decimal commas and grouped digits": german,
    "a declared delimiter": `sep=;\n${german}`,
    capitals: clean.toUpperCase(),
    "padding and quotation marks": clean.replace(/[^,\n]+/g, ' "$&"'),
    "title, blank and footer rows": `My chain\n\n${clean.replace("\nput", "\n,,,,\nput")}\nEnd`,
    "row numbers with no heading": clean
      .split("\n")
      .map((row, i) => (i > 0 ? `${i},${row}` : row))
      .join("\n"),
    "full-width digits": clean.replace("1050", "１０５０"),
  };
  const dates = [
    "4/17/2031",
    "17/04/31",
    "17.04.2031",
    "17-Apr-31",
    '"April 17, 2031"',
    "17th April 2031",
    "2031/4/17",
    "20310417",
    "310417",
    "47955",
    "2031-04-17T16:00:00Z",
    "1934150400",
  ];
  for (const date of dates) files[`dates like ${date}`] = dated(date);
  for (const [name, content] of Object.entries(files)) test(name, () => assert.deepEqual(termsIn(content), chain));
});

describe("what a file leaves open is asked, not guessed", () => {
  test("the order within a date", () => {
    const file = clean.replaceAll("2031-04-17", "03/04/2031");
    assert.throws(() => readQuotes(file), refusal("dateOrder", /line 2.*2031-04-03 or 2031-03-04/));
    assert.equal(readQuotes(file, { dateOrder: "day-first" }).quotes[0].expiryDate, "2031-04-03");
    assert.equal(readQuotes(`${file}\ncall,1,03/21/2031,1,2`).quotes[0].expiryDate, "2031-03-04");
  });

  test("the decimal mark", () => {
    const file = "type;strike;T;price\ncall;1.250;1;12";
    assert.throws(() => readQuotes(file), refusal("decimal", /1.25 or 1250/));
    assert.equal(readQuotes(file, { decimal: "comma" }).quotes[0].strike, 1250);
  });

  test("the expiry, the right and the columns", () => {
    assert.throws(() => readQuotes("Quotes as of 2030-01-04\ntype,strike,price\ncall,90,12"), refusal("expiryDate"));
    assert.throws(() => readQuotes("strike,T,price\n90,1,12"), refusal("right"));
    const bare = chain.map((row) => row.join()).join("\n");
    assert.throws(() => readQuotes(bare), refusal("columns"));
    assert.deepEqual(termsIn(bare, { columns: ["right", "strike", "expiry", "bid", "ask"] }), chain);
  });
});

test("each bad row is skipped with its line and its reason, and costs no other", () => {
  const bad = [
    "call,abc,2031-04-17,1,2",
    "call,90,2031-02-30,1,2",
    "swap,90,2031-04-17,1,2",
    "put,90,2031-04-17,-1,2",
    "put,90,2031-04-17,1,5,2,5",
    'put,90,"2031-04-17,1,2',
  ];
  const file = readQuotes(clean.replace("\n", `\n${bad.join("\n")}\n`));
  assert.deepEqual(file.quotes.map(terms), chain);
  const reasons = [
    /strike is “abc”/,
    /expiry is “2031-02-30”/,
    /right is “swap”/,
    /bid is “-1”/,
    /more cells/,
    /quotation mark/,
  ];
  assert.deepEqual(
    file.skipped.map(({ line }) => line),
    [2, 3, 4, 5, 6, 7],
  );
  for (const [i, reason] of reasons.entries()) assert.match(file.skipped[i].reason, reason);
});

test("what is not a chain is refused", () => {
  assert.throws(() => readQuotes(new Uint8Array(50_000_001)), { code: "limit", message: /50 MB/ });
  assert.throws(
    () => readQuotes(Buffer.from("PK\x03\x04\x14\0\x06\0[Content_Types].xml", "latin1")),
    refusal("bytes", /workbook/),
  );
  assert.throws(() => readQuotes(""), refusal("columns", /no rows/));
  assert.throws(() => readQuotes(null), refusal("bytes"));
  assert.throws(() => readQuotes(clean, { dateOrder: "ymd" }), refusal("dateOrder", /day-first/));
  assert.throws(() => readQuotes(clean, { filename: "a.csv" }), refusal("filename", /fileName/));
});

test("a table whose numbers are all in scientific notation loses no row", () => {
  const text = "Strike,Days,Call,Put\n9.000E+01,3.650E+02,1.594E+01,2.410E+00\n1.000E+02,3.650E+02,9.320E+00,5.400E+00";
  assert.deepEqual(
    readQuotes(text).quotes.map(({ price }) => price),
    [15.94, 2.41, 9.32, 5.4],
  );
  const matrix = readQuotes("Expiry,3400,3500,3.600E+03\n3m,21%,20%,19%\n6m,22%,21%,20%");
  assert.deepEqual([...new Set(matrix.quotes.map(({ strike }) => strike))], [3400, 3500, 3600]);
});
