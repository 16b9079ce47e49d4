// The reference cases in WebAssembly. Their keys are described in tests/cases/README.md.

import assert from "node:assert/strict";
import { test } from "node:test";
import { load } from "../../dist/index.js";
import { namedCases } from "./reference-cases.mjs";
import { assertNear } from "./support.mjs";

const engine = await load();

const partAt = (whole, path) => (path ? path.split(".").reduce((part, key) => part[key], whole) : whole);

function check(expected, answer) {
  if (expected.standardError) {
    const [least, most] = expected.standardError;
    assert.ok(answer.standardError >= least && answer.standardError <= most, `standard error ${answer.standardError}`);
  }
  if ("price" in expected) {
    assertNear(
      answer.price,
      expected.price,
      expected.tolerance + (expected.standardError ? 4 * answer.standardError : 0),
    );
  }
  if ("referenceError" in expected) {
    assertNear(answer.price, expected.price, answer.errorEstimate + expected.referenceError);
    assert.ok(answer.errorEstimate <= expected.request.method.tolerance, `error estimate ${answer.errorEstimate}`);
  }
  if (expected.brackets) {
    const { lower, upper, lowerStandardError, upperStandardError } = answer.bounds;
    assert.ok(lower - 3 * lowerStandardError <= expected.brackets[1], `lower bound ${lower}`);
    assert.ok(upper + 3 * upperStandardError >= expected.brackets[0], `upper bound ${upper}`);
    assert.ok(Math.max(upper - lower, lowerStandardError, upperStandardError) <= expected.widestGap);
  }
  for (const [path, [value, tolerance]] of Object.entries(expected.expect ?? {})) {
    const found = partAt(answer, path);
    if (expected.orLeftOut && found === undefined) assert.ok(answer.warnings.length > 0, `no warning about ${path}`);
    else assertNear(found, value, tolerance, path);
  }
  for (const [name, [value, referenceError, allowed]] of Object.entries(expected.truth ?? {})) {
    const [found, stated] =
      name === "price"
        ? [answer.price, answer.errorEstimate]
        : [partAt(answer.greeks, name), partAt(answer.greekErrorEstimates, name)];
    assertNear(found, value, Math.min(allowed, stated) + referenceError, name);
    assert.ok(stated <= 2 * allowed, `${name} has an error estimate of ${stated}`);
  }
}

const cases = namedCases();

for (const [name, expected] of cases) {
  const run = () => engine[expected.call ?? "price"](expected.request);
  test(name, () => {
    const { refuse } = expected;
    if (refuse) assert.throws(run, ({ code, field }) => code === refuse.code && field.startsWith(refuse.field));
    else check(expected, run());
  });
}

test("each reference case has a name of its own, and a source", () => {
  const seen = new Set();
  for (const [name, { source }] of cases) {
    assert.ok(!seen.has(name), `Two cases are named ${name}`);
    assert.ok(source && source !== "independent computation", `${name} should name a publication, library or method`);
    seen.add(name);
  }
});
