// Takes a test file and names, and runs the tests that have them.

import assert from "node:assert/strict";
import { realTest, testsIn } from "./intercept.mjs";

const [file, ...names] = process.argv.slice(2);
const chosen = (await testsIn(file)).filter(([name]) => names.includes(name));
assert.deepEqual(new Set(chosen.map(([name]) => name)), new Set(names), `${file} lacks a test that was asked for.`);
for (const each of chosen) realTest(...each);
