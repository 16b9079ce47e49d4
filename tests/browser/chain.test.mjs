// The chain as a table, and trading from it.

import assert from "node:assert/strict";
import { after, test } from "node:test";
import axe from "axe-core";
import { load } from "../../dist/index.js";
import { assertNear } from "../api/support.mjs";
import { chartOf, choose, field, requestOf, resultOf, settled, showView, startBrowser, type } from "./harness.mjs";

const engine = await load();
const browser = await startBrowser();
after(() => browser.close());

const market = { spot: 2000, rate: 0.03, dividendYield: 0.01 };
const model = { type: "black-scholes", volatility: 0.3 };
const valued = (right, strike, days) =>
  engine.price({ market, model, contract: { type: "vanilla", right, strike, expiry: days / 365 }, greeks: true });
const sidesOf = (...terms) => [-0.25, 0.25].map((half) => (valued(...terms).price + half).toFixed(2));

/** A chain of a day that is long past. */
async function openChain(context) {
  const strikes = [1800, 1900, 2000, 2100, 2200];
  const rows = [
    ["2020-04-01", 90],
    ["2021-01-01", 365],
  ].flatMap(([date, days]) =>
    strikes.map((strike) => [date, ...sidesOf("call", strike, days), strike, ...sidesOf("put", strike, days)]),
  );
  const text = ["Date: 2020-01-02,Spot: 2000", "Expiry,Call bid,Call ask,Strike,Put bid,Put ask", ...rows].join("\n");
  const page = await browser.openFor(context);
  await showView(page, "Smile");
  await page
    .locator(".file-bar input[type=file]")
    .setInputFiles({ name: "chain.csv", mimeType: "text/csv", buffer: Buffer.from(text) });
  await page.locator(".import").waitFor();
  await settled(page);
  return page;
}

test("a click on an ask or a bid adds that leg at that premium", async (context) => {
  const page = await openChain(context);
  await choose(page, "smile", "chain");
  await choose(page, "quoted-expiry", "2020-04-01");
  const [call, put] = ["call", "put"].map((right) => valued(right, 2000, 90).greeks.delta.toFixed(2).replace("-", "−"));
  const row = await page.locator(".chain-table tbody tr").nth(2).locator("> *").allInnerTexts();
  assert.deepEqual(row, [
    call,
    "30.0",
    ...sidesOf("call", 2000, 90),
    "2,000",
    ...sidesOf("put", 2000, 90),
    "30.0",
    put,
  ]);

  await page.getByRole("button", { name: /^Buy the 2,000 call/ }).click();
  await settled(page);
  for (const key of ["ArrowDown", "ArrowLeft", "Enter"]) await page.keyboard.press(key);
  await settled(page);
  const [[, paid], [received]] = [2000, 2100].map((strike) => sidesOf("call", strike, 90).map(Number));
  const request = await requestOf(page);
  assert.deepEqual(
    request.contract.legs.map(({ quantity, premium, contract }) => [
      quantity,
      contract.strike,
      contract.expiry,
      premium,
    ]),
    [
      [1, 2000, 90 / 365, paid],
      [-1, 2100, 90 / 365, received],
    ],
  );
  assert.deepEqual([request.market.spot, request.model], [2000, model]);
  assertNear((await resultOf(page)).price, paid - received, 1e-8);
  assert.equal(await page.locator(".chain-table .held").count(), 2);
  await page.evaluate(axe.source);
  assert.deepEqual(
    (await page.evaluate(() => window.axe.run())).violations.map(({ id }) => id),
    [],
  );

  // A later leg leaves what was typed in the market alone.
  await type(page, "market.spot", "2001");
  await page.getByRole("button", { name: /^Buy the 1,900 put/ }).click();
  await settled(page);
  assert.equal((await requestOf(page)).market.spot, 2001);
});

test("a fit brings its date, so that the chain's own expiry can be typed", async (context) => {
  const page = await openChain(context);
  await choose(page, "smile", "quotes");
  const [{ notes }] = (await chartOf(page)).scatters;
  assert.match(notes[0].join(), new RegExp(`^Bid for the put: ${sidesOf("put", 1800, 365)[0]} \\(30%\\),Ask`));
  await page.getByRole("button", { name: "Use Black-Scholes" }).click();
  await type(page, "contract.expiry", "2020-04-01");
  await type(page, "contract.strike", "2100");
  assert.equal(await field(page, "market.valuationDate").inputValue(), "2020-01-02");
  assertNear((await resultOf(page)).price, valued("call", 2100, 90).price, 0.02);
});
