import assert from "node:assert/strict";

import { after, test } from "node:test";

import { assertNear, textbook, textbookCall } from "../api/support.mjs";
import {
  chartOf,
  chooseMethod,
  downloaded,
  field,
  requestOf,
  resultOf,
  setRequest,
  settled,
  shownPrice,
  showView,
  singleFile,
  startBrowser,
  type,
} from "./harness.mjs";

const browser = await startBrowser();
after(() => browser.close());

const drawnLines = (page) =>
  page.locator(".plot svg path").evaluateAll((paths) => paths.map((p) => p.getAttribute("d")).join());

for (const [origin, address, options] of [
  ["a server", browser.site],
  ["a file, offline", singleFile, { offline: true }],
]) {
  test(`from ${origin}, changed inputs give the right price and a redrawn chart`, async (context) => {
    const page = await browser.openFor(context, address, options);
    const before = await drawnLines(page);
    await type(page, "contract.strike", "100");
    await type(page, "market.rate", "6%");
    await type(page, "market.dividendYield", "3,0");
    await type(page, "contract.expiry", "12m");
    assert.equal(await shownPrice(page), "9.135");
    assert.equal(await field(page, "vega").inputValue(), "0.375");
    assert.notEqual(await drawnLines(page), before);
    assert.match(await page.locator("figcaption").innerText(), /probability 52%/); // N(0.05)
    assert.deepEqual(
      page.requests.filter((url) => !url.startsWith(address) && !url.startsWith("blob:")),
      [],
    );
  });
}

test("a bad input is explained beside its field, keeps its text, and the next good one prices", async (context) => {
  const page = await browser.openFor(context);
  await type(page, "contract.expiry", "3m");
  for (const [text, message] of [
    ["-20", /at least 0/],
    ["<b>twenty</b>", /“<b>twenty<\/b>” cannot be read/],
    ["", /needs a value/],
  ]) {
    await type(page, "model.volatility", text);
    await type(page, "contract.strike", "100");
    assert.match(await page.locator('[data-path="model.volatility"] .fault').innerText(), message);
    assert.equal(await field(page, "model.volatility").inputValue(), text);
    assert.equal(await shownPrice(page), "—");
    assert.equal(await resultOf(page), null);
  }
  await type(page, "model.volatility", "20");
  assert.equal(await field(page, "contract.expiry").inputValue(), "3m");
  assert.equal(await page.locator(".fault").count(), 0);
  assert.equal(await shownPrice(page), "4.615"); // 100 N(0.175) - 100 exp(-0.0125) N(0.075)
});

test("a method that does not apply says why, and changing type keeps the terms", async (context) => {
  const page = await browser.openFor(context);
  await type(page, "contract.strike", "97,5");
  await chooseMethod(page, "binomial");
  await field(page, "contract.type").selectOption("asian");
  await settled(page);
  assert.match(await page.locator('[data-path="method.type"] .fault').innerText(), /forgets the path.*“Monte Carlo”/);
  assert.equal(await field(page, "contract.strike").inputValue(), "97,5");
  assert.equal((await requestOf(page)).contract.strike, 97.5);
});

test("sliders and tabs work by keyboard", async (context) => {
  const page = await browser.openFor(context);
  await page.getByRole("slider", { name: "Volatility slider" }).press("ArrowRight");
  await page.getByRole("tab", { name: "Distribution" }).press("ArrowRight");
  await settled(page);
  assert.equal(await field(page, "model.volatility").inputValue(), "20.5");
  assert.equal(await page.getByRole("tab", { selected: true }).innerText(), "Paths");
});

test("the address holds the state, and Back undoes", async (context) => {
  const page = await browser.openFor(context, singleFile);
  const opening = await shownPrice(page);
  await type(page, "contract.strike", "90");
  await showView(page, "Paths");
  await page.waitForURL(({ hash }) => atob(hash.split("state=")[1] ?? "").includes("paths"));

  const copy = await browser.openFor(context, page.url());
  assert.equal(await shownPrice(copy), await shownPrice(page));
  assert.deepEqual(await chartOf(copy), await chartOf(page));

  while (page.url().includes("#")) await page.goBack();
  await settled(page);
  assert.equal(await field(page, "contract.strike").inputValue(), "105");
  assert.equal(await shownPrice(page), opening);
});

test("a damaged link or a malformed request gives a message, not a blank page", async (context) => {
  const page = await browser.openFor(context, `${browser.site}#v=1&state=eyJyZXF1`);
  assert.match(await page.locator(".notice").innerText(), /damaged/);
  for (const request of [
    null,
    {},
    { ...textbook(), contract: 7 },
    textbook({ type: "<img src=x>" }),
    textbook({ strike: [{}] }),
  ]) {
    await setRequest(page, request);
    assert.equal(await shownPrice(page), "—");
    assert.notEqual(await page.locator(".refusal").innerText(), "");
  }
  assert.equal(await page.locator("img").count(), 0);
  for (const view of await page.getByRole("tab").allInnerTexts()) {
    await setRequest(page, {});
    await showView(page, view);
    await setRequest(page, { ...textbook(), contract: { type: "portfolio", legs: [null, 3, { contract: null }] } });
    assert.equal(await shownPrice(page), "—", view);
  }
});

test("an embedded element takes a request, reports its result and leaves the address alone", async (context) => {
  const page = await browser.open(`${browser.origin}/blank`);
  context.after(() => page.close());
  const reported = page.evaluate((request) => {
    const element = Object.assign(document.createElement("option-scope"), { request });
    document.body.append(element, Object.assign(document.createElement("script"), { src: "/site/optionscope.js" }));
    return new Promise((resolve) => document.addEventListener("result", (event) => resolve(event.detail)));
  }, textbook());
  assertNear((await reported).price, textbookCall, 1e-12);
  assert.deepEqual(await resultOf(page), await reported);
  await type(page, "contract.strike", "90");
  await page.waitForTimeout(600);
  assert.equal(page.url(), `${browser.origin}/blank`);
});

test("the library and its pool work as a module in a browser", async (context) => {
  const page = await browser.open(`${browser.origin}/blank`);
  context.after(() => page.close());
  const [here, inWorkers] = await page.evaluate(
    async (request) => {
      const { load, createPool } = await import("/index.js");
      return [(await load()).price(request), await createPool({ workers: 2 }).price(request)];
    },
    textbook({}, { type: "monte-carlo", paths: 2e7 }),
  );
  assertNear(here.price, textbookCall, 4 * here.standardError);
  assert.deepEqual(inWorkers, here);
});

test("a chart can be pinned, hovered, tabulated and saved", async (context) => {
  const page = await browser.openFor(context);
  const paths = () => page.locator(".plot svg path").count();
  const unpinned = await paths();
  await page.getByRole("button", { name: "Pin" }).click();
  await type(page, "model.volatility", "30");
  assert.equal(await paths(), unpinned + 1);

  await page.locator(".plot svg").hover();
  await page.locator(".plot svg text", { hasText: "Density:" }).waitFor();
  await page.getByRole("button", { name: "Table" }).click();
  const csv = (await downloaded(page, "Save CSV")).trimEnd().split("\r\n");
  assert.equal(csv[0], '\ufeff"Final price","Density"');
  assert.equal(csv.length, await page.locator("option-scope-chart table tr").count());
  const svg = await downloaded(page, "Save SVG");
  assert.match(svg, /^<svg[^>]* xmlns=.*Strike 105/s);
  assert.doesNotMatch(svg, /var\(--(accent|ink|paper)/);
});
