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
  if (status === "failed" && error instanceof OptionscopeError) return `${otherwise}, these inputs are refused.`;
  if (status !== "done" || !answer) return "";
  const { value, error: margin } = quotedPrice(answer, false);
  return `${otherwise}, the price is ${value}${margin ? ` ± ${margin}` : ""}.`;
}

export function dividendNote(
  request: Request,
  pricing: Computation<Result>,
  other: Computation<Result>,
): TemplateResult | typeof nothing {
  if (!hasCashDividends(request)) return nothing;
  const [inUse, otherwise] = isEscrowed(request)
    ? ["Dividends are escrowed, as in Hull: the model moves the price less their present value.", "As drops"]
    : ["The whole price drops by each dividend.", "Escrowed, as in Hull"];
  return html`<p class="note dividend-note" aria-busy=${pricing.status === "done" && other.status === "running"}>${inUse} ${otherPrice(other, otherwise)}</p>`;
}
