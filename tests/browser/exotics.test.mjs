// What the page says of gaps, touches, choosers, forward starts and shouts.

import assert from "node:assert/strict";
import { after, test } from "node:test";
import { chartOf, choose, requestOf, resultOf, setRequest, showView, startBrowser, type } from "./harness.mjs";

const browser = await startBrowser();
after(() => browser.close());

const market = { spot: 100, rate: 0.05 };
const model = { type: "black-scholes", volatility: 0.2 };
const open = (page, contract, method) =>
  setRequest(page, { market, model, contract: { expiry: 1, ...contract }, method, greeks: false });
const shout = { type: "shout", right: "call", strike: 100 };
const chooser = { type: "chooser", strike: 100, choice: 0.5 };

test("each is named and priced when chosen from the menu, with its dates within a short expiry", async (t) => {
  const page = await browser.openFor(t);
  await type(page, "contract.expiry", "0.1");
  const names = {
    gap: "Gap call",
    touch: "One-touch",
    chooser: "Chooser",
    "forward-start": "Forward-start call",
    shout: "Shout call",
  };
  for (const [name, headline] of Object.entries(names)) {
    await choose(page, "contract.type", name);
    assert.ok((await page.locator(".headline").textContent()).includes(headline), headline);
    assert.ok((await resultOf(page)).price > 0, name);
    const { choice, start } = (await requestOf(page)).contract;
    assert.equal(choice ?? start ?? 0.025, 0.025);
  }
});

test("Paths marks what each contract does", async (t) => {
  const page = await browser.openFor(t);
  await showView(page, "Paths");
  await open(page, shout);
  let chart = await chartOf(page);
  assert.match(chart.caption, /Diamonds mark where the holder shouts/);
  assert.ok(chart.lines.every(({ points }) => points.at(-1)[0] === 1));
  assert.ok(chart.dots.filter((dot) => dot.diamond).every(({ point }) => point[1] > 100));

  await open(page, chooser);
  chart = await chartOf(page);
  // By parity, the call is the better where the price is above the discounted strike.
  const pricesThen = chart.lines
    .slice(0, 16)
    .map(({ points }) => points.find(([time]) => Math.abs(time - 0.5) < 1e-9)[1]);
  assert.deepEqual(
    chart.dots.filter((dot) => dot.diamond).map(({ point }) => point[1]),
    pricesThen.filter((price) => price > 100 * Math.exp(-0.025)),
  );

  await open(page, { type: "forward-start", right: "put", start: 0.5 });
  assert.equal(
    (await chartOf(page)).dots.filter(({ small, point }) => small && Math.abs(point[0] - 0.5) < 1e-9).length,
    16,
  );
  await open(page, { type: "gap", right: "call", strike: 130, trigger: 90 });
  assert.match((await chartOf(page)).caption, /the holder owes money/);
  await open(page, { type: "touch", upper: 105, monitoring: 4 });
  assert.match((await chartOf(page)).caption, /a barrier on a date when it is watched/);
});

test("Workings calls the holder's act by its name", async (t) => {
  const page = await browser.openFor(t);
  await showView(page, "Workings");
  await open(page, { ...shout, strike: 90 }, { type: "binomial", steps: 4 });
  const text = await page.getByRole("tabpanel").innerText();
  assert.match(text, /Shouting/);
  assert.doesNotMatch(text, /exercis/i);

  await open(page, chooser, { type: "finite-difference" });
  const { caption } = await chartOf(page);
  assert.match(caption, /The holder takes the call at the nodes in the blue region/);
});

test("views that follow the model say so when a tree's factors are given", async (t) => {
  const page = await browser.openFor(t);
  await open(page, chooser, { type: "binomial", tree: "custom", up: 1.1, down: 0.9, steps: 4 });
  for (const view of ["Paths", "Hedging", "Smile"]) {
    await showView(page, view);
    assert.match(await page.getByRole("tabpanel").innerText(), /given up and down factors/, view);
  }
});
