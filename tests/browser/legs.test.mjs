// A portfolio's legs in the form, and its strategies.

import assert from "node:assert/strict";
import { after, test } from "node:test";
import { assertNear, textbook, textbookCall } from "../api/support.mjs";
import { choose, field, requestOf, resultOf, setRequest, settled, showView, startBrowser, type } from "./harness.mjs";

const browser = await startBrowser();
after(() => browser.close());

const leg = (quantity, terms = {}, own = {}) => ({ quantity, contract: textbook(terms).contract, ...own });
const holding = (...legs) => ({ ...textbook(), contract: { type: "portfolio", legs } });

async function openWith(context, request, options) {
  const page = await browser.openFor(context, browser.site, options);
  await setRequest(page, request);
  return page;
}

async function press(page, name) {
  await page.getByRole("button", { name, exact: true }).click();
  await settled(page);
}

const [premium, volatility] = ["contract.legs.0.premium", "contract.legs.0.volatility"];
const priceOf = async (page) => (await resultOf(page)).price;
const legsOf = async (page) => (await requestOf(page)).contract.legs;
const following = (page, path) => field(page, path).getAttribute("placeholder");
const titleOf = (page) => page.locator(".headline h2").innerText();

test("a portfolio starts from a strategy, and legs come and go with their text", async (context) => {
  const page = await openWith(context, textbook());
  await choose(page, "contract.type", "portfolio");
  await page.getByRole("button", { name: /^Strategy/ }).click();
  // A straddle loses most at its strike, which is the middle of the sketch.
  const sketch = page.getByRole("button", { name: "Straddle", exact: true }).locator("polyline");
  const points = (await sketch.getAttribute("points")).split(" ").map((point) => point.split(",").map(Number));
  assert.equal(points.reduce((lowest, point) => (point[1] > lowest[1] ? point : lowest))[0], points.at(-1)[0] / 2);
  await press(page, "Box");
  assertNear(await priceOf(page), 20 * Math.exp(-0.06), 1e-12);

  await press(page, "Strategy Box");
  await press(page, "Straddle");
  await press(page, "Add a leg");
  await page.getByRole("group", { name: "Leg 3" }).getByRole("button", { name: "Buy" }).click();
  await field(page, "contract.legs.2.quantity").clear();
  await field(page, "contract.legs.2.quantity").pressSequentially("0,5*2");
  await settled(page);
  assertNear(await priceOf(page), textbookCall, 1e-12);
  assert.equal(await titleOf(page), "Long call");
  await press(page, "Remove leg 2");
  assert.equal(await field(page, "contract.legs.1.quantity").inputValue(), "0,5*2");
  assertNear(await priceOf(page), 100 * (Math.exp(-0.03) - Math.exp(-0.06)), 1e-12);
  assert.equal(await titleOf(page), "Synthetic long");

  await choose(page, "contract.legs.0.contract.type", "asset");
  await choose(page, "contract.legs.1.contract.type", "call");
  assertNear(await priceOf(page), 100 - textbookCall, 1e-12);
  assert.equal(await titleOf(page), "Covered call");
});

test("a premium and a volatility each give the other, through a move of the spot and a link", async (context) => {
  const page = await openWith(context, { ...holding(leg(1)), model: { type: "black-scholes", volatility: 0.35 } });
  await type(page, volatility, "20");
  assert.equal(await following(page, premium), "9.135");

  await type(page, premium, String(textbookCall));
  assert.deepEqual([await field(page, volatility).inputValue(), await following(page, volatility)], ["", "20.0"]);
  assertNear((await legsOf(page))[0].volatility, 0.2, 1e-12);

  await setRequest(page, await requestOf(page));
  await type(page, "market.spot", "95");
  assertNear(await priceOf(page), textbookCall, 1e-10);
  await choose(page, "contract.legs.0.contract.type", "put");
  await choose(page, "legs-exercise", "american");
  assertNear(await priceOf(page), textbookCall, 1e-4);

  await type(page, volatility, "30");
  assert.deepEqual(await legsOf(page), [leg(1, { right: "put", exercise: "american" }, { volatility: 0.3 })]);

  // A premium that was paid on another day is no quote, and leaves the volatility alone.
  await setRequest(page, holding(leg(1, {}, { premium: 4, volatility: 0.2 })));
  assertNear(await priceOf(page), textbookCall, 1e-12);
});

test("a dragged strike keeps the leg's volatility, and a typed one its premium", async (context) => {
  const page = await openWith(context, holding(leg(1, { strike: 90 })));
  await type(page, premium, String(textbookCall));
  await type(page, "contract.legs.0.contract.strike", "100");
  await showView(page, "Value");
  await page.getByRole("slider", { name: "Leg 1: Strike on the chart" }).press("PageUp");
  assert.deepEqual(await legsOf(page), [leg(1, { strike: 105 }, { volatility: 0.2 })]);
});

test("an impossible premium is told its bounds, and waits for a market that allows it", async (context) => {
  const page = await openWith(context, holding(leg(1, { strike: 80 })));
  await type(page, premium, "12");
  // These are 100 e^-0.03 − 80 e^-0.06 and 100 e^-0.03.
  assert.match(await page.locator(`[id="${premium}:fault"]`).innerText(), /above 21\.7034 and below 97\.0446/);
  assert.equal(await resultOf(page), null);
  await type(page, "market.spot", "85");
  assert.equal(await field(page, premium).inputValue(), "12");
  assertNear(await priceOf(page), 12, 1e-10);
});

test("another model sets the legs' volatilities aside, and Black-Scholes takes them back", async (context) => {
  const page = await openWith(context, holding(leg(1, {}, { volatility: 0.31 }), leg(-1, { strike: 110 })));
  await type(page, "contract.legs.1.premium", "6");
  const before = await legsOf(page);
  await choose(page, "model.type", "heston");
  assert.deepEqual(await legsOf(page), [leg(1), leg(-1, { strike: 110 }, { premium: 6 })]);
  assert.equal(await field(page, volatility).inputValue(), "31");
  await page.getByText("count only under Black-Scholes").waitFor();
  await choose(page, "model.type", "black-scholes");
  assert.deepEqual(await legsOf(page), before);
});

test("the search finds strategies by outlook, and one keeps the contract's date and exercise", async (context) => {
  const page = await openWith(context, textbook({ exercise: "american" }));
  const date = `${new Date().getFullYear() + 1}-03-20`;
  await type(page, "contract.expiry", date);
  await field(page, "search").fill("bearish diagonal");
  await page.getByRole("option", { name: "Put diagonal spread" }).click();
  await settled(page);
  assert.equal(await field(page, "contract.legs.1.contract.expiry").inputValue(), date);
  assert.equal(await field(page, "legs-exercise").inputValue(), "american");
});

test("an exotic leg unfolds under its row, and its premium gives a volatility too", async (context) => {
  const page = await openWith(context, holding(leg(1)));
  await choose(page, "contract.legs.0.contract.type", "lookback");
  await page.getByRole("group", { name: "Leg 1" }).getByRole("radio", { name: "Put" }).check();
  await type(page, premium, "20");
  assertNear(await priceOf(page), 20, 1e-6);
});

test("a released covered call opens whole, and four legs take four lines on a phone", async (context) => {
  const released = holding({ quantity: 1, contract: { type: "forward", strike: 0, expiry: 1 } }, leg(-1));
  const page = await openWith(context, released, { viewport: { width: 360, height: 740 } });
  assert.deepEqual(await legsOf(page), released.contract.legs);
  assert.equal(await titleOf(page), "Covered call");

  await setRequest(
    page,
    holding(...[86, 93, 107.5, 114.25].map((strike) => leg(100, { strike, exercise: "american" }))),
  );
  const { height, x, width } = await page.locator(".legs").boundingBox();
  assert.ok(height < 220 && x + width <= 360, `The legs take ${width} by ${height}`);
  const clipped = await page
    .locator(".leg input")
    .evaluateAll((boxes) => boxes.filter((box) => box.scrollWidth > box.clientWidth).map(({ name }) => name));
  assert.deepEqual(clipped, []);

  await page.emulateMedia({ media: "print" });
  assert.equal(await page.getByRole("button", { name: "Buy" }).count(), 4);
});
