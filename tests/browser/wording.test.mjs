// The page's own words about its numbers.

import assert from "node:assert/strict";
import { after, test } from "node:test";
import { load } from "../../dist/index.js";
import { exampleOf, textbook } from "../api/support.mjs";
import { chartOf, choose, field, resultOf, setRequest, settled, showView, startBrowser, type } from "./harness.mjs";

const { models } = (await load()).catalog();
const browser = await startBrowser();
after(() => browser.close());

const modelOf = (wanted) => exampleOf(models.find(({ type }) => type === wanted));

test("rounding noise is shown as 0, and a standard error to two digits", async (context) => {
  const page = await browser.openFor(context);
  const contract = { type: "custom", payoff: "max(maximum - average, 0)", expiry: 1 };
  await setRequest(page, { ...textbook(), contract, method: { type: "monte-carlo", paths: 600, steps: 8 } });
  assert.equal(await page.locator("[name=gamma]").inputValue(), "0");
  const { standardError } = await resultOf(page);
  assert.equal((await page.locator(".price .error").innerText()).split(/\s/)[1], standardError.toPrecision(2));
  await showView(page, "Value");
  await choose(page, "quantity", "gamma");
  assert.match((await chartOf(page)).caption, /It is 0 throughout/);
});

test("every model says what its vega moves", async (context) => {
  for (const { type: name, vegaHelp } of models) assert.match(vegaHelp, /^Vega moves .+\.$/, name);
  const page = await browser.openFor(context);
  assert.equal(await page.locator(".vega-help").count(), 0);
  await setRequest(page, { ...textbook(), model: modelOf("heston") });
  assert.match(await page.locator(".vega-help").innerText(), /today's volatility.*long-run variance stays/);
  await showView(page, "Value");
  await choose(page, "quantity", "vega");
  assert.match((await chartOf(page)).caption, /long-run variance stays/);
});

test("a fraction typed in a percent field gets a hint, in a curve and a table too", async (context) => {
  const page = await browser.openFor(context);
  const hintFor = async (path, text) => {
    await type(page, path, text);
    return (await page.locator(`[id="${path}:note"]`).allInnerTexts()).join();
  };
  assert.equal(await hintFor("model.volatility", "0.2"), "Read as 0.2%. For 20%, type 20.");
  assert.equal(await hintFor("model.volatility", "0.2%"), "");
  const market = { spot: 100, rate: { until: [0.5, 1], values: [0.04, 0.05] } };
  await setRequest(page, { ...textbook(), market, model: modelOf("local-volatility"), greeks: false });
  assert.match(await hintFor("market.rate.values.1", "0.05"), /For 5%/);
  assert.match(await hintFor("model.surface.volatilities", "0.2 0.2 0.2 0.2 0.2\n".repeat(3)), /For 20%/);
});

test("the table of fits uses the form's labels and units", async (context) => {
  const page = await browser.openFor(context);
  await showView(page, "Smile");
  await choose(page, "smile", "quotes");
  const text = (await page.locator('[aria-label="Fits"]').textContent()).replace(/\s+/g, " ");
  assert.match(text, /Volatility [\d.]+%, Jumps a year [\d.]+, Mean jump −?[\d.]+%/);
  assert.match(text, /“[A-Z][^”]+” (has run|down)/);
  assert.doesNotMatch(text, /meanJump|upSize|intensity|jumps\.0|kappa|sigma|v0|"/);
});

test("a refusal names other methods as the menu does", async (context) => {
  const page = await browser.openFor(context);
  await setRequest(page, textbook({ right: "put", exercise: "american" }, { type: "formula" }));
  for (const place of [".headline .refusal", ".form .fault"])
    assert.match(await page.locator(place).innerText(), /Use “Auto”, “Fourier”, “Integral equation”, [^"]+$/);
});

test("a view that cannot be drawn gives its reason alone, and keeps its menus and its pin", async (context) => {
  const page = await browser.openFor(context);
  const pictures = page.locator("#scene svg, #scene table");
  await page.getByRole("button", { name: "Pin", exact: true }).click();
  await type(page, "contract.strike", "-1");
  assert.equal(await pictures.count(), 0);
  await type(page, "contract.strike", "110");
  assert.ok(await page.locator("option-scope-chart").evaluate((chart) => chart.pinned !== undefined));

  await setRequest(page, textbook({}, { type: "binomial", steps: 3 }));
  await showView(page, "Workings");
  await choose(page, "page", "true");
  await type(page, "true-return", "500");
  assert.match(await page.locator("#scene").innerText(), /^This view cannot be drawn/);
  assert.equal(await pictures.count(), 0);
  await field(page, "true-return").fill("0.15");
  await settled(page);
  assert.match(await page.locator(".view-controls").innerText(), /For 15%/);
  assert.ok((await pictures.count()) > 0);
});
