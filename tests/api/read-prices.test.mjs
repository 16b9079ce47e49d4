import assert from "node:assert/strict";
import { test } from "node:test";
import { readPrices } from "../../dist/index.js";
import { workbookOf } from "./workbooks.mjs";

const prices = [100, 102, 99.96];
const dates = ["2031-01-13", "2031-01-14", "2031-01-15"];
const seconds = dates.map((date) => Date.parse(date) / 1000);
const table = (header, write) => [header, ...dates.map((date, i) => write(date, prices[i], i))].join("\n");
const byDay = (key, value) => Object.fromEntries(dates.map((date, i) => [key(date), value(prices[i])]));

const layouts = {
  "adjusted closes": table("Date,Open,High,Low,Close,Adj Close,Volume", (date, price) => `${date},1,2,3,7,${price},9`),
  "newest first":
    "Date,Close/Last,Volume,Open\n01/15/2031,$99.96,9,$1\n01/14/2031,$102.00,9,$1\n01/13/2031,$100.00,9,$1",
  "out of order": "Date,Price,Open,Change %\n2031-01-14,102,1,2%\n2031-01-15,99.96,1,-2%\n2031-01-13,100,1,0%",
  German:
    "XYZ Kurse 2031\n\nDatum;Erster;Schlusskurs\n13.01.2031;1,00;100,00\n14.01.2031;1,00;102,00\n15.01.2031;1,00;99,96",
  "a row of units": table("Date,Open,Close\n-,USD,USD", (date, price) => `${date},1,${price}`),
  "a previous close": table("Date ,series ,PREV. CLOSE ,ltp ,close ", (date, price) => `${date},EQ,1,2,${price}`),
  "a series with days off": `${table("observation_date,SP500\n2031-01-10,.", (date, price) => `${date},${price}`)}\n2031-01-16,`,
  "a data frame's three header rows": table(
    "Price,Close,High\nTicker,XYZ,XYZ\nDate,,",
    (date, price) => `${date},${price},7`,
  ),
  "R's row names": table('"XYZ.Open","XYZ.Close","XYZ.Adjusted"', (date, price) => `"${date}",1,2,${price}`),
  "no header": table("", (date, price) => `${date}\t${price}`),
  "row numbers and compact dates": table(
    ",date,PX_LAST",
    (date, price, i) => `${i},${date.replaceAll("-", "")},${price}`,
  ),
  "JSON bars": JSON.stringify({ results: prices.map((c, i) => ({ v: 9, o: 1, c, t: 1000 * seconds[i] })) }),
  "JSON lists": JSON.stringify({
    chart: {
      result: [
        {
          meta: { validRanges: ["1d", "5d", "1y", "max"] },
          timestamp: seconds,
          indicators: { quote: [{ close: [1, 2, 3] }], adjclose: [{ adjclose: prices }] },
        },
      ],
    },
  }),
  "JSON by date": JSON.stringify({
    "Meta Data": { symbol: "XYZ" },
    Daily: byDay(String, (price) => ({ "1. open": "1", "4. close": `${price}` })),
  }),
  "JSON by column": JSON.stringify({ Open: byDay(Date.parse, () => 1), Close: byDay(Date.parse, Number) }),
  "a workbook": workbookOf({
    Notes: [["Made up"]],
    Prices: [["Date", "Close"], ...prices.map((price, i) => [{ date: 47_861 + i }, price])],
  }),
};

for (const [name, bytes] of Object.entries(layouts)) {
  test(`a history: ${name}`, () => {
    const file = readPrices(bytes);
    assert.deepEqual([file.prices, file.dates, file.periodsPerYear], [prices, dates, 252]);
  });
}

test("the dates tell how many periods make a year", () => {
  const periods = (step, keep = () => true) => {
    const days = Array.from({ length: 60 }, (_, i) => new Date(Date.UTC(2031, 0, 6) + Math.round(i * step) * 864e5));
    return readPrices(
      days
        .filter(keep)
        .map((day) => `${day.toISOString()},100`)
        .join("\n"),
    ).periodsPerYear;
  };
  assert.deepEqual(
    [1, 7, 30.4, 91.3, 365.25].map((step) => periods(step)),
    [365, 52, 12, 4, 1],
  );
  assert.equal(
    periods(1, (day) => day.getUTCDay() % 6 > 0),
    252,
  );
  assert.equal(
    periods(1, (day) => day.getUTCDay() < 5),
    252,
    "Sunday to Thursday",
  );
  const monthly = Array.from({ length: 14 }, (_, i) => `01/${(i % 12) + 1}/${2031 + Math.floor(i / 12)},100`);
  assert.equal(readPrices(monthly.join("\n")).periodsPerYear, 12);
});

test("what is assumed or doubtful is said", () => {
  const plain = readPrices("Close\n100\n102\n99.96");
  assert.deepEqual([plain.prices, plain.periodsPerYear], [prices, undefined]);
  assert.match(plain.warnings[0], /no dates/);
  const hourly = readPrices("Time,Close\n2031-01-14 16:00,102\n2031-01-14 10:00,7\n2031-01-13 16:00,100");
  assert.deepEqual(hourly.prices, [100, 102]);
  assert.match(hourly.warnings[0], /its last/);
  assert.match(readPrices(`${layouts["no header"]}\n2031-06-02\t99`).warnings[0], /between 2031-01-15 and 2031-06-02/);
  assert.deepEqual(
    readPrices(layouts["a series with days off"]).skipped.map(({ line }) => line),
    [2, 6],
  );
});

test("a history that leaves something open is refused, and names the option", () => {
  const two = table("Date,AAA,BBB", (date, price) => `${date},7,${price}`);
  assert.deepEqual(readPrices(two, { column: "BBB" }).prices, prices);
  for (const [text, field, message] of [
    [two, "column", /“AAA”, “BBB”/],
    ["Date,Close\n01/02/2031,100\n01/03/2031,102", "dateOrder", /day or the month/],
    [table("Date,Ticker,Close", (date, price, i) => `${date},${i ? "AAA" : "BBB"},${price}`), "bytes", /one series/],
    [table("Date,Stock name,Close", (date, price) => `${date},AAA,${price}\n${date},BBB,7`), "bytes", /one series/],
    ["Date,XYZ\n2031-01-13,0.01\n2031-01-14,-0.02", "bytes", /line 3.*not a price/],
    ["Date,Close\n2031-01-13,100", "bytes", /two prices/],
    ["Made up", "bytes", /No prices/],
  ])
    assert.throws(() => readPrices(text), { field, message }, text);
});
