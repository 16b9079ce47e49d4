import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";
import { assertNear, samplesIn, textbook, textbookCall } from "../api/support.mjs";
import { scratchFolder } from "../packages/support.mjs";
import {
  downloaded,
  field,
  openMenu,
  resultOf,
  serveDist,
  setRequest,
  settled,
  shownPrice,
  singleFile,
  startBrowser,
  type,
} from "./harness.mjs";

const browser = await startBrowser();
const elsewhere = await serveDist();
after(() => Promise.all([browser.close(), elsewhere.close()]));

const script = `<script src="${elsewhere.origin}/deep/path/site/optionscope.js"></script>`;
const figure = '<option-scope lesson="black-scholes"></option-scope>';

/** Opens the Embed dialog on the textbook's call, with the strike editable, the spot locked and all else hidden. */
async function dialogAt(context, address) {
  const page = await browser.openFor(context, address);
  await setRequest(page, textbook());
  await openMenu(page, "Share");
  await page.getByRole("button", { name: "Embed" }).click();
  await page.getByRole("button", { name: "Hide all" }).click();
  await field(page, "embed:contract.strike").selectOption("open");
  await field(page, "embed:market.spot").selectOption("locked");
  await field(page, "embed:value").check();
  await page.getByRole("radio", { name: "Dark" }).check();
  await page.locator("dialog .plot svg").waitFor();
  return page;
}

async function checkFigure(place) {
  await settled(place);
  assert.equal(await shownPrice(place), "9.135");
  assert.deepEqual(await place.getByRole("tab").allInnerTexts(), ["Value", "Distribution"]);
  assert.deepEqual(
    await place.locator(".form [name]").evaluateAll((all) => all.map((each) => [each.name, each.matches(":disabled")])),
    [
      ["contract.strike", false],
      ["market.spot", true],
    ],
  );
  assert.equal(await place.locator(".page.dark").count(), 1);
  await type(place, "contract.strike", "0");
  assert.equal(await shownPrice(place), "97.04"); // 100 exp(-0.03)
}

test("the dialog's frame works in a sandbox under a sub-path, and reports its height", async (context) => {
  const code = await field(await dialogAt(context, `${elsewhere.origin}/deep/path/site/`), "embed:code").inputValue();
  const listener = `<script>addEventListener("message", ({ data }) => {
    const { subject, height } = JSON.parse(data);
    if (subject === "lti.frameResize") document.querySelector("iframe").height = height;
  })</script>`;
  const sandboxed = code.replace("<iframe", '<iframe sandbox="allow-scripts"').replace(/height="\d+"/, 'height="200"');
  for (const resizes of [true, false]) {
    const page = await browser.open(browser.host((resizes ? listener : "") + sandboxed));
    const frame = await (await page.waitForSelector("iframe")).contentFrame();
    const before = await page.evaluate(() => history.length);
    await checkFigure(frame);
    await frame.waitForFunction((fits) => document.documentElement.scrollHeight <= innerHeight === fits, resizes);
    await page.waitForTimeout(600);
    assert.equal(await page.evaluate(() => history.length), before);
    assert.deepEqual(page.faults, []);
    await page.context().close();
  }
});

test("the dialog's script works from another origin", async (context) => {
  const dialog = await dialogAt(context, `${elsewhere.origin}/site/`);
  await dialog.getByRole("radio", { name: "Script" }).check();
  await checkFigure(await browser.openFor(context, browser.host(await field(dialog, "embed:code").inputValue())));
});

test("the dialog's file works offline, from the site and from the single file, and has the notices", async (context) => {
  for (const address of [browser.site, singleFile]) {
    const dialog = await dialogAt(context, address);
    await dialog.getByRole("radio", { name: "File" }).check();
    const html = await downloaded(dialog, "Download the file");
    assert.match(html, /Frances Y\. Kuo.*Google LLC/s);
    const path = join(scratchFolder(context), "figure.html");
    writeFileSync(path, html);
    await checkFigure(await browser.openFor(context, pathToFileURL(path).href, { offline: true }));
  }
});

test("the recipes of docs/embedding.md that are plain HTML work", async (context) => {
  for (const recipe of samplesIn("docs/embedding.md", "html")) {
    const page = await browser.open(browser.host(recipe.replaceAll("https://example.org/optionscope/", browser.site)));
    context.after(() => page.context().close());
    const place = recipe.includes("<iframe") ? await (await page.waitForSelector("iframe")).contentFrame() : page;
    await settled(place);
    assert.ok((await resultOf(place)).price > 0, recipe);
  }
});

test("ten elements share their workers, start when in view, and keep to themselves", async (context) => {
  const styles = `<style>html { font-size: 5px } * { color: red !important; font-family: serif; letter-spacing: 3px; line-height: 3; text-transform: uppercase }
    option-scope { --accent: red; margin-bottom: 900px }</style>`;
  const page = await browser.openFor(
    context,
    browser.host(`${styles}<h2>Host</h2>${figure.repeat(10)}${script}${script}`),
  );
  const look = (from) =>
    from
      .locator(".lesson h2")
      .first()
      .evaluate((title) =>
        ["color", "font", "letterSpacing", "textTransform"].map((name) => getComputedStyle(title)[name]),
      );
  assert.deepEqual(await look(page), await look(await browser.openFor(context, browser.host(figure + script))));
  assert.equal(await page.evaluate(() => document.styleSheets.length + document.adoptedStyleSheets.length), 1);

  const elements = page.locator("option-scope");
  assert.equal(await elements.last().evaluate((element) => element.result), null);
  for (const element of await elements.all()) {
    await element.scrollIntoViewIfNeeded();
    await element.locator('[data-status="done"]').waitFor();
  }
  assert.ok(page.workers().length <= (await page.evaluate(() => navigator.hardwareConcurrency)));
  assert.equal(new URL(page.url()).hash, "");
});

for (const [name, workers] of [
  ["with workers", "blob:"],
  ["and no workers", "'none'"],
]) {
  test(`under a strict policy, ${name}`, async (context) => {
    const policy = `default-src 'none'; script-src ${elsewhere.origin} 'wasm-unsafe-eval'; worker-src ${workers}`;
    const page = await browser.open(
      browser.host(`<option-scope></option-scope>${script}`, { "content-security-policy": policy }),
    );
    context.after(() => page.context().close());
    await page.locator('[data-status="done"]').waitFor();
    assert.equal(page.workers().length > 0, workers === "blob:");
    await page.locator("option-scope").evaluate(
      (element, request) => {
        element.request = request;
      },
      textbook({}, { type: "monte-carlo", paths: 1e9 }),
    );
    // The page answers in the middle of a run that would take minutes.
    await page.getByRole("button", { name: "Stop" }).click();
    await field(page, "method.type").selectOption("formula");
    await page.locator('[data-status="done"]').waitFor();
    assertNear((await resultOf(page)).price, textbookCall, 1e-12);
    assert.deepEqual(
      page.faults.filter((fault) => !/worker-src 'none'/.test(fault)),
      [],
    );
  });
}

test("a browser that lacks a feature of the page is told which", async (context) => {
  for (const [removal, feature] of [
    ["delete window.MathMLElement", "MathML"],
    ['CSS.supports = (...words) => !words.includes("1dvh")', "dynamic viewport units"],
    ['CSS.supports = (test) => !test.includes(":has")', "the :has() selector"],
    ['CSS.supports = (test) => test !== "container-type"', "container queries"],
  ]) {
    const page = await browser.open(browser.host(`<script>${removal}</script>${figure}${script}`));
    context.after(() => page.context().close());
    const message = await page.getByRole("alert").evaluate((element) => element.shadowRoot.textContent);
    assert.ok(message.startsWith(`This browser lacks ${feature}. Optionscope works in Chrome`), message);
  }
});

test("a policy that forbids WebAssembly, or a browser without SIMD, gets a clear message", async (context) => {
  const forbidding = await browser.open(
    browser.host(figure + script, { "content-security-policy": `script-src ${elsewhere.origin} blob:` }),
  );
  assert.match(await forbidding.locator(".refusal").innerText(), /must allow 'wasm-unsafe-eval'/);
  const old = await browser.open(browser.host(`<script>WebAssembly.validate = () => false</script>${figure}${script}`));
  assert.match(
    await old.getByRole("alert").evaluate((element) => element.shadowRoot.textContent),
    /SIMD.*Chrome or Edge \d+, Firefox \d+ and Safari \d+/,
  );
  context.after(() => Promise.all([forbidding.context().close(), old.context().close()]));
});
