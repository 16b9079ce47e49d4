// A fit's parameters, in the words and units of the form.

import type { Calibration } from "../../wasm/calls.js";
import type { Catalog, CatalogField } from "../../wasm/catalog.js";
import { brief, percent } from "../format.js";

/** A parameter's name is its path within the model, such as "jumps.0.meanJump". */
function fieldOf(name: string, { model }: Calibration, catalog: Catalog): CatalogField | undefined {
  let fields = catalog.models.find(({ type }) => type === model.type)?.fields;
  let field: CatalogField | undefined;
  for (const part of name.split(".").filter((each) => !/^\d+$/.test(each))) {
    field = fields?.find((candidate) => candidate.name === part);
    fields = field?.fields;
  }
  return field;
}

/** "Volatility 20.7%", for each parameter. */
export function parameterTexts(found: Calibration, catalog: Catalog): string[] {
  return found.parameters.map(({ name, value }) => {
    const field = fieldOf(name, found, catalog);
    return `${field?.label ?? name}\u00a0${field?.unit === "fraction" ? percent(value) : brief(value, 3)}`;
  });
}

/** The core's warnings quote a parameter by the name that a program would give. */
export function labelledWarnings(found: Calibration, catalog: Catalog): string[] {
  return found.warnings.map((warning) =>
    warning.replace(/"([\w.]+)"/g, (_, name) => `“${fieldOf(name, found, catalog)?.label ?? name}”`),
  );
}
