// The C++ program and the CMake recipes run in tests/packages, and the HTML in tests/browser/embedding.test.mjs.

import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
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

test("every script in the docs passes tsc --strict", () => {
  // Inside the package, so that its name resolves.
  const folder = "build/samples";
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  const files = pages.flatMap((page) => {
    const inline = samplesIn(page, "html").flatMap((html) => html.match(/(?<=<script>).*?(?=<\/script>)/gs) ?? []);
    return [...samplesIn(page, "js"), ...samplesIn(page, "ts"), ...inline].map((sample, i) => {
      const file = join(folder, `${basename(page, ".md")}-${i + 1}.ts`);
      writeFileSync(file, sample);
      return file;
    });
  });
  assert.ok(files.length >= 5);
  const options = ["--ignoreConfig", "--noEmit", "--strict", "--module", "nodenext", "--target", "es2022"];
  const { stdout, status } = spawnSync("npx", ["tsc", ...options, ...files], { encoding: "utf8" });
  assert.deepEqual([stdout, status], ["", 0]);
});

test("the worked examples are the project's own code", () => {
  const source = ["contracts/chooser.hpp", "models/kou.hpp", "models/kou.cpp"]
    .map((file) => readFileSync(`core/optionscope/${file}`, "utf8"))
    .join("");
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
