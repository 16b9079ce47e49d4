// The filters of ./run test.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { scratchFolder } from "../packages/support.mjs";
import { matching, mayMatch, nativeNames, nodeFiles, nodeNames, readFilter } from "../runner/matching.mjs";

const listed = [
  { file: "tests/core/math/black_test.cpp", names: ["parity", "Heston's limit"] },
  { file: "tests/api/cases.test.mjs", names: ["cases/kou.json: a call", "cases/models.json: Heston"] },
];
const namesFor = (...words) => matching(words.map(readFilter), listed).flatMap(({ names }) => names);
// With this variable, a child would report to our own runner.
const inNode = (...words) =>
  spawnSync(process.execPath, words, { encoding: "utf8", env: { ...process.env, NODE_TEST_CONTEXT: undefined } });

test("a filter matches part of a path or of a name, and several must all match", () => {
  assert.deepEqual(namesFor("heston"), ["Heston's limit", "cases/models.json: Heston"]);
  assert.deepEqual(namesFor("black"), ["parity", "Heston's limit"]);
  assert.deepEqual(namesFor("./tests/core/", "heston"), ["Heston's limit"]);
  assert.deepEqual(namesFor("tests/cases/kou.json"), ["cases/kou.json: a call"]);
});

test("a native path needs nothing of Node's suites", () => {
  assert.ok(!nodeFiles.some((file) => mayMatch([readFilter("core/math")], file)));
});

test("a filter that matches nothing fails", () => {
  const { status, stderr } = inNode("tests/runner/run.mjs", "core/math", "no such name");
  assert.equal(status, 1);
  assert.match(stderr, /No test.*"no such name"/);
});

test("native names are read whole from the source", (context) => {
  const file = join(scratchFolder(context), "some_test.cpp");
  writeFileSync(file, 'TEST_CASE("a \\"b\\"") {}\nTEST_CASE(\n    "long, "\n    "parted") {}');
  assert.deepEqual(nativeNames([file]), [{ file, names: ['a "b"', "long, parted"] }]);
});

test("computed names are listed, and only the chosen tests run and can fail", (context) => {
  const file = join(scratchFolder(context), "some.test.mjs");
  writeFileSync(
    file,
    `import { describe, test } from "node:test";
    describe("n", () => { for (const n of [1, 2]) test("is " + n, () => { if (n === 2) throw new Error(); }); });`,
  );
  const other = file.replace("some", "other");
  writeFileSync(other, 'import { test } from "node:test"; test("alone", () => {});');
  assert.deepEqual(nodeNames([file, other]), [
    { file, names: ["n: is 1", "n: is 2"] },
    { file: other, names: ["alone"] },
  ]);
  assert.notEqual(inNode("tests/runner/only.mjs", file, "alone").status, 0);
  assert.equal(inNode("tests/runner/only.mjs", file, "n: is 1").status, 0);
  assert.equal(inNode("tests/runner/only.mjs", file, "n: is 2").status, 1);
});
