import assert from "node:assert/strict";
import { after, test } from "node:test";
import { load } from "../../dist/index.js";
import { assertNear, importSource, textbookCall } from "../api/support.mjs";
import { field, resultOf, settled, startBrowser, type } from "./harness.mjs";

const { lessons } = await importSource("web/lessons/all.ts");
const browser = await startBrowser();
after(() => browser.close());

/** The mean of a function of a standard normal, by the midpoint rule. */
function normalMean(valueAt) {
  let sum = 0;
  for (let z = -8 + 5e-5; z < 8; z += 1e-4) sum += valueAt(z) * Math.exp((-z * z) / 2);
  return (1e-4 * sum) / Math.sqrt(2 * Math.PI);
}

const lognormalValue = (spot, rate, volatility, payoff) =>
  Math.exp(-rate) * normalMean((z) => payoff(spot * Math.exp(rate - volatility ** 2 / 2 + volatility * z)));
const callValue = (spot, strike, rate, income, volatility, years) =>
  lognormalValue(spot * Math.exp(-income * years), rate * years, volatility * Math.sqrt(years), (price) =>
    Math.max(price - strike, 0),
  );
const plainCall = callValue(100, 100, 0.05, 0, 0.2, 1);
const callFrom = (spot) => lognormalValue(spot, 0.1, 0.25, (price) => Math.max(price - 100, 0));
// By reflection in the barrier.
const downAndOut = callFrom(92) - (80 / 92) ** (0.2 / 0.25 ** 2 - 1) * callFrom(80 ** 2 / 92);
const onTheSurface = lognormalValue(100, 0.05, 0.223, (price) => Math.max(90 - price, 0));

/** Over all 8^6 sequences of the lesson's returns. */
function resampledPut() {
  const growths = [1.02, 1.035, 0.99, 1.05, 0.88, 1.015, 1.03, 0.975];
  const shift = Math.exp(0.05 / 12) / (growths.reduce((sum, each) => sum + each) / 8);
  const value = (price, left) =>
    left === 0
      ? Math.max(95 - price, 0)
      : growths.reduce((sum, each) => sum + value(price * each * shift, left - 1), 0) / 8;
  return Math.exp(-0.025) * value(100, 6);
}

/** By stepping back over the six dates on a fine grid of log prices. */
function monthlyUpAndOut() {
  const [width, deviation, drift] = [0.001, 0.2 / Math.sqrt(12), (0.025 - 0.02) / 12];
  const logs = Array.from({ length: 1000 }, (_, i) => Math.log(1.2) - (i + 0.5) * width);
  const mean = (values, from) =>
    (logs.reduce((sum, to, i) => sum + values[i] * Math.exp(-(((to - from - drift) / deviation) ** 2) / 2), 0) *
      width) /
    (deviation * Math.sqrt(2 * Math.PI));
  let values = logs.map((log) => Math.max(100 * Math.exp(log) - 100, 0));
  for (let date = 5; date > 0; date--) values = logs.map((from) => mean(values, from));
  return Math.exp(-0.02) * mean(values, 0);
}

const [asian, spread, hullsPut] = [5.20535, 6.51405, 4.2842];

/**
 * By each lesson's name, which links rely on: its price, from the texts, tests/cases, QuantLib or the sums above, and how far its
 * method may be from that, apart from noise.
 */
const headlines = {
  payoffs: [plainCall],
  "put-call-parity": [plainCall],
  replication: [50 - 40 / 1.05],
  "delta-and-gamma": [callValue(100, 100, 0.05, 0, 0.2, 0.5)],
  "theta-vega-and-rho": [plainCall],
  "implied-volatility": [callValue(100, 105, 0.05, 0, 0.2, 0.5)],
  dividends: [3.671, 5e-4],
  futures: [callValue(60, 60, 0.05, 0.05, 0.3, 0.5)],
  currencies: [callValue(1.1, 1.1, 0.05, 0.02, 0.1, 1)],
  "when-to-exercise": [10.76492],
  spreads: [callValue(100, 100, 0.05, 0, 0.2, 0.5) - callValue(100, 110, 0.05, 0, 0.2, 0.5)],
  // The put is by parity.
  straddles: [2 * callValue(100, 100, 0.05, 0, 0.2, 0.25) - 100 + 100 * Math.exp(-0.0125)],
  "covered-calls": [100 - callValue(100, 105, 0.05, 0, 0.2, 0.25)],
  calendars: [callValue(100, 100, 0.05, 0, 0.2, 0.5) - callValue(100, 100, 0.05, 0, 0.2, 0.25)],
  "black-scholes": [textbookCall],
  "true-probabilities": [7.074, 5e-4],
  "state-prices": [2.9989],
  "tree-to-lognormal": [6.07425],
  "error-bar": [hullsPut],
  cev: [0.0375174],
  "jump-smile": [7.67091],
  "jump-paths": [7.26048],
  "jump-kurtosis": [7.26048],
  kou: [9.14732],
  "variance-gamma": [5.62941],
  // Black-Scholes averaged over the inverse Gaussian clock.
  nig: [0.207115],
  cgmy: [19.812949],
  sabr: [7.74769],
  heston: [18.63775],
  "hull-white": [10.25867],
  "hull-white-series": [10.46715, 1e-3],
  garch: [1.81751],
  resampling: [resampledPut()],
  vasicek: [18.353],
  "local-volatility": [onTheSurface, 3e-3],
  "implied-tree": [onTheSurface, 0.3],
  "model-risk": [monthlyUpAndOut(), 1e-3],
  "american-tree": [4.49, 5e-3],
  "tree-oscillation": [6.07425],
  "all-paths": [0.458555],
  "lookback-tree": [5.47018],
  "asian-tree": [7.16688],
  "barrier-convergence": [downAndOut, 0.01],
  "adaptive-mesh": [2.50627, 5e-3],
  "two-asset-trees": [spread, 0.01],
  "finite-differences": [hullsPut, 0.02],
  "eight-paths-regression": [0.11443],
  "eight-paths-boundary": [0.12085],
  // These two are biased by design, and lesson-claims.test.mjs checks their bounds.
  "upper-bounds": [8.073, 0.03],
  "random-tree": [5.73028, 0.5],
  "exercise-boundary": [hullsPut],
  "american-approximations": [8.937725, 2e-4],
  "root-n": [textbookCall],
  normals: [textbookCall],
  average: [asian],
  "moment-matching": [asian, 0.02],
  "barrier-dates": [5.04151],
  "correlated-assets": [spread],
  "four-factors": [6.52249],
  basket: [54.31018],
  "simulated-greeks": [textbookCall],
  antithetic: [textbookCall],
  "geometric-control": [asian],
  "hedge-control": [textbookCall],
  stratified: [6.28453],
  "latin-hypercube": [asian],
  importance: [4.79916e-5],
  faure: [textbookCall],
  "stochastic-lookback": [16.01817],
  // These four are checked in tests/api/sheet-gallery.test.mjs.
  "reverse-convertible": [100.02545],
  autocallable: [99.975, 3e-3],
  swing: [51.194, 3e-3],
  "convertible-bond": [100.049, 3e-3],
};

test("every lesson opens, draws, and has the right number in its text", async (context) => {
  assert.deepEqual(lessons.map(({ name }) => name).sort(), Object.keys(headlines).sort());
  const page = await browser.openFor(context);
  for (const { name, title, controls } of lessons) {
    await page.goto(`${browser.site}#v=1&lesson=${name}`);
    await page.getByRole("heading", { name: title, exact: true }).waitFor();
    await settled(page);
    const { price, standardError = 0, method } = await resultOf(page);
    const [expected, tolerance = 2e-5 * expected + 5e-6 * Math.min(expected * 10, 1)] = headlines[name];
    assertNear(price, expected, tolerance + (method.givenPaths?.length ? 0 : 4 * standardError), name);

    const texts = await page
      .locator(".live")
      .evaluateAll((all) => all.map((each) => [each.dataset.value, each.textContent]));
    const numbers = texts.map(([slot, text]) => [slot, Number.parseFloat(text.replace("−", "-"))]);
    // No simulated price stands without its error.
    for (const [slot, text] of texts) {
      if (slot !== "price" || standardError === 0 || method.givenPaths?.length) continue;
      assert.ok(text.includes("±") || texts.some(([other]) => other === "price:standardError"), name);
    }
    assert.ok(
      numbers.every(([, value]) => Number.isFinite(value)),
      name,
    );
    const headline =
      numbers.find(([slot]) => slot === "price")?.[1] ?? Number(await page.locator(".price .value").inputValue());
    assertNear(headline, price, standardError + 5e-4 * price, name);
    assert.doesNotMatch((await page.locator(".lesson > :not(pre)").allInnerTexts()).join(), /[$\\{}]/, name);
    assert.equal(await page.locator("#view-fault, .fault").count(), 0, name);
    assert.ok((await page.locator("#scene :is(svg, table)").count()) > 0, name);
    for (const path of controls)
      assert.ok((await page.locator(`.form [name^="${path}"]`).count()) > 0, `${name}: ${path}`);
  }
});

test("the lessons cover every model and method", async () => {
  const { models, methods } = (await load()).catalog();
  const used = JSON.stringify(lessons.map(({ request, values }) => [request, values]));
  assert.deepEqual(
    [...models, ...methods].filter(({ type }) => !used.includes(`"type":"${type}"`)).map(({ type }) => type),
    [],
  );
});

test("a lesson is found by keyboard, and its numbers follow its controls", async (context) => {
  const page = await browser.openFor(context);
  await field(page, "search").focus();
  await page.keyboard.type("poisson mixture");
  await page.keyboard.press("Enter");
  await page.getByRole("heading", { name: "Jumps make a smile" }).waitFor();
  assert.equal(await field(page, "contract.strike").count(), 0);
  await type(page, "model.jumps.0.intensity", "0");
  const [withJumps, without] = await page.locator(".live").allInnerTexts();
  assert.equal(withJumps, without);
  await page.getByRole("button", { name: "Leave the lesson" }).click();
  assert.equal(await field(page, "contract.strike").inputValue(), "100");
});

test("an answer is revealed by keyboard, stays as it is under the controls, and is hidden in the next lesson", async (context) => {
  const page = await browser.openFor(context, `${browser.site}#v=1&lesson=black-scholes`);
  const answer = page.locator(".answer p");
  assert.equal(await answer.count(), 0);
  await page.locator(".answer summary").press("Enter");
  await page.locator('.answer [aria-busy="false"]').waitFor();
  await type(page, "contract.strike", "120");
  assert.match(await answer.innerText(), /goes from 9\.1352 to 16\.632/);
  await page.getByRole("button", { name: "Next lesson" }).click();
  await settled(page);
  assert.equal(await page.locator(".answer[open], .answer p").count(), 0);
});
