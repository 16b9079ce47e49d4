// Arithmetic, dates and ranges in the form's fields.

import assert from "node:assert/strict";
import { test } from "node:test";
import { assertNear, importSource } from "./support.mjs";

const { read, readList } = await importSource("web/form/reading.ts");

const today = new Date(2030, 0, 1);
const fieldOf = (kind, unit) => ({ kind, unit, required: true, label: "It" });
const [percent, years, money, plain] = ["fraction", "years", "money", "none"].map((unit) => fieldOf("number", unit));
const count = fieldOf("integer", "none");

function assertReads(field, examples) {
  for (const [text, value] of Object.entries(examples)) {
    const reading = read(text, field, today);
    assertNear(reading.value, value, 1e-14 * Math.abs(value), `${text} (${reading.problem})`);
    assert.ok(reading.note, text);
  }
}

function assertRefuses(field, examples) {
  for (const [text, message] of Object.entries(examples))
    assert.match(read(text, field, today).problem ?? "", message, text);
}

test("arithmetic has the usual precedence, in every kind of field", () => {
  assertReads(money, {
    "100*exp(-0.05/2)": 100 * Math.exp(-0.025),
    "$40 − $0.97": 39.03,
    "40-0,97": 39.03,
    "1 234,5+1,234.5": 2469,
    "=100×(1+5%)²": 110.25,
    "40-40*2%": 39.2,
    "0.97/5%": 19.4,
    "100e0/e^0.05": 100 / Math.exp(0.05),
  });
  assert.deepEqual([read("40-0.97", money).value, read("40-0.97", money).note], [39.03, "= 39.03"]);
  assertReads(plain, {
    "-2^2": -4,
    "2^3^2": 512,
    "2**-1": 0.5,
    "10-2-3": 5,
    "8/2/4": 1,
    "√2/2": Math.SQRT1_2,
    "50%": 0.5,
  });
  assertReads(count, { "2^16": 65_536, "252*5": 1260, "1M/4": 250_000, "100,000*2": 200_000, "1M/4k": 250 });
  assertReads(years, {
    "1y+3m": 1.25,
    "1y + 1/2m": 1 + 1 / 24,
    "(90-7)d": 83 / 365,
    "20/252": 20 / 252,
    "40-0.97": 39.03,
    "2031-01-01 + 2d": 367 / 365,
    "2030-03-01 - 1 Feb 2030": 28 / 365,
  });
});

test("in a percent field, bare numbers are in percent and what a function gives is a fraction", () => {
  const continuous = Math.log(1.05);
  assertReads(percent, {
    "ln(1.05)": continuous,
    "ln(1,05)": continuous,
    "LN(1+5%)": continuous,
    "100*ln(1.05)": continuous,
    "ln(1.05)*100%": continuous,
    "100*ln(1.005)": Math.log(1.005),
    "365*ln(1+0.05/365)": 365 * Math.log(1 + 0.05 / 365),
    "ln(1.05)-1%": continuous - 0.01,
    "exp(5%)-1": Math.expm1(0.05),
    "1.1^2-1": 0.21,
    "(1+5%)/(1+2%)-1": 1.05 / 1.02 - 1,
    "sqrt(0.04)": 0.2,
    "sqrt(252)*1.2%": Math.sqrt(252) * 0.012,
    "sqrt(252)*1.2": Math.sqrt(252) * 0.012,
    "sqrt(252)*0.012": Math.sqrt(252) * 0.012,
    "sqrt(252)*7%": Math.sqrt(252) * 0.07,
    "20*(1+10%)": 0.22,
    "5+0.25": 0.0525,
    "(5+1)%": 0.06,
    "5%+25bp": 0.0525,
    "5/12%": 0.05 / 12,
    "(ln(3))*100%": Math.log(3),
    "(ln(3))*1%": Math.log(3) / 100,
  });
  assert.equal(read("ln(1.05)", percent).note, "= 4.87902%");
  assert.match(read("ln(1.05)%", percent).note, /For 4.87902%, leave out the last %/);
  assert.match(read("105/100-1", percent).note, /For 5%, type 5/);
  assertRefuses(percent, {
    "ln(3)": /Is that 109.86% or 1.0986%/,
    "5+25bp": /adds a percentage/,
    "5%-2": /adds a percentage/,
  });
});

test("arithmetic that is in doubt or has no value is refused, with the reason", () => {
  assertRefuses(money, {
    "100+5%": /adds a percentage/,
    "105%": /cannot be read/,
    "1,250*2": /1250 or 1.25/,
    "log(100)": /ln or log10/,
    "ln(0)": /above zero/,
    "sqrt(-1)": /no real value/,
    "1/(2-2)": /divides by zero/,
    "9^9^9": /too large/,
    "2*(3+4": /not closed/,
    "2(3)": /cannot be read/,
    "1.5m": /cannot be read/,
    "constructor(1)": /cannot be read/,
    "2031-06-20": /is a date/,
    ["(".repeat(10_000)]: /nested/,
  });
  assertRefuses(years, {
    "6/20/31": /If “6\/20\/31” is a date/,
    "2031-06": /is a date/,
    "2031-13-01": /not a day/,
    "03/04/2031+1d": /2031-04-03 or 2031-03-04/,
    "2029-12-31": /before the valuation date, 2030-01-01/,
  });
});

test("a list's items may be arithmetic, with or without spaces", () => {
  for (const text of [
    "40-1 2*3",
    "40 - 1 2 * 3",
    "40 - 1, 2*3",
    "(40 - 1),( 2*3 )",
    "40 - 1; sqrt(36)",
    "39,0 sqrt(36,0)",
  ])
    assert.deepEqual(readList(text, money).value, [39, 6], text);
  assert.deepEqual(readList("1 -2", plain).value, [1, -2]);
  assert.equal(readList("ln(1,05) 5+1", percent).note, "= 4.87902%; 6%");
  assert.deepEqual(readList("Jan 31, 2030, 1 Jan 2031", years, today).value, [30 / 365, 1]);
});
