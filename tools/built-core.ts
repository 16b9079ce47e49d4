import { readFileSync } from "node:fs";
import { runInThisContext } from "node:vm";
import type { Catalog } from "../wasm/catalog.js";
import { type Core, callNow } from "../wasm/core.js";
import type { AnswerTypes } from "./answer-types.js";

export const gluePath = "build/wasm/wasm/core.js";
export const wasmPath = "build/wasm/wasm/core.wasm";

/** Straight from the compiler's output, because the loader's own types are made from it. */
export async function builtCore(): Promise<Core> {
  const instantiate = runInThisContext(`(() => { ${readFileSync(gluePath, "utf8")}; return Module; })()`);
  return instantiate({ wasmBinary: readFileSync(wasmPath) });
}

export async function builtCatalog(): Promise<Catalog> {
  return callNow(await builtCore(), "catalog", undefined);
}

export async function builtAnswerTypes(): Promise<AnswerTypes> {
  return JSON.parse((await builtCore()).callToEnd("answerTypes", "null")).answer;
}
