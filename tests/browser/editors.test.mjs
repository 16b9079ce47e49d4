import assert from "node:assert/strict";
import { after, test } from "node:test";
import axe from "axe-core";
import { assertNear, textbook, textbookCall } from "../api/support.mjs";
import { choose, field, requestOf, resultOf, setRequest, settled, startBrowser, type } from "./harness.mjs";

const browser = await startBrowser();
after(() => browser.close());

async function press(page, name) {
  await page.getByRole("button", { name, exact: true }).click();
  await settled(page);
}

const priceOf = async (page) => (await resultOf(page)).price;

test("every contract prices and draws as soon as it is chosen, in a form that passes axe at 360 px", async (context) => {
  const page = await browser.openFor(context, browser.site, { viewport: { width: 360, height: 740 } });
  await page.evaluate(axe.source);
  await type(page, "market.spot", "40");
  await type(page, "contract.strike", "40");
  for (const contract of await field(page, "contract.type")
    .locator("option")
    .evaluateAll((all) => all.map((o) => o.value))) {
    await choose(page, "contract.type", contract);
    assert.ok((await priceOf(page)) > 0, contract);
    assert.deepEqual(await page.locator(".warning, .fault").allInnerTexts(), [], contract);
    assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= window.innerWidth), contract);
    const { violations } = await page.evaluate(() => window.axe.run({ fromShadowDom: ["option-scope", ".form"] }));
    assert.deepEqual(
      violations.map(({ id, nodes }) => `${contract}: ${id} at ${nodes[0].html}`),
      [],
    );
  }
});

test("a schedule is typed as dates, and a hidden strike comes back", async (context) => {
  const page = await browser.openFor(context);
  await setRequest(page, textbook({ type: "asian", average: "geometric", strike: 97 }));
  await choose(page, "contract.fixings:form", "list");
  await type(page, "contract.fixings", "6m, 2y");
  assert.match(await page.locator('[data-path="contract.fixings"] .fault').innerText(), /after the expiry/);
  await type(page, "contract.fixings", "12m");

  await page.getByRole("radio", { name: "Strike" }).check();
  assert.equal(await field(page, "contract.strike").count(), 0);
  assert.equal((await requestOf(page)).contract.strike, undefined);
  await page.getByRole("radio", { name: "Price" }).check();
  assert.equal(await field(page, "contract.strike").inputValue(), "97");
  await type(page, "contract.strike", "100");
  assertNear(await priceOf(page), textbookCall, 1e-10);
});

test("an impossible matrix is refused, and one click takes the nearest valid one", async (context) => {
  const page = await browser.openFor(context);
  await choose(page, "contract.type", "rainbow");
  await choose(page, "assets", "3");
  await choose(page, "model.correlation:form", "matrix");
  for (const [cell, text] of [
    ["1.0", "0.9"],
    ["2.1", "0,9"],
    ["2.0", "-0.9"],
  ])
    await type(page, `model.correlation.${cell}`, text);
  assert.match(await page.locator('[data-path="model.correlation"] .fault').innerText(), /negative eigenvalue/);
  await press(page, "Use the nearest valid matrix");
  assertNear((await requestOf(page)).model.correlation[0][2], -0.5, 2e-4);
  assert.ok((await priceOf(page)) > 0);
  assert.equal(await page.locator("[data-greek=delta] dd").count(), 3);
});

test("many assets are typed as lists", async (context) => {
  const page = await browser.openFor(context);
  await setRequest(page, textbook({ type: "basket", weights: 1 }));
  await choose(page, "assets", "8");
  await type(page, "market.spot", "90 110");
  assert.match(await page.locator('[data-path="market.spot"] .fault').innerText(), /Give 8/);
  await type(page, "market.spot", "90 110 90 110 90 110 90 110");
  await choose(page, "model.correlation:form", "matrix");
  await type(page, "model.correlation", Array(8).fill(Array(8).fill(1).join("\t")).join("\n"));
  const { price, errorEstimate } = await resultOf(page);
  assertNear(price, textbookCall, errorEstimate);
});

test("a typed payoff's fault is pointed at, and stays text", async (context) => {
  const page = await browser.openFor(context);
  await setRequest(page, textbook());
  await choose(page, "contract.type", "custom");
  await type(page, "contract.payoff", "max(S - <img src=x>, 0)");
  assert.equal(await page.locator(".pointer mark").innerText(), "<");
  assert.equal(await page.locator("img").count(), 0);
  await type(page, "contract.payoff", "max(S - 100, 0)");
  const { price, errorEstimate } = await resultOf(page);
  assertNear(price, textbookCall, errorEstimate);
});

test("controls are ticked, and their coefficients typed", async (context) => {
  const page = await browser.openFor(context);
  await setRequest(page, textbook({}, { type: "monte-carlo", paths: 1000, steps: 52 }));
  assert.equal(await field(page, "method.coefficients").count(), 0);
  await page.getByLabel("Gamma hedge").check();
  await page.getByLabel("Delta hedge").check();
  await type(page, "method.coefficients", "1; 1");
  const { method, standardError, controlCoefficients } = await resultOf(page);
  assert.deepEqual(
    [method.controls, controlCoefficients],
    [
      ["delta", "gamma"],
      [1, 1],
    ],
  );
  assertNear(standardError, 0.0059, 0.0015); // Clewlow and Strickland's example, with the growth factor kept
});
