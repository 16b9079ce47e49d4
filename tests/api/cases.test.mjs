// The reference cases in WebAssembly. Their keys are described in tests/cases/README.md.

import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { describe, test } from "node:test";
import { load } from "../../dist/index.js";
import { assertNear } from "./support.mjs";

const engine = await load();
const folder = new URL("../cases/", import.meta.url);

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
    const found = path ? path.split(".").reduce((part, key) => part[key], answer) : answer;
    if (expected.orLeftOut && found === undefined) assert.ok(answer.warnings.length > 0, `no warning about ${path}`);
    else assertNear(found, value, tolerance, path);
  }
  if (expected.truth) {
    const [value, referenceError, allowed] = expected.truth.price;
    assertNear(answer.price, value, Math.min(allowed, answer.errorEstimate) + referenceError);
    assert.ok(answer.errorEstimate <= 2 * allowed, `error estimate ${answer.errorEstimate}`);
  }
}

for (const file of readdirSync(folder).filter((name) => name.endsWith(".json"))) {
  describe(file, () => {
    for (const expected of JSON.parse(readFileSync(new URL(file, folder), "utf8"))) {
      const run = () => engine[expected.call ?? "price"](expected.request);
      test(expected.name, () => {
        const { refuse } = expected;
        if (refuse) assert.throws(run, ({ code, field }) => code === refuse.code && field.startsWith(refuse.field));
        else check(expected, run());
      });
    }
  });
}
