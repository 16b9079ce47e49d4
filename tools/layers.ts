// Fails if a folder of the core includes one that comes after it in docs/architecture.md.

import { readdirSync, readFileSync } from "node:fs";

const order = [
  "math",
  "random",
  "schema",
  "market",
  "contracts",
  "models",
  "valuation",
  "methods/formulas",
  "methods/laws",
  "methods/rollback",
  "methods/fourier",
  "methods/trees",
  "methods/grids",
  "methods/simulation",
  "methods/early_exercise",
  "pricing",
  "analysis",
  "fitting",
  "workings",
  "json",
  "optionscope.hpp",
];
const root = "core/optionscope";
const rankOf = (path: string) => order.findIndex((folder) => `${path}/`.startsWith(`${folder}/`));

const faults = readdirSync(root, { recursive: true, encoding: "utf8" })
  .filter((path) => /\.[ch]pp$/.test(path))
  .flatMap((path) => {
    if (rankOf(path) < 0) return `${path} is in a folder that tools/layers.ts does not list.`;
    const includes = [...readFileSync(`${root}/${path}`, "utf8").matchAll(/^#include (["<])(.*)[">]/gm)];
    return includes.flatMap(([, bracket, name = ""]) => {
      if (name.startsWith("optionscope/"))
        return rankOf(name.slice("optionscope/".length)) > rankOf(path)
          ? `${path} includes ${name}, from a later folder.`
          : [];
      if (/^(emscripten|iostream|fstream)/.test(name)) return `${path} includes ${name}, but the core has no I/O.`;
      return bracket === '"' && name.includes("/") ? `${path} includes ${name}, not by its path from core/.` : [];
    });
  });
if (faults.length > 0) throw new Error(faults.join("\n"));
