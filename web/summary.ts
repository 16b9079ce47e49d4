// The price and the Greeks, with the state of the work behind them.

import { html, nothing, type TemplateResult } from "lit";
import { OptionscopeError } from "../wasm/error.js";
import type { Result } from "../wasm/generated/answers.js";
import type { Calculator } from "./calculator.js";
import { isBlackScholes } from "./capabilities.js";
import type { Computation } from "./computation.js";
import { checkbox } from "./controls.js";
import { methodName, withMethodLabels } from "./describe.js";
import { confidenceInterval, type Measured, quotedPrice, significant, withError, withStandardError } from "./format.js";
import {
  furtherGreeksOf,
  type GreekDisplay,
  greekDisplays,
  greekLines,
  hasUnjudgedGreeks,
  vegaHelp,
} from "./greeks.js";
import { dividendNote } from "./headline/dividend-note.js";
import { hasImpliedVolatility } from "./headline/further.js";
import { slopeChart } from "./headline/slope-chart.js";
import { solvingStatus, targetField, unknownMenu } from "./headline/solving.js";
import { positionName } from "./positions/strategies.js";
import { workStatus } from "./work-status.js";

type Part = TemplateResult | typeof nothing;

/** Nothing, rather than an old number, once the work for the present inputs has ended without one. */
function shownAnswer<Answer>(work: Computation<Answer>): Answer | undefined {
  return work.stale && work.status !== "running" ? undefined : work.answer;
}

const staleIf = ({ stale }: { stale: boolean }) => (stale ? "stale" : "");

function shownPrice({ pricing, showsAllDigits }: Calculator): Measured {
  const result = shownAnswer(pricing);
  return result ? quotedPrice(result, showsAllDigits) : { value: "—" };
}

function price(calculator: Calculator): TemplateResult {
  const { pricing, solver } = calculator;
  const { value, error } = shownPrice(calculator);
  const meaning = pricing.answer?.errorEstimate === undefined ? "one standard error" : "error bound";
  const isTyped = solver.textIn({}) !== undefined;
  return html`<div class="price ${isTyped ? "" : staleIf(pricing)}" aria-busy=${pricing.status === "running"}>
    <span class="name" aria-hidden="true">Price</span> ${targetField(solver, {}, "Price", value)}
    ${error && !isTyped ? html`<span class="error">± ${error} <small>${meaning}</small></span>` : nothing}
    <output class="unseen">${pricing.status === "done" ? `Price ${value}` : nothing}</output>
  </div>`;
}

function impliedVolatility({ draft, catalog, pricing, further: { implied }, showsAllDigits }: Calculator): Part {
  const hasPrice = pricing.status === "running" || pricing.status === "done";
  const answer = hasPrice && hasImpliedVolatility({ request: draft.request, catalog }) && shownAnswer(implied);
  if (!answer) return nothing;
  const [value, error, digits] = [100 * answer.value, 100 * answer.error, showsAllDigits ? 6 : 4];
  const shown = error > value * 10 ** -digits ? withError(value, error, digits) : { value: significant(value, digits) };
  return html`<span class="implied ${staleIf(implied)}" title="The Black-Scholes volatility that gives this price">
    Implied volatility <b>${shown.value}${shown.error ? ` ± ${shown.error}` : ""}%</b>
  </span>`;
}

function status(calculator: Calculator): Part {
  const { pricing, catalog } = calculator;
  const restart = () => calculator.recompute();
  const said =
    pricing.status === "failed"
      ? html`<span class="refusal">${pricing.error ? withMethodLabels(pricing.error.message, catalog) : "No price until the marked field can be read."}</span>
          ${pricing.error && !(pricing.error instanceof OptionscopeError) ? html`<button type="button" @click=${restart}>Try again</button>` : nothing}`
      : workStatus(pricing, "calculation", restart);
  return said ? html`<div class="status">${said}</div>` : nothing;
}

/** `field` draws one asset's number. */
function greekList(
  { draft, showsAllDigits }: Calculator,
  greeks: GreekDisplay[],
  result: Result | undefined,
  field: (shown: string, greek: GreekDisplay, asset: number | undefined) => unknown,
): TemplateResult {
  const cells = greeks.map((greek) => {
    const lines = greekLines(draft.request, result, greek, showsAllDigits).map(
      ({ value, error }, asset, all) => html`<dd>
        ${all.length > 1 ? html`<small class="asset">${asset + 1}</small>` : nothing}
        ${field(value, greek, all.length > 1 ? asset : undefined)} ${error ? html`<small>± ${error}</small>` : nothing}
      </dd>`,
    );
    return html`<div data-greek=${greek.name}>
      <dt title=${greek.help ?? nothing}>${greek.label} <small>${greek.per.replace("per ", "/")}</small></dt>${lines}
    </div>`;
  });
  return html`<dl class="greeks ${draft.assetCount > 1 ? "several" : ""}">${cells}</dl>`;
}

function greeks(calculator: Calculator): Part {
  const { pricing, draft, solver } = calculator;
  if (draft.request?.greeks === false) return nothing;
  const field = (shown: string, greek: GreekDisplay, asset: number | undefined) => {
    const label = [greek.label, asset !== undefined && `of asset ${asset + 1}`, greek.per].filter(Boolean).join(" ");
    return targetField(solver, { greek, asset }, label, shown);
  };
  const result = shownAnswer(pricing);
  // Auto's Greeks follow its price. Until they do, the last ones keep their places.
  const standIn = pricing.status === "running" && !result?.greeks ? calculator.lastPriced : undefined;
  return html`<div class="usual-greeks ${standIn ? "stale" : staleIf(pricing)}">
    ${greekList(calculator, greekDisplays, standIn ?? result, field)}
  </div>`;
}

/** The value that the typed target stands over. */
function hiddenValue(calculator: Calculator): string {
  const { draft, solver, pricing, showsAllDigits } = calculator;
  const { greek, asset = 0 } = solver.target ?? {};
  return (
    (greek ? greekLines(draft.request, shownAnswer(pricing), greek, showsAllDigits)[asset] : shownPrice(calculator))
      ?.value ?? "—"
  );
}

/** The name, the price and the Greeks. On a phone they take about 7rem. */
export function headline(calculator: Calculator): TemplateResult {
  const { pricing, draft, catalog, solver, showsMore, showsAllDigits } = calculator;
  const method = shownAnswer(pricing)?.method;
  return html`<div class="headline" data-status=${pricing.status}>
    <div class="title">
      <h2>${positionName(draft.request, catalog)}</h2>
      <span class="method ${staleIf(pricing)}">${method && methodName(method, catalog)}</span>
      <button type="button" class="unfold" aria-expanded=${showsMore} aria-controls="more" @click=${() => calculator.unfold(!showsMore)}>More</button>
    </div>
    <div class="quote">${price(calculator)} ${unknownMenu(solver)} ${impliedVolatility(calculator)}</div>
    ${greeks(calculator)} ${solvingStatus(solver, hiddenValue(calculator), showsAllDigits)} ${status(calculator)}
  </div>`;
}

function otherEstimates({ bounds, inSamplePrice, standardError, price: value, errorEstimate }: Result): Part {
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

const warningsFor = (sentences: string[]) => sentences.map((sentence) => html`<p class="warning">${sentence}</p>`);

function more(calculator: Calculator): TemplateResult {
  const { pricing, draft, further, showsAllDigits } = calculator;
  const work = further.more;
  const { result, slopes, inputs } = shownAnswer(work) ?? {};
  const sentences = new Set([...(result?.warnings ?? []), ...(slopes?.warnings ?? [])]);
  const own = [...sentences].filter((sentence) => !pricing.answer?.warnings.includes(sentence));
  const said =
    work.error && pricing.status !== "failed"
      ? html`<span class="refusal">${work.error.message}</span>`
      : workStatus(work, "further results", () => calculator.unfold(true));
  return html`<section class="more" aria-label="More results" aria-busy=${work.status === "running"}>
    <div>
      <div class=${staleIf(work)}>
        ${greekList(calculator, furtherGreeksOf(draft.request), result, (shown) => html`<span>${shown}</span>`)}
        ${result && hasUnjudgedGreeks(result) ? html`<p class="note">This method states no error for its Greeks, so their last digits may be wrong. Auto states one.</p>` : nothing}
        ${warningsFor(own)}
      </div>
      ${checkbox("all-digits", "Show more digits", showsAllDigits, (on) => calculator.showAllDigits(on))}
      ${said ? html`<div class="status">${said}</div>` : nothing}
    </div>
    <div class=${staleIf(work)}>${slopes && inputs ? slopeChart(slopes, inputs, showsAllDigits ? 5 : 3) : nothing}</div>
  </section>`;
}

/** What is said under the headline. It is often empty. */
export function details(calculator: Calculator): TemplateResult {
  const { pricing, draft, catalog, showsMore } = calculator;
  const { request } = draft;
  const result = shownAnswer(pricing);
  // Under Black-Scholes it means what every reader expects.
  const explainsVega = result?.greeks?.vega !== undefined && !isBlackScholes({ request, catalog });
  return html`<div class="details ${showsMore ? "unfolded" : ""}">
    <div class=${staleIf(pricing)}>
      ${explainsVega ? html`<p class="note vega-help">${vegaHelp(request, catalog)}</p>` : nothing}
      ${result ? dividendNote(request, pricing, calculator.further.otherDividends) : nothing}
      ${result ? otherEstimates(result) : nothing} ${warningsFor(result?.warnings ?? [])}
    </div>
    <div id="more">${showsMore ? more(calculator) : nothing}</div>
  </div>`;
}
