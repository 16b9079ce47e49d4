// Requests and methods in a few words.

import type { Catalog } from "../wasm/catalog.js";
import type { Method, Request } from "../wasm/generated/request.js";
import { plural } from "./format.js";
import { valueAt } from "./paths.js";

/** "American put", "Asian call". */
export function contractName(request: Request, catalog: Catalog | undefined): string {
  const type = catalog?.contracts.find((contract) => contract.type === valueAt(request, "contract.type"));
  if (!type) return "Option";
  const chosen = (name: string) => {
    const field = type.fields.find((candidate) => candidate.name === name);
    return field?.choices?.find((choice) => choice.name === (valueAt(request, `contract.${name}`) ?? field.default));
  };
  const exercise = chosen("exercise");
  const isVanilla = type.type === "vanilla";
  return [
    isVanilla || exercise?.name !== "european" ? exercise?.label : undefined,
    isVanilla ? undefined : type.label,
    chosen("right")?.label.toLowerCase(),
  ]
    .filter(Boolean)
    .join(" ");
}

/** "Binomial tree, 200 steps, Cox-Ross-Rubinstein": the sizes, and the choices that say something. */
export function methodName(method: Method, catalog: Catalog | undefined): string {
  const type = catalog?.methods.find((candidate) => candidate.type === method.type);
  const settings = (type?.fields ?? []).map((field) => {
    const value = valueAt(method, field.name);
    if (field.kind === "boolean") return value ? field.label.toLowerCase() : undefined;
    if (field.kind === "choice" && Array.isArray(value)) return value.length > 0 && `${value.join(" + ")} control`;
    if (field.kind === "choice") {
      // The form shows these, and they seldom change the price.
      if (field.default === undefined || field.severalAssets) return undefined;
      return value === field.default && field.name !== "tree"
        ? undefined
        : field.choices?.find((choice) => choice.name === value)?.label;
    }
    // A simulation's single step means only that it follows the contract's own dates.
    if (method.type === "monte-carlo" && field.name === "steps" && value === 1) return undefined;
    const isCount = field.kind === "integer" && field.name.endsWith("s") && typeof value === "number";
    return isCount ? plural(value, field.name.slice(0, -1)) : undefined;
  });
  return [type?.label ?? method.type, ...settings].filter(Boolean).join(", ");
}
