// The C++ program and the CMake recipes run in tests/packages, and the HTML in tests/browser/embedding.test.mjs.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { test } from "node:test";
import { samplesIn } from "./support.mjs";

const pages = [
  "README.md",
  ...readdirSync("docs")
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];

for (const page of pages.filter((each) => samplesIn(each, "js").length > 0)) {
  test(`the JavaScript samples of ${page} run`, () => {
    for (const sample of samplesIn(page, "js")) {
      const output = execFileSync(process.execPath, ["--input-type=module", "--eval", sample], { encoding: "utf8" });
      assert.match(output, /\d\.\d+ \d[\d.e-]+\n$/);
    }
  });
}

test("the worked example is the model's own code", () => {
  const source = ["hpp", "cpp"].map((ending) => readFileSync(`core/optionscope/models/kou.${ending}`, "utf8")).join("");
  const samples = samplesIn("docs/extending.md", "cpp");
  assert.ok(samples.length > 0);
  for (const sample of samples) assert.ok(source.includes(sample), sample);
});

test("every link between the docs leads somewhere", () => {
  for (const page of pages) {
    for (const [, path, anchor] of readFileSync(page, "utf8").matchAll(/\]\(([\w./-]+)(?:#([\w-]+))?\)/g)) {
      const target = join(dirname(page), path);
      assert.ok(existsSync(target), `${page}: ${path}`);
      if (anchor) assert.match(readFileSync(target, "utf8"), new RegExp(`^#+ ${anchor.replaceAll("-", ".")}$`, "mi"));
    }
  }
});
