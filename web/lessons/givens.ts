// The inputs that a lesson rests on but does not offer as controls, in a few words.

import type { Catalog, CatalogField } from "../../wasm/catalog.js";
import type { Request } from "../../wasm/generated/request.js";
import { contractName } from "../describe.js";
import { labelIn, matters } from "../form/shapes.js";
import { brief, percent, plural, timeSpan } from "../format.js";
import { isData, isWithin, valueAt } from "../paths.js";

export interface Inputs {
  request: Request;
  catalog: Catalog;
  /** The paths of the inputs that the form shows, if not all. */
  shown: string[] | undefined;
}

/** A longer list is only counted. A link may give a lesson a request of any size. */
const mostListed = 4;

/** The contract's name says these. */
const inName = ["right", "exercise"];

/** A label within a sentence. Names of people and abbreviations have a second capital. */
const lowered = (label: string) => label.replace(/^[A-Z](?!.*[A-Z])/, (first) => first.toLowerCase());

function valueText(value: unknown, field: CatalogField): string {
  if (field.kind === "schedule") {
    if (typeof value === "number")
      return `${brief(value, 6)} evenly spaced${field.label.endsWith("s") ? "" : " dates"}`;
    return Array.isArray(value) ? `${value.length} listed` : "continuous";
  }
  if (Array.isArray(value)) {
    if (value.some(Array.isArray)) return `in ${plural(value.length, "row")}`;
    if (value.length > mostListed) return `(${plural(value.length, "value")})`;
    const texts = value.map((item) => valueText(item, field));
    return texts.length > 1 && new Set(texts).size === 1
      ? `${texts[0]} each`
      : texts.join(texts.length > 2 ? ", " : " and ") || "none";
  }
  if (isData(value)) return "varying with time";
  if (typeof value !== "number") return field.choices?.find(({ name }) => name === value)?.label ?? "…";
  return field.unit === "fraction" ? percent(value, 5) : field.unit === "years" ? timeSpan(value) : brief(value, 6);
}

/** Each name is spelled as in its sheet. */
function termPhrases(path: string, { request, shown }: Inputs): string[] {
  const terms = valueAt(request, path);
  const hidden = Object.entries(isData(terms) ? terms : {}).filter(([name]) => !shown?.includes(`${path}.${name}`));
  if (hidden.length > mostListed) return [plural(hidden.length, "term")];
  return hidden.map(([name, value]) => `${name.slice(0, 40)} ${typeof value === "number" ? brief(value, 6) : "…"}`);
}

function phrasesFor(fields: CatalogField[], parent: string, inputs: Inputs): string[] {
  const record = valueAt(inputs.request, parent);
  return fields.flatMap((field) => {
    const path = `${parent}.${field.name}`;
    const isKind = field.kind === "choice" || field.kind === "schedule";
    // Which kind of barrier, average or tree it is matters even when it is the usual one.
    const saysDefault = isKind && (parent.startsWith("contract") || field.name === "tree");
    const value = valueAt(record, field.name) ?? field.default;
    const isShown = inputs.shown?.some((each) => isWithin(path, each));
    if (
      isShown ||
      value === undefined ||
      (!saysDefault && JSON.stringify(value) === JSON.stringify(field.default)) ||
      !matters(field, fields, record)
    )
      return [];
    const label = lowered(labelIn(inputs.request, field));
    if (field.kind === "boolean") return value ? label : `no ${label}`;
    // The panel sets a term sheet out in full.
    if (path === "contract.text") return [];
    if (field.kind === "named-numbers") return termPhrases(path, inputs);
    if (field.kind === "contract") return parent.split(".").length > 3 ? [] : contractPhrases(path, inputs);
    if (field.kind !== "record") return `${label}${isKind ? ":" : ""} ${valueText(value, field)}`;
    if (Array.isArray(value) && value.length > mostListed) return plural(value.length, lowered(field.item ?? "item"));
    const parts = Array.isArray(value)
      ? value.map((_, i) => [`${lowered(field.item ?? "item")}${value.length > 1 ? ` ${i + 1}` : ""}`, `${path}.${i}`])
      : [[label, path]];
    return parts.flatMap(([name, own = ""]) => {
      const inner = phrasesFor(field.fields ?? [], own, inputs);
      return inner.length > 0 ? `${name} (${inner.join(", ")})` : [];
    });
  });
}

function contractPhrases(path: string, inputs: Inputs): string[] {
  const { request, catalog } = inputs;
  const contract = valueAt(request, path) as Request["contract"];
  const fields = catalog.contracts.find(({ type }) => type === contract?.type)?.fields ?? [];
  // Those in the name still decide which others matter.
  const shown = [...(inputs.shown ?? []), ...inName.map((name) => `${path}.${name}`)];
  return [contractName({ ...request, contract }, catalog), ...phrasesFor(fields, path, { ...inputs, shown })];
}

/** A sentence each for the contract, market, model and method. Empty if the form shows every input. */
export function givens(inputs: Inputs): string {
  const { request, catalog, shown } = inputs;
  if (!shown) return "";
  const typed = (section: "model" | "method") => {
    const type = catalog[`${section}s`].find(({ type }) => type === valueAt(request, `${section}.type`));
    return type && type.type !== "auto" ? [type.label, ...phrasesFor(type.fields, section, inputs)] : [];
  };
  // Given factors and given paths take the model's place.
  const usesModel = valueAt(request, "method.tree") !== "custom" && !valueAt(request, "method.givenPaths.0");
  return [
    contractPhrases("contract", inputs),
    phrasesFor(catalog.market, "market", inputs),
    usesModel ? typed("model") : [],
    typed("method"),
  ]
    .filter((phrases) => phrases.length > 0)
    .map((phrases) => `${phrases.join(", ").replace(/^[a-z]/, (first) => first.toUpperCase())}.`)
    .join(" ");
}
