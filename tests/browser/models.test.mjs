import assert from "node:assert/strict";
import { after, test } from "node:test";
import { textbook } from "../api/support.mjs";
import {
  chartOf,
  choose,
  field,
  requestOf,
  resultOf,
  setRequest,
  settled,
  showView,
  startBrowser,
  type,
} from "./harness.mjs";

const browser = await startBrowser();
after(() => browser.close());

const merton = { type: "merton", volatility: 0.15, jumps: [{ intensity: 2, meanJump: -0.1, jumpVolatility: 0.1 }] };

test("switching model keeps the at-the-money price, and every view draws", async (context) => {
  const page = await browser.openFor(context);
  await setRequest(page, {
    ...textbook({ strike: 51.5 }),
    market: { spot: 50, rate: 0.03 },
    model: { type: "black-scholes", volatility: 0.35 },
    greeks: false,
  });
  const { price } = await resultOf(page);
  for (const model of [
    "cev",
    "merton",
    "variance-gamma",
    "nig",
    "cgmy",
    "heston",
    "sabr",
    "stochastic-volatility",
    "garch",
    "black-scholes-vasicek",
  ]) {
    await choose(page, "model.type", model);
    await page.waitForFunction(
      (wanted) => Math.abs(document.querySelector("option-scope").result?.price / wanted - 1) < 0.07,
      price,
    );
    for (const view of ["Paths", "Workings", "Smile", "Distribution"]) {
      await showView(page, view);
      assert.equal(await page.locator("#scene .warning").count(), 0, `${model}, ${view}`);
    }
  }
});

test("a rate can be made to vary with time, and back", async (context) => {
  const page = await browser.openFor(context);
  const toggle = page.getByRole("button", { name: "Interest rate varies with time" });
  await toggle.click();
  await type(page, "market.rate.values.1", "9");
  const { price } = await resultOf(page);
  await type(page, "market.rate.until.1", "3m");
  assert.match(await page.locator(".fault").innerText(), /./);
  await toggle.click();
  await type(page, "market.rate", "7");
  assert.ok(Math.abs((await resultOf(page)).price - price) < 1e-10);
});

test("dividends are added and removed, and returns are pasted", async (context) => {
  const page = await browser.openFor(context);
  for (let i = 0; i < 2; i++) await page.getByRole("button", { name: "Add a dividend" }).click();
  await type(page, "market.dividends.1.amount", "3");
  await page.getByRole("button", { name: "Remove dividend 1" }).click();
  assert.deepEqual((await requestOf(page)).market.dividends, [{ time: 1, amount: 3 }]);
  await choose(page, "model.type", "resampling");
  await field(page, "model.returns").fill("Weekly return\n1,5%\n-2 %\n0.004\n");
  await settled(page);
  assert.deepEqual((await requestOf(page)).model.returns, [0.015, -0.02, 0.004]);
  assert.ok((await resultOf(page)).price > 0);
});

test("jumps show in the smile, the paths, the counts and the series", async (context) => {
  const page = await browser.openFor(context);
  await setRequest(page, { ...textbook(), model: merton });
  await choose(page, "of", "jumps");
  assert.ok(Math.abs((await chartOf(page)).cloud.points[0][1] - 100 * Math.exp(-2)) < 1e-9);
  await showView(page, "Smile");
  const { points } = (await chartOf(page)).lines[0];
  assert.ok(points[5][1] > points[30][1] + 2);
  await showView(page, "Paths");
  await choose(page, "picture", "jumps");
  assert.ok((await chartOf(page)).dots.length > 1);
  await showView(page, "Workings");
  const sum = await page.locator("#scene tr:last-child td:last-child").last().innerText();
  assert.ok(Math.abs(Number(sum) - (await resultOf(page)).price) < 1e-4);
});

test("Heston's correlations can be opened into the full matrix without changing the price", async (context) => {
  const page = await browser.openFor(context);
  await setRequest(page, {
    market: { spot: [100, 95], rate: 0.05 },
    model: { type: "heston", v0: 0.04, kappa: 2, theta: 0.04, xi: 0.3, rho: [-0.5, -0.3], correlation: 0.4 },
    contract: { type: "spread", right: "call", strike: 2, expiry: 1 },
    method: { type: "monte-carlo", paths: 2000, steps: 10 },
    greeks: false,
  });
  const { price } = await resultOf(page);
  await choose(page, "model.correlation:form", "variances");
  assert.equal((await requestOf(page)).model.correlation.length, 4);
  assert.ok(Math.abs((await resultOf(page)).price - price) < 1e-9);
  await choose(page, "model.correlation:form", "one");
  assert.deepEqual((await requestOf(page)).model.rho, [-0.5, -0.3]);
});
