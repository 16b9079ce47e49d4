// Moving levels on a chart, and zooming its axis.

import assert from "node:assert/strict";
import { after, test } from "node:test";
import { assertNear, textbook } from "../api/support.mjs";
import { chartOf, field, requestOf, setRequest, settled, showView, startBrowser } from "./harness.mjs";

const browser = await startBrowser();
after(() => browser.close());

async function viewOf(context, name, request, options) {
  const page = await browser.openFor(context, browser.site, options);
  await setRequest(page, request);
  await showView(page, name);
  return page;
}

const handle = (page, path) => page.locator(`.handle[data-input="${path}"]`);

async function middleOf(locator) {
  const { x, y, width, height } = await locator.boundingBox();
  return [x + width / 2, y + height / 2];
}

/** The ends of the axis that a level lies on. */
const axisOf = (locator) => locator.evaluate((each) => [each.ariaValueMin, each.ariaValueMax].map(Number));

/** The place of a level's rule, which its tag may stand aside from. */
const ruleOf = (page, path) => middleOf(page.locator(`.strip:has(+ [data-input="${path}"])`));

test("a strike follows the pointer in round steps, on an axis that holds still, as one step of Back", async (context) => {
  const page = await viewOf(context, "Value", textbook({ strike: 110 }));
  await page.waitForURL(/state=/);
  const [[spotX], [strikeX, y]] = [await ruleOf(page, "market.spot"), await ruleOf(page, "contract.strike")];
  const perUnit = (strikeX - spotX) / 10;
  const axis = await axisOf(handle(page, "contract.strike"));
  // The address waits on a timer, which fires at once from here on: a pause in the drag would then be a step.
  const steps = await page.evaluate(() => {
    const later = window.setTimeout;
    window.setTimeout = (work) => later(work, 0);
    return history.length;
  });

  await page.mouse.move(strikeX, y);
  await page.mouse.down();
  for (const [wanted, rounded] of [
    [99.9, 100],
    [84.6, 84.5],
  ]) {
    await page.mouse.move(strikeX + (wanted - 110) * perUnit, y);
    await settled(page);
    assert.equal(await field(page, "contract.strike").inputValue(), String(rounded));
    assert.deepEqual(await axisOf(handle(page, "contract.strike")), axis);
  }
  assertNear((await chartOf(page)).lines[0].points.at(-1)[0], axis[1], 1e-9);
  await page.mouse.up();
  await page.waitForURL(({ hash }) => atob(hash.split("state=")[1]).includes("84.5"));
  assert.equal(await page.evaluate(() => history.length), steps + 1);
  await page.goBack();
  await settled(page);
  assert.equal((await requestOf(page)).contract.strike, 110);
});

test("keys move one leg's strike past another's, and a barrier into a refusal and back", async (context) => {
  const leg = (right) => ({ quantity: 1, contract: { type: "vanilla", right, strike: 105, expiry: 1 } });
  const straddle = { ...textbook(), contract: { type: "portfolio", legs: [leg("put"), leg("call")] } };
  const page = await viewOf(context, "Distribution", straddle);
  await page.getByRole("slider", { name: "Leg 2: Strike on the chart" }).focus();
  for (const key of ["ArrowRight", "ArrowLeft", "PageDown"]) await page.keyboard.press(key);
  assert.deepEqual(
    (await requestOf(page)).contract.legs.map(({ contract }) => contract.strike),
    [105, 100],
  );

  await setRequest(page, textbook({ type: "barrier", lower: 99, upper: 103 }));
  await showView(page, "Paths");
  await handle(page, "contract.lower").press("PageUp");
  await settled(page);
  assert.notEqual(await page.locator(".fault").first().innerText(), "");
  await page.keyboard.press("PageDown");
  await settled(page);
  assert.equal((await requestOf(page)).contract.lower, 99);
  assert.equal(await page.locator(".fault").count(), 0);
});

test("on a phone, a finger drags a barrier up, and two fingers zoom", async (context) => {
  const phone = { viewport: { width: 360, height: 740 }, hasTouch: true };
  const page = await viewOf(context, "Paths", textbook({ type: "barrier", lower: 70 }), phone);
  const session = await page.context().newCDPSession(page);
  async function touch(...moves) {
    for (const [i, points] of [...moves, []].entries()) {
      const type = i === 0 ? "touchStart" : points.length > 0 ? "touchMove" : "touchEnd";
      await session.send("Input.dispatchTouchEvent", { type, touchPoints: points.map(([x, y], id) => ({ x, y, id })) });
    }
    await settled(page);
  }
  const [x, y] = await middleOf(handle(page, "contract.lower"));
  const [lowest, highest] = await axisOf(handle(page, "contract.lower"));
  const perUnit = Number(await page.locator("clipPath rect").getAttribute("height")) / (highest - lowest);
  await touch(...[0, 15, 20].map((rise) => [[x, y - rise * perUnit]]));
  assertNear((await requestOf(page)).contract.lower, 90, 1);

  await showView(page, "Distribution");
  const [from, to] = await axisOf(handle(page, "market.spot"));
  const [spotX, spotY] = await ruleOf(page, "market.spot");
  await touch(...[40, 60, 80].map((apart) => [-apart, apart].map((side) => [spotX + side, spotY])));
  const [nearFrom, nearTo] = await axisOf(handle(page, "market.spot"));
  assertNear((to - from) / (nearTo - nearFrom), 2, 0.05);
});

test("an embed's locked and hidden inputs have no handles", async (context) => {
  const request = JSON.stringify(textbook({ type: "barrier", lower: 85 }));
  const page = await browser.openFor(
    context,
    browser.host(`<script src="${browser.site}optionscope.js"></script>
      <option-scope request='${request}' view="value" controls="contract" locked="contract.strike"></option-scope>`),
  );
  assert.equal(await page.locator(".tag").count(), 3);
  assert.deepEqual(await page.locator(".handle").evaluateAll((all) => all.map(({ dataset }) => dataset.input)), [
    "contract.lower",
  ]);
});

test("the axis zooms by wheel, keys and buttons, with curves in full detail, and resets", async (context) => {
  const page = await viewOf(context, "Value", textbook());
  const axis = async () => {
    await settled(page);
    return axisOf(handle(page, "market.spot"));
  };
  const home = await axis();
  const [x, y] = await ruleOf(page, "market.spot");
  const wheel = (ctrlKey) =>
    page
      .locator(".plot")
      .evaluate(
        (plot, given) => plot.dispatchEvent(new WheelEvent("wheel", { ...given, deltaY: -100, cancelable: true })),
        { ctrlKey, clientX: x, clientY: y },
      );
  assert.ok(await wheel(false), "a plain wheel is left to the page");
  assert.deepEqual(await axis(), home);
  assert.ok(!(await wheel(true)));
  assert.ok((await axis())[0] > home[0]);
  await page.mouse.dblclick(x + 100, y);
  assert.deepEqual(await axis(), home);

  for (let presses = 0; presses < 6; presses++) await page.locator(".plot").press("+");
  const [from, to] = await axis();
  assertNear(to - from, (home[1] - home[0]) / 1.6 ** 6, 1e-6);
  assert.ok((await chartOf(page)).lines[0].points.filter(([spot]) => spot >= from && spot <= to).length > 100);
  await page.keyboard.press("ArrowRight");
  assertNear((await axis())[0], from + (to - from) / 8, 1e-6);
  await page.keyboard.press("0");
  assert.deepEqual(await axis(), home);

  await page.getByRole("button", { name: "Zoom out" }).click();
  const [wideFrom] = await axis();
  assert.ok(wideFrom < home[0] - 10);
  assertNear((await chartOf(page)).lines[0].points[0][0], wideFrom, 1e-9);
  await page.getByRole("button", { name: "Reset zoom" }).click();
  assert.deepEqual(await axis(), home);
});
