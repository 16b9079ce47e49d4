import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { test } from "node:test";

for (const page of ["README.md", "docs/api.md", "docs/quotes.md"]) {
  test(`the JavaScript samples of ${page} run`, () => {
    const samples = [...readFileSync(page, "utf8").matchAll(/```js\n(.*?)```/gs)];
    assert.ok(samples.length > 0);
    for (const [, sample] of samples) {
      const output = execFileSync(process.execPath, ["--input-type=module", "--eval", sample], { encoding: "utf8" });
      assert.match(output, /\d\.\d+ \d[\d.e-]+\n$/);
    }
  });
}
