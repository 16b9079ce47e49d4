import { html, nothing, type TemplateResult } from "lit";
import type { MethodVerdict } from "../../wasm/answers.js";
import type { Catalog, CatalogType } from "../../wasm/catalog.js";
import { checkbox, menu } from "../controls.js";
import { type FormContext, faultMessage, fieldRows } from "./fields.js";

/** A contract, model or method: a menu of types, and the chosen type's fields. */
function typeSection(
  path: string,
  title: string,
  types: CatalogType[],
  context: FormContext,
  extra: { fallback?: string; footer?: unknown } = {},
): TemplateResult {
  const { draft, refusal } = context;
  const typePath = `${path}.type`;
  const current = types.find(({ type }) => type === (draft.valueAt(typePath) ?? extra.fallback));
  const message = refusal && [path, typePath].includes(refusal.field) ? refusal.message : undefined;
  const pick = (name: string) => {
    const next = types.find(({ type }) => type === name);
    if (next) draft.changeType(path, current, next);
  };
  return html`<section aria-labelledby="${path}:title">
    <div class="field heading" data-path=${typePath}>
      <h2 id="${path}:title"><label for=${typePath}>${title}</label></h2>
      ${menu({
        id: typePath,
        options: types.map(({ type, label }) => ({ name: type, label })),
        value: current?.type,
        pick,
        fault: message && `${typePath}:fault`,
      })}
      ${message ? faultMessage(typePath, message) : html`<p class="note">${current?.help}</p>`}
    </div>
    ${fieldRows(current?.fields ?? [], path, context)} ${extra.footer}
  </section>`;
}

function methodSection(catalog: Catalog, verdicts: MethodVerdict[], context: FormContext): TemplateResult {
  const { draft } = context;
  const unfit = new Set<string>(verdicts.filter(({ code }) => code === "unsupported").map(({ type }) => type));
  // A method that does not apply can still be chosen, and then says why not.
  const methods = catalog.methods.map((m) => (unfit.has(m.type) ? { ...m, label: `${m.label} (does not apply)` } : m));
  const footer = html`<div class="field">
    <span class="whole">
      ${checkbox("greeks", "Compute the Greeks", draft.valueAt("greeks") !== false, (on) => draft.set("greeks", on))}
    </span>
  </div>`;
  return typeSection("method", "Method", methods, context, { fallback: "auto", footer });
}

export function form(catalog: Catalog | undefined, verdicts: MethodVerdict[], context: FormContext): TemplateResult {
  return html`<div class="form" role="form" aria-label="Inputs">
    ${
      catalog
        ? html`${typeSection("contract", "Contract", catalog.contracts, context)}
          <section aria-labelledby="market:title">
            <h2 id="market:title">Market</h2>
            ${fieldRows(catalog.market, "market", context)}
          </section>
          ${typeSection("model", "Model", catalog.models, context)} ${methodSection(catalog, verdicts, context)}`
        : nothing
    }
  </div>`;
}
