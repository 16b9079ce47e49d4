// Fails if the core tests for a concrete contract or model outside the tables of formulas and tuned routes, or probes a
// type by a member's name outside a concept. General code asks a description or a capability instead.

import { readdirSync, readFileSync } from "node:fs";

/** A table may pick out the types that it knows, since it never changes whether a general method is right. */
const tables = [
  /^methods\/formulas\//,
  /^methods\/grids\/(reduced|average|extreme)_grid\.cpp$/,
  /^methods\/rollback\/(path_rollback|scaled_average|extreme_touches)\.cpp$/,
  /^methods\/simulation\/controls\/(companions|tabulated_rule|normal_rule)\.cpp$/,
  /^workings\/\w*formula\w*\.cpp$/,
];
const root = process.argv[2] ?? "core/optionscope";

/** Keeps the line breaks, so that a fault's line number is still right. */
const blank = (text: string) => text.replace(/[^\n]/g, " ");
const codeOf = (path: string) =>
  readFileSync(`${root}/${path}`, "utf8").replace(/"(?:\\.|[^"\\\n])*"|\/\/.*|\/\*[\s\S]*?\*\//g, blank);

function typesIn(header: string, alias: string): string[] {
  const list = codeOf(header).match(new RegExp(`using ${alias} =[^<;]*<([^>]+)>;`))?.[1];
  if (!list) throw new Error(`${header} no longer lists its types as ${alias}, where tools/capabilities.ts looks.`);
  return list.split(",").map((name) => name.trim());
}

const families = [
  {
    folder: "contracts/",
    types: ["Contracts", "SingleContract", "Contract"].flatMap((alias) => typesIn("contracts/contract.hpp", alias)),
    remedy: "Ask its description",
  },
  { folder: "models/", types: typesIn("models/model.hpp", "Model"), remedy: "Ask a capability" },
];

/** A concept's definition runs to the first semicolon that is outside its braces. */
const conceptDefinition = /\bconcept\s+\w+\s*=(?:[^;{}]|\{(?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*\})*;/g;
const probe = /\brequires\s*(?:\([^()]*\)\s*)?\{/g;
const typeTest = /\b(?:get|get_if|holds_alternative|is_same|is_same_v|same_as)\s*<((?:[^<>;]|<[^<>;]*>)*)>/g;

function faultsIn(path: string): string[] {
  const code = codeOf(path);
  const placeOf = (index: number) => `${path}:${code.slice(0, index).split("\n").length}`;
  const probes = [...code.replace(conceptDefinition, blank).matchAll(probe)].map(
    ({ index }) => `${placeOf(index)} probes a type outside a concept. Declare a capability, or name the concept.`,
  );
  if (tables.some((table) => table.test(path))) return probes;
  const tests = [...code.matchAll(typeTest)].flatMap(({ 1: tested = "", index }) =>
    families
      .filter(({ folder }) => !path.startsWith(folder))
      .flatMap(({ types, remedy }) =>
        types
          .filter((type) => tested.split(/\W+/).includes(type))
          .map((type) => `${placeOf(index)} tests for ${type} outside the tables. ${remedy}.`),
      ),
  );
  return [...probes, ...tests];
}

const faults = readdirSync(root, { recursive: true, encoding: "utf8" })
  .filter((path) => /\.[ch]pp$/.test(path))
  .flatMap(faultsIn);
if (faults.length > 0) throw new Error(faults.join("\n"));
