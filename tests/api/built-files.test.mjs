// What the build writes, as others will receive it.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { transformSync } from "esbuild";
import { assertNear, textbook, textbookCall } from "./support.mjs";

const inNode = (program) =>
  execFileSync(process.execPath, ["--input-type=module", "--eval", program], { encoding: "utf8" });

test("the library carries its licence notices, even through a minifier", () => {
  const { code } = transformSync(readFileSync("dist/index.js", "utf8"), { minify: true });
  for (const path of ["NOTICES.txt", "node_modules/papaparse/LICENSE", "node_modules/fzstd/LICENSE"]) {
    assert.ok(code.includes(readFileSync(path, "utf8").replaceAll("\r", "").trim()), path);
  }
});

test("a pool works in a Node from before availableParallelism", () => {
  const price = inNode(`import os from "node:os";
    import { syncBuiltinESMExports } from "node:module";
    os.availableParallelism = undefined;
    syncBuiltinESMExports();
    const { createPool } = await import("optionscope");
    console.log((await createPool().price(${JSON.stringify(textbook())})).price);`);
  assertNear(Number(price), textbookCall, 1e-12);
});

test("a server with no window can import the element", () => {
  assert.equal(inNode('import "optionscope/element"; console.log("imported");'), "imported\n");
});

test("the core has the stack that we ask for, not Emscripten's default", () => {
  const bytes = readFileSync("build/wasm/wasm/core.wasm");
  let at = 8;
  const nextNumber = () => (bytes[at] < 128 ? bytes[at++] : bytes[at++] - 128 + 128 * nextNumber());
  // Section 6 lists the globals. The first is the stack pointer: a mutable i32, set by i32.const.
  while (nextNumber() !== 6) at = nextNumber() + at;
  const [_size, _count, ...opening] = Array.from({ length: 5 }, nextNumber);
  assert.deepEqual(opening, [0x7f, 1, 0x41]);
  // It starts at the top of the stack, which has under a megabyte of data beneath it.
  assert.equal(Math.floor(nextNumber() / 2 ** 20), 2);
});
