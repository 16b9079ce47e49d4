import assert from "node:assert/strict";
import { after, test } from "node:test";
import { load } from "../../dist/index.js";
import { assertNear } from "../api/support.mjs";
import { requestOf, resultOf, setRequest, settled, startBrowser, type } from "./harness.mjs";

const engine = await load();
const browser = await startBrowser();
after(() => browser.close());

/** By model: the text of each other cell. */
const rowsOf = async (page) =>
  Object.fromEntries(
    await page
      .locator('[aria-label="Prices across models"] tbody tr')
      .evaluateAll((rows) =>
        rows.map((row) => [...row.cells].map((cell) => cell.textContent.trim())).map(([name, ...rest]) => [name, rest]),
      ),
  );

async function comparing(context, request) {
  const page = await browser.openFor(context);
  await setRequest(page, request);
  await page.getByRole("combobox", { name: /^Find/ }).fill("compare models");
  await page.getByRole("option", { name: /^Across models/ }).click();
  await settled(page);
  return page;
}

test("every model agrees at the money, skew shows away from it, and Use gives the row's price", async (context) => {
  const page = await comparing(context, {
    market: { spot: 100, rate: 0 },
    model: { type: "black-scholes", volatility: 0.3 },
    contract: { type: "vanilla", right: "put", strike: 100, expiry: 0.25 },
  });
  const labels = engine.catalog().models.flatMap(({ label, capabilities }) => (capabilities.isEmpirical ? [] : label));
  const atTheMoney = await rowsOf(page);
  assert.deepEqual(Object.keys(atTheMoney).sort(), labels.sort());
  // 100 × (2 N(0.075) − 1)
  for (const [name, [price]] of Object.entries(atTheMoney)) assertNear(Number.parseFloat(price), 5.9785, 0.08, name);

  await type(page, "contract.strike", "80");
  const [price, gap] = (await rowsOf(page)).Heston;
  assert.match(gap, /^\+\d+%$/);
  await page.getByRole("button", { name: "Use Heston", exact: true }).click();
  await settled(page);
  assert.equal((await requestOf(page)).model.type, "heston");
  assertNear((await resultOf(page)).price, Number.parseFloat(price), 1e-3);
  assert.match((await rowsOf(page))["Black-Scholes"][1], /^−\d+%$/);
});

test("several assets each keep their volatility, and a model that refuses says why", async (context) => {
  const page = await comparing(context, {
    market: { spot: [100, 90], rate: 0.05 },
    model: { type: "black-scholes", volatility: [0.2, 0.4], correlation: 0.4 },
    contract: { type: "basket", right: "call", strike: 80, expiry: 0.25, weights: 0.5 },
  });
  assert.deepEqual((await rowsOf(page)).CEV, ["This model is for one asset."]);
  await page.getByRole("button", { name: "Use Heston", exact: true }).click();
  const { v0, correlation } = (await requestOf(page)).model;
  assert.equal(correlation, 0.4);
  assertNear(Math.sqrt(v0[0]), 0.2, 0.02);
  assertNear(Math.sqrt(v0[1]), 0.4, 0.03);
});
