import assert from "node:assert/strict";
import { after, test } from "node:test";
import { chartOf, choose, setRequest, startBrowser } from "./harness.mjs";

const browser = await startBrowser();
after(() => browser.close());

const market = { spot: 100, rate: 0.05 };
const model = { type: "black-scholes", volatility: 0.2 };
const leg = (quantity, right, strike) => ({ quantity, contract: { type: "vanilla", right, strike, expiry: 0.25 } });

test("an iron condor is said to owe, and not to pay with probability 0%", async (context) => {
  const page = await browser.openFor(context);
  const legs = [leg(1, "put", 86), leg(-1, "put", 93), leg(-1, "call", 107), leg(1, "call", 114)];
  await setRequest(page, { market, model, contract: { type: "portfolio", legs } });
  const { caption, bands } = await chartOf(page);
  // N(-0.8007) + N(-0.6016), the chances of ending below 93 and above 107.
  assert.match(caption, /the holder owes money with probability 48\.5%, and is otherwise paid nothing/);
  assert.equal(bands.at(-1).label, "Owes: 48.5%");
});

test("given factors draw the tree's nodes", async (context) => {
  const page = await browser.openFor(context);
  await setRequest(page, {
    market: { spot: 20, rate: 0.12 },
    model,
    contract: { type: "vanilla", right: "call", strike: 21, expiry: 0.5 },
    method: { type: "binomial", steps: 2, tree: "custom", up: 1.1, down: 0.9 },
  });
  const { caption, cloud } = await chartOf(page);
  // Hull's two-step example pays after two moves up, each with probability 0.6523.
  assert.match(caption, /given up and down factors.*pays with probability 42\.5%/);
  assert.equal(cloud.points.length, 3);
});

test("an American payoff follows exercise, with its sampling error, and a profit says that it does not", async (context) => {
  const page = await browser.openFor(context);
  const legs = [
    { quantity: -1, contract: { type: "vanilla", right: "put", strike: 100, expiry: 1, exercise: "american" } },
  ];
  await setRequest(page, { market, model, contract: { type: "portfolio", legs } });
  await choose(page, "of", "payoff");
  assert.match((await chartOf(page)).caption, /least squares on 100 dates/);
  assert.match(await page.locator('.facts div:has(dt:text-is("Mean")) dd').innerText(), / ± /);
  await choose(page, "of", "profit");
  assert.match((await chartOf(page)).caption, /Assumed: No holder exercises/);
});
