// The element among the real libraries of notebooks and slide decks.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { after, test } from "node:test";
import { field, requestOf, settled, showView, startBrowser } from "./harness.mjs";

const browser = await startBrowser();
after(() => browser.close());

const script = `<script src="${browser.site}optionscope.js"></script>`;
const library = (path) =>
  `<script src="data:text/javascript;base64,${readFileSync(`node_modules/${path}`, "base64")}"></script>`;
const requirejs = library("requirejs/require.js");
const quotes = "Strike;Days;Call;Put\n90;365;15,94;2,41\n100;365;9,32;5,40\n110;365;4,42;10,11";

/** A stray anonymous module makes the loader's next call throw. */
const loadModule = (page) =>
  page.evaluate(() => {
    define("answer", [], () => 42);
    return new Promise((resolve, reject) => require(["answer"], resolve, reject));
  });

test("beside RequireJS, the element reads quotes and the host's loader still works", async (context) => {
  const page = await browser.openFor(context, browser.host(`${requirejs}<option-scope></option-scope>${script}`));
  assert.equal(await loadModule(page), 42);
  await showView(page, "Smile");
  await field(page, "quotes").setInputFiles({ name: "chain.csv", mimeType: "text/csv", buffer: Buffer.from(quotes) });
  await page.getByText("6 quotes read").waitFor();
});

test("so does the library", async (context) => {
  const page = await browser.open(browser.host(requirejs));
  context.after(() => page.context().close());
  const count = await page.evaluate(async (text) => (await import("/index.js")).readQuotes(text).quotes.length, quotes);
  assert.deepEqual([count, await loadModule(page), page.faults], [6, 42, []]);
});

test("keys pressed in the element do not work a reveal.js deck, and those outside it do", async (context) => {
  const deck = `<style>${readFileSync("node_modules/reveal.js/dist/reveal.css", "utf8")}</style>
    <div class="reveal"><div class="slides">
      <section><option-scope controls="contract.strike" views="distribution value"></option-scope></section>
      <section>The end</section>
    </div></div>
    ${library("reveal.js/dist/reveal.js")}<script>Reveal.initialize({ transition: "none" })</script>${script}`;
  const page = await browser.openFor(context, browser.host(deck));
  const deckState = () => page.evaluate(() => [Reveal.getIndices().h, Reveal.isPaused(), Reveal.isOverview()]);

  await field(page, "contract.strike").clear();
  await field(page, "contract.strike").pressSequentially("105.5");
  assert.equal((await requestOf(page)).contract.strike, 105.5);
  await page.getByRole("slider", { name: "Strike slider" }).press("ArrowRight");
  assert.ok((await requestOf(page)).contract.strike > 105.5);
  await page.getByRole("tab", { name: "Distribution" }).press("ArrowRight");
  await settled(page);
  assert.equal(await page.getByRole("tab", { selected: true }).innerText(), "Value");
  await page.getByRole("button", { name: "Notices" }).press("Space");
  await page.getByRole("dialog").waitFor();
  await page.keyboard.press("Escape");
  await page.getByRole("dialog").waitFor({ state: "detached" });
  assert.deepEqual(await deckState(), [0, false, false]);

  await page.keyboard.press("Escape");
  assert.deepEqual(await deckState(), [0, false, true]);
  await page.locator("option-scope").evaluate((element) => element.shadowRoot.activeElement?.blur());
  await page.keyboard.press("Escape");
  await page.keyboard.press("ArrowRight");
  assert.deepEqual(await deckState(), [1, false, false]);
});
