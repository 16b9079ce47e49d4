// Writes docs/reference.md, and the tables of docs/accuracy.md. With --check, fails if either is out of date instead.

import { readFileSync, writeFileSync } from "node:fs";
import type { CatalogField, CatalogType } from "../wasm/catalog.js";
import { builtCatalog, builtCore } from "./built-core.js";
import { methodTable } from "./method-table.js";

const code = (value: unknown) => `\`${typeof value === "string" ? value : JSON.stringify(value)}\``;
const number = (value: number) => (Math.abs(value) >= 1e9 && value % 1e9 === 0 ? value.toExponential() : String(value));

function valuesOf({ kind, unit, range, choices, perAsset, curve, list }: CatalogField): string {
  if (choices) return (list ? "a list of " : "") + choices.map((choice) => code(choice.name)).join(", ");
  const bounds = [
    range.min !== undefined && `≥ ${range.min}`,
    range.above !== undefined && `> ${range.above}`,
    range.max !== undefined && `≤ ${range.max}`,
    range.limit !== undefined && `limit ${number(range.limit)}`,
  ];
  return [
    (list ? "a list, each a " : "") + (unit === "none" ? kind : unit),
    ...bounds,
    curve && "curve",
    perAsset && "per asset",
  ]
    .filter(Boolean)
    .join(", ");
}

function row(field: CatalogField, parent = ""): string {
  const inner = (field.fields ?? []).map((each) => row(each, `${parent}${field.name}${field.list ? "[]" : ""}.`));
  const choices = (field.choices ?? []).filter(({ help }) => help).map(({ name, help }) => ` ${code(name)}: ${help}`);
  const condition = field.when ?? field.unless;
  const when = condition
    ? ` ${field.when ? "Only" : "Not"} when ${code(condition.field)} is ${code(condition.is)}.`
    : "";
  const byDefault = field.required ? "required" : field.default === undefined ? "" : code(field.default);
  return `| ${code(parent + field.name)} | ${valuesOf(field)} | ${byDefault} | ${field.help}${when}${choices.join("")} |\n${inner.join("")}`;
}

function table(fields: CatalogField[]): string {
  if (fields.length === 0) return "";
  return `\n| Field | Values | Default | Meaning |\n| --- | --- | --- | --- |\n${fields.map((field) => row(field)).join("")}`;
}

const section = (name: string, types: CatalogType[]) =>
  `\n## ${name}\n${types.map((type) => `\n### ${code(type.type)}\n\n${type.help}\n${table(type.fields)}`).join("")}`;

const catalog = await builtCatalog();
const text = `# Request reference

Every field of a request, as \`catalog()\` gives it. \`./run docs\` writes this page; [api.md](api.md) explains the units.
A value outside its bounds is refused as \`invalid\`, and one whose size is beyond its limit as \`limit\`.

## market
${table(catalog.market)}${section("model", catalog.models)}${section("contract", catalog.contracts)}${section("contract, of a leg only", catalog.legContracts)}${section("method", catalog.methods)}`;

const marker = "<!-- ./run docs writes the rest of this page. -->\n\n";
const [accuracy] = readFileSync("docs/accuracy.md", "utf8").split(marker);
const pages = {
  "docs/reference.md": text,
  "docs/accuracy.md": accuracy + marker + methodTable(await builtCore(), catalog),
};

for (const [path, content] of Object.entries(pages)) {
  if (!process.argv.includes("--check")) writeFileSync(path, content);
  else if (readFileSync(path, "utf8") !== content) throw new Error(`${path} is out of date: ./run docs`);
}
