import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { buildSync } from "esbuild";
import { load } from "../../dist/index.js";

export const terms = { right: "call", strike: 100, expiry: 1 };

/** A request in the market of Clewlow and Strickland's chapter 4. */
export function textbook(contract = {}, method = undefined) {
  return {
    market: { spot: 100, rate: 0.06, dividendYield: 0.03 },
    model: { type: "black-scholes", volatility: 0.2 },
    contract: { type: "vanilla", ...terms, ...contract },
    method,
  };
}

export const textbookCall = 9.135195269350573;

export function assertNear(actual, expected, tolerance, what = "value") {
  assert.ok(Math.abs(actual - expected) <= tolerance, `${what} is ${actual}, not within ${tolerance} of ${expected}`);
}

/** One of the page's TypeScript modules, for tests that need no browser. */
export function importSource(path) {
  const options = { entryPoints: [path], bundle: true, format: "esm", external: ["node:*"], write: false };
  const [output] = buildSync(options).outputFiles;
  return import(`data:text/javascript;base64,${Buffer.from(output.contents).toString("base64")}`);
}

/** A way to make any call by name, even those that serve only the page's views. */
export async function viewCalls() {
  const { callNow } = await importSource("wasm/core.ts");
  const core = await (await importSource("tools/built-core.ts")).builtCore();
  return (name, argument) => callNow(core, name, argument);
}

/** A contract, model or method of the catalog, with the values that the page starts from. */
export function exampleOf({ type, fields }) {
  return {
    type,
    ...Object.fromEntries(fields.filter((field) => "example" in field).map(({ name, example }) => [name, example])),
  };
}

/** The code blocks of one language in a page of the docs. */
export const samplesIn = (page, language) =>
  [...readFileSync(page, "utf8").matchAll(new RegExp(`\`\`\`${language}\n(.*?)\`\`\``, "gs"))].map(
    ([, sample]) => sample,
  );

/** A new engine, and a way to read the size of its module's memory. */
export async function watchedEngine() {
  const { instantiate } = WebAssembly;
  let memory;
  WebAssembly.instantiate = async (...all) => {
    const made = await instantiate(...all);
    // Node loads modules of its own too.
    if (made.instance) memory = Object.values(made.instance.exports).find((item) => item instanceof WebAssembly.Memory);
    return made;
  };
  const engine = await load();
  WebAssembly.instantiate = instantiate;
  return { engine, bytes: () => memory.buffer.byteLength };
}
