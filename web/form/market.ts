// The market's part of the form, in the words of the chosen kind of asset.

import { html, nothing, type TemplateResult } from "lit";
import type { CatalogField } from "../../wasm/catalog.js";
import { menu } from "../controls.js";
import { assetCountRow } from "./assets.js";
import { rareField, rareSettings } from "./disclosure.js";
import { fieldRows } from "./fields.js";
import { labelIn } from "./shapes.js";
import { type FormContext, faultMessage, guarded, showsAll } from "./slot.js";
import { valuationDateSetting } from "./valuation-date.js";

const rareNames = ["compounding", "quanto"];

function heading(context: FormContext, field: CatalogField, underlying: unknown): TemplateResult | typeof nothing {
  const { draft, catalog, refusal } = context;
  const path = "market.underlying";
  if (!showsAll(context, path)) return nothing;
  const message = refusal?.field === path ? refusal.message : undefined;
  const picker = {
    id: path,
    options: field.choices ?? [],
    value: underlying,
    fault: message && `${path}:fault`,
    pick: (name: string) => draft.choose("market", field.name, name, catalog.market, catalog),
  };
  return html`${guarded(
    context,
    path,
    html`<div class="field heading" data-path=${path}>
      <h2><label for=${path} title=${field.help}>Market</label></h2>
      ${menu(picker)} ${faultMessage(path, message)}
    </div>`,
  )}`;
}

export function marketRows(context: FormContext): TemplateResult {
  const { draft, catalog, refusal } = context;
  const kind = catalog.market.find(({ name }) => name === "underlying");
  const underlying = String(draft.valueAt("market.underlying") ?? kind?.default);
  const fields = catalog.market.map((field) => ({ ...field, label: labelIn(draft.request, field) }));
  const hasDividends = [draft.valueAt("market.dividends") ?? []].flat().length > 0;
  const isOffered = ({ name }: CatalogField) => {
    if (refusal?.field === `market.${name}`) return true;
    if (name === "dividendModel") return hasDividends;
    return name !== "dividends" || hasDividends || underlying === "share";
  };
  const usual = fields.filter(({ name }) => name !== kind?.name && !rareNames.includes(name)).filter(isOffered);
  const rare = fields
    .filter(({ name }) => rareNames.includes(name))
    .map((field) => rareField(context, "market", field, () => fieldRows([field], "market", context)));
  return html`${kind ? heading(context, kind, underlying) : nothing}
    ${showsAll(context, "market") ? guarded(context, "market", assetCountRow(context)) : nothing}
    ${fieldRows(usual, "market", context)} ${rareSettings(context, "market", [...rare, valuationDateSetting(context)])}`;
}
