import { readFileSync } from "node:fs";
import { runInThisContext } from "node:vm";
import type { Catalog } from "../wasm/catalog.js";
import { callNow } from "../wasm/core.js";

export const gluePath = "build/wasm/wasm/core.js";
export const wasmPath = "build/wasm/wasm/core.wasm";

/** Straight from the compiler's output, because the loader's own types are made from it. */
export async function builtCatalog(): Promise<Catalog> {
  const instantiate = runInThisContext(`(() => { ${readFileSync(gluePath, "utf8")}; return Module; })()`);
  return callNow(await instantiate({ wasmBinary: readFileSync(wasmPath) }), "catalog", undefined);
}
