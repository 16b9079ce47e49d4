// What lessons say, held against their values and against what their "Try" then shows.

import assert from "node:assert/strict";
import { after, test } from "node:test";
import { load } from "../../dist/index.js";
import { assertNear, importSource, textbookCall } from "../api/support.mjs";
import { chartOf, choose, resultOf, settled, startBrowser, type } from "./harness.mjs";

const { lessonNamed } = await importSource("web/lessons/all.ts");
const { withValue } = await importSource("web/paths.ts");
const engine = await load();
const browser = await startBrowser();
after(() => browser.close());

const open = (context, name) => browser.openFor(context, `${browser.site}#v=1&lesson=${name}`);
const lineOf = async (page, name) => (await chartOf(page)).lines.find((line) => line.name === name).points;
const heightAt = (points, x) => points.find(([at]) => Math.abs(at - x) < 1e-9)[1];

/** The numbers in one live value: a value and perhaps its error, or the ends of an interval. */
const live = async (page, slot) =>
  (await page.locator(`[data-value="${slot}"]`).innerText()).match(/[\d.]+/g).map(Number);

/** A lesson's result, with these paths of its request changed. */
const priced = (name, changes = {}) =>
  engine.price(
    Object.entries(changes).reduce((request, [path, value]) => withValue(request, path, value), {
      greeks: false,
      ...lessonNamed(name).request,
    }),
  );

// The value on a fine two-asset lattice.
const maxCall = 8.073;

test("upper-bounds states each bound's error, and an interval that holds the true price", async (context) => {
  const page = await open(context, "upper-bounds");
  const [[lower, lowerError], [upper, upperError], [from, to]] = [
    await live(page, "price"),
    await live(page, "price:bounds.upper"),
    await live(page, "price:bounds"),
  ];
  assert.ok(from < maxCall && maxCall < to);
  assertNear(from, lower - 1.96 * lowerError, 0.003);
  assertNear(to, upper + 1.96 * upperError, 0.003);
  assert.ok((await page.locator(".estimates").innerText()).includes(`${from.toFixed(3)} to ${to.toFixed(3)}`));
});

test("upper-bounds has noise well below its gap on other seeds, and a gap that follows the degree", () => {
  const gapOf = ({ lower, upper }) => upper - lower;
  for (const seed of [2, 3, 4]) {
    const { bounds } = priced("upper-bounds", { "method.seed": seed });
    assert.ok(bounds.lowerStandardError < gapOf(bounds) / 4);
    assert.ok(bounds.lower - 1.96 * bounds.lowerStandardError < maxCall);
    assert.ok(bounds.upper + 1.96 * bounds.upperStandardError > maxCall);
  }
  const [rough, fine] = [1, 4].map((degree) => priced("upper-bounds", { "method.degree": degree }).bounds);
  assert.ok(gapOf(rough) > 0.1);
  assert.ok(gapOf(fine) < 1.96 * (fine.lowerStandardError + fine.upperStandardError));
});

test("average gives exact prices", async (context) => {
  const page = await open(context, "average");
  assertNear((await live(page, "price"))[0], 5.20535, 1e-4);
  assertNear((await live(page, "vanilla"))[0], textbookCall, 1e-4);
});

test("antithetic compares equal numbers of paths", async (context) => {
  // The variances of one discounted payoff and of a pair's mean, by the midpoint rule.
  const payoff = (z) => Math.exp(-0.06) * Math.max(100 * Math.exp(0.01 + 0.2 * z) - 100, 0);
  const varianceOf = (valueAt) => {
    let sum = 0;
    for (let z = -8; z < 8; z += 1e-3) sum += (valueAt(z) - textbookCall) ** 2 * Math.exp((-z * z) / 2);
    return (1e-3 * sum) / Math.sqrt(2 * Math.PI);
  };
  const page = await open(context, "antithetic");
  const paired = varianceOf((z) => (payoff(z) + payoff(-z)) / 2);
  assertNear((await live(page, "pairs:standardError"))[0], Math.sqrt(paired / 20_000), 0.002);
  assertNear((await live(page, "plain:standardError"))[0], Math.sqrt(varianceOf(payoff) / 40_000), 0.002);
  const [, reported] = (await page.locator(".facts dd").last().innerText()).match(/reported ([\d.]+)/);
  assertNear(Number(reported), Math.sqrt(paired / (4096 / 2)), 0.01);

  const gainAt = async (strike) => {
    await type(page, "contract.strike", strike);
    return (await live(page, "plain:standardError"))[0] / (await live(page, "pairs:standardError"))[0];
  };
  assert.ok((await gainAt("60")) > 4);
  assert.ok((await gainAt("140")) < 1.15);
});

test("barrier-convergence says that the naive price jumps up, as its chart shows", async (context) => {
  const page = await open(context, "barrier-convergence");
  assert.match(await page.locator(".lesson").innerText(), /jumps back up/);
  assert.match((await chartOf(page)).caption, /error jumps/);
  const naive = await lineOf(page, "Naive");
  const moves = naive.slice(1).map(([, price], i) => price - naive[i][1]);
  assert.ok(moves.every((move) => (move > -0.15 && move < 0) || move > 0.4));
  const [exact] = await live(page, "exact");
  const missWith = (steps) =>
    priced("barrier-convergence", { "method.barrier": "naive", "method.steps": steps }).price - exact;
  assert.ok(Math.abs(missWith(86)) < 0.01 && missWith(87) > 0.5);
});

test("cev's skew turns over while its level stays", async (context) => {
  const page = await open(context, "cev");
  for (const [alpha, slope] of [
    ["0.8", -1],
    ["1.4", 1],
  ]) {
    await type(page, "model.alpha", alpha);
    const smile = (await chartOf(page)).lines[0].points;
    assert.equal(Math.sign(smile.at(-1)[1] - smile[0][1]), slope);
    assertNear(smile.find(([strike]) => strike >= 1)[1], 26.1, 0.2);
  }
});

test("an approximation is drawn beside the exact curve", async (context) => {
  for (const [name, today, exact, tolerance, side] of [
    ["hull-white-series", 0.1, 10.46715, 2e-5, -1],
    ["moment-matching", 20, 5.20535, 2e-3, 1],
  ]) {
    const page = await open(context, name);
    const [approximate, curve] = [await lineOf(page, "Approximation"), await lineOf(page, "Exact")];
    assertNear(heightAt(curve, today), exact, tolerance, name);
    const [x, y] = approximate.findLast(([, height]) => Number.isFinite(height));
    assert.ok(side * (y - heightAt(curve, x)) > 0.5, name);
  }
});

test("random-tree draws a tree whose estimates follow from its leaves", async (context) => {
  const page = await open(context, "random-tree");
  const pictured = () => page.locator("option-scope-tree").evaluate((tree) => tree.picture.nodes);
  const nodes = await pictured();
  assert.equal(await page.locator("[data-node]").count(), 1 + 3 + 9 + 27);
  const mean = (values) => values.reduce((sum, each) => sum + each) / values.length;
  // Broadie and Glasserman's two estimators, from the drawn prices alone.
  const estimates = ({ time, price, next, notes }) => {
    const exercise = Math.exp(-0.05 * time) * Math.max(price - 100, 0);
    if (next.length === 0) return { high: exercise, low: exercise };
    const branches = next.map((place) => estimates(nodes[place]));
    const lows = branches.map(({ low }) => low);
    const exercises = (i) => exercise > 0 && exercise >= mean(lows.filter((_, other) => other !== i));
    const high = Math.max(exercise, mean(branches.map((branch) => branch.high)));
    const low = mean(lows.map((own, i) => (exercises(i) ? exercise : own)));
    for (const [i, value] of [high, low].entries()) assertNear(Number(notes[i].split(" ")[1]), value, 1e-3);
    return { high, low };
  };
  estimates(nodes[0]);

  await page.locator('[data-node="1.1"]').click();
  await settled(page);
  assert.match(await page.locator("#scene").innerText(), /Others' mean low/);
  const [from, to] = [(await live(page, "price:bounds.lower"))[0], (await live(page, "price:bounds.upper"))[0]];
  await type(page, "method.branches", "10");
  assert.equal((await pictured()).length, 40);
  assert.match(await page.locator(".lead").innerText(), /10 branches, the first 3 are drawn/);
  const { bounds } = await resultOf(page);
  assert.ok(from < 5.73028 && 5.73028 < to);
  assert.ok(bounds.upper - bounds.lower < (to - from) / 2);
});

test("finite-differences draws the grid's nodes, and each scheme's stencil", async (context) => {
  const page = await open(context, "finite-differences");
  const { scatters } = await chartOf(page);
  const nodes = scatters.flatMap(({ points }) => points);
  const [times, prices] = [0, 1].map((axis) => new Set(nodes.map((node) => node[axis])));
  assert.ok(times.size > 20 && prices.size > 20 && nodes.length === times.size * prices.size);
  assert.ok(scatters.find(({ name }) => name.startsWith("Exercised")).points.every(([, price]) => price < 50));

  for (const [scheme, shape] of [
    ["crank-nicolson", [3, 3]],
    ["implicit", [3, 1]],
    ["explicit", [1, 3]],
  ]) {
    await choose(page, "method.scheme", scheme);
    const stencil = await lineOf(page, "Stencil");
    const pricesAt = ([time]) => new Set(stencil.filter(([at]) => at === time).map(([, price]) => price)).size;
    assert.deepEqual([pricesAt(stencil[0]), pricesAt(stencil.at(-1))], shape, scheme);
  }
  await type(page, "method.timeSteps", "10");
  assert.match(await page.locator(".fault").innerText(), /unstable/);
});

test("the lessons on state prices and the lognormal limit cite the section that has them", () => {
  for (const name of ["state-prices", "tree-to-lognormal"]) assert.match(lessonNamed(name).source, /section 3$/);
});

test("barrier-dates sets the correction against an exact price, which it nears away from the spot", async (context) => {
  const page = await open(context, "barrier-dates");
  const miss = async () => Math.abs((await live(page, "shifted"))[0] - (await live(page, "exact"))[0]);
  assertNear((await live(page, "exact"))[0], 5.04151, 1e-4);
  assert.ok((await miss()) > 0.5);
  await type(page, "contract.lower", "90");
  assert.ok((await miss()) < 0.01);
});

test("heston's smile is lowest at the forward without correlation", async (context) => {
  const page = await open(context, "heston");
  await type(page, "model.rho", "0");
  const [strike] = (await chartOf(page)).lines[0].points.reduce((a, b) => (b[1] < a[1] ? b : a));
  assertNear(strike, 100 * Math.exp(0.031), 2);
});

test("the other lessons' suggestions do what they say", () => {
  const errorOf = (name, changes) => priced(name, changes).standardError;
  const vegaGain = (xi) =>
    errorOf("stochastic-lookback", { "model.xi": xi, "method.controls": ["delta", "gamma"] }) /
    errorOf("stochastic-lookback", { "model.xi": xi });
  assert.ok(vegaGain(0.02) < 1.1 && vegaGain(0.5) > 1.4);

  const deltaError = (estimator) =>
    priced("simulated-greeks", { "method.greekEstimator": estimator }).greekStandardErrors.delta;
  assert.ok(deltaError("likelihood-ratio") > 2 * deltaError("common-random-numbers"));

  // The surface's own price for the put, and Hull's continuous average.
  const miss = (steps) => Math.abs(priced("implied-tree", { "method.steps": steps }).price - 2.9543);
  assert.ok(miss(6) > miss(12) && miss(12) > miss(50));
  assertNear(priced("asian-tree", { "method.points": 100 }).price, 5.562, 0.02);

  const [calm, wild] = [priced("four-factors"), priced("four-factors", { "model.xi": [0.5, 0.6] })];
  assert.ok(wild.price - calm.price > 2 * wild.standardError);
});
