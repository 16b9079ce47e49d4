// The browsers that the page claims, against MDN's compatibility data.

import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { test } from "node:test";
import { importSource } from "./support.mjs";

const { api, css, html, javascript, webassembly } = createRequire(import.meta.url)("@mdn/browser-compat-data");
const { oldestBrowsers } = await importSource("wasm/support.ts");
const [chrome, firefox, safari] = oldestBrowsers.match(/[\d.]+/g).map(Number);
const claimed = { chrome, edge: chrome, firefox, safari };

/** The first version that has a feature, with no flag and under this prefix. */
function firstVersion(feature, browser, prefix) {
  const versions = [feature.__compat.support[browser]]
    .flat()
    .filter((entry) => entry.prefix === prefix && !entry.flags && !entry.alternative_name)
    .map((entry) => Number.parseFloat(String(entry.version_added).replace("≤", "")) || Number.POSITIVE_INFINITY);
  return Math.min(...versions);
}

const isEverywhere = (feature, prefixes = [undefined]) =>
  Object.entries(claimed).every(([browser, version]) =>
    prefixes.some((prefix) => firstVersion(feature, browser, prefix) <= version),
  );

test("the claimed versions are the first with all that the page probes for, and the docs give them", () => {
  const probed = [
    api.MathMLElement,
    css.properties["container-type"],
    css.selectors.has,
    css.types.length.viewport_percentage_units_dynamic,
    javascript.regular_expressions.lookbehind_assertion,
    webassembly["fixed-width-SIMD"],
    webassembly["exception-handling"],
  ];
  for (const [browser, version] of Object.entries(claimed)) {
    assert.equal(Math.max(...probed.map((feature) => firstVersion(feature, browser))), version, browser);
  }
  assert.ok(
    [html.elements.dialog, html.global_attributes.inert, api.structuredClone].every((each) => isEverywhere(each)),
  );
  for (const page of ["README.md", "docs/embedding.md"]) {
    assert.ok(readFileSync(page, "utf8").replaceAll("\n", " ").includes(oldestBrowsers), page);
  }
});

test("they have every property, selector, function and at-rule in the style sheets", () => {
  const sheets = readdirSync("web/styles").filter((name) => name.endsWith(".css"));
  const text = sheets.map((name) => readFileSync(`web/styles/${name}`, "utf8")).join("");
  const tooNew = [
    [/^\s+([a-z][a-z-]*): /gm, css.properties],
    [/:([a-z][a-z-]*)/g, css.selectors],
    [/([a-z-]+)\(/g, { ...css.types, ...css.types.color }],
    [/^@([a-z-]+)/gm, css["at-rules"]],
  ].flatMap(([pattern, features]) =>
    [...text.matchAll(pattern)]
      .map(([, name]) => name)
      .filter(
        (name) =>
          features[name] &&
          !isEverywhere(features[name], text.includes(`-webkit-${name}:`) ? [undefined, "-webkit-"] : undefined),
      ),
  );
  // Without these, a scroll bar or a box is only wider.
  const trimming = ["scrollbar-width", "field-sizing"];
  assert.deepEqual(
    [...new Set(tooNew)].filter((name) => !trimming.includes(name)),
    [],
  );
});

test("and every method of arrays, strings, objects and promises that the script calls", () => {
  const script = readFileSync("dist/site/optionscope.js", "utf8");
  const tooNew = ["Array", "String", "Object", "Promise"]
    .flatMap((type) => Object.entries(javascript.builtins[type]))
    .filter(([name, feature]) => script.includes(`.${name}(`) && !isEverywhere(feature));
  assert.deepEqual(
    tooNew.map(([name]) => name),
    [],
  );
});
