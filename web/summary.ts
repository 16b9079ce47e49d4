// The price and the Greeks, with the state of the work behind them.

import { html, nothing, type TemplateResult } from "lit";
import type { Catalog } from "../wasm/catalog.js";
import { OptionscopeError } from "../wasm/error.js";
import type { Result } from "../wasm/generated/answers.js";
import type { Request } from "../wasm/generated/request.js";
import { isBlackScholes } from "./capabilities.js";
import type { Computation } from "./computation.js";
import { contractName, methodName } from "./describe.js";
import { assetCountOf } from "./form/shapes.js";
import { confidenceInterval, type Measured, quotedPrice, withStandardError } from "./format.js";
import { greekDisplays, greekLines, vegaHelp } from "./greeks.js";
import { workStatus } from "./work-status.js";

interface Summary {
  request: Request;
  catalog: Catalog;
  pricing: Computation<Result>;
  restart(): void;
}

/** Nothing, rather than an old number, once the work for the present inputs has ended without one. */
function shownResult(pricing: Computation<Result>): Result | undefined {
  return pricing.stale && pricing.status !== "running" ? undefined : pricing.answer;
}

function numberField(name: string, label: string, { value }: Measured): TemplateResult {
  return html`<input class="value" type="text" name=${name} aria-label=${label} size=${value.length} readonly .value=${value} />`;
}

function price({ pricing }: Summary): TemplateResult {
  const result = shownResult(pricing);
  const shown = result ? quotedPrice(result, false) : { value: "—" };
  const meaning = result?.errorEstimate === undefined ? "one standard error" : "error bound";
  return html`<div class="price ${pricing.stale ? "stale" : ""}" aria-busy=${pricing.status === "running"}>
    ${numberField("price", "Price", shown)}
    ${shown.error ? html`<span class="error">± ${shown.error} <small>${meaning}</small></span>` : nothing}
  </div>`;
}

function status({ pricing, restart }: Summary): TemplateResult | typeof nothing {
  const said =
    pricing.status === "failed"
      ? html`<span class="refusal">${pricing.error?.message ?? "No price until the marked field can be read."}</span>
          ${pricing.error && !(pricing.error instanceof OptionscopeError) ? html`<button type="button" @click=${restart}>Try again</button>` : nothing}`
      : workStatus(pricing, "calculation", restart);
  return said ? html`<div class="status">${said}</div>` : nothing;
}

function greeks({ pricing, request }: Summary): TemplateResult | typeof nothing {
  if (request?.greeks === false) return nothing;
  const isSeveral = assetCountOf(request) > 1;
  const cells = greekDisplays.map((greek) => {
    const lines = greekLines(shownResult(pricing), greek, false).map(
      (shown, asset, all) => html`<dd>
        ${all.length > 1 ? html`<small class="asset">${asset + 1}</small>` : nothing}
        ${numberField(greek.name, greek.label, shown)} ${shown.error ? html`<small>± ${shown.error}</small>` : nothing}
      </dd>`,
    );
    return html`<div data-greek=${greek.name}><dt>${greek.label} <small>${greek.per.replace("per ", "/")}</small></dt>${lines}</div>`;
  });
  return html`<dl class="greeks ${isSeveral ? "several" : ""} ${pricing.stale ? "stale" : ""}">${cells}</dl>`;
}

/** The name, the price and the Greeks. On a phone they take about 7rem. */
export function headline(summary: Summary): TemplateResult {
  const { pricing, request, catalog } = summary;
  const method = shownResult(pricing)?.method;
  return html`<div class="headline" data-status=${pricing.status}>
    <div class="title">
      <h2>${contractName(request, catalog)}</h2>
      <span class="method ${pricing.stale ? "stale" : ""}">${method && methodName(method, catalog)}</span>
    </div>
    <div class="quote">${price(summary)}</div>
    ${greeks(summary)} ${status(summary)}
  </div>`;
}

function otherEstimates({
  bounds,
  inSamplePrice,
  standardError,
  price: value,
  errorEstimate,
}: Result): TemplateResult | typeof nothing {
  const shown = (figure: number) => withStandardError(figure, standardError, 6).value;
  const parts = [
    bounds &&
      `The bounds and their noise give the true price a 95% confidence interval of ${confidenceInterval(bounds)}.`,
    inSamplePrice !== undefined &&
      inSamplePrice !== value &&
      errorEstimate === undefined &&
      `On the paths that the rule was fitted to, it is ${shown(inSamplePrice)}.`,
  ].filter(Boolean);
  return parts.length > 0 ? html`<p class="estimates">${parts.join(" ")}</p>` : nothing;
}

/** What is said under the headline. It is often empty. */
export function greeksAndWarnings({ pricing, request, catalog }: Summary): TemplateResult {
  const result = shownResult(pricing);
  // Under Black-Scholes it means what every reader expects.
  const explainsVega = result?.greeks?.vega !== undefined && !isBlackScholes({ request, catalog });
  return html`<div class="details ${pricing.stale ? "stale" : ""}">
    ${explainsVega ? html`<p class="note vega-help">${vegaHelp(request, catalog)}</p>` : nothing}
    ${result ? otherEstimates(result) : nothing}
    ${result?.warnings.map((warning) => html`<p class="warning">${warning}</p>`)}
  </div>`;
}
