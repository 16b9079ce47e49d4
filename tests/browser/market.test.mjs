import assert from "node:assert/strict";
import { after, test } from "node:test";
import { assertNear } from "../api/support.mjs";
import { chartOf, choose, field, requestOf, resultOf, settled, startBrowser, type } from "./harness.mjs";

const browser = await startBrowser();
after(() => browser.close());

async function fill(page, texts) {
  for (const [path, text] of Object.entries(texts)) await type(page, path, text);
}

const labelOf = (page, path) => page.locator(`label[for="${path}"]`).innerText();

test("the kind of asset relabels the form, and a yield comes back after a future", async (t) => {
  const page = await browser.openFor(t);
  await type(page, "market.dividendYield", "3");
  await choose(page, "market.underlying", "currency");
  assert.equal(await labelOf(page, "market.spot"), "Exchange rate");
  assert.equal(await labelOf(page, "market.dividendYield"), "Foreign rate");

  await choose(page, "market.underlying", "future");
  assert.equal(await labelOf(page, "market.spot"), "Futures price");
  assert.equal(await field(page, "market.dividendYield").count(), 0);
  assert.ok((await chartOf(page)).rules.some(({ label }) => label === "Futures price 100"));
  // It keeps the spot's filled tag, which tells it from a strike.
  assert.equal(await page.locator('.plot rect[fill="var(--ink)"]').count(), 1);
  const { price, greeks, warnings } = await resultOf(page);
  // In Black's model the rate only discounts, over the one year to expiry.
  assertNear(greeks.rho, -price, 1e-9);
  assert.deepEqual(warnings, []);

  await choose(page, "market.underlying", "share");
  assert.equal((await requestOf(page)).market.dividendYield, 0.03);
});

test("cash dividends name their model, and give the other's price", async (t) => {
  const page = await browser.openFor(t);
  const hull = { "market.spot": "40", "contract.strike": "40", "contract.expiry": "6m", "market.rate": "9" };
  await fill(page, { ...hull, "model.volatility": "30" });
  for (const [i, time] of ["2m", "5m"].entries()) {
    await page.getByRole("button", { name: "Add a dividend" }).click();
    await fill(page, { [`market.dividends.${i}.time`]: time, [`market.dividends.${i}.amount`]: "0.5" });
  }
  const note = page.locator(".dividend-note");
  assert.match(await note.innerText(), /^The spot drops.*Escrowing.*3\.671/);
  await page.getByRole("radio", { name: "Escrowed" }).check();
  await settled(page);
  assertNear((await resultOf(page)).price, 3.671, 5e-4);
  assert.match(await note.innerText(), /^Dividends are escrowed.*drop by each gives 3\.719/);
});

test("compounding and a quanto unfold on request", async (t) => {
  const page = await browser.openFor(t);
  assert.equal(await field(page, "market.compounding").count(), 0);
  await page.getByRole("button", { name: /^Compounding/ }).click();
  await choose(page, "market.compounding", "annual");
  await page.getByRole("checkbox", { name: "Quanto" }).check();
  await type(page, "market.quanto.correlation", "0");
  await type(page, "market.quanto.foreignRate", "5");
  const quanto = await resultOf(page);
  await page.getByRole("checkbox", { name: "Quanto" }).uncheck();
  await choose(page, "market.compounding", "continuous");
  await type(page, "market.rate", "ln(1.05)");
  assertNear((await resultOf(page)).price, quanto.price, 1e-8);
});
