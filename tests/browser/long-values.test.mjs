// However much a link, a file, an attribute or a program supplies, the page draws little.

import assert from "node:assert/strict";
import { after, test } from "node:test";
import { assertNear, textbook, textbookCall } from "../api/support.mjs";
import { field, requestOf, resultOf, setRequest, settled, shownPrice, startBrowser, type } from "./harness.mjs";

const browser = await startBrowser();
after(() => browser.close());

const list = (length, item) => Array.from({ length }, (_, i) => item(i));
const flatCurve = (periods, value) => ({
  until: list(periods, (i) => (i + 1) / periods),
  values: list(periods, () => value),
});
const inMarket = (changes) => ({ ...textbook(), market: { ...textbook().market, ...changes } });
const longCurve = inMarket({ rate: flatCurve(20_000, 0.06) });
const asLink = (request) => `#v=1&state=${Buffer.from(JSON.stringify({ request })).toString("base64url")}`;

/** Before the page's own script, so that it sees the most that the form ever held. */
const watcher = `<script>
  most = { nodes: 0, characters: 0 };
  const attach = Element.prototype.attachShadow;
  Element.prototype.attachShadow = function (options) {
    const root = attach.call(this, options);
    new MutationObserver(() => {
      const texts = [...root.querySelectorAll(".form input, .form textarea")].map(({ value }) => value);
      most.nodes = Math.max(most.nodes, root.querySelectorAll(".form *").length);
      most.characters = Math.max(most.characters, texts.join("").length);
    }).observe(root, { childList: true, subtree: true });
    return root;
  };
</script>`;
const hostWith = (attributes) =>
  browser.host(
    `${watcher}<option-scope views="none" ${attributes}></option-scope><script src="${browser.site}optionscope.js"></script>`,
  );

async function assertDrewLittle(page, what) {
  const { nodes, characters } = await page.evaluate(() => globalThis.most);
  assert.ok(nodes > 0 && nodes < 2000 && characters < 20_000, `${what}: ${nodes} nodes, ${characters} characters`);
}

const refusalOf = (page) => page.locator(".refusal").innerText();

test("an oversized curve is refused undrawn from a link or an attribute, and can be discarded", async (context) => {
  for (const address of [
    hostWith("owns-address") + asLink(longCurve),
    hostWith(`state="${asLink(longCurve)}"`),
    hostWith(`request='${JSON.stringify(longCurve)}'`),
  ]) {
    const page = await browser.openFor(context, address);
    assert.match(await refusalOf(page), /20,?000.*1,?000/);
    assert.equal(await resultOf(page), null);
    await page.getByRole("button", { name: "Discard" }).click();
    await type(page, "market.rate", "6");
    assertNear((await resultOf(page)).price, textbookCall, 1e-12);
    await assertDrewLittle(page, address.slice(0, 40));
  }
});

test("so is every other kind of list, from the request property", async (context) => {
  const many = (item, length = 20_000) => list(length, () => item);
  const withModel = (model) => ({ ...textbook(), model });
  const put = { right: "put", exercise: "american" };
  const basket = { ...textbook({ type: "basket" }), market: { spot: many(100, 50), rate: 0 } };
  const requests = {
    dividends: inMarket({ dividends: many({ time: 0.5, amount: 0.001 }) }),
    "dividends, only just": inMarket({ dividends: many({ time: 0.5, amount: 0.001 }, 1001) }),
    legs: {
      ...textbook(),
      contract: { type: "portfolio", legs: many({ quantity: 1, contract: textbook().contract }, 101) },
    },
    jumps: withModel({ type: "merton", volatility: 0.2, jumps: many({}) }),
    returns: withModel({ type: "resampling", returns: many(0.01, 100_001) }),
    surface: withModel({
      type: "local-volatility",
      surface: { expiries: [1], strikes: many(1), volatilities: [many(0.2)] },
    }),
    dates: textbook({ type: "asian", fixings: list(200_000, (i) => i / 200_000) }),
    paths: textbook(put, { type: "least-squares", givenPaths: many([100, 90], 100_001) }),
    payoff: { ...textbook(), contract: { type: "custom", expiry: 1, payoff: "S+".repeat(100_000) } },
    spots: inMarket({ spot: many(100) }),
    "a curve for each asset": { ...basket, model: { type: "black-scholes", volatility: flatCurve(1001, 0.2) } },
    correlation: { ...basket, model: { type: "black-scholes", volatility: 0.2, correlation: many(many(0, 300), 300) } },
    "a list for a number": textbook({ strike: many(1) }),
    "a curve behind another fault": { ...longCurve, market: { ...longCurve.market, spot: -1 } },
  };
  const page = await browser.openFor(context, hostWith(""));
  for (const [name, request] of Object.entries(requests)) {
    // As text, which reaches the page far sooner.
    await page.locator("option-scope").evaluate((element, text) => {
      element.request = JSON.parse(text);
    }, JSON.stringify(request));
    await settled(page);
    assert.notEqual(await refusalOf(page), "", name);
    await assertDrewLittle(page, name);
  }
});

test("a long curve within the limit is priced whole, and unfolds for editing", async (context) => {
  const page = await browser.openFor(context, hostWith(""));
  const request = inMarket({ rate: flatCurve(120, 0.06) });
  await setRequest(page, request);
  assertNear((await resultOf(page)).price, textbookCall, 1e-10);
  await assertDrewLittle(page, "folded");
  await page.getByRole("button", { name: "6% in 120 periods" }).click();
  await field(page, "market.rate.values.119").clear();
  await field(page, "market.rate.values.119").pressSequentially("7.5");
  assert.deepEqual((await requestOf(page)).market.rate.values, [...request.market.rate.values.slice(1), 0.075]);
});

test("what the user adds or pastes is not folded away", async (context) => {
  const page = await browser.openFor(context, hostWith(""));
  await setRequest(page, inMarket({ rate: flatCurve(100, 0.06) }));
  await page.getByRole("button", { name: "100 periods" }).click();
  await page.getByRole("button", { name: "Add a period" }).click();
  assert.equal(await field(page, "market.rate.values.100").inputValue(), "6");
  await setRequest(page, {
    ...textbook({}, { type: "monte-carlo", paths: 100 }),
    model: { type: "resampling", returns: [0.01, -0.01] },
  });
  await type(page, "model.returns", "0.01 -0.01 ".repeat(5001));
  assert.equal((await field(page, "model.returns").inputValue()).length, 11 * 5001);
});

test("an oversized scenario, or list of controls, names its cause and costs nothing", async (context) => {
  const page = await browser.openFor(context);
  const price = await shownPrice(page);
  const buffer = Buffer.from(JSON.stringify({ format: "optionscope-scenario", version: 1, request: longCurve }));
  await field(page, "scenario").setInputFiles({ name: "long.json", mimeType: "application/json", buffer });
  assert.match(await page.locator(".notice").innerText(), /long.json was not opened.*20,?000.*1,?000/);
  await page.locator("option-scope").evaluate((element) => element.setAttribute("controls", "market ".repeat(1001)));
  await page.getByText("more than 1000 names in “controls”").waitFor();
  assert.equal(await shownPrice(page), price);
});
