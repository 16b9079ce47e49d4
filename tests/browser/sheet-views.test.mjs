// What the views show of a term sheet.

import assert from "node:assert/strict";
import { after, test } from "node:test";
import { chartOf, choose, downloaded, field, setRequest, showView, startBrowser } from "./harness.mjs";

const browser = await startBrowser();
after(() => browser.close());

const sheet = (text, terms = {}) => ({
  market: { spot: 100, rate: 0 },
  model: { type: "black-scholes", volatility: 0.2 },
  contract: { type: "term-sheet", text, terms },
  greeks: false,
});

const tabsOf = (page) => page.getByRole("tab").allInnerTexts();
const rowsOf = (page, name) =>
  page
    .getByRole("group", { name, exact: true })
    .locator("tbody tr")
    .evaluateAll((rows) => rows.map((row) => [...row.cells].map((cell) => cell.textContent.trim())));

test("a sheet opens on Cash flows, in place of the views that cannot take it", async (t) => {
  const page = await browser.openFor(t);
  const usual = await tabsOf(page);
  await choose(page, "contract.type", "term-sheet");
  assert.deepEqual(await tabsOf(page), ["Cash flows", ...usual.filter((tab) => !["Profit", "Hedging"].includes(tab))]);
  assert.equal(await page.getByRole("tab", { selected: true }).innerText(), "Cash flows");

  await setRequest(page, sheet("every 1m until 2m { pay 3 }\nat 3m { pay -1; stop }\nat 4m { pay 7 }"));
  assert.deepEqual(await rowsOf(page, "Cash flows"), [
    ["1", "3", "3", "0%"],
    ["2", "3", "3", "0%"],
    ["3", "−1", "−1", "100%"],
    ["4", "0", "0", "0%"],
    ["In all", "5", "5", "100%"],
  ]);
  assert.match((await chartOf(page)).caption, /Below 0, the holder pays.*risk-neutral/);
  assert.match(await page.locator(".figures").innerText(), /Expected life\s+0\.25 years/);
  assert.match(await downloaded(page, "Save CSV"), /"Payment",0\.25,-1\r/);

  await choose(page, "contract.type", "vanilla");
  assert.deepEqual(await tabsOf(page), usual);
});

test("the other views follow a sheet that stops early", async (t) => {
  const page = await browser.openFor(t);
  const text = "every 2m until 6m {\n  if S<callAt and callAt>0 { pay 200 + 12 * t; stop }\n}\nat 6m { pay S }";
  await setRequest(page, sheet(text, { callAt: 100 }));

  const { lines, caption } = await chartOf(page);
  assert.match(caption, /total paid.*cumulative/);
  assert.doesNotMatch(caption, /expiry|shaded/);
  const heightsAt = (amount) => lines[0].points.filter(([x]) => x === amount).map(([, y]) => y);
  // The chance of a fall in two months is N(σ√t / 2).
  assert.ok(Math.abs(heightsAt(202)[1] - heightsAt(202)[0] - 51.63) < 1);
  assert.ok(Math.abs(heightsAt(206)[1] - 100) < 1e-6);
  await choose(page, "of", "profit");
  assert.match((await chartOf(page)).caption, /interest to its last date/);
  assert.equal(await field(page, "horizon").count(), 0);

  await showView(page, "Paths");
  const paths = await chartOf(page);
  const stops = paths.dots.filter(({ label }) => label === "Pays and stops").map(({ point }) => point);
  const ends = paths.lines.slice(0, 16).map(({ points }) => points.at(-1));
  assert.deepEqual(
    stops,
    ends.filter(([, price]) => price < 100),
  );
  assert.equal(paths.rules.find(({ name }) => name === "callAt").input, "contract.terms.callAt");

  await showView(page, "Workings");
  await choose(page, "path", String(ends.findIndex(([time]) => time < 0.2) + 1));
  const [[date, market], ...statements] = await rowsOf(page, "Trace");
  assert.equal(date, "At 2 months");
  assert.match(market, /^S.=.\d\d\.\d+, discount factor 1$/);
  assert.deepEqual(statements, [
    ["2if S<callAt and callAt>0", "True", ""],
    ["2pay 200 + 12 * t", "Pays 202", "202"],
    ["2stop", "Stops", ""],
  ]);

  await showView(page, "Value");
  await choose(page, "against", "contract.terms.callAt");
  assert.match((await chartOf(page)).caption, /^The price against “callAt”\./);
});
