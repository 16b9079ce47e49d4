// Writing a term sheet in the page.

import assert from "node:assert/strict";
import { after, test } from "node:test";
import axe from "axe-core";
import { assertNear, importSource, textbook, textbookCall } from "../api/support.mjs";
import {
  chartOf,
  choose,
  downloaded,
  field,
  openMenu,
  requestOf,
  resultOf,
  setRequest,
  settled,
  showView,
  singleFile,
  startBrowser,
  type,
} from "./harness.mjs";

const browser = await startBrowser();
after(() => browser.close());

const callText = "at 1y { pay max(S - strike, 0) }";
const sheet = (text, terms = {}) => ({ ...textbook(), contract: { type: "term-sheet", text, terms }, greeks: false });
const fragmentOf = (request) =>
  `#v=1&state=${Buffer.from(JSON.stringify({ request, view: "value" })).toString("base64url")}`;
const open = (context, request, options) => browser.openFor(context, browser.site + fragmentOf(request), options);
const button = (page, name) => page.getByRole("button", { name });
const editor = (page) => page.getByRole("textbox", { name: "Term sheet" });
const underlined = (page) => page.locator(".cm-lintRange-error").allInnerTexts();
const textOf = async (page) => (await requestOf(page)).contract.text;

test("a sheet is typed from nothing, its names become terms, and its coupon is solved for", async (context) => {
  const page = await browser.openFor(context, singleFile + fragmentOf(textbook()));
  await choose(page, "contract.type", "term-sheet");
  await button(page, "Start from an example").click();
  await button(page, "Blank sheet").click();
  await editor(page).focus();
  for (const line of ["every 6m until 1y {", "pay coupon", "}", "at 1y { pay 100 - max(S - strike, 0) }"]) {
    await page.keyboard.insertText(line);
    await page.keyboard.press("Enter");
  }
  await settled(page);
  assert.match(await textOf(page), /^every 6m until 1y \{\n {2}pay coupon\n\}\nat/);
  assert.deepEqual(await underlined(page), ["coupon"]);
  await button(page, "Make “coupon” a term").click();
  await button(page, "Make “strike” a term").waitFor();
  await page.keyboard.type("3");
  await button(page, "Make “strike” a term").click();
  await settled(page);
  assert.deepEqual((await requestOf(page)).contract.terms, { coupon: 3, strike: 100 });
  assert.deepEqual(await page.locator(".word-term").allInnerTexts(), ["coupon", "strike"]);

  await choose(page, "solve-for", "contract.terms.coupon");
  await type(page, "price", "100");
  const fair = (100 - 100 * Math.exp(-0.06) + textbookCall) / (Math.exp(-0.03) + Math.exp(-0.06));
  assertNear(Number(await field(page, "contract.terms.coupon").inputValue()), fair, 1e-3);
  await showView(page, "Value");
  await choose(page, "against", "contract.terms.coupon");
  assert.equal((await chartOf(page)).x.input, "contract.terms.coupon");
});

test("the editor completes, undoes and lets Tab out, and a term's slider holds its span", async (context) => {
  const page = await open(context, sheet(callText, { strike: 100, spare: 2 }));
  await editor(page).press("Control+End");
  await page.keyboard.insertText("\nat 2y { pay st");
  await page.keyboard.type("r");
  await page.locator(".cm-tooltip").getByRole("option", { name: "strike" }).click();
  assert.equal(await textOf(page), `${callText}\nat 2y { pay strike`);
  for (let i = 0; i < 25 && (await textOf(page)) !== callText; i++) await page.keyboard.press("Control+z");
  assert.equal(await textOf(page), callText);
  await settled(page);
  await page.keyboard.press("Tab");
  assert.equal(await page.locator(":focus").last().getAttribute("name"), "contract.terms.strike");

  const slider = page.getByRole("slider", { name: "strike slider" });
  await slider.fill("180");
  assert.equal(await slider.getAttribute("max"), "200");
  assert.match(await page.locator('[data-path="contract.terms.spare"]').innerText(), /Not used/);
  await button(page, "Remove the term spare").click();
  assert.deepEqual((await requestOf(page)).contract.terms, { strike: 180 });
});

test("a faulty sheet is underlined in place, and stays in the address and in a file", async (context) => {
  const page = await open(context, sheet("# 𝑆 𝑆\r\nat 1y { pay strik }", { strike: 100 }));
  assert.deepEqual(await underlined(page), ["strik"]);
  await type(page, "contract.text", "at 1y {\n  pay log(S - strike)\n}");
  assert.deepEqual((await underlined(page)).join(""), "pay log(S - strike)");

  const faulty = "at 1y { pay ) # kept";
  await type(page, "contract.terms.strike", "?");
  await type(page, "contract.text", faulty);
  await page.waitForURL(({ hash }) => Buffer.from(hash.split("state=")[1], "base64url").includes(faulty));
  await page.reload();
  await settled(page);
  assert.equal(await editor(page).innerText(), faulty);
  assert.match(await page.locator(".form .fault").innerText(), /^Line 1, column 13/);
  await openMenu(page, "File");
  assert.ok((await downloaded(page, "Save")).includes(faulty));
});

test("a link's text and names stay text, whatever they are", async (context) => {
  const markup = "<img src=x onerror=alert(1)>";
  const text = `# ${markup}\nat 1y { pay max(S - __proto__ - constructor, 0) }`;
  const terms = JSON.parse(`{"__proto__": 50, "constructor": 40, "a.b": 1, "${markup}": 2, "": 3}`);
  const page = await open(context, sheet(text, terms));
  assert.equal(await page.locator("img").count(), 0);
  await button(page, "Discard what cannot be a term").click();
  await button(page, `Remove the term ${markup}`).click();
  await page.getByRole("button", { name: "Remove the term", exact: true }).click();
  await settled(page);
  await choose(page, "solve-for", "contract.terms.__proto__");
  await type(page, "price", String(textbookCall));
  assertNear(Number(await field(page, "contract.terms.__proto__").inputValue()), 60, 1e-3);

  for (const odd of [sheet(5, "abc"), sheet({ toString: 1 }, [1]), sheet(callText, { strike: { a: null } })]) {
    await setRequest(page, odd);
    assert.equal(await page.locator(".form .fault").count(), 1);
  }
});

test("a leg holds a sheet, and an embed may lock one, under a strict policy", async (context) => {
  const { contract, ...rest } = sheet(callText, { strike: 100 });
  const request = { ...rest, contract: { type: "portfolio", legs: [{ quantity: 2, contract }] } };
  const page = await open(context, request);
  assertNear((await resultOf(page)).price, 2 * textbookCall, 1e-3);
  await type(page, "contract.legs.0.contract.text", "at 1y { pay fee }");
  await button(page, "Make “fee” a term").click();
  await settled(page);
  assertNear((await resultOf(page)).price, 2 * Math.exp(-0.06), 1e-6);

  const host = browser.host(
    `<option-scope request='${JSON.stringify({ ...rest, contract })}' view="value" controls="contract.terms.strike" locked="contract.text"></option-scope>
    <script src="/site/optionscope.js"></script>`,
    { "content-security-policy": "default-src 'none'; script-src 'self' 'wasm-unsafe-eval'; worker-src blob:" },
  );
  await page.goto(host);
  await settled(page);
  await editor(page).pressSequentially("x");
  assert.equal(await textOf(page), callText);
  assert.equal(await button(page, /Remove|example/).count(), 0);
  assertNear((await resultOf(page)).price, textbookCall, 1e-3);
});

for (const [width, colorScheme] of [
  [360, "dark"],
  [1440, "light"],
]) {
  test(`at ${width} px, ${colorScheme}, the editor and the gallery fit and pass axe`, async (context) => {
    const { convertible } = await importSource("web/term-sheets/examples.ts");
    const page = await open(context, textbook(), { viewport: { width, height: 740 }, colorScheme });
    await page.evaluate(axe.source);
    const check = async () => {
      const { violations } = await page.evaluate(() => axe.run({ fromShadowDom: ["option-scope", ".side"] }));
      assert.deepEqual(
        violations.map(({ id, nodes }) => `${id} at ${nodes[0].html}`),
        [],
      );
      assert.ok(await page.locator(".side").evaluate((side) => side.scrollWidth <= side.clientWidth));
    };
    await field(page, "search").fill("reverse conv");
    await page.keyboard.press("Enter");
    await button(page, "Start from an example").click();
    await check();
    await button(page, convertible.label).click();
    await settled(page);
    assert.deepEqual((await requestOf(page)).model, convertible.request.model);
    await editor(page).press("Control+End");
    await page.keyboard.type(" ev");
    await page.getByRole("option", { name: "every" }).first().waitFor();
    await settled(page);
    await check();
  });
}
