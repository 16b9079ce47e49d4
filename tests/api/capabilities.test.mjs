// The catalog's capabilities, against what the engine then does, and the lint that keeps general code asking them.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { test } from "node:test";
import { buildSync } from "esbuild";
import { load } from "../../dist/index.js";
import { exampleOf, importSource } from "./support.mjs";

const engine = await load();
const catalog = engine.catalog();
const page = await importSource("web/capabilities.ts");
const market = { spot: 100, rate: 0.05 };
const put = { type: "vanilla", right: "put", strike: 100, expiry: 1 };

for (const entry of catalog.models) {
  test(`the methods that take ${entry.type} are those that its capabilities call for`, () => {
    const { capabilities } = entry;
    const takes = (method, contract = put) =>
      engine.methodsFor({ market, model: exampleOf(entry), contract, method }).find(({ type }) => type === method.type)
        .applies;
    assert.equal(takes({ type: "fourier" }), capabilities.hasCharacteristicFunction);
    assert.equal(
      takes({ type: "fourier" }, { ...put, exercise: "bermudan", exerciseDates: 4 }),
      capabilities.hasIndependentReturns,
    );
    assert.equal(
      takes({ type: "finite-difference" }),
      capabilities.localVolatility !== "none" ||
        capabilities.jumps !== "none" ||
        ["square-root", "lognormal"].includes(capabilities.varianceDiffusion),
    );
    assert.equal(takes({ type: "implied-tree" }), capabilities.localVolatility === "surface");
    assert.equal(
      takes({ type: "monte-carlo", mixing: true }),
      ["square-root", "other"].includes(capabilities.varianceDiffusion),
    );
    const names = entry.fields.map(({ name }) => name);
    for (const field of [capabilities.scaleField, capabilities.termStructureField].filter(Boolean))
      assert.ok(names.includes(field), field);
  });
}

test("the catalog tells contracts apart by their capabilities", () => {
  const of = (wanted) => catalog.contracts.find(({ type }) => type === wanted).capabilities;
  assert.deepEqual(of("vanilla"), { exercise: "style", hasBarriers: false, tracksExtreme: false });
  assert.deepEqual(of("touch"), { exercise: "none", hasBarriers: true, tracksExtreme: false });
  assert.deepEqual(of("lookback"), { exercise: "style", hasBarriers: false, tracksExtreme: true });
  assert.deepEqual(of("custom"), { exercise: "style" });
  assert.equal(of("portfolio"), undefined);
});

test("the page finds jumps by a model's capabilities, and not by a stray field", () => {
  const hasJumps = (model) => page.hasJumps({ request: { model }, catalog });
  assert.equal(hasJumps({ type: "kou", intensity: 1 }), true);
  assert.equal(hasJumps({ type: "kou", intensity: 0 }), false);
  assert.equal(hasJumps({ type: "heston", jumps: [{}] }), true);
  assert.equal(hasJumps({ type: "heston" }), false);
  assert.equal(hasJumps({ type: "black-scholes", intensity: 1 }), false);
  assert.equal(hasJumps(undefined), false);
});

test("the page knows which contracts may be exercised early", () => {
  const may = (contract) => page.mayExerciseEarly({ request: { contract }, catalog });
  const american = { ...put, exercise: "american" };
  for (const contract of [american, { type: "shout" }, { type: "portfolio", legs: [{ contract: american }] }])
    assert.equal(may(contract), true, contract.type);
  for (const contract of [put, { type: "compound" }, { type: "touch" }])
    assert.equal(may(contract), false, contract.type);
});

test("lint finds a test of a type outside the tables, and a probe outside a concept", (t) => {
  const folder = mkdtempSync(join(tmpdir(), "optionscope-"));
  t.after(() => rmSync(folder, { recursive: true }));
  const files = {
    "contracts/contract.hpp": [
      "using Contracts =\n List<Vanilla, Gap>;",
      "using SingleContract = Contracts::And<Asset>;",
      "using Contract = Contracts::And<Portfolio>;",
    ].join("\n"),
    "models/model.hpp": "using Model = List<Heston, Kou>;\nauto own = std::get<Kou>(model);",
    "models/kou.cpp": "bool other = std::holds_alternative<Gap>(contract);",
    "methods/formulas/formula.cpp": "auto known = std::get_if<Heston>(&model);\nbool has = requires { model.xi; };",
    "methods/trees/tree.cpp": [
      "// std::get<Kou> in a comment is harmless, and so is a method's type.",
      "auto method = std::get_if<MonteCarlo>(&method);",
      "concept Named = requires(T model) { { model.xi } -> std::same_as<double>; };",
      "auto jumps = std::get<Kou>(model);",
      "bool many = std::is_same_v<std::remove_const_t<T>, Portfolio>;",
      "bool has = requires(T model) { model.xi; };",
    ].join("\n"),
  };
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), text);
  }
  const outfile = join(folder, "lint.mjs");
  buildSync({ entryPoints: ["tools/capabilities.ts"], platform: "node", format: "esm", outfile });
  const { status, stderr } = spawnSync(process.execPath, [outfile, folder], { encoding: "utf8" });
  assert.equal(status, 1);
  assert.deepEqual(stderr.match(/[\w/]+\.[ch]pp:\d+ (probes|tests for \w+)/g).sort(), [
    "methods/formulas/formula.cpp:2 probes",
    "methods/trees/tree.cpp:4 tests for Kou",
    "methods/trees/tree.cpp:5 tests for Portfolio",
    "methods/trees/tree.cpp:6 probes",
    "models/kou.cpp:1 tests for Gap",
  ]);
});
