// The price and the Greeks, with the state of the work behind them.

import { html, nothing, type TemplateResult } from "lit";
import type { Result } from "../wasm/answers.js";
import type { Catalog } from "../wasm/catalog.js";
import type { Request } from "../wasm/generated/request.js";
import type { Computation } from "./computation.js";
import { contractName, methodName } from "./describe.js";
import { duration, percent, withError } from "./format.js";
import { greekDisplays } from "./greeks.js";

interface Summary {
  request: Request;
  catalog: Catalog | undefined;
  pricing: Computation<Result>;
  restart(): void;
}

/** Quick work ends before a progress bar could be read. */
const patienceMilliseconds = 150;

/** Nothing, rather than an old number, once the work for the present inputs has ended without one. */
function shownResult(pricing: Computation<Result>): Result | undefined {
  return pricing.stale && pricing.status !== "running" ? undefined : pricing.answer;
}

function price(result: Result | undefined): TemplateResult {
  if (!result) return html`<span class="value">—</span>`;
  const { value, error } = withError(result.price, result.errorEstimate ?? result.standardError, 6);
  const meaning = result.errorEstimate === undefined ? "one standard error" : "error bound";
  return html`<span class="value">${value}</span>
    ${error ? html`<span class="error">± ${error} <small>${meaning}</small></span>` : nothing}`;
}

function status({ pricing, catalog, restart }: Summary): TemplateResult {
  const result = shownResult(pricing);
  if (pricing.status === "failed") {
    return html`<span class="refusal">${pricing.error?.message ?? "No price until the marked field can be read."}</span>`;
  }
  if (pricing.status === "stopped") {
    return html`<span>Stopped at ${percent(pricing.fraction, 2)}${result ? "; this is the estimate so far." : "."}</span>
      <button type="button" @click=${restart}>Run again</button>`;
  }
  if (pricing.status === "running" && pricing.fraction > 0 && pricing.milliseconds > patienceMilliseconds) {
    return html`<progress aria-label="Progress of the calculation" .value=${pricing.fraction}></progress>
      <span class="fraction">${Math.floor(100 * pricing.fraction)}%</span>
      <button type="button" @click=${() => pricing.stop()}>Stop</button>`;
  }
  return html`<span>${result ? `${methodName(result.method, catalog)} · ${duration(pricing.milliseconds)}` : "Calculating…"}</span>`;
}

export function headline(summary: Summary): TemplateResult {
  const { pricing, request, catalog } = summary;
  return html`<section class="headline" aria-label="Price" data-status=${pricing.status}>
    <h2>${contractName(request, catalog)}</h2>
    <output class="price ${pricing.stale ? "stale" : ""}" aria-busy=${pricing.status === "running"}>
      ${price(shownResult(pricing))}
    </output>
    <div class="status">${status(summary)}</div>
  </section>`;
}

export function greeksAndWarnings({ pricing, request }: Summary): TemplateResult {
  const result = shownResult(pricing);
  const cells = greekDisplays.map(({ name, label, per, scale }) => {
    const value = result?.greeks?.[name];
    const standardError = result?.greekStandardErrors?.[name];
    const shown = value === undefined ? { value: "—" } : withError(value * scale, (standardError ?? 0) * scale, 4);
    return html`<div data-greek=${name}>
      <dt>${label} <small>${per}</small></dt>
      <dd>${shown.value} ${shown.error ? html`<small>± ${shown.error}</small>` : nothing}</dd>
    </div>`;
  });
  return html`<div class="details ${pricing.stale ? "stale" : ""}">
    ${request?.greeks === false ? nothing : html`<dl class="greeks">${cells}</dl>`}
    ${result?.warnings.map((warning) => html`<p class="warning">${warning}</p>`)}
  </div>`;
}
