// The numbers behind each view, against values worked out here.

import assert from "node:assert/strict";
import { after, test } from "node:test";
import { assertNear, textbook, textbookCall } from "../api/support.mjs";
import { chartOf, choose, field, resultOf, setRequest, showView, startBrowser, type } from "./harness.mjs";

const browser = await startBrowser();
after(() => browser.close());

async function viewOf(context, name, request) {
  const page = await browser.openFor(context);
  await setRequest(page, request);
  await showView(page, name);
  return page;
}

const heightAt = (line, at) => line.points.find(([x]) => x === at)[1];

test("Distribution draws the lognormal density", async (context) => {
  const [density] = (await chartOf(await viewOf(context, "Distribution", textbook()))).lines;
  assert.ok(density.points.length > 100);
  for (const [x, y] of density.points) {
    const z = (Math.log(x / 100) - 0.01) / 0.2;
    assertNear(y, Math.exp((-z * z) / 2) / (x * 0.2 * Math.sqrt(2 * Math.PI)), 1e-12);
  }
});

test("Value draws the price over the payoff, and a Greek against another input", async (context) => {
  const page = await viewOf(context, "Value", textbook());
  const { lines, dots } = await chartOf(page);
  assertNear(heightAt(lines[0], 100), textbookCall, 1e-12);
  for (const [x, y] of lines.at(-1).points) assertNear(y, Math.max(x - 100, 0), 1e-12);
  assert.ok(dots.some((dot) => dot.label === "Break-even 109.1"));

  await choose(page, "quantity", "vega");
  await choose(page, "against", "model.volatility");
  assertNear(heightAt((await chartOf(page)).lines[0], 20), 0.3752403469, 1e-9);
});

test("Value shades a rough Greek and cuts its table, and Profit does not repeat the headline", async (context) => {
  const page = await viewOf(context, "Value", textbook({}, { type: "binomial", steps: 8 }));
  await choose(page, "quantity", "gamma");
  const { bands, caption } = await chartOf(page);
  assert.ok(bands.length > 0);
  assert.match(caption, /Shading shows its likely error\.$/);
  await page.getByRole("button", { name: "Table", exact: true }).click();
  assert.match(await page.locator('tr:has(th:text-is("100")) td').first().innerText(), /^0\.0\d+\s±\s0\.00\d+$/);

  // Inside the exercise region the put is worth its strike less the spot.
  await setRequest(page, textbook({ right: "put", strike: 200, exercise: "american" }));
  const greeks = await page.locator(".usual-greeks .value").evaluateAll((all) => all.map(({ value }) => value));
  assert.deepEqual(greeks, ["−1", "0", "0", "0", "0"]);
  assert.equal(Object.keys((await resultOf(page)).greekErrorEstimates).length, 5);
  await showView(page, "Profit");
  assert.equal(await page.locator(".facts").count(), 0);
  await type(page, "size", "100");
  assert.equal(await fact(page, "Delta"), -100);
});

test("Paths start at the spot, and are blue where they end above the strike", async (context) => {
  const { lines } = await chartOf(await viewOf(context, "Paths", textbook()));
  assertNear(heightAt(lines.pop(), 1), 100 * Math.exp(0.01), 1e-9);
  assert.equal(lines.length, 16);
  for (const line of lines) {
    assert.equal(heightAt(line, 0), 100);
    assert.equal(line.tone, heightAt(line, 1) > 100 ? "accent" : "neutral");
  }
});

const fact = async (page, label) =>
  Number.parseFloat((await page.locator(`.facts div:has(dt:text-is("${label}")) dd`).innerText()).replace("−", "-"));

test("Distribution gives a profit's risk, a real-world mean, and the shape of returns", async (context) => {
  const page = await viewOf(context, "Distribution", textbook());
  await choose(page, "of", "profit");
  // Nearly half of the paths lose the whole premium.
  assertNear(await fact(page, "Value at risk, 95%"), textbookCall, 0.005);
  // Interest on the premium is left aside, so that is what it earns on average.
  assertNear(await fact(page, "Mean"), textbookCall * (Math.exp(0.06) - 1), 5e-5);
  assert.match((await chartOf(page)).rules[0].label, /^Exactly −9.1352: 4[78]/);

  await choose(page, "of", "underlying");
  await field(page, "real-world").check();
  await type(page, "drift", "13");
  assertNear(await fact(page, "Mean"), 100 * Math.exp(0.1), 0.005);

  await choose(page, "of", "normal-plot");
  assertNear(await fact(page, "Kurtosis (normal: 3)"), 3, 0.04);
  const [, atTwo] = (await chartOf(page)).cloud.points.find(([score]) => score === 2);
  assertNear(atTwo, 40 / Math.sqrt(252), 0.04);
});

test("Distribution shows a lookback's extreme", async (context) => {
  const page = await viewOf(context, "Distribution", textbook({ type: "lookback", style: "fixed" }));
  assert.equal((await chartOf(page)).x.label, "Maximum");
  assertNear(await fact(page, "Mean"), 100 + 17.729 * Math.exp(0.06), 0.3); // from Clewlow and Strickland's price
});

test("Paths marks touches of a barrier, and scatters Sobol's uniforms one to a box", async (context) => {
  const page = await viewOf(
    context,
    "Paths",
    textbook({ type: "barrier", lower: 90, monitoring: 12 }, { type: "monte-carlo", paths: 16_384, sampling: "sobol" }),
  );
  const { dots, ticks } = await chartOf(page);
  const touches = dots.filter((dot) => dot.cross);
  assert.ok(
    touches.length > 0 &&
      touches.every(({ point: [time, price] }) => price <= 90 && ticks.some((tick) => Math.abs(tick - time) < 1e-12)),
  );

  await choose(page, "picture", "uniforms");
  const boxes = (await chartOf(page)).cloud.points.map((point) => point.map((u) => Math.floor(16 * u)).join());
  assert.equal(new Set(boxes).size, 256);
});

test("Methods tabulates the variance reductions of Clewlow and Strickland's Asian", async (context) => {
  const page = await viewOf(context, "Methods", textbook({ type: "asian", fixings: 52 }));
  await choose(page, "methods", "table");
  const cells = (name) => page.locator(`.results-table tr:has(th:text-is("${name}")) td`).allInnerTexts();
  // The standard errors of tests/cases/simulation.json, scaled from 100,000 samples to 16,384 paths, or half as many pairs.
  for (const [name, least, most] of [
    ["Plain", 0.055, 0.063],
    ["Antithetic", 0.028 * Math.SQRT2, 0.033 * Math.SQRT2],
    ["Geometric control", 0, 0.0027],
  ]) {
    const [price, error, milliseconds] = (await cells(name)).map(Number);
    assert.ok(error > least && error < most && milliseconds > 0, name);
    assertNear(price, 5.20535, 4 * error);
  }
  assert.equal((await cells("Plain"))[3], "1");
});

test("Methods shows the error falling as one over root n, and estimates scattered as reported", async (context) => {
  const page = await viewOf(context, "Methods", textbook());
  await choose(page, "methods", "table");
  assert.match(await page.locator(".remark").innerText(), /geometric control needs an average/);
  await choose(page, "methods", "convergence");
  const [plain, sobol] = (await chartOf(page)).lines;
  assertNear(heightAt(plain, 4096) / heightAt(plain, 262_144), 8, 0.5);
  assert.ok(heightAt(sobol, 262_144) < heightAt(plain, 262_144) / 20);

  await choose(page, "methods", "repeats");
  for (const text of await page.locator(".facts dd").allInnerTexts()) {
    const [spread, reported, , coverage] = text.match(/\d[\d.]*/g).map(Number);
    assertNear(spread / reported, 1, 0.2);
    assertNear(coverage, 95, 6);
  }
  assertNear((await chartOf(page)).rules[0].at, textbookCall, 1e-12);
});

test("Hedging shows the risk of a delta hedge halving when it is set four times as often", async (context) => {
  const page = await viewOf(context, "Hedging", textbook());
  const weekly = (Math.exp(0.06) * Math.sqrt(Math.PI / 4) * 37.524 * 0.2) / Math.sqrt(52); // Kamal and Derman's rule
  assertNear(await fact(page, "Delta-hedged: standard deviation"), weekly, 0.05);

  await choose(page, "hedging", "account");
  const misses = (await chartOf(page)).cloud.points.map(([account, payoff]) => (account - payoff) ** 2);
  assertNear(Math.sqrt(misses.reduce((sum, miss) => sum + miss) / misses.length), weekly, 0.2);

  await choose(page, "hedging", "frequency");
  const [, delta] = (await chartOf(page)).lines;
  assertNear(heightAt(delta, 26) / heightAt(delta, 104), 2, 0.1);
});
