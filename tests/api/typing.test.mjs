// Arithmetic, dates and ranges in the form's fields.

import assert from "node:assert/strict";
import { test } from "node:test";
import { assertNear, importSource, textbook } from "./support.mjs";

const { read, readList } = await importSource("web/form/reading.ts");
const { readTimes, writeTimes } = await importSource("web/form/times.ts");
const { Draft, valuationDatePath } = await importSource("web/form/draft.ts");
const { fromFragment, toFragment } = await importSource("web/sharing/link.ts");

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

test("a schedule may be a range, and is written back as one", () => {
  const { value, note } = readTimes("30 dates from 4m to 5m");
  assert.deepEqual([value.length, value[0], value.at(-1)], [30, 4 / 12, 5 / 12]);
  assertNear(value[10], 4 / 12 + 10 / 29 / 12, 1e-15);
  assert.equal(note, "30 dates from 0.3333 to 0.4167 years, 1.05 days apart");
  assert.equal(writeTimes(value), "30 dates from 4m to 5m");
  assert.equal(writeTimes([0.1, 0.2, 0.3, 0.4, 1]), "0.1; 0.2; 0.3; 0.4; 1");
  assert.deepEqual(readTimes("3m; 3 from 6m to Jan 1, 2031; 2y", today).value, [0.25, 0.5, 0.75, 1, 2]);
  for (const [text, message] of Object.entries({
    "1 date from 0 to 1": /from 2 to 100,000/,
    "1e9 dates from 0 to 1": /from 2 to 100,000/,
    "5 dates from 5m to 4m": /end after it starts/,
    "from 4m to 5m": /Type a range as/,
    "30 dates from 4x to 5m": /“4x” cannot be read/,
  }))
    assert.match(readTimes(text).problem, message);
});

test("typed dates follow the valuation date, and travel with it in a link", () => {
  const setDay = (draft, day) => draft.type(valuationDatePath, { text: day, reading: { value: day } });
  const typeTimes = (draft, path, text, reader) =>
    draft.type(path, { text, reading: reader(text, draft.today), reader });
  const reopened = (state) => {
    const opened = fromFragment(toFragment({ view: "value", settings: {}, ...state })).state;
    return new Draft(opened.request, () => {}, opened);
  };
  const first = new Draft(textbook({ type: "asian" }), () => {});
  assert.deepEqual(first.dating, {});
  setDay(first, "2030-01-01");
  typeTimes(first, "contract.expiry", "1 Jan 2031", (text, day) => read(text, years, day));
  typeTimes(first, "contract.fixings", "3m; 2031-01-01", readTimes);
  assert.deepEqual(first.request, textbook({ type: "asian", fixings: [0.25, 1] }));

  for (const draft of [reopened({ request: first.request, ...first.dating }), first]) {
    assert.equal(draft.entryAt("contract.expiry").text, "1 Jan 2031");
    setDay(draft, "2031-02-01");
    assert.match(draft.entryAt("contract.expiry").reading.problem, /before the valuation date, 2031-02-01/);
    setDay(draft, "2030-07-02");
    assert.deepEqual(
      draft.request.contract,
      textbook({ type: "asian", expiry: 183 / 365, fixings: [0.25, 183 / 365] }).contract,
    );
  }
  // The request decides, and damaged dating is dropped.
  assert.deepEqual(reopened({ request: textbook({ expiry: 2 }), ...first.dating }).dating, {
    valuationDate: "2030-07-02",
  });
  for (const valuationDate of ["2030-02-30", 5, "soon"])
    assert.deepEqual(reopened({ request: textbook(), valuationDate, dates: { x: 1 } }).dating, {});
});
