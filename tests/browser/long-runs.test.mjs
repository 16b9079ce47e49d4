import assert from "node:assert/strict";
import { after, test } from "node:test";
import { assertNear, textbook, textbookCall } from "../api/support.mjs";
import { field, resultOf, setRequest, settled, shownPrice, startBrowser, type } from "./harness.mjs";

const browser = await startBrowser();
after(() => browser.close());

/** Runs in the page: has each worker keep its module's memory where the test can see it. */
function exposeWorkerMemory() {
  const watch = `const instantiate = WebAssembly.instantiate;
    WebAssembly.instantiate = async (...all) => {
      const made = await instantiate(...all);
      self.moduleMemory = Object.values(made.instance.exports).find((item) => item instanceof WebAssembly.Memory);
      return made;
    };`;
  const Original = Blob;
  window.Blob = class extends Original {
    constructor(parts, options) {
      super(options?.type === "text/javascript" ? [watch, ...parts] : parts, options);
    }
  };
}

async function largestMemory(page) {
  const sizes = await Promise.all(
    page.workers().map((worker) => worker.evaluate(() => self.moduleMemory?.buffer.byteLength ?? 0)),
  );
  return Math.max(...sizes);
}

test("a run of 100 million paths can be stopped, in no more memory than a million took", async (context) => {
  const page = await browser.openFor(context);
  await page.addInitScript(exposeWorkerMemory);
  await page.reload();
  await setRequest(page, textbook({}, { type: "monte-carlo", paths: 1e6, steps: 12 }));
  const memoryForAMillion = await largestMemory(page);
  assert.ok(memoryForAMillion > 0);

  await field(page, "method.paths").fill("100M");
  // Ten times as many paths as before: had each kept one number, the memory would have grown.
  await page.waitForFunction(
    () => document.querySelector("option-scope").shadowRoot.querySelector("progress")?.value > 0.1,
    null,
    { timeout: 120_000 },
  );
  await page.getByRole("button", { name: "Stop" }).click();
  await settled(page);
  assert.match(await page.locator(".headline .status").innerText(), /Stopped at \d+%; this is the estimate so far/);
  assert.equal(await resultOf(page), null);
  assert.ok((await largestMemory(page)) <= memoryForAMillion);

  const stoppedAt = await shownPrice(page);
  assertNear(Number(stoppedAt), textbookCall, 0.02);
  await page.waitForTimeout(400);
  assert.equal(await shownPrice(page), stoppedAt);

  await type(page, "method.paths", "1000");
  assert.equal((await resultOf(page)).method.paths, 1000);
});

test("a newer change cancels the older run, whose number never looks current", async (context) => {
  const page = await browser.openFor(context);
  await setRequest(page, textbook({ right: "put", exercise: "american" }, { type: "binomial" }));
  await field(page, "method.steps").fill("1,000,000");
  await page.getByRole("button", { name: "Stop" }).waitFor();
  assert.equal(await page.locator(".price.stale").count(), 1);
  await type(page, "method.steps", "50");
  assert.equal((await resultOf(page)).method.steps, 50);
  assert.equal(await page.locator(".price.stale").count(), 0);
});
