// The table of contract × model × method, from the core's own verdicts on the catalog's examples.

import type { Catalog, CatalogType } from "../wasm/catalog.js";
import { type Core, callNow } from "../wasm/core.js";

const exampleOf = ({ type, fields }: CatalogType) => ({
  type,
  ...Object.fromEntries(fields.filter((field) => "example" in field).map(({ name, example }) => [name, example])),
});

const firstLetters = (type: string) => type.slice(0, 3).replace(/^./, (first) => first.toUpperCase());
const initials = (type: string) => type.replace(/(\w)\w*-?/g, "$1").toUpperCase();

export function methodTable(core: Core, catalog: Catalog): string {
  // The initials of its words, unless it has one word or an earlier method has the same.
  const abbreviation = (type: string) =>
    type.includes("-") && catalog.methods.find((method) => initials(method.type) === initials(type))?.type === type
      ? initials(type)
      : firstLetters(type);
  const cell = (contract: CatalogType, terms: object, model: CatalogType) => {
    const takesSeveral = (contract.assets?.[1] ?? 1) > 1 && !contract.fields.some(({ kind }) => kind === "text");
    if (takesSeveral && model.assets?.[1] === 1) return "";
    const request = {
      market: { spot: takesSeveral ? [100, 95] : 100, rate: 0.05 },
      model: exampleOf(model),
      contract: { ...exampleOf(contract), ...terms },
    };
    const verdicts = callNow(core, "methodsFor", request).filter(
      ({ type, code }) => type !== "auto" && code !== "unsupported",
    );
    return verdicts.map(({ type }) => abbreviation(type)).join(" ") || "none";
  };
  const table = (title: string, terms: object) => {
    const rows = catalog.contracts
      .filter(
        ({ type, fields }) =>
          type !== "portfolio" && Object.keys(terms).every((term) => fields.some(({ name }) => name === term)),
      )
      .map(
        (contract) =>
          `| \`${contract.type}\` | ${catalog.models.map((model) => cell(contract, terms, model)).join(" | ")} |\n`,
      );
    return `\n### ${title}\n\n| | ${catalog.models.map(({ type }) => `\`${type}\``).join(" | ")} |\n|${" --- |".repeat(catalog.models.length + 1)}\n${rows.join("")}`;
  };
  const key = catalog.methods
    .slice(1)
    .map(({ type }) => `${abbreviation(type)} \`${type}\``)
    .join(", ");
  return `${key}.\n${table("European, or with no choice of style", {})}${table("Bermudan", { exercise: "bermudan", exerciseDates: 3 })}${table("American", { exercise: "american" })}`;
}
