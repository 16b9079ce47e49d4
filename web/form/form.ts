import { html, nothing, type TemplateResult } from "lit";
import type { MethodVerdict, Strategy } from "../../wasm/answers.js";
import { checkbox, menu } from "../controls.js";
import { type Advice, keepVolatility } from "./advice.js";
import { assetCountRow } from "./assets.js";
import { fieldRows, typeRows } from "./fields.js";
import type { FormContext } from "./slot.js";

const title = (path: string, text: string) =>
  html`<h2 id="${path}:title"><label for="${path}.type">${text}</label></h2>`;

function strategyRow({ draft }: FormContext, strategies: Strategy[]): TemplateResult | typeof nothing {
  if (draft.valueAt("contract.type") !== "portfolio" || draft.assetCount > 1) return nothing;
  const isCurrent = ({ contract }: Strategy) => JSON.stringify(contract) === JSON.stringify(draft.valueAt("contract"));
  const pick = (name: string) => draft.set("contract", strategies.find((strategy) => strategy.name === name)?.contract);
  return html`<div class="field">
    <label for="strategy">Strategy</label>
    ${menu({ id: "strategy", options: strategies, value: strategies.find(isCurrent)?.name, pick })}
  </div>`;
}

function methodRows(context: FormContext, verdicts: MethodVerdict[]): TemplateResult {
  const { draft, catalog } = context;
  const unfit = new Set<string>(verdicts.filter(({ code }) => code === "unsupported").map(({ type }) => type));
  // A method that does not apply can still be chosen, and then says why not.
  const methods = catalog.methods.map((m) => (unfit.has(m.type) ? { ...m, label: `${m.label} – does not apply` } : m));
  return html`${typeRows("method", title("method", "Method"), methods, context, { fallback: "auto" })}
    ${checkbox("greeks", "Compute the Greeks", draft.valueAt("greeks") !== false, (on) => draft.set("greeks", on))}`;
}

export function form(context: FormContext, advice: Advice | undefined): TemplateResult {
  const { catalog } = context;
  const underMenu = strategyRow(context, advice?.strategies ?? []);
  return html`<section aria-labelledby="contract:title">
      ${typeRows("contract", title("contract", "Contract"), catalog.contracts, context, { underMenu })}
    </section>
    <section aria-labelledby="market:title">
      <h2 id="market:title">Market</h2>
      ${assetCountRow(context)} ${fieldRows(catalog.market, "market", context)}
    </section>
    <section aria-labelledby="model:title">${typeRows("model", title("model", "Model"), catalog.models, context, { changed: (before) => void keepVolatility(context.draft, before) })}</section>
    <section aria-labelledby="method:title">${methodRows(context, advice?.verdicts ?? [])}</section>`;
}
