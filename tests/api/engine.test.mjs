import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { test } from "node:test";
import { load, OptionscopeError } from "../../dist/index.js";
import { assertNear, textbook, textbookCall } from "./support.mjs";

const engine = await load();

test("a refusal is an Error with a code and a field, and the next call works", () => {
  assert.throws(
    () => engine.price(textbook({ strike: -1 })),
    (error) => error instanceof OptionscopeError && error.code === "invalid" && error.field === "contract.strike",
  );
  assertNear(engine.price(textbook()).price, textbookCall, 1e-12);
});

test("values that JSON cannot hold are refused by name, even where there is a default", () => {
  for (const dividendYield of [Number.NaN, Number.POSITIVE_INFINITY, () => 0, Symbol("q"), new Date(0), "0.03", {}]) {
    const request = { ...textbook(), market: { spot: 100, rate: 0.06, dividendYield } };
    assert.throws(() => engine.price(request), { code: "invalid", field: /^market.dividendYield/ });
  }
  const circular = textbook();
  circular.market.self = circular;
  for (const request of [circular, undefined, null, 5, "price"]) {
    assert.throws(() => engine.price(request), { code: "invalid", field: "" });
  }
});

test("a result names every setting used, and they repeat it", () => {
  const request = textbook({ type: "asian" }, { type: "monte-carlo", paths: 1000 });
  const result = engine.price(request);
  assert.equal(result.method.steps, 100);
  assert.equal(result.method.seed, 1);
  assert.deepEqual(engine.price({ ...request, method: result.method }), result);
  assert.notEqual(engine.price({ ...request, method: { ...result.method, seed: 2 } }).price, result.price);
});

test("methodsFor agrees with price for every method", () => {
  for (const request of [
    textbook(),
    textbook({ exercise: "american" }),
    textbook({ type: "asian", fixings: 2 }),
    textbook({ type: "barrier", lower: 90, monitoring: 4 }),
  ]) {
    const verdicts = engine.methodsFor(request);
    assert.equal(verdicts.length, engine.catalog().methods.length);
    for (const { type, applies, reason } of verdicts) {
      const run = () => engine.price({ ...request, method: { type } });
      if (applies) assert.ok(run().price > 0);
      else assert.throws(run, (error) => error.code === "unsupported" && error.message.startsWith(reason));
    }
  }
});

test("a sweep takes a typed array", () => {
  const results = engine.sweep({ ...textbook(), input: "market.spot", values: Float64Array.of(90, 100) });
  assertNear(results[1].price, textbookCall, 1e-12);
});

test("extreme inputs give finite, bounded prices or a refusal that names a field", () => {
  const methods = [{ type: "formula" }, { type: "monte-carlo", paths: 64 }];
  for (const tree of ["crr", "forward", "leisen-reimer"]) methods.push({ type: "binomial", steps: 25, tree });
  const axes = [
    [1e-9, 100, 1e12],
    [0, 100],
    [0, 1e-300, 1e-9, 1, 200],
    [0, 1e-300, 1e-9, 0.3, 30],
    [-0.4, 0, 0.4],
    ["call", "put"],
    methods,
  ];
  const grid = axes.reduce((rows, values) => rows.flatMap((row) => values.map((value) => [...row, value])), [[]]);
  for (const [spot, strike, expiry, volatility, rate, right, method] of grid) {
    const contract = { type: "vanilla", right, strike, expiry };
    const request = {
      market: { spot, rate },
      model: { type: "black-scholes", volatility },
      contract,
      method,
      greeks: true,
    };
    let result;
    try {
      result = engine.price(request);
    } catch (error) {
      assert.match(
        `${error.code} ${error.field}`,
        /^(limit model.volatility|invalid method.steps)$/,
        JSON.stringify(request),
      );
      continue;
    }
    const ceiling = right === "call" ? spot : strike * Math.exp(-rate * expiry);
    const isBounded = result.price >= 0 && result.price <= ceiling * (1 + 1e-9) + 5 * (result.standardError ?? 0);
    assert.ok(isBounded && Object.values(result.greeks).every(Number.isFinite), JSON.stringify([request, result]));
  }
});

test("the types accept a good program and reject a bad one", () => {
  const options = ["--ignoreConfig", "--noEmit", "--strict", "--module", "nodenext", "--target", "es2022"];
  assert.equal(execFileSync("npx", ["tsc", ...options, "tests/api/typed-use.ts"], { encoding: "utf8" }), "");
});

test("a refusal carries a payoff's position, or a matrix that would work", () => {
  const typed = { ...textbook(), contract: { type: "custom", expiry: 1, payoff: "2 × (S" } };
  assert.throws(() => engine.price(typed), { field: "contract.payoff", position: 6 });
  const three = { ...textbook({ type: "rainbow" }), market: { spot: [100, 100, 100], rate: 0 } };
  three.model.correlation = -0.9;
  assert.throws(
    () => engine.price(three),
    ({ suggestion }) => Math.abs(suggestion[2][0] + 0.5) < 1e-3,
  );
});

test("every strategy prices, and a box is worth its width", () => {
  const strategies = engine.strategies({ spot: 100, expiry: 1 });
  const prices = Object.fromEntries(
    strategies.map(({ name, contract }) => [name, engine.price({ ...textbook(), contract }).price]),
  );
  assertNear(prices.box, 20 * Math.exp(-0.06), 1e-12);
});
