import packed from "built:wasm";
import { whyUnsupported } from "./support.js";

let unpacked: Promise<Uint8Array> | undefined;

/** The WebAssembly travels inside the script, so that nothing is fetched: that fails on file:// and in bundlers. */
export function wasmBinary(): Promise<Uint8Array> {
  unpacked ??= unpack();
  return unpacked;
}

async function unpack(): Promise<Uint8Array> {
  const lack = whyUnsupported();
  if (lack) throw new Error(lack);
  const text = atob(packed);
  const gzipped = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) gzipped[i] = text.charCodeAt(i);
  const stream = new Blob([gzipped]).stream().pipeThrough(new DecompressionStream("gzip"));
  return new Uint8Array(await new Response(stream).arrayBuffer());
}
