import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { after, test } from "node:test";
import { assertNear, textbook } from "../api/support.mjs";
import {
  chartOf,
  downloaded,
  field,
  openMenu,
  requestOf,
  resultOf,
  settled,
  shownPrice,
  startBrowser,
  type,
} from "./harness.mjs";

const browser = await startBrowser();
after(() => browser.close());

const linkTo = (state) =>
  `${browser.site}#v=1&state=${Buffer.from(typeof state === "string" ? state : JSON.stringify(state)).toString("base64url")}`;

async function openFile(page, text) {
  const before = await page.locator(".page").textContent();
  await field(page, "scenario").setInputFiles({
    name: "saved.json",
    mimeType: "application/json",
    buffer: Buffer.from(text),
  });
  await page.waitForFunction(
    (old) => document.querySelector("option-scope").shadowRoot.querySelector(".page").textContent !== old,
    before,
  );
  await settled(page);
}

for (const name of readdirSync("tests/fixtures").filter((each) => each.endsWith(".json"))) {
  test(`the links and scenario files of ${name} open whole`, async (context) => {
    for (const { link, scenario, price, axis } of JSON.parse(readFileSync(`tests/fixtures/${name}`, "utf8"))) {
      const fromFile = await browser.openFor(context);
      await openFile(fromFile, JSON.stringify(scenario));
      for (const page of [fromFile, await browser.openFor(context, browser.site + link)]) {
        assert.deepEqual(await requestOf(page), scenario.request);
        assertNear((await resultOf(page)).price, price, 5e-5);
        assert.equal((await chartOf(page)).y.label, axis);
        assert.equal(await page.locator(".lesson").count(), scenario.lesson ? 1 : 0);
        assert.equal(await page.getByRole("tab").count(), scenario.display?.views.length ?? 8);
        assert.equal(await field(page, "market.spot").isDisabled(), Boolean(scenario.display?.locked));
      }
    }
  });
}

test("a saved scenario opens again, and a bad file costs nothing", async (context) => {
  const page = await browser.openFor(context);
  await type(page, "contract.strike", "90");
  await openMenu(page, "File");
  const [saved, price] = [await downloaded(page, "Save"), await shownPrice(page)];
  await type(page, "contract.strike", "120");
  await openFile(page, saved);
  assert.equal(await shownPrice(page), price);
  for (const [text, message] of [
    [saved.slice(0, -20), /damaged/],
    [saved.replace('"version": 1', '"version": 2'), /newer/],
  ]) {
    await openFile(page, text);
    assert.match(await page.locator(".notice").innerText(), message);
    assert.equal(await shownPrice(page), price);
  }
});

test("whatever a link holds, the page stays a page and its text stays text", async (context) => {
  const markup = '<img src=x onerror="throw 1">';
  const many = Array(50_000).fill(1);
  for (const address of [
    `${browser.site}#v=1&lesson=${encodeURIComponent(markup)}`,
    linkTo(`{"request":${"[".repeat(5000)}${"]".repeat(5000)}}`),
    linkTo({
      request: textbook({ type: "custom", strike: undefined, right: undefined, payoff: markup }),
      view: markup,
      settings: { drift: markup },
      lesson: markup,
    }),
    linkTo({
      request: { ...textbook(), market: { spot: many, rate: 0 } },
      display: { views: 3, controls: [markup, {}], theme: markup },
    }),
    linkTo({
      request: {
        ...textbook(),
        market: { spot: many, rate: 0 },
        model: { type: "black-scholes", volatility: 0.2, correlation: [[1]] },
      },
    }),
  ]) {
    const page = await browser.openFor(context, address);
    assert.notEqual(await page.locator(".notice, .refusal").first().innerText(), "");
    assert.equal(await page.locator("img").count(), 0);
  }
});
