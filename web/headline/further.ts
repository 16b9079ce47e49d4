// What is worked out after the price: a vanilla's implied volatility, the price under the other dividend model, and
// all that "More" unfolds.

import type { ReactiveControllerHost } from "lit";
import type { Input, Result, Sensitivities } from "../../wasm/generated/answers.js";
import type { Request } from "../../wasm/generated/request.js";
import { isBlackScholes, type RequestInCatalog } from "../capabilities.js";
import { Computation } from "../computation.js";
import { call } from "../engine.js";
import { hasCashDividends, underOtherDividendModel } from "./dividend-note.js";

export interface ImpliedVolatility {
  value: number;
  error: number;
}

export interface More {
  /** With the further Greeks. */
  result: Result;
  /** They come later. */
  slopes?: Sensitivities;
  inputs?: Input[];
}

/** The Greeks take about this share of the work. */
const shareOfGreeks = 0.5;

export const hasImpliedVolatility = (input: RequestInCatalog) =>
  input.request?.contract?.type === "vanilla" && !isBlackScholes(input);

export class FurtherResults {
  readonly implied: Computation<ImpliedVolatility>;
  readonly otherDividends: Computation<Result>;
  readonly more: Computation<More>;

  constructor(host: ReactiveControllerHost) {
    this.implied = new Computation(host);
    this.otherDividends = new Computation(host);
    this.more = new Computation(host);
  }

  /** These follow from a finished price. */
  follow(input: RequestInCatalog, result: Result): void {
    const { request } = input;
    if (hasImpliedVolatility(input)) this.#askImplied(request, result);
    if (hasCashDividends(request))
      this.otherDividends.ask(({ signal }) => call("price", underOtherDividendModel(request), { signal }));
  }

  /** For when the price is no longer current. */
  expire(): void {
    this.implied.expire();
    this.otherDividends.expire();
  }

  #askImplied({ market, contract }: Request, { price, errorEstimate, standardError }: Result): void {
    this.implied.ask(async ({ signal }) => {
      const at = (each: number) => call("impliedVolatility", { market, contract, price: each }, { signal });
      const error = errorEstimate ?? standardError ?? 0;
      const value = await at(price);
      // A price that is lost in its error says nothing of the volatility, and the core then refuses the lower one.
      return { value, error: error > 1e-9 * price ? value - (await at(price - error)) : 0 };
    });
  }

  askMore(request: Request): void {
    this.more.ask(async ({ signal, onProgress }) => {
      const from = (start: number, share: number) => ({
        signal,
        onProgress: ({ fraction }: { fraction: number }) => onProgress?.({ fraction: start + share * fraction }),
      });
      const result = await call("price", { ...request, moreGreeks: true }, from(0, shareOfGreeks));
      // Quick work is shown at once, so that the chart does not blink under a slider.
      const showEarly = setTimeout(() => onProgress?.({ fraction: shareOfGreeks, partial: { result } }), 300);
      const [slopes, inputs] = await Promise.all([
        call("sensitivities", request, from(shareOfGreeks, 1 - shareOfGreeks)),
        call("inputs", request, { signal }),
      ]).finally(() => clearTimeout(showEarly));
      return { result, slopes, inputs };
    });
  }
}
