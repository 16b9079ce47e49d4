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

// These two come from tools/bundle.ts.

declare module "built:formulas" {
  /** MathML, by its TeX between dollar signs. */
  const formulas: Record<string, string>;
  export default formulas;
}

declare module "built:notices" {
  const text: string;
  export default text;
}
