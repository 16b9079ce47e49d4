// What the Embed dialog lets a lecturer choose.

import type { Catalog, CatalogField } from "../../wasm/catalog.js";
import type { Request } from "../../wasm/generated/request.js";
import { assetCountOf, matters, termsIn } from "../form/shapes.js";
import { isWithin, valueAt } from "../paths.js";
import type { Display } from "../state.js";

export type Access = "open" | "locked" | "hidden";

export interface Input {
  path: string;
  label: string;
  access: Access;
}

/** The form's fields as they stand. Those that `shown` reaches into are listed by its own paths. */
export function inputsOf(request: Request, catalog: Catalog, shown: string[] | undefined): Input[] {
  const sections = { contract: catalog.contracts, market: undefined, model: catalog.models, method: catalog.methods };
  return Object.entries(sections).flatMap(([section, types]) => {
    const fields = types
      ? (types.find(({ type }) => type === (valueAt(request, `${section}.type`) ?? "auto"))?.fields ?? [])
      : catalog.market;
    const own = fields.filter(
      (field) =>
        matters(field, fields, valueAt(request, section)) && (!field.severalAssets || assetCountOf(request) > 1),
    );
    const parts = (field: CatalogField) => {
      const { name, label, fields: inner } = field;
      if (field.kind === "named-numbers")
        return termsIn(valueAt(request, `${section}.${name}`), field).map((term) => ({
          path: `${section}.${name}.${term.name}`,
          label: term.label,
        }));
      const deeper = shown?.filter((path) => path.startsWith(`${section}.${name}.`)) ?? [];
      const labelOf = (path: string) => inner?.find((each) => path.endsWith(`.${each.name}`))?.label ?? label;
      return deeper.length > 0
        ? deeper.map((path) => ({ path, label: labelOf(path) }))
        : [{ path: `${section}.${name}`, label }];
    };
    const menu = types ? [{ path: `${section}.type`, label: `Choice of ${section}` }] : [];
    return [...menu, ...own.flatMap(parts)].map(
      (input): Input => ({
        ...input,
        access: !shown || shown.some((path) => isWithin(input.path, path)) ? "open" : "hidden",
      }),
    );
  });
}

export function accessOf(inputs: Input[]): Pick<Display, "controls" | "locked"> {
  // A whole section goes by its name, so that another choice of type brings its fields along.
  const pathsWhere = (test: (input: Input) => boolean) => [
    ...new Set(
      inputs.filter(test).map(({ path }) => {
        const [section = ""] = path.split(".");
        return inputs.filter((other) => isWithin(other.path, section)).every(test) ? section : path;
      }),
    ),
  ];
  const locked = pathsWhere(({ access }) => access === "locked");
  return { controls: pathsWhere(({ access }) => access !== "hidden"), ...(locked.length > 0 ? { locked } : {}) };
}
