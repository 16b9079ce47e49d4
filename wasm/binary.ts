import packed from "built:wasm";
import { whyUnsupported } from "./support.js";

/** The WebAssembly travels inside the script, so that nothing is fetched: that fails on file:// and in bundlers. */
export function packedCore(): string {
  const lack = whyUnsupported();
  if (lack) throw new Error(lack);
  return packed;
}
