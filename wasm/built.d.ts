// Modules that tools/bundle.ts supplies from the build.

declare module "built:glue" {
  const instantiate: (options: { wasmBinary: Uint8Array }) => Promise<import("./core.js").Core>;
  export default instantiate;
}

declare module "built:wasm" {
  /** Compressed by Zstandard, then in base 64. */
  const packed: string;
  export default packed;
}

declare module "built:worker" {
  /** worker.ts as a classic script. */
  const source: string;
  export default source;
}
