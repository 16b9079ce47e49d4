// Choosing one setting must not make a method refuse its own defaults for the others.

import assert from "node:assert/strict";
import { test } from "node:test";
import { load } from "../../dist/index.js";
import { textbook } from "./support.mjs";

const engine = await load();
const heston = { type: "heston", v0: 0.04, kappa: 2, theta: 0.04, xi: 0.3, rho: -0.5 };
const problems = [
  textbook(),
  textbook({ right: "put", exercise: "american" }),
  textbook({ right: "put", exercise: "bermudan", exerciseDates: 3 }),
  textbook({ type: "barrier", lower: 80 }),
  textbook({ type: "asian", fixings: 12 }),
  { ...textbook(), model: heston },
  {
    ...textbook(),
    model: { type: "local-volatility", surface: { expiries: [1], strikes: [100], volatilities: [[0.2]] } },
  },
  { ...textbook({ type: "spread", strike: 5 }), market: { spot: [100, 90], rate: 0.05 } },
];

test("every choice of every method goes with the defaults", () => {
  let tried = 0;
  for (const { type, fields } of engine.catalog().methods) {
    for (const problem of problems) {
      const verdictOn = (settings) =>
        engine.methodsFor({ ...problem, method: { type, ...settings } }).find((each) => each.type === type);
      if (!verdictOn({}).applies) continue;
      for (const { name, choices, default: usual } of fields) {
        const values = choices?.map((choice) => choice.name) ?? (typeof usual === "boolean" ? [!usual] : []);
        // Custom factors have no defaults.
        for (const value of values.filter((each) => each !== "custom")) {
          const { applies, code, reason } = verdictOn({ [name]: name === "controls" ? [value] : value });
          assert.ok(applies || code === "unsupported", `${type} with ${name} ${value}: ${reason}`);
          tried++;
        }
      }
    }
  }
  assert.ok(tried > 100);
});

test("Leisen-Reimer adds a step to the default, and refuses other even numbers", () => {
  const price = (method) => engine.price(textbook({}, { tree: "leisen-reimer", ...method }));
  assert.deepEqual(price({ type: "binomial" }), price({ type: "binomial", steps: 201 }));
  assert.deepEqual(price({ type: "binary-tree" }), price({ type: "binary-tree", steps: 17 }));
  assert.throws(() => price({ type: "binomial", steps: 100 }), { field: "method.steps" });
});
