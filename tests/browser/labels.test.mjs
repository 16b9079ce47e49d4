// No label covers another, the key or the data, and a node's arithmetic covers none of the nodes that it uses.

import assert from "node:assert/strict";
import { after, test } from "node:test";
import { textbook } from "../api/support.mjs";
import { downloaded, setRequest, settled, showView, startBrowser } from "./harness.mjs";

const browser = await startBrowser();
after(() => browser.close());

const sizes = [
  { width: 360, height: 740 },
  { width: 800, height: 600 },
  { width: 1360, height: 850 },
  { width: 1920, height: 1080 },
];

const leg = (quantity, right, strike) => ({ quantity, contract: { type: "vanilla", right, strike, expiry: 1 } });
const legs = [leg(1, "put", 86), leg(-1, "put", 93), leg(-1, "call", 107), leg(1, "call", 114)];
const ironCondor = { ...textbook(), contract: { type: "portfolio", legs } };
const doubleBarrier = textbook({ type: "barrier", strike: 101, lower: 97, upper: 102.5 });

async function resize(page, size) {
  await page.setViewportSize(size);
  await page.evaluate(() => new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve))));
  await settled(page);
}

/** Runs in the page: each text that leaves the picture, or meets another text or the data's rectangle. */
function collisions(svg) {
  const frame = svg.querySelector("clipPath rect");
  const [x, y, width, height] = ["x", "y", "width", "height"].map((name) => frame[name].baseVal.value);
  const items = [...svg.querySelectorAll("text")].map((text) => ({ name: text.textContent, box: text.getBBox() }));
  items.push({ name: "the data", box: { x, y, width, height } });
  const meet = (a, b) =>
    Math.min(a.x + a.width, b.x + b.width) - Math.max(a.x, b.x) > 1 &&
    Math.min(a.y + a.height, b.y + b.height) - Math.max(a.y, b.y) > 1;
  const whole = svg.viewBox.baseVal;
  const isCut = (box) =>
    box.x < -1 || box.y < -1 || box.x + box.width > whole.width + 1 || box.y + box.height > whole.height + 1;
  return items.flatMap(({ name, box }, i) => [
    ...(isCut(box) ? [`${name} is cut off`] : []),
    ...items.slice(i + 1).flatMap((other) => (meet(box, other.box) ? [`${name} meets ${other.name}`] : [])),
  ]);
}

for (const [name, request, levelsByView] of [
  ["an iron condor", ironCondor, { Value: 5, Distribution: 5, Paths: 5, Hedging: 0 }],
  ["a double barrier near its strike", doubleBarrier, { Value: 4, Distribution: 4, Paths: 4, Smile: 1 }],
]) {
  test(`${name} has every level labelled, and no labels overlap, at four sizes and in print`, async (context) => {
    const page = await browser.openFor(context);
    await setRequest(page, request);
    for (const [view, levels] of Object.entries(levelsByView)) {
      await showView(page, view);
      const check = async (where) => {
        assert.deepEqual(await page.locator(".plot > svg").evaluate(collisions), [], `${view}, ${where}`);
        assert.equal(await page.locator(".tag").count(), levels, `${view}, ${where}`);
      };
      for (const size of sizes) {
        await resize(page, size);
        await check(size.width);
      }
      await page.emulateMedia({ media: "print" });
      await check("in print");
      await page.emulateMedia({ media: "screen" });
    }
  });
}

test("series differ in colour, and in print by their dashes; a saved picture has its key and its levels", async (context) => {
  const page = await browser.openFor(context);
  await setRequest(page, textbook());
  await showView(page, "Value");
  assert.match(await downloaded(page, "Save SVG"), /Strike 100.*Spot 100.*6 months.*Payoff.*Break-even 109.1/s);
  await page.emulateMedia({ media: "print" });
  const looks = await page
    .locator(".lines path")
    .evaluateAll((paths) =>
      paths.map((path) => getComputedStyle(path)).map((style) => [style.stroke, style.strokeDasharray]),
    );
  for (const part of [0, 1]) assert.equal(new Set(looks.map((look) => look[part])).size, 4);
});

test("a node's arithmetic stands beside it, and leaves the nodes that it uses in sight", async (context) => {
  const page = await browser.openFor(context);
  await setRequest(page, textbook({ right: "put", exercise: "american" }, { type: "binomial", steps: 5 }));
  await showView(page, "Workings");
  for (const size of [sizes[0], sizes[2]]) {
    await resize(page, size);
    for (const [step, ups] of [
      [0, 0],
      [2, 2],
      [4, 2],
    ]) {
      await page.locator(`[data-node="${step}.${ups}"]`).click();
      await settled(page);
      const card = await page.locator(".arithmetic").boundingBox();
      const gapTo = async (id) => {
        const { x, y, width, height } = await page.locator(`[data-node="${id}"]`).boundingBox();
        return Math.max(x - card.x - card.width, card.x - x - width, y - card.y - card.height, card.y - y - height);
      };
      const gaps = await Promise.all([`${step}.${ups}`, `${step + 1}.${ups}`, `${step + 1}.${ups + 1}`].map(gapTo));
      assert.ok(Math.min(...gaps) > 0 && gaps[0] < 150, `node ${step}.${ups} at ${size.width}: ${gaps}`);
      const tree = await page.locator(".tree").boundingBox();
      assert.ok(card.y + card.height / 2 < tree.y + tree.height, `node ${step}.${ups}'s card is out of sight`);
    }
  }
});
