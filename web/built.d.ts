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

declare module "built:formulas" {
  /** MathML, by its TeX between dollar signs. */
  const formulas: Record<string, string>;
  export default formulas;
}

declare module "built:notices" {
  const text: string;
  export default text;
}
