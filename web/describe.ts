// Requests and methods in a few words.

import type { Catalog } from "../wasm/catalog.js";
import type { Method, Request } from "../wasm/generated/request.js";
import { plural } from "./format.js";
import { valueAt } from "./paths.js";

/** A touch goes by what it pays for, and by its number of barriers. */
function touchName({ pays, lower, upper }: Extract<Request["contract"], { type: "touch" }>): string {
  const isDouble = lower !== undefined && upper !== undefined;
  if (pays === "if-untouched") return isDouble ? "Double no-touch" : "No-touch";
  return `${isDouble ? "Double one-touch" : "One-touch"}${pays === "at-expiry" ? ", paid at expiry" : ""}`;
}

/** "American put", "Asian call", "Forward-start put". */
export function contractName(request: Request, catalog: Catalog): string {
  const type = [...catalog.contracts, ...catalog.legContracts].find(
    (contract) => contract.type === valueAt(request, "contract.type"),
  );
  if (!type) return "Option";
  if (request.contract.type === "touch") return touchName(request.contract);
  const chosen = (name: string) => {
    const field = type.fields.find((candidate) => candidate.name === name);
    return field?.choices?.find((choice) => choice.name === (valueAt(request, `contract.${name}`) ?? field.default));
  };
  const exercise = chosen("exercise");
  const isVanilla = type.type === "vanilla";
  const style = isVanilla || exercise?.name !== "european" ? exercise?.label : undefined;
  const label = chosen("right") ? type.label.replaceAll(" ", "-") : type.label;
  return [
    style,
    isVanilla ? undefined : style && type.type !== "asian" ? label.toLowerCase() : label,
    chosen("right")?.label.toLowerCase(),
  ]
    .filter(Boolean)
    .join(" ");
}

/** The settings that size a method, by name, with the noun for one. */
const sizeNouns: Record<string, string> = {
  steps: "step",
  paths: "path",
  timeSteps: "time step",
  spaceSteps: "price step",
  points: "point",
  nodes: "node",
  branches: "branch",
  trees: "tree",
};

/** "Binomial tree, 200 steps, Cox-Ross-Rubinstein": the sizes, and the choices that say something. */
export function methodName(method: Method, catalog: Catalog, { sizesOnly = false } = {}): string {
  const type = catalog.methods.find((candidate) => candidate.type === method.type);
  const given = valueAt(method, "givenPaths");
  if (Array.isArray(given)) return `${type?.label ?? method.type}, ${plural(given.length, "given path")}`;
  const normals = valueAt(method, "givenNormals");
  const settings = (type?.fields ?? []).map((field) => {
    const value = valueAt(method, field.name);
    if (field.name === "paths" && Array.isArray(normals)) return `${plural(normals.length, "row")} of given normals`;
    const noun = sizeNouns[field.name];
    // A simulation's single step means only that it follows the contract's own dates.
    if (noun && typeof value === "number") return !(value === 1 && "paths" in method) && plural(value, noun);
    if (sizesOnly) return undefined;
    if (field.kind === "boolean") return value && field.label.toLowerCase().replace(/^extrapolate$/, "extrapolated");
    if (field.kind === "choice" && Array.isArray(value)) return value.length > 0 && `${value.join(" + ")} control`;
    // The form shows those with no default, and they seldom change the price.
    if (field.kind !== "choice" || field.default === undefined || field.severalAssets) return undefined;
    return (
      (value !== field.default || field.name === "tree") &&
      field.choices?.find((choice) => choice.name === value)?.label
    );
  });
  return [type?.label ?? method.type, ...settings].filter(Boolean).join(", ");
}

/** A refusal ends by naming the methods that would work, as a request spells them. The page's menu has other words. */
export function withMethodLabels(message: string, { methods }: Catalog): string {
  const labelled = (quoted: string) => {
    const method = methods.find(({ type }) => `"${type}"` === quoted);
    return method ? `“${method.label}”` : quoted;
  };
  return message.replace(/ Use "[^.]*\.$/, (advice) => advice.replace(/"[\w-]+"/g, labelled));
}
