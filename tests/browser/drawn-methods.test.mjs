// The pictures of a random tree and of a grid, beyond the vanillas of their lessons.

import assert from "node:assert/strict";
import { after, test } from "node:test";
import { assertNear, textbook } from "../api/support.mjs";
import { chartOf, choose, setRequest, showView, startBrowser } from "./harness.mjs";

const browser = await startBrowser();
after(() => browser.close());

const heston = { type: "heston", v0: 0.04, kappa: 2, theta: 0.04, xi: 0.3, rho: -0.5 };
const bermudan = (exerciseDates) => ({ right: "put", exercise: "bermudan", exerciseDates });

test("a random tree is drawn for any number of dates and branches", async (context) => {
  const page = await browser.openFor(context);
  await showView(page, "Workings");
  const tree = (branches) => ({ type: "random-tree", branches, trees: 4 });
  for (const [request, count, remark] of [
    [textbook({}, tree(2)), 3],
    [textbook(bermudan(5), tree(2)), 15, /goes on beyond/],
    [textbook(bermudan([0, 0.3]), tree(300)), 13, /300 branches/],
    [textbook({ type: "barrier", lower: 95, rebate: 1, ...bermudan(2) }, tree(3)), 13],
    [textbook({ type: "asian", fixings: 4, ...bermudan(2) }, tree(4)), 13],
    [{ ...textbook(bermudan(2), tree(3)), model: heston }, 13],
  ]) {
    await setRequest(page, { ...request, greeks: false });
    assert.equal(await page.locator("[data-node]").count(), count, JSON.stringify(request));
    assert.doesNotMatch(await page.locator("#scene").innerText(), /NaN|inf|cannot be drawn/);
    if (remark) assert.match(await page.locator(".lead").innerText(), remark);
  }
});

test("a grid's stencil lies among its nodes, whatever the contract", async (context) => {
  const page = await browser.openFor(context);
  await showView(page, "Workings");
  const grid = (settings) => ({ type: "finite-difference", ...settings });
  const dividends = [{ time: 0.1, amount: 5 }];
  for (const request of [
    textbook({}, grid()),
    textbook({}, grid({ timeSteps: 1, spaceSteps: 8 })),
    textbook(bermudan(3), grid({ timeSteps: 12, spaceSteps: 40, extrapolate: true })),
    textbook({ type: "barrier", upper: 100.2, strike: 90 }, grid({ timeSteps: 20, spaceSteps: 30 })),
    textbook({ type: "barrier", lower: 99.9, knock: "in" }, grid({ timeSteps: 20, spaceSteps: 30 })),
    { ...textbook({}, grid({ timeSteps: 20 })), market: { spot: 100, rate: 0.05, dividends } },
    { ...textbook({}, grid({ spaceSteps: 20 })), model: { type: "cev", sigma: 6, alpha: 0.5 } },
  ]) {
    await setRequest(page, { ...request, greeks: false });
    await choose(page, "page", "grid");
    const { lines, scatters } = await chartOf(page);
    const nodes = new Set(scatters.flatMap(({ points }) => points.map(String)));
    assert.ok(
      lines[0].points.every((point) => nodes.has(String(point))),
      JSON.stringify(request),
    );
    assertNear(lines[0].points[0][1], 100, 25);
  }
});
