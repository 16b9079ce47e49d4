// The numbers behind each view, against values worked out here.

import assert from "node:assert/strict";
import { after, test } from "node:test";
import { assertNear, textbook, textbookCall } from "../api/support.mjs";
import { field, figureOf, setRequest, settled, showView, startBrowser } from "./harness.mjs";

const browser = await startBrowser();
after(() => browser.close());

async function viewOf(context, name, request) {
  const page = await browser.openFor(context);
  await setRequest(page, request);
  await showView(page, name);
  return page;
}

async function choose(page, name, option) {
  await field(page, name).selectOption(option);
  await settled(page);
}

const heightAt = (line, at) => line.points.find(([x]) => x === at)[1];

test("Distribution draws the lognormal density", async (context) => {
  const [density] = (await figureOf(await viewOf(context, "Distribution", textbook()))).lines;
  assert.ok(density.points.length > 100);
  for (const [x, y] of density.points) {
    const z = (Math.log(x / 100) - 0.01) / 0.2;
    assertNear(y, Math.exp((-z * z) / 2) / (x * 0.2 * Math.sqrt(2 * Math.PI)), 1e-12);
  }
});

test("Value draws the price over the payoff, and a Greek against another input", async (context) => {
  const page = await viewOf(context, "Value", textbook());
  const { lines, dots } = await figureOf(page);
  assertNear(heightAt(lines[0], 100), textbookCall, 1e-12);
  for (const [x, y] of lines.at(-1).points) assertNear(y, Math.max(x - 100, 0), 1e-12);
  assert.ok(dots.some((dot) => dot.label === "Break-even 109.1"));

  await choose(page, "quantity", "vega");
  await choose(page, "against", "model.volatility");
  assertNear(heightAt((await figureOf(page)).lines[0], 20), 0.3752403469, 1e-9);
});

test("Paths start at the spot, and are blue where they end above the strike", async (context) => {
  const { lines } = await figureOf(await viewOf(context, "Paths", textbook()));
  assertNear(heightAt(lines.pop(), 1), 100 * Math.exp(0.01), 1e-9);
  assert.equal(lines.length, 16);
  for (const line of lines) {
    assert.equal(heightAt(line, 0), 100);
    assert.equal(line.tone, heightAt(line, 1) > 100 ? "accent" : "neutral");
  }
});
