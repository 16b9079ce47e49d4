import assert from "node:assert/strict";
import { after, test } from "node:test";
import { textbook } from "../api/support.mjs";
import { choose, field, setRequest, startBrowser, type } from "./harness.mjs";

const browser = await startBrowser();
after(() => browser.close());

const inMarket = (changes) => ({ ...textbook(), market: { ...textbook().market, ...changes } });

test("the method unfolds on request, shows when set, and stays while in use", async (context) => {
  const page = await browser.openFor(context);
  assert.equal(await field(page, "method.type").count(), 0);
  await page.getByRole("button", { name: "Method: Auto" }).press("Enter");
  await type(page, "method.tolerance", "tight");
  await page.getByRole("button", { name: "Method", exact: true }).click();
  assert.equal(await field(page, "method.tolerance").inputValue(), "tight");

  await setRequest(page, textbook({}, { type: "binomial" }));
  await choose(page, "method.type", "auto");
  assert.equal(await field(page, "method.type").inputValue(), "auto");
  assert.equal(await page.locator('.form optgroup[label="Simulation"] [value="monte-carlo"]').count(), 1);
});

test("a curve of many periods is a picture until it is opened or refused, and a dividend is one row", async (context) => {
  const page = await browser.openFor(context);
  const values = [0.03, 0.04, 0.045, 0.05];
  await setRequest(page, inMarket({ rate: { until: [1, 2, 3, 4], values }, dividends: [{ time: 0.5, amount: 2 }] }));
  assert.equal(await field(page, "market.rate.values.0").count(), 0);
  await page.getByRole("button", { name: "Interest rate: 3 to 5% in 4 periods" }).click();
  assert.equal(await field(page, "market.rate.values.2").inputValue(), "4.5");
  const topOf = async (name) => (await field(page, `market.dividends.0.${name}`).boundingBox()).y;
  assert.equal(await topOf("time"), await topOf("amount"));

  await setRequest(page, inMarket({ rate: { until: [1, 3, 2, 4], values } }));
  assert.equal(await page.getByRole("group", { name: "Interest rate" }).getByRole("alert").count(), 1);
});
