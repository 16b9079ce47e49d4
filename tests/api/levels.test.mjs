import assert from "node:assert/strict";
import { test } from "node:test";
import { exampleOf, importSource, textbook, viewCalls } from "./support.mjs";

const call = await viewCalls();
const catalog = call("catalog", {});
const { levelRules } = await importSource("web/views/levels.ts");
const { spread } = await importSource("web/charts/boxes.ts");

function inputsOfLevels(contract) {
  const request = { ...textbook(), contract };
  return levelRules(call("valueCurves", request).levels, { request, catalog }).map(({ input }) => input);
}

test("every contract's levels know their inputs", () => {
  for (const type of catalog.contracts.filter(({ assets }) => assets[0] === 1)) {
    assert.ok(inputsOfLevels(exampleOf(type)).every(Boolean), type.type);
  }
});

test("a level is not taken for another amount of the same size", () => {
  const call100 = { right: "call", strike: 100, expiry: 1 };
  assert.deepEqual(inputsOfLevels({ type: "digital", ...call100, cash: 100 }), ["contract.strike"]);
  assert.deepEqual(inputsOfLevels({ type: "gap", ...call100, trigger: 100 }), ["contract.trigger", "contract.strike"]);
  assert.deepEqual(inputsOfLevels({ type: "compound", ...call100, expiry: 0.5, underlying: call100 }), [
    "contract.underlying.strike",
  ]);
});

test("crowded labels share the move apart, and stay within their span", () => {
  const centres = (...wanted) =>
    spread(
      wanted.map((each) => ({ wanted: each, size: 10 })),
      [0, 100],
    );
  assert.deepEqual(centres(20, 50, 52), [20, 46, 56]);
  assert.deepEqual(centres(0, 1, 20, 99), [5, 15, 25, 95]);
});
