// The first screen holds the price, a whole chart and an input, at every size and on paper.

import assert from "node:assert/strict";
import { after, test } from "node:test";
import { choose, settled, showView, startBrowser } from "./harness.mjs";

const browser = await startBrowser();
after(() => browser.close());

const phone = { width: 360, height: 740 };
const sizes = [phone, { width: 800, height: 600 }, { width: 1360, height: 850 }, { width: 1920, height: 1080 }];
const lessonLink = "#v=1&lesson=jump-smile";
const script = `<script src="${browser.site}optionscope.js"></script>`;

/** The share of it that neither the window nor a scrolling pane cuts off. */
const shareInView = (locator) =>
  locator.evaluate(
    (element) =>
      new Promise((resolve) =>
        new IntersectionObserver(([entry]) => resolve(entry.intersectionRatio)).observe(element),
      ),
  );

async function assertInView(place, selectors, what) {
  for (const selector of selectors) {
    const share = await shareInView(place.locator(selector).first());
    assert.ok(share > 0.995, `${what}: ${share} of ${selector} is in view`);
  }
}

async function checkFirstScreen(place, what) {
  await settled(place);
  await assertInView(place, [".price", ".plot", '.form input[type="range"]'], what);
  const { width, height } = await place.locator(".plot").boundingBox();
  assert.ok(width > 300 && height > 180, `${what}: the chart is ${width} by ${height}`);
  await place.locator(".form").getByRole("slider").last().press("ArrowRight");
  await settled(place);
  await assertInView(place, [".price", ".plot", ".form :focus"], `${what}, at the last slider`);
}

async function openLesson(page) {
  await page.goto(browser.site + lessonLink);
  await page.getByRole("heading", { name: "Jumps make a smile" }).waitFor();
  await settled(page);
}

for (const viewport of sizes) {
  test(`at ${viewport.width} × ${viewport.height}, the chart stays on the first screen with the inputs`, async (context) => {
    const page = await browser.openFor(context, browser.site, { viewport });
    const { width, height } = await page.locator(".plot").boundingBox();
    if (viewport.width > 1000) assert.ok(width > 0.65 * viewport.width && height > 0.5 * viewport.height);
    await checkFirstScreen(page, "the opening page");
    await openLesson(page);
    await assertInView(page, [".lesson h2"], "a lesson");
    await checkFirstScreen(page, "a lesson");
    await page.locator(".lesson > :last-child").scrollIntoViewIfNeeded();
    await assertInView(page, [".plot"], "a lesson's end");
    const extent = await page.evaluate(() => [
      document.documentElement.scrollWidth,
      document.documentElement.scrollHeight,
    ]);
    assert.deepEqual(extent, [viewport.width, viewport.height]);
  });
}

test("a phone's view can take the inputs' room, and give it back", async (context) => {
  const page = await browser.openFor(context, browser.site, { viewport: phone });
  await showView(page, "Workings");
  const enlarge = page.getByRole("button", { name: "Enlarge the view" });
  await enlarge.click();
  assert.ok((await page.locator("#scene").boundingBox()).height > 450);
  await enlarge.click();
  await assertInView(page, ['.form input[type="range"]'], "afterwards");
});

test("so it is in a small frame, and in a host page, which still scrolls", async (context) => {
  const frame = `<iframe src="${browser.site}${lessonLink}" title="A lesson" width="800" height="600"></iframe>`;
  const framing = await browser.open(browser.host(frame));
  context.after(() => framing.context().close());
  await checkFirstScreen(await (await framing.waitForSelector("iframe")).contentFrame(), "a frame");

  const host = `<style>html { font-size: 62.5% } body { margin: 0 }</style><option-scope></option-scope><p style="height: 200vh">${script}`;
  const page = await browser.openFor(context, browser.host(host), { viewport: phone });
  await checkFirstScreen(page, "an element");
  assert.equal(await page.evaluate(() => scrollY), 0);
  await page.locator(".side").evaluate((side) => side.scrollTo(0, side.scrollHeight));
  // The pane may have a fraction of a pixel left, which takes a whole turn of the wheel. A move starts another turn.
  for (const x of [20, 50, 80]) {
    await page.mouse.move(x, 600);
    await page.mouse.wheel(0, 300);
  }
  await page.waitForFunction(() => scrollY > 0);
  await page.locator("option-scope").evaluate((element) => element.setAttribute("style", "height: 640px"));
  assert.equal((await page.locator(".page").boundingBox()).height, 640);
});

test("in a low window More is whole, and two long words fit their switch", async (context) => {
  const page = await browser.openFor(context, browser.site, { viewport: sizes[1] });
  await page.getByRole("button", { name: "More", exact: true }).click();
  await choose(page, "contract.type", "asian");
  await assertInView(page, [".more .greeks", ".slopes"], "More");
  const average = page.getByRole("radiogroup", { name: "Average" });
  assert.ok(await average.evaluate((each) => each.scrollWidth <= each.clientWidth));
});

test("sizes follow the browser's default font size, and not a host's root", async (context) => {
  const page = await browser.openFor(
    context,
    browser.host(`<style>html { font-size: 10px }</style><option-scope></option-scope>${script}`),
  );
  const boxHeight = async () => (await page.locator(".form .box").first().boundingBox()).height;
  assert.equal(await boxHeight(), 32);
  await (await page.context().newCDPSession(page)).send("Page.setFontSizes", { fontSizes: { standard: 24 } });
  await page.reload();
  await settled(page);
  assert.equal(await boxHeight(), 48);
});

test("a print is one light page, with the inputs, the price and the whole chart, and no buttons", async (context) => {
  const page = await browser.openFor(context, browser.site, { viewport: sizes[2], colorScheme: "dark" });
  for (const open of [() => {}, openLesson]) {
    await page.emulateMedia({ media: null });
    await open(page);
    const pdf = (await page.pdf({ format: "Letter" })).toString("latin1");
    assert.equal(pdf.match(/\/Type \/Page\b/g).length, 1);
    await page.emulateMedia({ media: "print" });
    await assertInView(page, [".price", ".plot svg", ".form .box"], "a print");
    assert.equal(
      await page.locator(".page").evaluate((each) => getComputedStyle(each).backgroundColor),
      "rgb(255, 255, 255)",
    );
    // What is left of the folds' buttons is their text, which states an input.
    assert.equal(
      await page
        .locator('.page button:not(.disclosure, [role="tab"]), [type="range"]')
        .filter({ visible: true })
        .count(),
      0,
    );
  }
});
