// Textbooks and desks treat cash dividends in two ways. The page names the one in use, and prices the other.

import { html, nothing, type TemplateResult } from "lit";
import { OptionscopeError } from "../../wasm/error.js";
import type { Result } from "../../wasm/generated/answers.js";
import type { Request } from "../../wasm/generated/request.js";
import type { Computation } from "../computation.js";
import { quotedPrice } from "../format.js";
import { valueAt } from "../paths.js";

const isEscrowed = (request: Request) => valueAt(request, "market.dividendModel") === "escrowed";

export const hasCashDividends = (request: Request) =>
  [valueAt(request, "market.dividends")].flat().some((dividend) => Number(valueAt(dividend, "amount")) > 0);

export const underOtherDividendModel = (request: Request): Request => ({
  ...request,
  market: { ...request.market, dividendModel: isEscrowed(request) ? "drop" : "escrowed" },
  greeks: false,
  moreGreeks: false,
});

function otherPrice({ status, answer, error }: Computation<Result>, otherwise: string): string {
  if (status === "failed" && error instanceof OptionscopeError)
    return `${otherwise} is not possible with these inputs.`;
  if (status !== "done" || !answer) return "";
  const { value, error: margin } = quotedPrice(answer, false);
  return `${otherwise} gives ${value}${margin ? ` ± ${margin}` : ""}.`;
}

export function dividendNote(
  request: Request,
  pricing: Computation<Result>,
  other: Computation<Result>,
): TemplateResult | typeof nothing {
  if (!hasCashDividends(request)) return nothing;
  const [inUse, otherwise] = isEscrowed(request)
    ? ["Dividends are escrowed, as in Hull.", "Letting the spot drop by each"]
    : ["The spot drops by each dividend.", "Escrowing them, as Hull does,"];
  return html`<p class="note dividend-note" aria-busy=${pricing.status === "done" && other.status === "running"}>${inUse} ${otherPrice(other, otherwise)}</p>`;
}
