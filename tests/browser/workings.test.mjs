import assert from "node:assert/strict";
import { after, test } from "node:test";
import { assertNear, textbook } from "../api/support.mjs";
import { chartOf, choose, field, resultOf, setRequest, settled, showView, startBrowser, type } from "./harness.mjs";

const browser = await startBrowser();
after(() => browser.close());

const put = { right: "put", exercise: "american" };
const hullsMarket = { market: { spot: 50, rate: 0.1 }, model: { type: "black-scholes", volatility: 0.4 } };
const amount = async (page, name) =>
  Number(await page.locator(`.arithmetic div:has(dt:text-is("${name}")) .amount`).innerText());

async function viewOf(context, name, request) {
  const page = await browser.openFor(context);
  await setRequest(page, request);
  await showView(page, name);
  return page;
}

test("a tree's nodes are chosen by pointer and by keyboard, and show their arithmetic", async (context) => {
  // Hull's five-step American put, whose node D is exercised for 10.31.
  const contract = { type: "vanilla", ...put, strike: 50, expiry: 5 / 12 };
  const page = await viewOf(context, "Workings", { ...hullsMarket, contract, method: { type: "binomial", steps: 5 } });
  assert.equal(await page.locator("[data-node]").count(), 21);
  await page.locator('[data-node="4.2"]').click();
  await settled(page);
  assertNear(await amount(page, "Value"), 2.66, 0.005);
  await page.keyboard.press("ArrowDown");
  await settled(page);
  assert.match(
    await page.locator('[data-node][aria-checked="true"]').getAttribute("aria-label"),
    /39.689, 10.31. Exercised/,
  );
  assertNear(await amount(page, "Continuation value"), 9.9, 0.005);
});

test("a path tree's node lists its averages", async (context) => {
  const method = { type: "path-tree", steps: 20, points: 4, spacing: "even", interpolation: "linear" };
  const page = await viewOf(context, "Workings", {
    ...hullsMarket,
    contract: { type: "asian", right: "call", strike: 50, expiry: 1 },
    method,
  });
  await page.locator('[data-node="4.2"]').click();
  await settled(page);
  const values = await page.locator('[aria-label="Table 1"] tbody td:last-child').allInnerTexts();
  for (const [i, printed] of [5.642, 5.923, 6.206, 6.492].entries()) assertNear(Number(values[i]), printed, 0.00051);
});

test("a large tree is a map, and every page of every method draws", async (context) => {
  const page = await viewOf(context, "Workings", textbook(put, { type: "binomial" }));
  const [region] = (await chartOf(page)).patches;
  // The put is exercised below its strike, at prices that rise towards it.
  const tops = region.boxes.map(([, , , top]) => top);
  assert.ok(tops[0] < 80 && tops.at(-1) > 95 && tops.every((top) => top < 100));

  const twoAssets = {
    market: { spot: [100, 95], rate: 0.05 },
    model: { type: "black-scholes", volatility: 0.2, correlation: 0.3 },
  };
  const barrier = { type: "barrier", lower: 98, exercise: "american" };
  for (const request of [
    ...["binomial", "binary-tree", "finite-difference", "integral-equation"].map((name) =>
      textbook(put, { type: name }),
    ),
    textbook({ ...put, exercise: "bermudan", exerciseDates: 3 }, { type: "fourier" }),
    ...["least-squares", "exercise-boundary"].map((name) => textbook(put, { type: name, paths: 2000, steps: 4 })),
    textbook({ ...put, exercise: "bermudan", exerciseDates: 2 }, { type: "random-tree" }),
    ...["interpolate", "adaptive-mesh"].map((way) => textbook(barrier, { type: "trinomial", steps: 30, barrier: way })),
    textbook({ type: "asian" }),
    { ...twoAssets, contract: { type: "spread", ...put, strike: 5, expiry: 1 }, method: { type: "two-asset-tree" } },
  ]) {
    await setRequest(page, { ...request, greeks: false });
    const pages = await field(page, "page")
      .locator("option")
      .evaluateAll((options) => options.map(({ value }) => value));
    for (const name of pages.length > 0 ? pages : [undefined]) {
      if (name) await choose(page, "page", name);
      assert.equal(await page.locator("#scene .warning").count(), 0, `${name} of ${JSON.stringify(request)}`);
      assert.ok((await page.locator("#scene svg, #scene table").count()) > 0);
    }
  }
});

test("the eight-path example opens, shows its regression, and can be edited", async (context) => {
  const page = await viewOf(context, "Workings", textbook(put, { type: "least-squares", paths: 1000 }));
  await page.getByRole("button", { name: "Open the eight-path example" }).click();
  await settled(page);
  assertNear((await resultOf(page)).price, 0.1144, 5e-5);
  assert.match(await page.locator(".lead").innerText(), /−1.07 \+ 2.983 S − 1.814 S²/);
  await type(page, "method.givenPaths", "1 1.2 1.2 1\n1 1.2 1.2 0.8");
  assertNear((await resultOf(page)).price, 0.2 * Math.exp(-0.18), 1e-12);
  await type(page, "method.givenPaths", "1 1.2 1.2 1\n1 1.2 0.8");
  assert.match(await page.locator(".fault").innerText(), /Path 2 has 3 prices/);
});

test("Methods leaves early-exercise methods out for a European contract, unless asked", async (context) => {
  const page = await viewOf(context, "Methods", textbook());
  const listed = async () => (await chartOf(page)).lines.map(({ name }) => name).join();
  assert.match(await listed(), /Binomial tree.*Monte Carlo/);
  assert.doesNotMatch(await listed(), /Least squares|Exercise boundary|Random tree|Integral equation|Whaley|Stensland/);
  await page.getByRole("checkbox", { name: "Early-exercise methods too" }).check();
  await page.getByRole("rowheader", { name: "Least squares" }).waitFor();
});

test("Paths marks exercise below the strike, and Methods sets the methods side by side", async (context) => {
  const page = await viewOf(context, "Paths", textbook(put));
  const exercised = (await chartOf(page)).dots.filter((dot) => dot.diamond);
  assert.ok(exercised.length > 0 && exercised.every(({ point: [, price] }) => price < 100));

  await showView(page, "Methods");
  const { lines } = await chartOf(page);
  const leastError = (name) => Math.min(...lines.find((line) => line.name === name).points.map(([, error]) => error));
  assert.ok(
    leastError("Finite differences") < 1e-3 && leastError("Binomial tree") < 1e-2 && leastError("Least squares") > 1e-2,
  );

  await choose(page, "methods", "steps");
  const [plain, smooth] = (await chartOf(page)).lines;
  const turns = ({ points }) =>
    points.slice(2).filter(([, y], i) => (y - points[i + 1][1]) * (points[i + 1][1] - points[i][1]) < 0).length;
  assert.ok(turns(plain) > 60 && turns(smooth) < 15);
});

test("when a worker dies the page says so, keeps the inputs and starts another", async (context) => {
  const page = await browser.openFor(context);
  await setRequest(page, textbook({ strike: 123 }));
  for (const worker of page.workers()) {
    await worker.evaluate(() => {
      self.onmessage = () => postMessage({ crash: "RangeError: out of memory" });
    });
  }
  await type(page, "market.spot", "111");
  assert.match(await page.locator(".headline .status").innerText(), /worker stopped.*out of memory/);
  assert.equal(await field(page, "contract.strike").inputValue(), "123");
  await page.getByRole("button", { name: "Try again" }).click();
  await settled(page);
  assert.ok((await resultOf(page)).price > 0);
});
