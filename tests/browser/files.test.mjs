// Files of each kind, dropped on the page or chosen.

import assert from "node:assert/strict";
import { after, test } from "node:test";
import { load } from "../../dist/index.js";
import { assertNear } from "../api/support.mjs";
import { workbookOf } from "../api/workbooks.mjs";
import { choose, field, requestOf, resultOf, settled, showView, startBrowser } from "./harness.mjs";

const browser = await startBrowser();
after(() => browser.close());

/** `files` has each one's content by its name. */
async function drop(page, files) {
  const listed = Object.entries(files).map(([name, content]) => [name, [...Buffer.from(content)]]);
  await page.locator(".page").evaluate((target, own) => {
    const dataTransfer = new DataTransfer();
    for (const [name, bytes] of own) dataTransfer.items.add(new File([Uint8Array.from(bytes)], name));
    target.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
  }, listed);
}

const shows = (page, text) => page.getByText(text).first().waitFor();
const press = (page, name) => page.getByRole("button", { name, exact: true }).click();

test("a dropped file is told by what it holds, and several make one chain", async (context) => {
  const page = await browser.openFor(context);
  const request = {
    market: { spot: 2010.5, rate: 0.05 },
    model: { type: "black-scholes", volatility: 0.2 },
    contract: { type: "vanilla", right: "call", strike: 2050, expiry: 0.5 },
  };
  const scenario = JSON.stringify({ format: "optionscope-scenario", version: 1, request });
  await drop(page, { "scenario.json": Buffer.from(`\ufeff${scenario}`, "utf16le") });
  await page.waitForFunction(() => document.querySelector("option-scope").request.market.spot === 2010.5);
  await settled(page);
  assertNear((await resultOf(page)).price, 118.6666, 1e-4);

  await drop(page, { "other.json": '{"name": "made up"}' });
  await shows(page, /other\.json was not opened.*no quotes or prices/);
  await drop(page, { "chain.json": JSON.stringify({ calls: [{ strike: 100, days: 90, bid: 6, ask: 6.2 }] }) });
  await shows(page, "1 quote read");
  assert.equal(await page.locator(".notice").count(), 0);
  const workbook = workbookOf({
    Chain: [
      ["Strike", "Days", "Call", "Put"],
      [100, 180, 8, 7],
    ],
  });
  await drop(page, { "near.csv": "Strike,Days,Call\n100,90,6", "far.xlsx": workbook });
  await shows(page, "3 quotes read");

  await showView(page, "Smile");
  const matrix = (tenor) => ({
    name: `${tenor}.csv`,
    mimeType: "text/csv",
    buffer: Buffer.from(`Tenor,90%,100%,110%\n${tenor},24,21,19`),
  });
  await field(page, "quotes").setInputFiles([matrix("3M"), matrix("1Y")]);
  await shows(page, /6 quotes read.*matrix of volatilities/);
});

test("a price history gives its returns and its volatility to the form", async (context) => {
  const page = await browser.openFor(context);
  const text = "Date,Close,Adj Close\n2031-01-15,9,99.96\n2031-01-14,9,102\n2031-01-13,9,100";
  await drop(page, { "prices.csv": text });
  await shows(page, "3 prices, from 100 on 2031-01-13 to 99.96 on 2031-01-15.");
  await press(page, "Use these returns");
  const { model } = await requestOf(page);
  assert.deepEqual([model.type, model.periodsPerYear, model.returns], ["resampling", 252, [0.02, -0.02]]);

  await field(page, "model.returns").evaluate((box, pasted) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", pasted);
    box.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true }));
  }, text);
  await field(page, "history:periods").fill("12");
  // The standard deviation of two numbers is their difference over the root of 2.
  await shows(page, "9.799% a year");
  await press(page, "Use in Black-Scholes");
  assertNear((await requestOf(page)).model.volatility, Math.log(1.02 / 0.98) * Math.sqrt(12 / 2), 1e-6);
});

test("the form's link asks which column holds the prices, and fits GARCH as the library does", async (context) => {
  const page = await browser.openFor(context);
  const prices = Array.from({ length: 200 }, (_, i) =>
    Number((100 + (2 + Math.sin(i / 15)) * Math.sin(i * i)).toFixed(2)),
  );
  const rows = prices.map((price, i) => `${new Date(Date.UTC(2031, 0, 1 + i)).toISOString().slice(0, 10)},7,${price}`);
  await press(page, "From a price history…");
  await field(page, "history").setInputFiles({
    name: "two.csv",
    mimeType: "text/csv",
    buffer: Buffer.from(`Date,AAA,BBB\n${rows.join("\n")}`),
  });
  await shows(page, "Say which column holds the prices");
  await choose(page, "history:column", "BBB");
  await press(page, "Use this GARCH");
  const { model } = await requestOf(page);
  const { garch } = (await load()).fitHistory({ prices, periodsPerYear: 365 });
  assert.equal(model.type, "garch");
  for (const name of ["omega", "alpha", "beta"]) assertNear(model[name], garch.model[name], 1e-5 * garch.model[name]);
});
