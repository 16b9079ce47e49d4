declare module "*.css" {
  const text: string;
  export default text;
}

declare module "*.csv" {
  const text: string;
  export default text;
}

declare module "*.html" {
  const text: string;
  export default text;
}

// These come from tools/bundle.ts.

/** So that the form need not wait for the core. */
declare module "built:catalog" {
  const catalog: import("../wasm/catalog.js").Catalog;
  export default catalog;
}

declare module "built:strategies" {
  /** Around a spot of 100. `profits` are at the first expiry, for evenly spaced prices. */
  const strategies: (import("../wasm/generated/answers.js").Strategy & { profits: number[] })[];
  export default strategies;
}

declare module "built:formulas" {
  /** MathML, by its TeX between dollar signs. */
  const formulas: Record<string, string>;
  export default formulas;
}

declare module "built:notices" {
  const text: string;
  export default text;
}
