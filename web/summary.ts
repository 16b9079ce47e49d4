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
import { confidenceInterval, duration, priceText, withStandardError } from "./format.js";
import { greekDisplays, vegaHelp } from "./greeks.js";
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

function price(result: Result | undefined): TemplateResult {
  if (!result) return html`<span class="value">—</span>`;
  const { value, error } = priceText(result, 6);
  const meaning = result.errorEstimate === undefined ? "one standard error" : "error bound";
  return html`<span class="value">${value}</span>
    ${error ? html`<span class="error">± ${error} <small>${meaning}</small></span>` : nothing}`;
}

function status({ pricing, catalog, restart }: Summary): TemplateResult {
  const result = shownResult(pricing);
  if (pricing.status === "failed") {
    return html`<span class="refusal">${pricing.error?.message ?? "No price until the marked field can be read."}</span>
      ${pricing.error && !(pricing.error instanceof OptionscopeError) ? html`<button type="button" @click=${restart}>Try again</button>` : nothing}`;
  }
  const work = workStatus(pricing, "calculation", restart);
  if (work) return work;
  return html`<span>${result ? `${methodName(result.method, catalog)} · ${duration(pricing.milliseconds)}` : "Calculating…"}</span>`;
}

export function headline(summary: Summary): TemplateResult {
  const { pricing, request, catalog } = summary;
  return html`<div class="headline" data-status=${pricing.status}>
    <h2>${contractName(request, catalog)}</h2>
    <output class="price ${pricing.stale ? "stale" : ""}" aria-busy=${pricing.status === "running"}>
      ${price(shownResult(pricing))}
    </output>
    <div class="status">${status(summary)}</div>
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

export function greeksAndWarnings({ pricing, request, catalog }: Summary): TemplateResult {
  const result = shownResult(pricing);
  const assets = assetCountOf(request);
  const vega = vegaHelp(request, catalog);
  // Under Black-Scholes it means what every reader expects.
  const explainsVega = result?.greeks?.vega !== undefined && !isBlackScholes({ request, catalog });
  const cells = greekDisplays.map(({ name, label, per, scale }) => {
    const values = [result?.greeks?.[name]].flat();
    const errors = [result?.greekStandardErrors?.[name]].flat();
    const lines = values.map((value, asset) => {
      const shown =
        value === undefined ? { value: "—" } : withStandardError(value * scale, (errors[asset] ?? 0) * scale, 4);
      return html`<dd>
        ${values.length > 1 ? html`<small class="asset">${asset + 1}</small>` : nothing}
        ${shown.value} ${shown.error ? html`<small>± ${shown.error}</small>` : nothing}
      </dd>`;
    });
    return html`<div data-greek=${name}><dt title=${(name === "vega" && vega) || nothing}>${label} <small>${per}</small></dt>${lines}</div>`;
  });
  return html`<div class="details ${pricing.stale ? "stale" : ""}">
    ${request?.greeks === false ? nothing : html`<dl class="greeks ${assets > 1 ? "several" : ""}" tabindex=${assets > 1 ? 0 : nothing}>${cells}</dl>`}
    ${explainsVega ? html`<p class="note vega-help">${vega}</p>` : nothing}
    ${result ? otherEstimates(result) : nothing}
    ${result?.warnings.map((warning) => html`<p class="warning">${warning}</p>`)}
  </div>`;
}
