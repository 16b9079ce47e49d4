// Workbooks, matrices, and several files at once.

import assert from "node:assert/strict";
import { test } from "node:test";
import { strToU8, zipSync } from "fflate";
import { readQuotes } from "../../dist/index.js";
import { workbookOf } from "./workbooks.mjs";

const pick = ({ quotes }, ...names) => quotes.map((quote) => names.map((name) => quote[name]));
/** 2031-06-20, as a spreadsheet counts days. */
const june = 48_019;

test("a workbook's dates, percentages and blank cells are read as they show", () => {
  const rows = (day) => [
    ["Made-up chain"],
    [],
    ["Expiry", "Type", "Strike", "Bid", "Ask", "IV %", "Note"],
    [{ date: day }, "Call", 100, { money: 6.125 }, 0.1 + 6.1, { percent: 0.007 }],
    [{ custom: day }, "Put", 1250, null, 4.3, { percent: 0.215 }],
  ];
  for (const bytes of [
    workbookOf({ Chain: rows(june) }),
    workbookOf({ Chain: rows(june - 1462) }, { date1904: true }),
  ]) {
    assert.deepEqual(pick(readQuotes(bytes), "expiryDate", "right", "strike", "bid", "ask", "volatility"), [
      ["2031-06-20", "call", 100, 6.125, 6.2, 0.007],
      ["2031-06-20", "put", 1250, undefined, 4.3, 0.215],
    ]);
  }
});

const sheet = (strike, price) => [
  ["Strike", "Price"],
  [strike, price],
];

test("sheets make one chain, by their names, without notes or hidden ones", () => {
  const sheets = {
    Notes: [["Made up"]],
    "Calls 2031-06-20": sheet(100, 6),
    "Puts 2031-09-19": sheet(100, 5),
    Old: sheet(100, 1),
  };
  const file = readQuotes(workbookOf(sheets, { hidden: ["Old"] }), { fileName: "calls and puts.xlsx" });
  assert.deepEqual(pick(file, "right", "expiryDate", "price"), [
    ["call", "2031-06-20", 6],
    ["put", "2031-09-19", 5],
  ]);
  assert.equal(file.warnings[file.warningCodes.indexOf("left-out")], "No quotes were read from the sheet “Notes”.");
});

test("sheets that may be of different underlyings are kept apart", () => {
  for (const [names, strike] of [
    [["One", "Two"], 100],
    [["One", "Two"], 400],
    [["AAA", "BBB"], 105],
  ]) {
    const bytes = workbookOf({ [names[0]]: sheet(100, 6), [names[1]]: sheet(strike, 9) });
    const file = readQuotes(bytes, { right: "call", expiryDate: "2031-06-20" });
    assert.deepEqual(
      pick(file, "root").flat(),
      names.map((name) => name.toUpperCase()),
    );
    assert.deepEqual(file.warningCodes, ["kept-apart"]);
  }
});

test("other workbooks and archives are refused with what to do", () => {
  for (const [bytes, code, message] of [
    [Uint8Array.of(0xd0, 0xcf, 0x11, 0xe0, 0xa1, 0xb1, 0x1a, 0xe1), "invalid", /old \.xls .* Save it as \.xlsx/],
    [zipSync({ "content.xml": strToU8("<a/>") }), "invalid", /not an \.xlsx workbook/],
    [workbookOf({ Chain: sheet(100, 6) }).slice(0, 300), "invalid", /damaged/],
    [workbookOf({ Chain: [] }), "invalid", /empty/],
    [zipSync({ "xl/worksheets/a.xml": new Uint8Array(50_000_001) }, { level: 1 }), "limit", /unpacks to more than/],
  ])
    assert.throws(() => readQuotes(bytes), { code, field: "bytes", message });
});

const surface = (file) => pick(file, "strike", "expiry", "volatility").sort((a, b) => a[0] - b[0] || a[1] - b[1]);
const points = (scale) =>
  [
    [90, 0.25, 0.26],
    [90, 1, 0.24],
    [110, 0.25, 0.18],
    [110, 1, 0.195],
  ].map(([strike, ...rest]) => [strike * scale, ...rest]);

test("a matrix is read either way round, by strike or by moneyness", () => {
  for (const [text, scale = 1] of [
    ["Strike,3M,1Y\n90,0.26,0.24\n110,0.18,0.195"],
    ["Volatilities\n\nTenor;90;110\n3 Mo;26,0;18,0\n1 Yr;24,0;19,5\nMade up"],
    [",90,110\n0.25,26%,18%\n1,24%,19.5%"],
    [",0.25,1\n90,26%,24%\n110,18%,19.5%"],
    ["Strike \\ Months\t3\t12\n90\t26\t24\n110\t18\t19.5"],
    ["   T=0.25 T=1\nK=90 0.26 0.24\nK=110 0.18 0.195"],
    ["2031-01-15,90,110\n3M,26,18\n1Y,24,19.5"],
    ["Spot: 4000\nExpiry,Forward,90%,110%\n3M,4010,26,18\n1Y,4050,24,19.5", 40],
    ["Exp Date,ImpFwd,90.0%,110.0%\n,,3600,4400\n3M,4010,26,18\n1Y,4050,24,19.5", 40],
    ["Spot,4000\nMoneyness,3M,1Y\n0.9,26,24\n1.1,18,19.5", 40],
    ["Spot,4000\n,3M,1Y\n90,26,24\n110,18,19.5", 40],
    [",-10%,ATM,+10%\n3M,26,-,18\n1Y,24,,19.5"],
    ['{"3M": {"90": 0.26, "110": 0.18}, "1Y": {"90": 0.24, "110": 0.195}}'],
    ['{"columns": [90, 110], "index": ["3M", "1Y"], "data": [[0.26, 0.18], [0.24, 0.195]]}'],
    [
      '{"spot": 4000, "moneyness": [0.9, 1, 1.1], "tenors": ["3M", "1Y"], "vols": [[0.26, null, 0.18], [0.24, null, 0.195]]}',
      40,
    ],
  ]) {
    const file = readQuotes(text);
    assert.deepEqual(surface(file), points(scale), text);
    assert.ok(file.warningCodes.includes("guessed-matrix"));
  }
});

test("a matrix by dates, and what it says of its spot and of what follows it", () => {
  const rows = [
    [null, { date: june }],
    [{ percent: 0.9 }, { percent: 0.25 }],
    ["Change", "Day"],
    [{ percent: 0.9 }, 1],
  ];
  const file = readQuotes(workbookOf({ Surface: rows }));
  assert.deepEqual(pick(file, "strike", "expiryDate", "volatility"), [[90, "2031-06-20", 0.25]]);
  assert.equal(file.spot, 100);
  assert.match(file.warnings.join(" "), /taken as 100.*ends before line 3/);
});

test("a matrix of prices or by delta is not taken for volatilities by strike", () => {
  assert.deepEqual(pick(readQuotes("Strike,3M\n90,11\n100,4\n110,1"), "right", "price", "volatility")[1], [
    "call",
    4,
    undefined,
  ]);
  for (const header of ["Tenor,25D Put,ATM,25D Call", "Tenor,ATM,25RR,25BF", "Delta,25,50,75", "Tenor,10D,25D,ATM"])
    assert.throws(() => readQuotes(`${header}\n1M,9,8,8.5\n1Y,10,9,9.5`), /by delta/, header);
});

const cboe = (expiry, day = "January 15, 2031", last = 100.5) => `XYZ,Last: ${last},Change: 1
"Date: ${day} at 4:00 PM EST",Bid: 100,Ask: 101
Expiration Date,Calls,Bid,Ask,Strike,Puts,Bid,Ask
,XYZ${expiry}C00100000,6,6.2,100,XYZ${expiry}P00100000,4.1,4.3`;

test("several files make one chain, with each option once", () => {
  const file = readQuotes([cboe("310620"), Buffer.from(cboe("310919")), cboe("310620")]);
  assert.deepEqual(pick(file, "expiryDate").flat(), ["2031-06-20", "2031-06-20", "2031-09-19", "2031-09-19"]);
  assert.deepEqual([file.spot, file.asOf, file.warningCodes], [100.5, "2031-01-15", ["left-out"]]);
});

test("files of different days keep their own dates and spots", () => {
  const file = readQuotes([cboe("310620", "January 16, 2031", 103), cboe("310919")]);
  assert.deepEqual(pick(file, "quoteDate", "spot").slice(1, 3), [
    ["2031-01-16", 103],
    ["2031-01-15", 100.5],
  ]);
  assert.deepEqual([file.spot, file.asOf, file.warningCodes], [103, "2031-01-16", ["kept-apart"]]);
});

test("each file has its own name, and a fault names the file", () => {
  const named = (fileName, bytes = "Strike,Call\n100,6\n?,1") => ({ bytes, fileName });
  const file = readQuotes([named("20-Jun-2031.csv"), named("19-Sep-2031.csv")]);
  assert.deepEqual(pick(file, "expiryDate").flat(), ["2031-06-20", "2031-09-19"]);
  assert.match(file.skipped[1].reason, /^19-Sep-2031\.csv: The strike/);
  assert.throws(() => readQuotes([named("20-Jun-2031.csv"), named("notes.txt", "Made up")]), /notes\.txt: /);
  assert.throws(() => readQuotes([]), { field: "bytes" });
  assert.throws(() => readQuotes([cboe("310620"), 7]), { field: "bytes" });
  assert.throws(() => readQuotes(Array(2).fill(new Uint8Array(25_000_001))), { code: "limit" });
});
