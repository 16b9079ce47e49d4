// The description from which the build writes the TypeScript types is true of the JSON that each call gives.

import assert from "node:assert/strict";
import { test } from "node:test";
import { createPool } from "../../dist/index.js";
import { exampleOf, importSource, terms, textbook } from "./support.mjs";

const core = await (await importSource("tools/built-core.ts")).builtCore();
function jsonOf(name, request = null) {
  const { answer, error } = JSON.parse(core.callToEnd(name, JSON.stringify(request)));
  assert.equal(error, undefined);
  return answer;
}
const { calls, definitions } = jsonOf("answerTypes");

function assertShape(value, shape, path, mayBeNaN = false) {
  const { kind, name, item, members, choices } = definitions[shape.name] ?? shape;
  if (value === null || value === undefined) {
    assert.ok(kind === "optional" || mayBeNaN, `${path} is missing`);
  } else if (kind === "record") {
    const undeclared = Object.keys(value).filter((key) => !members.some((member) => member.name === key));
    assert.deepEqual(undeclared, [], path);
    for (const member of members)
      assertShape(value[member.name], member.shape, `${path}.${member.name}`, member.mayBeNaN);
  } else if (kind === "list" || kind === "perAsset") {
    for (const each of kind === "list" ? value : [value].flat()) assertShape(each, item, `${path}[]`, mayBeNaN);
  } else if (kind === "optional") {
    assertShape(value, item, path, mayBeNaN);
  } else if (kind === "choice") {
    assert.ok(
      choices.some((choice) => choice.name === value),
      `${path} is ${value}`,
    );
  } else if (["number", "string", "boolean"].includes(name)) {
    assert.equal(typeof value, name, path);
  }
}

const plain = textbook();
const { market, model, contract } = plain;
const simulated = textbook({}, { type: "monte-carlo", paths: 200 });
const tree = textbook({}, { type: "binomial", steps: 3 });
const strip = { market, right: "call", expiry: 1, strikes: [90, 110] };
const quotes = ["call", "put"].map((right) => ({ ...terms, right, bid: 8, ask: 9 }));
const local = exampleOf(jsonOf("catalog").models.find(({ type }) => type === "local-volatility"));
const requests = {
  price: { ...simulated, greeks: true },
  impliedVolatility: { market, contract, price: 9 },
  impliedVolatilities: { ...strip, prices: [15, 5] },
  calibrate: { market, model, quotes },
  impliedMarket: { quotes, rate: 0.05 },
  localPlot: { ...plain, model: local },
  methodsFor: plain,
  sweep: { ...plain, input: "contract.strike", values: [90, 110] },
  solve: { ...plain, input: "contract.strike", target: 5 },
  sensitivities: plain,
  inputs: plain,
  sweptInputs: { ...plain, input: "contract.strike", values: [90] },
  chain: { ...strip, model },
  smile: plain,
  profit: { ...plain, greeks: true },
  profitTable: plain,
  attribution: plain,
  fitHistory: { prices: Array.from({ length: 120 }, (_, day) => 100 + Math.sin(day * day)) },
  matchedModel: { ...plain, to: { ...model, volatility: 0.5 } },
  workings: tree,
  treeOutcomes: tree,
  distribution: { ...plain, of: "profit" },
  valueCurves: plain,
  paths: plain,
  expectedFlows: { ...plain, contract: { type: "term-sheet", text: "every 1d until 3m { pay S }" } },
  strategies: { spot: 100, expiry: 1 },
  uniforms: simulated,
  hedging: { ...plain, rebalances: 2 },
  repeatedEstimates: { ...simulated, runs: 10 },
};

for (const [name, shape] of Object.entries(calls)) {
  test(`${name} answers in its declared shape`, () => assertShape(jsonOf(name, requests[name]), shape, name));
}

test("workers give typed arrays where the types promise them", async (t) => {
  const pool = createPool({ workers: 1 });
  t.after(() => pool.close());
  const { prices } = await pool.chain(requests.chain);
  assert.ok(prices instanceof Float64Array);
  const volatilities = await pool.impliedVolatilities({ ...strip, prices });
  assert.deepEqual(volatilities.map(Math.fround), Float64Array.of(0.2, 0.2).map(Math.fround));
});
