import { html, nothing, type TemplateResult } from "lit";
import type { MethodVerdict } from "../../wasm/generated/answers.js";
import type { Request } from "../../wasm/generated/request.js";
import { checkbox } from "../controls.js";
import { strategyRow } from "../positions/strategy-menu.js";
import { type Advice, keepVolatility } from "./advice.js";
import { disclosure } from "./disclosure.js";
import { typeRows } from "./fields.js";
import { marketRows } from "./market.js";
import { inContractGroups, inMethodGroups, inModelGroups } from "./menu-groups.js";
import { type FormContext, isFree, showsAll, showsAny } from "./slot.js";

const title = (path: string, text: string) => html`<h2><label for="${path}.type">${text}</label></h2>`;

/** Whether the request asks for anything but `auto` as it comes, with the Greeks. */
function isMethodSet({ draft, catalog }: FormContext): boolean {
  const fields = catalog.methods.find(({ type }) => type === "auto")?.fields ?? [];
  return (
    (draft.valueAt("method.type") ?? "auto") !== "auto" ||
    fields.some((field) => (draft.valueAt(`method.${field.name}`) ?? field.default) !== field.default) ||
    draft.valueAt("greeks") === false
  );
}

function methodRows(context: FormContext, verdicts: MethodVerdict[]): TemplateResult {
  const { draft, catalog } = context;
  const unfit = new Set<string>(verdicts.filter(({ code }) => code === "unsupported").map(({ type }) => type));
  // A method that does not apply can still be chosen, and then says why not.
  const methods = catalog.methods.map((m) => (unfit.has(m.type) ? { ...m, label: `${m.label} – does not apply` } : m));
  const rows = (heading: TemplateResult) =>
    typeRows("method", heading, methods, context, { fallback: "auto", arrange: inMethodGroups });
  if (!showsAll(context, "method")) return rows(title("method", "Method"));
  const { isOpen, button } = disclosure(context, "method", isMethodSet(context));
  const chosen = catalog.methods.find(({ type }) => type === (draft.valueAt("method.type") ?? "auto"));
  const contents = () => html`${rows(html`<label for="method.type">Price by</label>`)}
    ${checkbox("greeks", "Compute the Greeks", draft.valueAt("greeks") !== false, (on) => draft.set("greeks", on))}`;
  return html`<h2>${button(html`<span>Method${isOpen ? nothing : html`: <span class="chosen">${chosen?.label}</span>`}</span>`)}</h2>
    ${isOpen ? contents() : nothing}`;
}

/** The models that a price history can set. */
const estimated: unknown[] = ["black-scholes", "garch", "resampling"];

function historyLink(context: FormContext, open: () => void): TemplateResult | typeof nothing {
  const { draft } = context;
  if (!isFree(context, "model") || draft.assetCount > 1 || !estimated.includes(draft.valueAt("model.type")))
    return nothing;
  return html`<button type="button" class="aside" aria-haspopup="dialog" @click=${open}>From a price history…</button>`;
}

export function form(context: FormContext, advice: Advice | undefined, openHistory: () => void): TemplateResult {
  const { catalog } = context;
  const underMenu = strategyRow(context, advice?.strategies ?? []);
  const changed = (before: Request) => void keepVolatility(context.draft, before, catalog);
  const sections = {
    contract: () =>
      typeRows("contract", title("contract", "Contract"), catalog.contracts, context, {
        underMenu,
        arrange: inContractGroups,
      }),
    market: () => marketRows(context),
    model: () => [
      typeRows("model", title("model", "Model"), catalog.models, context, { changed, arrange: inModelGroups }),
      historyLink(context, openHistory),
    ],
    method: () => methodRows(context, advice?.verdicts ?? []),
  };
  const isFew = Object.keys(sections).every((path) => !showsAll(context, `${path}.type`));
  return html`${Object.entries(sections).map(([path, rows]) => (showsAny(context, path) ? html`<section class=${isFew ? "few" : nothing}>${rows()}</section>` : nothing))}`;
}
