import assert from "node:assert/strict";
import { after, test } from "node:test";
import axe from "axe-core";
import { assertNear } from "../api/support.mjs";
import { chartOf, choose, downloaded, field, requestOf, settled, showView, startBrowser, type } from "./harness.mjs";

const browser = await startBrowser();
after(() => browser.close());

const market = { spot: 100, rate: 0.029 };
const model = { type: "black-scholes", volatility: 0.225 };
const option = (right, strike, expiry = 0.375) => ({ type: "vanilla", right, strike, expiry });
const position = (...legs) => ({ market, model, contract: { type: "portfolio", legs } });
const spread = position(
  { quantity: 1, contract: option("call", 93), premium: 8.2 },
  { quantity: -1, contract: option("call", 107), premium: 1.1 },
);
const calendar = position(
  { quantity: -1, contract: option("call", 100, 0.2) },
  { quantity: 1, contract: option("call", 100, 0.6) },
);

/** By Simpson's rule. */
function normal(z) {
  let sum = 0;
  for (let i = 0; i <= 400; i++) sum += (i % 400 === 0 ? 1 : 2 + 2 * (i % 2)) * Math.exp(-(((i * z) / 400) ** 2) / 2);
  return 0.5 + (sum * z) / 1200 / Math.sqrt(2 * Math.PI);
}

/** Black and Scholes's formula. */
function callValue(spot, strike, years, volatility = model.volatility) {
  const deviation = volatility * Math.sqrt(years);
  const d = (Math.log(spot / strike) + market.rate * years) / deviation + deviation / 2;
  return spot * normal(d) - strike * Math.exp(-market.rate * years) * normal(d - deviation);
}

const spreadValue = (spot, days, volatility) =>
  callValue(spot, 93, 0.375 - days / 365, volatility) - callValue(spot, 107, 0.375 - days / 365, volatility);

const linkTo = (state) => `${browser.site}#v=1&state=${Buffer.from(JSON.stringify(state)).toString("base64url")}`;
const open = (context, request, settings = {}, options = {}) =>
  browser.openFor(context, linkTo({ request, view: "profit", settings }), options);

const numberIn = (text) => Number.parseFloat(text.replace("−", "-").replaceAll(",", ""));
const listed = async (page, list) =>
  Object.fromEntries(
    await page
      .locator(`${list} > div`)
      .evaluateAll((items) => items.map((item) => [...item.children].map((part) => part.textContent.trim()))),
  );
const profitAt = ({ points }, price) => points.find(([x]) => x === price)[1];
const shownTab = (page) => page.getByRole("tab", { selected: true }).innerText();

async function show(page, picture) {
  await page.getByRole("radio", { name: picture }).check();
  await settled(page);
}

test("a spread's figures, curves and Greeks follow the size, the date and the volatility", async (context) => {
  const page = await open(context, spread);
  await type(page, "size", "100");
  // The chances are N(d2) at the break-even, as in tests/cases/positions.json.
  assert.deepEqual(await listed(page, ".figures"), {
    Debit: "710",
    "Best at expiry": "690",
    Worst: "−710",
    "Break-even": "100.10",
    "Chance of profit": "50.1%",
  });
  await field(page, "real-world").check();
  await settled(page);
  assert.equal((await listed(page, ".figures"))["Chance of profit"], "57.8%");

  await type(page, "horizon", "60d");
  await type(page, "shift", "-5");
  const { lines, caption, backdrop } = await chartOf(page);
  assert.deepEqual(
    lines.map(({ name }) => name),
    ["In 60 days", "At expiry"],
  );
  assertNear(profitAt(lines[0], 100), 100 * (spreadValue(100, 60, 0.175) - 7.1), 1e-4);
  assertNear(profitAt(lines[1], 107), 690, 1e-6);
  assert.ok(backdrop.points.length > 50);
  assert.match(caption, /in 60 days.*5 points lower.*return of 10%.*size of 100/);
  const delta = (100 * (spreadValue(100.01, 60, 0.175) - spreadValue(99.99, 60, 0.175))) / 0.02;
  assertNear(numberIn((await listed(page, ".facts")).Delta), delta, 0.06);

  await page.waitForFunction(() =>
    atob(location.hash.split("state=")[1].replaceAll("-", "+").replaceAll("_", "/")).includes('"shift"'),
  );
  const figures = await listed(page, ".figures");
  await page.reload();
  await settled(page);
  assert.deepEqual(await listed(page, ".figures"), figures);
});

test("a strike moves on the chart, and the date by its slider, on the calendar if the inputs are", async (context) => {
  const page = await browser.openFor(context, linkTo({ request: spread, view: "profit", valuationDate: "2031-03-01" }));
  await page.getByRole("slider", { name: "Leg 2: Strike on the chart" }).press("PageUp");
  await settled(page);
  const { strike } = (await requestOf(page)).contract.legs[1].contract;
  assert.ok(strike > 107);
  assertNear(numberIn((await listed(page, ".figures"))["Best at expiry"]), strike - 93 - 7.1, 0.005);

  const slider = page.getByRole("slider", { name: "Date slider" });
  await slider.fill("31");
  await settled(page);
  assert.equal(await field(page, "horizon").inputValue(), "2031-04-01");
  assert.equal((await chartOf(page)).lines[0].name, "On 1 Apr");
  await slider.press("End");
  await settled(page);
  assert.equal((await chartOf(page)).lines[0].name, "At expiry");
});

test("a bad setting is refused at its field, and keeps its text", async (context) => {
  const page = await open(context, spread);
  for (const [name, text, message] of [
    ["horizon", "6m", /“6m” is after expiry, which is 137 days away/],
    ["horizon", "30", /for days, type 30d/],
    ["shift", "-30", /volatility/i],
    ["size", "0", /Contract size: Type a number from 0\.0001/],
  ]) {
    await type(page, name, text);
    assert.match(await page.locator("#view-fault").innerText(), message);
    assert.equal(await page.locator("[aria-invalid]").getAttribute("name"), name);
    assert.equal(await field(page, name).inputValue(), text);
    await type(page, name, "");
  }
  assert.equal((await listed(page, ".figures")).Debit, "7.10");
});

test("the table gives money or a share of the risk, and can be read in both themes", async (context) => {
  const page = await open(context, spread, { profit: "table", horizon: "33d" });
  const column = (await page.locator(".profit-table thead th").allInnerTexts()).indexOf("33 days");
  const cell = async () => numberIn(await page.locator(".at-spot > *").nth(column).innerText());
  const profit = spreadValue(100, 33) - 7.1;
  assertNear(await cell(), profit, 0.005);
  const row = (await downloaded(page, "Save CSV")).split("\r\n").find((line) => line.startsWith("100,"));
  assertNear(Number(row.split(",")[column]), profit, 1e-6);
  await choose(page, "profit-in", "risk");
  assertNear(await cell(), (100 * profit) / 7.1, 0.5);

  await page.evaluate(axe.source);
  for (const colorScheme of ["light", "dark"]) {
    await page.emulateMedia({ colorScheme });
    await page.locator(`.page.${colorScheme}`).waitFor();
    const { violations } = await page.evaluate(() => window.axe.run());
    assert.deepEqual(
      violations.map(({ id, nodes }) => `${id} at ${nodes[0].html}`),
      [],
    );
  }

  await type(page, "contract.legs.1.premium", "9");
  assert.match(await page.locator(".caption").innerText(), /in money, because nothing can be lost at expiry/);
});

test("a day's profit is split among the Greeks, beside the exact change", async (context) => {
  const page = await open(context, spread, { size: "100", shift: "2" });
  await show(page, "Explain");
  const parts = (await page.locator(".waterfall tbody td:not(.bar)").allInnerTexts()).map(numberIn);
  const [delta, gamma, vega, theta, explained, unexplained, exact] = parts;
  assertNear(exact, 100 * (spreadValue(101, 1, 0.245) - spreadValue(100, 0)), 0.005);
  assertNear(delta, (100 * (spreadValue(100.01, 0) - spreadValue(99.99, 0))) / 0.02, 0.006);
  assertNear(delta + gamma + vega + theta, explained, 0.025);
  assertNear(explained + unexplained, exact, 0.015);
});

test("a calendar spread is judged at its first expiry, in Distribution too", async (context) => {
  const page = await open(context, calendar, { size: "100" });
  const cost = 100 * (callValue(100, 100, 0.6) - callValue(100, 100, 0.2));
  const note = /the horizon is the first expiry, in 73 days, with later legs at their model value/;
  const figures = await listed(page, ".figures");
  assertNear(numberIn(figures["Best at the first expiry"]), 100 * callValue(100, 100, 0.4) - cost, 0.5);
  assert.match((await chartOf(page)).caption, note);

  await showView(page, "Distribution");
  await choose(page, "of", "profit");
  const { caption } = await chartOf(page);
  assert.match(caption, note);
  assert.match(caption, /size of 100/);
  assert.ok(caption.includes(figures["Chance of profit"]), caption);
  const risk = numberIn((await listed(page, ".facts"))["Value at risk, 99%"]);
  assert.ok(risk > cost / 2 && risk < cost, `${risk} of ${cost}`);
});

test("a new portfolio turns to Profit, and an embed that names no view opens as it did", async (context) => {
  const page = await browser.openFor(context);
  await field(page, "search").fill("iron condor");
  await page
    .getByRole("option", { name: /^Iron condor/ })
    .first()
    .click();
  await settled(page);
  assert.equal(await shownTab(page), "Profit");

  const script = `<script src="${browser.site}optionscope.js"></script>`;
  for (const [attributes, tab] of [
    ["", "Distribution"],
    ['view="other"', "Value"],
  ]) {
    await page.goto(
      browser.host(`<option-scope ${attributes} request='${JSON.stringify(spread)}'></option-scope>${script}`),
    );
    await settled(page);
    assert.equal(await shownTab(page), tab);
  }
});

test("on a phone the figures and the whole chart are on the first screen", async (context) => {
  const page = await open(context, calendar, { size: "100" }, { viewport: { width: 360, height: 740 } });
  const [scene, figures, plot] = await Promise.all(
    ["#scene", ".figures", ".plot"].map((part) => page.locator(part).boundingBox()),
  );
  assert.ok(figures.y >= scene.y && plot.y + plot.height <= scene.y + scene.height + 1 && plot.height > 150);
});
