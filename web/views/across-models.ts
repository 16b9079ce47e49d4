// The form's contract under every model, at the same at-the-money volatility.

import { html, type TemplateResult } from "lit";
import type { CatalogModel } from "../../wasm/catalog.js";
import type { Result } from "../../wasm/generated/answers.js";
import type { RunOptions } from "../../wasm/scheduler.js";
import { call } from "../engine.js";
import { inModelGroups } from "../form/menu-groups.js";
import { atModelVolatility } from "../positions/legs.js";
import { positionName } from "../positions/strategies.js";
import { gapText, type Outcomes, priceCell, underEachModel } from "./each-model.js";
import { matchedTo } from "./matched-models.js";
import { type Scene, sentences, type TextTable, type ViewInput } from "./view.js";

/** The bars span at least this share of the price, so that models which agree look alike. */
const leastSpan = 0.05;

/** In the order of the form's menu. Observed returns are data, so only the form's own are compared. */
function modelsToCompare({ request, catalog }: ViewInput): CatalogModel[] {
  const wanted = catalog.models.filter(
    ({ type, capabilities }) => !capabilities.isEmpirical || type === request.model.type,
  );
  return inModelGroups(wanted.map(({ type, label }) => ({ name: type, label }))).flatMap(({ name }) =>
    wanted.filter(({ type }) => type === name),
  );
}

/** A bar from the base price, with a whisker for the error. `span` is the distance from its middle to either end. */
function gapBar({ price, errorEstimate = 0 }: Result, base: Result, span: number): TemplateResult {
  const place = (value: number) => 50 + (50 * (value - base.price)) / span;
  const between = (a: number, b: number) => ({ x: `${Math.min(a, b)}%`, width: `${Math.abs(a - b)}%` });
  const bar = between(50, place(price));
  const whisker = between(place(price - errorEstimate), place(price + errorEstimate));
  return html`<svg class="gap-bar" aria-hidden="true">
    <rect x=${bar.x} width=${bar.width} y="15%" height="70%" fill="var(--${price < base.price ? "contrast" : "accent"})"></rect>
    <rect x=${whisker.x} width=${whisker.width} y="45%" height="10%" fill="var(--ink)"></rect>
    <line x1="50%" x2="50%" y2="100%" stroke="var(--edge)"></line>
  </svg>`;
}

function rowsOf(input: ViewInput, models: CatalogModel[], outcomes: Outcomes): TextTable["rows"] {
  const own = outcomes.get(input.request.model.type);
  const base = own?.result;
  const reaches = [...outcomes.values()].map(({ result }) =>
    result && base ? Math.abs(result.price - base.price) + (result.errorEstimate ?? 0) : 0,
  );
  const span = Math.max(...reaches, leastSpan * Math.abs(base?.price ?? 0), 1e-9);
  return models.map(({ type, label }) => {
    const outcome = outcomes.get(type);
    const { request, result, refusal, isFinal } = outcome ?? {};
    if (!result) return [label, refusal ?? "…"];
    if (outcome === own) return [label, priceCell(result, isFinal), "", "In use"];
    const use = () => request && input.edit({ model: request.model, method: { type: "auto" } });
    return [
      label,
      priceCell(result, isFinal),
      base
        ? html`<span class="gap ${isFinal && own.isFinal ? "" : "pending"}">${gapBar(result, base, span)}<span>${gapText(result, base)}</span></span>`
        : "",
      html`<button type="button" class="use" aria-label="Use ${label}" ?disabled=${!request} @click=${use}>Use</button>`,
    ];
  });
}

export async function acrossModels(input: ViewInput, options: RunOptions<Scene>): Promise<Scene> {
  const { catalog } = input;
  const { signal } = options;
  const request = atModelVolatility(input.request);
  // A fault in the form is said once, and not in every row.
  await call("methodsFor", request, { signal });
  const models = modelsToCompare(input);
  const contenders = models.map((entry) => ({
    name: entry.type,
    async request() {
      const model =
        entry.type === request.model.type ? request.model : await matchedTo(request, entry, catalog, signal);
      return typeof model === "string" ? model : { ...request, model };
    },
  }));
  const name = positionName(request, catalog);
  const caption = sentences(
    "Each difference is from the model in use; ≈ marks one too small to tell. The other models start from their usual parameters, which Use shows, and are scaled until an option struck at the forward costs the same over this contract's life. What still differs comes from skew, tails and the paths between dates.",
    JSON.stringify(request) !== JSON.stringify(input.request) && "The legs' own volatilities are left out.",
  );
  return underEachModel(input, name, contenders, options, (outcomes) => ({
    tables: [
      {
        name: "Prices across models",
        caption,
        headings: ["Model, at equal volatility", "Price", "Difference", "Adopt"],
        rows: rowsOf(input, models, outcomes),
      },
    ],
  }));
}
