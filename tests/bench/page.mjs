// The page's figures, in Chromium, from the single file.

import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { textbook } from "../api/support.mjs";
import { field, setRequest, showView, singleFile, startBrowser } from "../browser/harness.mjs";
import { atMost, median } from "./timing.mjs";
import { heston } from "./works.mjs";

/** Runs in the page: `answered()` resolves once a frame has shown a price and a chart that are both current. */
function watchAnswers() {
  const isCurrent = () => {
    const root = document.querySelector("option-scope")?.shadowRoot;
    return root?.querySelector('[data-status="done"]') && root.querySelector('#scene[aria-busy="false"] svg');
  };
  window.answered = () =>
    new Promise((resolve) => {
      const look = () => (isCurrent() ? setTimeout(() => resolve(performance.now())) : requestAnimationFrame(look));
      requestAnimationFrame(look);
    });
  window.firstAnswer = window.answered();
}

/** Runs in the page: the time from each move of the strike's slider to its answer. */
async function drag() {
  const slider = document.querySelector("option-scope").shadowRoot.querySelector('[aria-label="Strike slider"]');
  const times = [];
  for (let move = 0; move < 25; move++) {
    const started = performance.now();
    slider.stepUp();
    slider.dispatchEvent(new Event("input"));
    times.push((await window.answered()) - started);
  }
  return times;
}

/** Runs in the page: the longest that its own thread is held up, over three seconds. */
async function longestTask() {
  let longest = 0;
  for (let last = performance.now(), end = last + 3000; last < end; ) {
    await new Promise((resolve) => setTimeout(resolve));
    longest = Math.max(longest, performance.now() - last);
    last = performance.now();
  }
  return longest;
}

export async function pageFigures() {
  atMost("dist/optionscope.html, gzipped (KB)", gzipSync(readFileSync(new URL(singleFile))).length / 1000, 1500);

  const browser = await startBrowser();
  const openings = [];
  let page;
  for (let round = 0; round < 11; round++) {
    await page?.context().close();
    page = await browser.open("about:blank");
    await page.addInitScript(watchAnswers);
    // A new window keeps the browser itself busy for a while.
    await page.waitForTimeout(1500);
    await page.goto(singleFile);
    openings.push(await page.evaluate(() => window.firstAnswer));
  }
  atMost("First price and chart (ms)", median(openings), 500);

  const requests = {
    formula: textbook(),
    Fourier: { ...textbook(), model: heston },
    American: textbook({ right: "put", exercise: "american" }),
  };
  for (const view of ["Distribution", "Value"]) {
    await showView(page, view);
    for (const [name, request] of Object.entries(requests)) {
      await setRequest(page, request);
      atMost(`A slider's move: ${name}, ${view} (ms)`, median(await page.evaluate(drag)), 50);
    }
  }

  await showView(page, "Distribution");
  await setRequest(page, textbook({ type: "asian", fixings: 52 }, { type: "monte-carlo" }));
  await field(page, "method.paths").fill("100M");
  atMost("Longest main-thread task in a simulation (ms)", await page.evaluate(longestTask), 50);
  await browser.close();
}
