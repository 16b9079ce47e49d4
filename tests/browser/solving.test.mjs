import assert from "node:assert/strict";
import { after, test } from "node:test";
import { assertNear, textbook } from "../api/support.mjs";
import { choose, field, requestOf, resultOf, setRequest, settled, startBrowser, type } from "./harness.mjs";

const browser = await startBrowser();
after(() => browser.close());

const said = (page) => page.locator("#solutions").innerText();

test("a typed price gives the volatility, another input on request, and Back undoes it", async (context) => {
  const page = await browser.openFor(context);
  const opening = await requestOf(page);
  await type(page, "price", "10+2");
  assertNear((await resultOf(page)).price, 12, 1e-6);
  assert.match(await said(page), /^Volatility is now 30\.06%/);

  await choose(page, "solve-for", "contract.strike");
  assertNear((await resultOf(page)).price, 12, 1e-5);
  assert.equal((await requestOf(page)).model.volatility, 0.2);

  await type(page, "price", "120");
  assert.match(await said(page), /from 0 to 100\./);
  assert.deepEqual([await field(page, "price").inputValue(), await requestOf(page)], ["120", opening]);

  await field(page, "price").press("Escape");
  await type(page, "delta", "0.25");
  assertNear((await resultOf(page)).greeks.delta, 0.25, 1e-7);
  await page.waitForFunction(() => location.hash !== "");
  // The earlier solutions may have been recorded too.
  while (page.url().includes("#")) await page.goBack();
  await settled(page);
  assert.deepEqual([await requestOf(page), await field(page, "delta").inputValue()], [opening, "0.542"]);
});

test("a digital offers both volatilities, and an expiry takes its dates along", async (context) => {
  const page = await browser.openFor(context);
  const contract = { type: "digital", right: "call", strike: 60, expiry: 0.5, cash: 10 };
  await setRequest(page, { ...textbook(), market: { spot: 28, rate: 0 }, contract });
  await type(page, "price", "0.3");
  assertNear((await requestOf(page)).model.volatility, 0.65330228, 1e-7);
  await page.getByRole("button", { name: "466.6%" }).click();
  assertNear((await requestOf(page)).model.volatility, 4.6663854, 1e-6);

  await setRequest(page, { ...textbook(), contract: { type: "chooser", strike: 100, expiry: 1, choice: 0.5 } });
  await choose(page, "solve-for", "contract.expiry");
  await type(page, "price", "8");
  const { expiry, choice } = (await requestOf(page)).contract;
  assertNear(choice, expiry / 2, 1e-12);
  assertNear((await resultOf(page)).price, 8, 1e-6);
});

test("a long search can be stopped, and leaves the form alone", async (context) => {
  const page = await browser.openFor(context);
  const request = textbook({}, { type: "monte-carlo", paths: 1e9 });
  await page.locator("option-scope").evaluate((element, value) => Object.assign(element, { request: value }), request);
  await page.locator(".headline .status").getByRole("button", { name: "Stop" }).click();
  await field(page, "price").fill("12");
  await page.locator("#solutions").getByRole("button", { name: "Stop" }).click();
  assert.match(await said(page), /^Stopped at/);
  assert.deepEqual(await requestOf(page), request);
});

test("locked inputs cannot be solved for", async (context) => {
  const page = await browser.openFor(context);
  const lock = async (paths) => {
    await page.locator("option-scope").evaluate((element, value) => element.setAttribute("locked", value), paths);
    await settled(page);
  };
  await lock("model market contract.expiry");
  assert.deepEqual(await field(page, "solve-for").locator("option").allInnerTexts(), ["Strike"]);
  await lock("model market contract");
  assert.deepEqual([await field(page, "solve-for").count(), await field(page, "price").isEditable()], [0, false]);
});

test("More unfolds the further Greeks, the slopes and more digits", async (context) => {
  const page = await browser.openFor(context);
  // With no volatility of variance, Heston is Black-Scholes at 20%.
  await setRequest(page, { ...textbook(), model: { type: "heston", v0: 0.04, kappa: 1, theta: 0.04, xi: 0, rho: 0 } });
  await page.getByText("Implied volatility 20.00%").waitFor();
  await page.getByRole("button", { name: "More", exact: true }).click();
  await settled(page);
  // The call's delta is 0.581, so a point of yield and a unit of spot move it by that much.
  assert.equal((await page.locator("[data-greek=yieldRho] dd").innerText()).trim(), "−0.581");
  const rows = await page.locator(".slopes tbody tr").allInnerTexts();
  assert.equal(rows.length, 10);
  assert.match(rows[0], /^Spot \+1\s+0\.581/);
  await field(page, "all-digits").check();
  assert.equal(await field(page, "price").inputValue(), "9.13519527");
});
