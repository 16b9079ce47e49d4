import assert from "node:assert/strict";

import { after, test } from "node:test";
import { load } from "../../dist/index.js";
import { assertNear, textbook } from "../api/support.mjs";
import {
  chartOf,
  choose,
  downloaded,
  field,
  requestOf,
  resultOf,
  setRequest,
  settled,
  showView,
  startBrowser,
  type,
} from "./harness.mjs";

const engine = await load();
const browser = await startBrowser();
after(() => browser.close());

const market = { spot: 2000, rate: 0.03, dividendYield: 0.01 };
const heston = { type: "heston", v0: 0.05, kappa: 1.5, theta: 0.04, xi: 0.5, rho: -0.6 };

/** Heston's prices, as a German spreadsheet would save them. */
function chainFile() {
  const strikes = [1700, 1800, 1900, 2000, 2100, 2200, 2300];
  const rows = [
    ["02.04.2030", 90],
    ["02.01.2031", 365],
  ].flatMap(([date, days]) => {
    const [calls, puts] = ["call", "put"].map(
      (right) => engine.chain({ market, model: heston, right, expiry: days / 365, strikes }).prices,
    );
    return strikes.map((strike, i) =>
      [
        date,
        ...[calls[i], strike, puts[i]].map((value) => value.toLocaleString("de", { maximumFractionDigits: 4 })),
      ].join(";"),
    );
  });
  return ["Date: 02.01.2030;Spot: 2000", "Expiry;Call;Strike;Put", ...rows].join("\r\n");
}

async function opened(page) {
  await page.locator(".import").waitFor();
  await settled(page);
}

async function openFile(page, text, name = "chain.csv") {
  await showView(page, "Smile");
  await field(page, "quotes").setInputFiles({ name, mimeType: "text/csv", buffer: Buffer.from(text) });
  await opened(page);
}

test("from a file to an exotic's price, with nothing sent anywhere", async (context) => {
  const page = await browser.openFor(context);
  await setRequest(page, textbook({ type: "digital", strike: 105, expiry: 0.5 }));
  await openFile(page, chainFile());
  await page.getByRole("button", { name: "Show the smile" }).click();
  await settled(page);
  assert.equal((await chartOf(page)).lines.length, engine.catalog().models.filter(({ fits }) => fits).length + 1);

  await choose(page, "smile", "risk");
  const truth = engine.price({
    market,
    model: heston,
    contract: { type: "digital", right: "call", strike: 2100, expiry: 0.5 },
  }).price;
  const prices = Object.fromEntries((await chartOf(page)).dots.map(({ label, point }) => [label, point[1]]));
  assertNear(prices.Heston, truth, 1e-3);
  assert.ok(Math.abs(prices["Black-Scholes"] - truth) > 0.02);

  await page.getByRole("button", { name: "Use Heston", exact: true }).click();
  await settled(page);
  assertNear((await requestOf(page)).model.rho, -0.6, 0.01);
  assertNear((await resultOf(page)).price, truth, 1e-3);
  assert.deepEqual(
    page.requests.filter((address) => !address.startsWith("blob:") && !address.startsWith(browser.site)),
    [],
  );
});

test("the sample serves every picture without a file, and says that it is made up", async (context) => {
  const page = await browser.openFor(context);
  await showView(page, "Smile");
  for (const picture of ["quotes", "residuals", "density", "local", "risk"]) {
    await choose(page, "smile", picture);
    assert.equal(await page.locator("#view-fault").count(), 0, picture);
    assert.match(await page.locator(".file-bar").innerText(), /Made-up/);
  }
  await choose(page, "smile", "forwards");
  await type(page, "forward 2030-07-19", "abc");
  assert.match(await page.locator("#view-fault").innerText(), /Forward for 2030-07-19/);
  await type(page, "forward 2030-07-19", "103");
  await choose(page, "smile", "quotes");
  await choose(page, "quoted-expiry", "2030-07-19");
  assert.equal((await chartOf(page)).rules[0].at, 103);
});

test("a dropped file's open questions are asked, and its columns can be corrected", async (context) => {
  const page = await browser.openFor(context);
  const dataTransfer = await page.evaluateHandle(() => {
    const transfer = new DataTransfer();
    transfer.items.add(new File(["Basis,Verfall,Geld\n90,03/04/2031,12\n100,03/04/2031,5"], "chain.csv"));
    return transfer;
  });
  await page.locator(".masthead").dispatchEvent("drop", { dataTransfer });
  await opened(page);
  const asked = () => page.locator("#view-fault").innerText();
  assert.match(await asked(), /not recognised/);
  for (const [at, role] of ["strike", "expiry", "price"].entries()) await choose(page, `column ${at}`, role);
  assert.match(await asked(), /2031-04-03 or 2031-03-04/);
  await choose(page, "dateOrder", "day-first");
  assert.match(await asked(), /when these prices were quoted/);
  await type(page, "asOf", "2031-01-03");
  assert.match(await asked(), /Spot is needed/);
  await type(page, "spot", "100");
  assert.equal(await page.locator("#view-fault").count(), 0);
});

test("a file that makes no sense raises a question, and each underlying brings its own spot", async (context) => {
  const page = await browser.openFor(context);
  const rows = [
    ["AAA", 50, "45000,7.1,1.4", "50000,4.2,3.3", "55000,2.2,6.2"],
    ["BBB", 400, "380000,41,14", "400000,30,22"],
  ].flatMap(([ticker, spot, ...quotes]) => quotes.map((quote) => `${ticker},${spot},182,${quote}`));
  await openFile(page, ["ticker,spot,days,strike,call,put", ...rows].join("\n"));
  assert.match(await page.locator("#view-fault").innerText(), /far from the spot of 50.*perhaps 1,000/);
  assert.ok(await field(page, "checkSense").isChecked());
  await choose(page, "strikeDivisor", "1000");
  assert.equal(await page.locator("#view-fault").count(), 0);
  await choose(page, "underlying", "BBB");
  assert.equal(await field(page, "spot").getAttribute("placeholder"), "400");
  await page.getByText("Left out: 6 quotes on underlyings other than BBB.").waitFor();
});

test("pasted text stays text, on the page and in an export", async (context) => {
  const page = await browser.openFor(context);
  await showView(page, "Smile");
  const text = "type\tstrike\tT\tprice\t<img src=x onerror=alert(1)>\ncall\t90\t1\t12\t<b>1</b>\n=cmd()\t100\t1\t5";
  await page.getByRole("tab", { name: "Smile" }).evaluate((tab, pasted) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", pasted);
    tab.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true }));
  }, text);
  await opened(page);
  assert.equal(await page.locator(".import :is(img, b)").count(), 0);
  assert.match(await page.locator(".preview").innerText(), /<img src=x/);
  assert.match(await downloaded(page, "Save the list"), /\r\n3,"The right is “=cmd\(\)”/);
});

test("a surface is typed as a table, and its arbitrage is named", async (context) => {
  const page = await browser.openFor(context);
  await choose(page, "model.type", "local-volatility");
  await type(page, "model.surface.expiries", "6m, 1y");
  await type(page, "model.surface.strikes", "90 100 110");
  await type(page, "model.surface.volatilities", "20 20 20\n20 30 20");
  assert.match(await page.locator(".form .fault").innerText(), /strike 100 and expiry 1/);
  await type(page, "model.surface.volatilities", "20 20 20\n20 20 20");
  const flat = engine.price({ ...(await requestOf(page)), model: { type: "black-scholes", volatility: 0.2 } }).price;
  assertNear((await resultOf(page)).price, flat, 2e-3);
});
