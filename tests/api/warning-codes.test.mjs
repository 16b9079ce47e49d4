import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { load } from "../../dist/index.js";
import { terms, textbook, viewCalls } from "./support.mjs";

const engine = await load();
const inPercent = { spot: 100, rate: 5 };

test("the docs list exactly the codes that the core has", async () => {
  const { choices } = (await viewCalls())("answerTypes").definitions.WarningCode;
  const [section] = readFileSync("docs/api.md", "utf8").match(/## Warnings.*?(?=\n## )/s);
  assert.deepEqual(
    [...section.matchAll(/^\| `([\w-]+)`/gm)].map(([, code]) => code),
    choices.map(({ name }) => name),
  );
});

test("each code stands beside its own sentence, and the request's warnings come first", () => {
  const lookback = textbook({ type: "lookback", strike: 90 }, { type: "monte-carlo", paths: 100, sampling: "sobol" });
  const { warnings, warningCodes } = engine.price({ ...lookback, market: inPercent });
  assert.deepEqual(warningCodes, ["unused-field", "unusual-size", "small-replicates"]);
  // Here the wording is under test: a sentence names the field and the figure that its code cannot.
  assert.equal(warnings.length, 3);
  assert.match(warnings[0], /^Strike .* "style" is "fixed"/);
  assert.match(warnings[1], /^Interest rate is 5 \(500%\)/);
  assert.match(warnings[2], /64 separate sets of at most 2,/);
});

test("a portfolio gives its legs' warning once", () => {
  const leg = {
    quantity: 1,
    contract: { type: "vanilla", ...terms, right: "put", exercise: "bermudan", exerciseDates: [0.33, 1] },
  };
  const request = { ...textbook(), contract: { type: "portfolio", legs: [leg, leg] } };
  const { warnings, warningCodes } = engine.price({ ...request, method: { type: "binomial", steps: 10 } });
  assert.deepEqual([warningCodes, warnings.length], [["dates-moved"], 1]);
});

test("auto drops the warning of moved dates, which its error covers", () => {
  const request = { ...textbook({ right: "put", exercise: "bermudan", exerciseDates: [0.3337, 1] }), greeks: true };
  const { method, warnings, warningCodes } = engine.price(request);
  assert.deepEqual([warnings, warningCodes], [[], []], method.type);
});

test("a chain and a fit have codes too", () => {
  const { market, model } = textbook();
  assert.deepEqual(engine.chain({ market: inPercent, model, right: "call", expiry: 1, strikes: [100] }).warningCodes, [
    "unusual-size",
  ]);
  const quotes = [90, 100, 110].map((strike) => ({
    ...terms,
    strike,
    volatility: 0.2,
    daysOld: strike - 100 > 0 ? 9 : 0,
  }));
  assert.deepEqual(engine.calibrate({ market, model, quotes }).warningCodes, ["quotes-left-out"]);
});
