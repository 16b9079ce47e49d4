import assert from "node:assert/strict";
import { after, test } from "node:test";
import axe from "axe-core";
import { choose, field, openMenu, settled, showView, startBrowser } from "./harness.mjs";

const browser = await startBrowser();
after(() => browser.close());

async function checkPage(page, name) {
  assert.ok(
    await page.evaluate(() => document.documentElement.scrollWidth <= window.innerWidth),
    `${name} is too wide`,
  );
  const { violations } = await page.evaluate(() => window.axe.run());
  assert.deepEqual(
    violations.map(({ id, nodes }) => `${name}: ${id} at ${nodes[0].html}`),
    [],
  );
}

for (const [width, colorScheme] of [
  [360, "light"],
  [768, "dark"],
  [1440, "light"],
  [1440, "dark"],
]) {
  test(`at ${width} px, ${colorScheme}, every view and dialog fits and passes axe`, async (context) => {
    const page = await browser.openFor(context, browser.site, { viewport: { width, height: 740 }, colorScheme });
    await page.evaluate(axe.source);
    for (const name of await page.getByRole("tab").allInnerTexts()) {
      await showView(page, name);
      await checkPage(page, name);
    }
    await showView(page, "Smile");
    for (const picture of ["quotes", "forwards", "file"]) {
      await choose(page, "smile", picture);
      await checkPage(page, picture);
    }
    await page.getByRole("button", { name: "Method: Auto" }).scrollIntoViewIfNeeded();
    assert.ok(width > 800 || (await page.locator(".price").boundingBox()).y < 100, "the price has left the screen");

    await page.goto(`${browser.site}#v=1&lesson=american-tree`);
    await page.locator("[data-node]").first().waitFor();
    await settled(page);
    await checkPage(page, "a lesson");
    await field(page, "search").click();
    await checkPage(page, "the search box");
    await page.keyboard.press("Escape");
    for (const [menu, name] of [
      ["Share", "Embed"],
      ["File", "Notices"],
    ]) {
      await openMenu(page, menu);
      await checkPage(page, menu);
      await page.getByRole("button", { name, exact: true }).click();
      if (name === "Embed") {
        await page.locator("dialog option-scope").scrollIntoViewIfNeeded();
        await page.locator("dialog .lesson:not(.waiting)").waitFor();
      }
      await checkPage(page, name);
      await page.keyboard.press("Escape");
    }
  });
}

test("the Tab key reaches every control, each with a visible focus", async (context) => {
  const page = await browser.openFor(context);
  const reached = new Set();
  for (let presses = 0; presses < 60; presses++) {
    await page.keyboard.press("Tab");
    const focus = await page.locator("option-scope").evaluate(({ shadowRoot: { activeElement: control } }) => {
      const ringed = [control, control?.parentElement, control?.nextElementSibling].filter(Boolean);
      return (
        control && {
          name: control.name || control.ariaLabel || control.textContent.trim(),
          hasRing: ringed.some((each) => getComputedStyle(each).outlineStyle !== "none"),
        }
      );
    });
    if (!focus) break;
    assert.ok(focus.hasRing, focus.name);
    reached.add(focus.name);
  }
  for (const name of [
    "search",
    "File",
    "contract.right",
    "Strike slider",
    "Method: Auto",
    "Distribution",
    "of",
    "Save CSV",
  ])
    assert.ok(reached.has(name), name);
});
