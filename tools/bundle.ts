// Turns the compiled core and the TypeScript into dist/.

import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";

import * as esbuild from "esbuild";
import { answerTypes } from "./answer-types.js";
import { builtAnswerTypes, builtCatalog, builtCore, gluePath, wasmPath } from "./built-core.js";
import { formulas } from "./formulas.js";
import { notices } from "./notices.js";
import { requestTypes } from "./request-types.js";
import { sketchedStrategies } from "./strategy-sketches.js";

// A fifth smaller than gzip makes it.
const packed = execFileSync("zstd", ["-19", "--quiet", "--stdout", wasmPath], { maxBuffer: 1e8 });
const catalog = await builtCatalog();

const built = new Map<string, esbuild.OnLoadResult>([
  ["glue", { contents: readFileSync(gluePath, "utf8"), loader: "js" }],
  ["wasm", { contents: packed.toString("base64"), loader: "text" }],
  ["catalog", { contents: JSON.stringify(catalog), loader: "json" }],
]);

const builtModules: esbuild.Plugin = {
  name: "built",
  setup(build) {
    build.onResolve({ filter: /^built:/ }, ({ path }) => ({ path: path.slice("built:".length), namespace: "built" }));
    build.onLoad({ filter: /./, namespace: "built" }, ({ path }) => built.get(path));
  },
};

async function bundle(entry: string, format: esbuild.Format): Promise<{ code: string; inputs: string[] }> {
  const { outputFiles, metafile } = await esbuild.build({
    entryPoints: [entry],
    format,
    bundle: true,
    // The library keeps its comments, some of which are addressed to the user's own bundler.
    minify: format === "iife",
    target: "es2022",
    // So that a browser too old to run the page can still parse the script, and say so.
    supported: { "regexp-lookbehind-assertions": false, "class-static-blocks": false },
    // Papa Parse would hand itself to a host page's RequireJS, and not to us.
    define: { define: "undefined" },
    loader: { ".css": "text", ".csv": "text", ".html": "text" },
    plugins: [builtModules],
    legalComments: "none",
    metafile: true,
    write: false,
  });
  const inputs = Object.values(metafile.outputs).flatMap((output) => Object.keys(output.inputs));
  return { code: outputFiles.map((file) => file.text).join(""), inputs };
}

rmSync("dist", { recursive: true, force: true });
mkdirSync("dist/site", { recursive: true });
mkdirSync("wasm/generated", { recursive: true });
writeFileSync("wasm/generated/request.ts", requestTypes(catalog));
writeFileSync("wasm/generated/answers.ts", answerTypes(await builtAnswerTypes()));
built.set("worker", { contents: (await bundle("wasm/worker.ts", "iife")).code, loader: "text" });

const library = await bundle("wasm/index.ts", "esm");
const libraryNotices = notices(library.inputs);
// The file is often copied by itself. Bundlers keep a comment that starts like this.
writeFileSync("dist/index.js", `/*! @license\n${libraryNotices.replaceAll("*/", "* /")}*/\n${library.code}`);
writeFileSync("dist/notices.txt", libraryNotices);
writeFileSync("dist/package.json", '{ "type": "module" }\n');
execFileSync("npx", ["tsc", "--project", "wasm"], { stdio: "inherit" });
writeFileSync("dist/index.d.ts", 'export * from "./types/index.js";\n');

built.set("strategies", { contents: JSON.stringify(sketchedStrategies(await builtCore())), loader: "json" });
built.set("formulas", { contents: JSON.stringify(formulas()), loader: "json" });
// The page holds the notices of its own inputs, so it is bundled once to learn them.
built.set("notices", { contents: "", loader: "text" });
const pageNotices = notices((await bundle("web/define.ts", "iife")).inputs);
built.set("notices", { contents: pageNotices, loader: "text" });
const [elements, main] = await Promise.all([bundle("web/define.ts", "iife"), bundle("web/main.ts", "iife")]);
// The brackets round the function have V8 compile it at once, where it would otherwise read it twice.
// esbuild has escaped "</script". A "<!--" would also change how an inline script is parsed.
// One character beyond ASCII would make the browser hold all of it at two bytes each.
const code = `const defineElements = (function () {${elements.code}});${main.code}`
  .replaceAll("<!--", "\\x3c!--")
  .replace(/[^\0-\x7f]/g, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`);
// web/sharing/own-script.ts copies the script by this name.
const script = `(function optionscopeScript(){${code}})()`;

const html = readFileSync("web/index.html", "utf8");
writeFileSync("dist/site/index.html", html);
writeFileSync("dist/site/optionscope.js", script);
writeFileSync("dist/site/notices.txt", pageNotices);
writeFileSync(
  "dist/optionscope.html",
  html.replace('<script src="optionscope.js">', () => `<script>${script}`),
);
console.log("Wrote dist/index.js, dist/site/ and dist/optionscope.html");
