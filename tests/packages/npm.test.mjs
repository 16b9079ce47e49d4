import assert from "node:assert/strict";
import { copyFileSync, readdirSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { buildSync } from "esbuild";
import { assertNear, samplesIn, textbook, textbookCall } from "../api/support.mjs";
import { resultOf, settled, startBrowser } from "../browser/harness.mjs";
import { freshRepository, run, scratchFolder } from "./support.mjs";

const program = `import { createPool, load } from "optionscope";
  const request = ${JSON.stringify(textbook())};
  globalThis.prices = Promise.all([load().then((engine) => engine.price(request)), createPool().price(request)]);
  prices.then((both) => console.log(JSON.stringify(both)));`;

async function checkInstall(context, ...source) {
  const project = scratchFolder(context);
  writeFileSync(join(project, "package.json"), '{ "type": "module" }');
  run(project, "npm", "install", "--prefer-offline", "--no-audit", "--no-fund", "--loglevel=error", ...source);
  writeFileSync(join(project, "main.js"), program);
  const inNode = JSON.parse(run(project, process.execPath, "main.js"));

  copyFileSync("tests/api/typed-use.ts", join(project, "typed-use.ts"));
  run(
    project,
    resolve("node_modules/.bin/tsc"),
    "--noEmit",
    "--strict",
    "--module",
    "nodenext",
    "--target",
    "es2022",
    "typed-use.ts",
  );

  writeFileSync(join(project, "page.ts"), `import "./main.js";\n${samplesIn("docs/embedding.md", "ts")[0]}`);
  buildSync({
    entryPoints: [join(project, "page.ts")],
    bundle: true,
    minify: true,
    outfile: join(project, "bundle.js"),
  });
  writeFileSync(join(project, "index.html"), '<body><script src="bundle.js"></script>');
  const browser = await startBrowser();
  context.after(() => browser.close());
  const page = await browser.open(pathToFileURL(join(project, "index.html")).href);
  const inPage = await page.evaluate(() => globalThis.prices);
  await settled(page);
  // The sample is the same call.
  assertNear((await resultOf(page)).price, textbookCall, 1e-12);

  assert.equal([...inNode, ...inPage].length, 4);
  for (const { price } of [...inNode, ...inPage]) assertNear(price, textbookCall, 1e-12);
}

test("the packed package prices in Node and in a bundled page with the element, with types", async (context) => {
  const folder = scratchFolder(context);
  run(".", "npm", "pack", "--loglevel=error", "--pack-destination", folder);
  await checkInstall(context, join(folder, readdirSync(folder)[0]));
});

test("so does the package from a git URL", (context) =>
  checkInstall(context, "--allow-git=root", `git+${pathToFileURL(freshRepository(context))}`));
