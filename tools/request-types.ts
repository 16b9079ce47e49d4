// The TypeScript types of a request, written from the catalog.

import type { Catalog, CatalogField, CatalogType } from "../wasm/catalog.js";

const typeOf = (field: CatalogField) => (field.list ? `(${itemType(field)})[]` : itemType(field));

function itemType(field: CatalogField): string {
  switch (field.kind) {
    case "number":
    case "integer": {
      const one = field.curve ? "Curve" : "number";
      return field.perAsset ? `${one} | ${one}[]` : one;
    }
    case "boolean":
      return "boolean";
    case "choice":
      return (field.choices ?? []).map((choice) => JSON.stringify(choice.name)).join(" | ");
    case "schedule":
      return "Schedule";
    case "text":
      return "string";
    case "correlation":
      return "number | number[][]";
    case "named-numbers":
      return "Record<string, number>";
    case "rows":
      return "number[][]";
    case "contract":
      return "Exclude<Contract, PortfolioContract> | LegContract";
    case "record":
      return `{\n${field.type ? `  type?: "${field.type}";\n` : ""}${members(field.fields ?? [])}}`;
  }
}

function members(fields: CatalogField[]): string {
  return fields
    .map((field) => {
      const byDefault = field.default === undefined ? "" : ` Default: ${JSON.stringify(field.default)}.`;
      const optional = field.required && !field.when ? "" : "?";
      return `  /** ${field.help}${byDefault} */\n  ${field.name}${optional}: ${typeOf(field)};\n`;
    })
    .join("");
}

function union(family: string, types: CatalogType[]): string {
  const nameOf = (type: CatalogType) => type.type.replace(/(?:^|-)(\w)/g, (_, first) => first.toUpperCase()) + family;
  const interfaces = types.map(
    (type) =>
      `/** ${type.help} */\nexport interface ${nameOf(type)} {\n  type: "${type.type}";\n${members(type.fields)}}\n\n`,
  );
  return `${interfaces.join("")}export type ${family} = ${types.map(nameOf).join(" | ")};\n`;
}

export function requestTypes(catalog: Catalog): string {
  return `// Written by tools/request-types.ts from the core's catalog.

/** Continuous, a count n of evenly spaced dates that end at expiry, or a list of times in years. */
export type Schedule = "continuous" | number | number[];

/** One number, or values that each hold up to a time in years. The last continues. */
export type Curve = number | { until: number[]; values: number[] };

export interface Market {
${members(catalog.market)}}

${union("Contract", catalog.contracts)}
${union("LegContract", catalog.legContracts)}
${union("Model", catalog.models)}
${union("Method", catalog.methods)}
export interface Request {
  market: Market;
  model: Model;
  contract: Contract;
  /** Default: auto. */
  method?: Method;
  /** Whether to compute the Greeks too. Default: false. */
  greeks?: boolean;
  /** Whether to compute the Greeks with vanna, volga, charm and the yield's rho. Default: false. */
  moreGreeks?: boolean;
}
`;
}
