// What a picture says must be true of what it holds.

import assert from "node:assert/strict";
import { test } from "node:test";
import { assertNear, exampleOf, textbook, viewCalls } from "./support.mjs";
import { sweptRequests } from "./workings-sweep.mjs";

const call = await viewCalls();
const catalog = call("catalog");

const pointsOf = (plot, name) => plot.series.find((series) => series.name === name)?.x.length ?? 0;
const boxesOf = (plot, name) => plot.regions.find((region) => region.name === name)?.boxes ?? [];

/** Whether the dots fill the crossings of some upright lines with some level ones. */
function isRectangle({ series }) {
  const countOf = (axis) => new Set(series.flatMap((each) => each[axis].map((at) => at.toPrecision(9)))).size;
  return countOf("x") * countOf("y") === series.flatMap(({ x }) => x).length;
}

/** Words, and what must be there when they are said. */
const promises = [
  [/blue region/, ({ plot }, { contract }) => plot.regions[0].boxes.some(([from]) => from < 0.9 * contract.expiry)],
  [/orange region/, ({ plot }) => boxesOf(plot, "Touched").length > 0],
  [/back to today/, ({ plot }) => pointsOf(plot, "Today") > 0 && pointsOf(plot, "At expiry") > 1],
  [/as each method finds it|the curve\./, ({ plot }) => plot.series.some(({ x }) => x.length > 0)],
  [/grey dot/, ({ plot }) => pointsOf(plot, "Got by waiting") > 0],
  [/is a rectangle/, ({ plot }) => isRectangle(plot)],
  [/rows lean/, ({ plot }) => !isRectangle(plot)],
  [/starts from these|these parameters/, ({ lines }) => lines.length > 2],
  [/terms below|sum of its legs/, ({ tables }) => tables.length > 0],
  [/The changes show/, ({ tables }) => tables[0].rows.length > 1],
  [/Each node (shows|keeps)/, ({ tree }) => tree.nodes.length > 1],
  [/third number/, ({ tree }) => tree.nodes.some(({ notes }) => notes.length > 0)],
  [/\b1 years/, () => false],
];

/** Every page of one request's workings, or none if its method does not apply. */
function pagesOf(request) {
  let first;
  try {
    first = call("workings", request);
  } catch (error) {
    if (error.code === "unsupported") return [];
    throw error;
  }
  const { options = [], chosen } = first.menus.find(({ name }) => name === "page") ?? {};
  // These two run whole simulations. The boundaries are the same from any method, and the bounds are only lines.
  const isSkipped = (name) =>
    name === chosen || name === "bounds" || (name === "boundaries" && request.method.type !== "binary-tree");
  const rest = options.filter(({ name }) => !isSkipped(name));
  return [first, ...rest.map(({ name }) => call("workings", { ...request, page: name }))];
}

test("no page of Workings is an empty chart, or promises what it lacks", () => {
  const kept = new Set();
  for (const request of sweptRequests(catalog)) {
    for (const workings of pagesOf(request)) {
      const { summary, plot, tree, tables, lines } = workings;
      const words = [summary, ...[plot, tree, ...tables].map((part) => part?.caption)]
        .concat(lines.map(({ arithmetic }) => arithmetic))
        .join(" ");
      const check = (holds, fault) => holds || assert.fail(`${fault}: "${words}" for ${JSON.stringify(request)}`);
      const hasMarks = ({ series, regions }) =>
        series.some(({ name, x }) => x.length > 0 && name && !["Spot", "Edge of the tree"].includes(name)) ||
        regions.some(({ boxes }) => boxes.some(([left, right, bottom, top]) => left < right && bottom < top));
      check(!plot || hasMarks(plot), "An empty chart");
      for (const { rows } of tables) check(rows.length > 0, "An empty table");
      for (const [promise, isKept] of promises.filter(([pattern]) => pattern.test(words))) {
        check(isKept(workings, request), promise);
        kept.add(promise);
      }
    }
  }
  // A caption that has been reworded would otherwise go unchecked.
  const unheard = promises.slice(0, -1).filter(([promise]) => !kept.has(promise));
  assert.deepEqual(unheard, []);
});

test("a grid that ends on a barrier opens on its values, and shades all that lies beyond", () => {
  const model = exampleOf(catalog.models.find(({ type }) => type === "heston"));
  const request = { ...textbook({ type: "barrier", lower: 85, upper: 130 }), model };
  assert.ok(pointsOf(call("workings", request).plot, "Today") > 10);
  const boxes = boxesOf(call("workings", { ...request, page: "map" }).plot, "Touched");
  const isShaded = (price) =>
    boxes.some(([from, to, bottom, top]) => from <= 0.5 && to >= 0.5 && bottom <= price && top >= price);
  assert.deepEqual([75, 84, 90, 125, 131, 145].map(isShaded), [true, true, false, false, true, true]);
});

test("a call that is never exercised early has no exercise region", () => {
  const request = { ...textbook({ exercise: "american" }, { type: "binomial" }), market: { spot: 100, rate: 0.05 } };
  const { summary, plot } = call("workings", request);
  assert.match(summary, /No node .* is exercised early/);
  assert.deepEqual(plot.regions, []);
});

test("a two-asset formula lists its terms, and an integrand whose area is the price", () => {
  const market = { spot: [100, 95], rate: 0.05 };
  const model = { type: "black-scholes", volatility: [0.3, 0.2], correlation: 0.3 };
  for (const terms of [
    { type: "basket", weights: [0.5, 0.5] },
    { type: "spread", strike: 5 },
    { type: "rainbow", on: "max" },
  ]) {
    const request = { ...textbook(terms, { type: "formula" }), market, model };
    const { lines, tables } = call("workings", request);
    const line = (wanted) => lines.find(({ name }) => name === wanted).value;
    assertNear(line("F₂"), 95 * Math.exp(0.05), 1e-12);
    assert.deepEqual(["s₁", "s₂", "ρ"].map(line), [0.3, 0.2, 0.3]);
    // The rows are a whole deviation apart, which the rainbow's kink makes coarse.
    const area = tables[0].rows.reduce((sum, row) => sum + row.at(-1), 0);
    assertNear((line("D") * area) / call("price", request).price, 1, terms.type === "rainbow" ? 0.02 : 0.001);
  }
});

test("the local skew is called twice as steep only where it is", () => {
  const captionUnder = (model) => call("localPlot", { ...textbook(), model }).caption;
  assert.match(captionUnder({ type: "cev", sigma: 2, alpha: 0.5 }), /twice as steep/);
  assert.doesNotMatch(captionUnder({ type: "cev", sigma: 0.2, alpha: 1 }), /twice/);
  // A skew that fades as fast as this one is made in the first months, and leaves the later local volatility flat.
  const strikes = [70, 85, 100, 115, 130];
  const early = strikes.map((strike) => 0.3 - 0.25 * Math.log(strike / 100));
  const late = early.map((volatility) => Math.sqrt((volatility ** 2 + 0.3 ** 2) / 2));
  const surface = { expiries: [0.5, 1], strikes, volatilities: [early, late] };
  assert.doesNotMatch(captionUnder({ type: "local-volatility", surface }), /twice/);
});
