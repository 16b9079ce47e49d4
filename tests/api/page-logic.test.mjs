import assert from "node:assert/strict";
import { test } from "node:test";
import { importSource, textbook } from "./support.mjs";

const { read, readList, write } = await importSource("web/form/reading.ts");
const { withError, withStandardError, significant } = await importSource("web/format.ts");
const { fromFragment, toFragment } = await importSource("web/sharing/link.ts");
const { greekDisplays, greekLines } = await importSource("web/greeks.ts");
const { tableOf, toCsv } = await importSource("web/charts/export.ts");

const today = new Date(2030, 0, 1);
const fields = {
  percent: { kind: "number", unit: "fraction", required: true, label: "Rate" },
  years: { kind: "number", unit: "years", required: true, label: "Expiry" },
  money: { kind: "number", unit: "money", required: true, label: "Spot" },
  count: { kind: "integer", unit: "none", required: true, label: "Paths" },
};

test("numbers are read as people type them", () => {
  const readings = {
    percent: { 5: 0.05, "5%": 0.05, "5,0": 0.05, " 5.9 % ": 0.059, "−0,5": -0.005, "25bp": 0.0025, ".5": 0.005 },
    years: {
      "3m": 0.25,
      "91d": 91 / 365,
      "5/12": 5 / 12,
      "2 weeks": 14 / 365,
      "1,5y": 1.5,
      "1e-2": 0.01,
      "2031-01-01": 1,
      "31.01.2030": 30 / 365,
      "1/31/2030": 30 / 365,
      "31 Jan 2030": 30 / 365,
      "January 31, 2030": 30 / 365,
    },
    money: {
      "1,234.5": 1234.5,
      "1.234,5": 1234.5,
      "1 234,5": 1234.5,
      "0,125": 0.125,
      1.125: 1.125,
      $42: 42,
      "１００": 100,
    },
    count: { "100,000": 1e5, "1.000.000": 1e6, "100k": 1e5, "1.5M": 1.5e6, "1e8": 1e8, 9007199254740991: 2 ** 53 - 1 },
  };
  for (const [kind, examples] of Object.entries(readings)) {
    for (const [text, value] of Object.entries(examples))
      assert.equal(read(text, fields[kind], today).value, value, text);
  }
});

test("a fraction typed as a percentage is read as typed, with a hint", () => {
  const volatility = { ...fields.percent, usual: [0.01, 0.8] };
  const rate = { ...fields.percent, usual: [-0.02, 0.15] };
  assert.deepEqual(read("0,2", volatility), { value: 0.002, note: "Read as 0.2%. For 20%, type 20." });
  assert.match(read("0.95", volatility).note, /For 95%/);
  assert.match(read("-0.005", rate).note, /For −0.5%/);
  assert.match(readList("20; 0.25", volatility).note, /For 25%/);
  for (const text of ["0.2%", "20bp", "20", "1", "0"]) assert.equal(read(text, volatility).note, undefined, text);
  // Half a percent is a likelier rate than 50%.
  assert.equal(read("0.5", rate).note, undefined);
  assert.equal(read("0.2", fields.money).note, undefined);
});

test("ambiguous text is asked about, and nonsense is not guessed at", () => {
  assert.equal(read("1,250", fields.money).problem, "Is “1,250” 1250 or 1.25? Type it that way.");
  assert.equal(read("100.000", fields.count).problem, "Is “100.000” 100000 or 100? Type it that way.");
  assert.match(read("03/04/2031", fields.years, today).problem, /2031-04-03 or 2031-03-04/);
  for (const text of [
    "",
    "abc",
    "1..2",
    "1,2,3",
    "0x10",
    "Infinity",
    "1e999",
    "1/0",
    "5 5",
    "3x",
    "2030-02-30",
    "2029-12-31",
  ]) {
    assert.ok(read(text, fields.years, today).problem, text);
  }
});

test("lists of dates take the usual separators", () => {
  for (const text of [
    "0.25, 0.5, 1",
    "0.25,0.5,1",
    "0,25; 0,5; 1",
    "0,25 0,5 1",
    "3m 6m 1y",
    "3m,6m,1y",
    "3 m; 6 m; 1 y;",
  ]) {
    assert.deepEqual(readList(text, fields.years).value, [0.25, 0.5, 1], text);
  }
});

test("what the form writes, it reads back", () => {
  for (const [kind, values] of Object.entries({
    percent: [0.059, -0.07],
    years: [5 / 12, 91 / 365, 1e-7],
    count: [1000, 1e10],
  })) {
    for (const value of values) assert.equal(read(write(value, fields[kind]), fields[kind]).value, value);
  }
});

test("only significant digits are shown, and an error bound is never rounded down", () => {
  assert.deepEqual(withError(6.090381, 0.000072, 6), { value: "6.09038", error: "0.00008" });
  assert.deepEqual(withError(5.20535, 0.0241, 6), { value: "5.205", error: "0.025" });
  assert.deepEqual(withError(12345.6, 410, 6), { value: "12,300", error: "500" });
  assert.deepEqual(withError(9.135195, 1e-14, 6), { value: "9.13520" });
  assert.deepEqual(withError(-0.00001, 0.004, 6), { value: "0.000", error: "0.004" });
  assert.equal(significant(1.0204655e-13, 6), "1.02047e−13");
});

test("a standard error is shown to the nearest two digits, and its value to match", () => {
  assert.deepEqual(withStandardError(9.1352, 0.415, 6), { value: "9.14", error: "0.42" });
  assert.deepEqual(withStandardError(9.1352, 0.0301, 6), { value: "9.135", error: "0.030" });
  assert.deepEqual(withStandardError(9.1352, 0.0996, 6), { value: "9.14", error: "0.10" });
  assert.deepEqual(withStandardError(12345.6, 414, 6), { value: "12,350", error: "410" });
  assert.deepEqual(withStandardError(3.14e-13, 4.17e-14, 6), { value: "3.14e−13", error: "4.2e−14" });
  assert.deepEqual(withStandardError(0, 0, 6), { value: "0" });
});

test("a link holds the whole state, and a damaged one says so", () => {
  const state = { request: textbook({}, { type: "auto" }), view: "value", settings: { against: "é€" } };
  assert.deepEqual(fromFragment(toFragment(state)), { state });
  assert.match(fromFragment(toFragment(state).slice(0, -9)).fault, /damaged/);
  assert.match(fromFragment("#v=99&state=e30").fault, /newer/);
  assert.equal(fromFragment("#section-2").fault, undefined);
});

test("text in a CSV file cannot become a formula", () => {
  assert.equal(toCsv({ headings: ["=1+1", 'a "b"'], rows: [[-1, Number.NaN]] }), `\ufeff"'=1+1","a ""b"""\r\n-1,\r\n`);
});

test("a Greek keeps to the digits that its error supports", () => {
  const [delta] = greekDisplays;
  const shown = (result, inFull = false) => {
    const [{ value, error }] = greekLines(textbook(), { method: { type: "binomial" }, ...result }, delta, inFull);
    return error ? `${value} ± ${error}` : value;
  };
  const bounded = (value, bound) => ({ greeks: { delta: value }, greekErrorEstimates: { delta: bound } });
  for (const [value, bound, text] of [
    [0.58123, 4e-4, "0.581"],
    [0.58123, 6e-4, "0.58"],
    [0.58123, 0.034, "0.58 ± 0.04"],
    [58123, 400, "58,000"],
    [0.004, 0.034, "≈ 0 ± 0.04"],
    [3e-9, 1e-6, "≈ 0"],
    [0, 0.034, "≈ 0 ± 0.04"],
    [0, 0, "0"],
    [-1, 1e-9, "−1"],
    [-0.99999, 1e-9, "−1.00"],
  ])
    assert.equal(shown(bounded(value, bound)), text);
  assert.equal(shown(bounded(0.58123, 6e-4), true), "0.5812 ± 0.0006");
  assert.equal(shown({ greeks: { delta: 0.58123 } }), "0.58");
  assert.equal(shown({ greeks: { delta: 0.58123 }, method: { type: "binomial", tree: "custom" } }), "0.581");
});

test("a saved curve has every digit, and its errors beside them", () => {
  const lines = [
    { name: "Delta", points: [[90, 0.58123]], errors: [[90, 0.01]] },
    { name: "Exact", points: [[90, 0.58]] },
  ];
  assert.equal(
    toCsv(tableOf({ x: { label: "Spot" }, lines })),
    `\ufeff"Spot","Delta","Exact","Delta: likely error"\r\n90,0.58123,0.58,0.01\r\n`,
  );
});
