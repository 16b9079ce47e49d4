// The form's contract under each model that has been fitted to the same quotes.

import { OptionscopeError } from "../../wasm/error.js";
import type { Result } from "../../wasm/generated/answers.js";
import type { RunOptions } from "../../wasm/scheduler.js";
import { type Chart, extent, type Point, seriesLook } from "../charts/chart.js";
import { call } from "../engine.js";
import { assetCountOf } from "../form/shapes.js";
import { brief, percent, withError } from "../format.js";
import { valueAt } from "../paths.js";
import { atModelVolatility } from "../positions/legs.js";
import { positionName } from "../positions/strategies.js";
import { scaleTo, underFit } from "../quotes/adopt.js";
import type { Chain } from "../quotes/chain.js";
import type { Fit } from "../quotes/fits.js";
import { adoptButton, everyFit, fitError, isFit } from "./fitting.js";
import { type Scene, sentences, type ViewInput } from "./view.js";

/** As a share of the spot: well below what the models differ by, and quick. */
const tolerance = 5e-4;

interface Priced {
  fit: Fit;
  result: Result;
}

function riskChart(priced: Priced[]): Chart {
  const pointOf = ({ fit, result }: Priced): Point => [
    Math.max(100 * fit.found.rmsVolatilityError, 0.01),
    result.price,
  ];
  const whiskers = priced.map((each): [number, number, number] => {
    const [x, y] = pointOf(each);
    return [x, y - (each.result.errorEstimate ?? 0), y + (each.result.errorEstimate ?? 0)];
  });
  const [least, most] = extent(whiskers.map(([x]) => x));
  return {
    caption:
      "Farther left, a model fits the quoted vanillas better. Where models that fit well still disagree, the quotes do not settle the price: that is model risk.",
    x: { label: "Error of the fit (points of volatility)", domain: [least / 2, most * 2], log: true },
    y: {
      label: "Price",
      domain: extent(
        whiskers.flatMap(([, low, high]) => [low, high]),
        0.15,
      ),
    },
    lines: priced.map((each) => ({ name: each.fit.label, tone: "accent", points: [pointOf(each)] })),
    dots: priced.map((each, i) => {
      const { tone, dashed } = seriesLook(i);
      return { point: pointOf(each), tone, diamond: i % 2 === 1 && !dashed, cross: dashed, label: each.fit.label };
    }),
    whiskers: { names: ["Price less its error", "Price plus its error"], points: whiskers },
    readout: "nearest",
    listsPoints: true,
  };
}

export async function modelRisk(input: ViewInput, chain: Chain, options: RunOptions<Scene>): Promise<Scene> {
  const { request, catalog } = input;
  const { signal, onProgress } = options;
  if (assetCountOf(request) > 1) throw new Error("The quotes are on one asset, so choose a contract on one.");
  const attempts = await everyFit(input, chain, { signal });
  const outcomes = new Map<Fit, Result | string>();
  const scale = scaleTo(chain, request);
  const hasTypedPayoff = JSON.stringify(valueAt(request, "contract") ?? "").includes('"payoff"');

  const scene = (): Scene => {
    const priced = [...outcomes].flatMap(([fit, result]) => (typeof result === "string" ? [] : [{ fit, result }]));
    const [best] = [...priced].sort((a, b) => a.fit.found.rmsVolatilityError - b.fit.found.rmsVolatilityError);
    const rows = attempts.map((attempt) => {
      const result = isFit(attempt) ? outcomes.get(attempt) : attempt.refusal;
      if (typeof result !== "object" || !isFit(attempt))
        return [attempt.label, typeof result === "string" ? result : "…"];
      const { value, error } = withError(result.price, result.errorEstimate, 5);
      const base = Math.abs(best?.result.price ?? 0);
      const gap =
        attempt === best?.fit || !(base > 0) ? "" : percent((result.price - (best?.result.price ?? 0)) / base, 2);
      return [
        attempt.label,
        error ? `${value} ± ${error}` : value,
        gap,
        fitError(attempt),
        adoptButton(input, chain, attempt),
      ];
    });
    return {
      lead: sentences(
        `${positionName(request, catalog)}, in the market of the ${input.desk.source.isSample ? "made-up " : ""}quotes.`,
        scale !== 1 &&
          `Their spot is ${brief(chain.market.spot, 6)}, so its strikes and other amounts are multiplied by ${brief(scale)}${hasTypedPayoff ? ", but not those in a typed payoff" : ""}.`,
      ),
      chart: priced.length > 0 ? riskChart(priced) : undefined,
      tables: [
        {
          name: "Prices",
          caption: "",
          headings: ["Model", "Price", "From the best fit", "Error of the fit", "Adopt"],
          rows,
        },
      ],
    };
  };

  for (const fit of attempts.filter(isFit)) {
    const method = { type: "auto", tolerance: tolerance * chain.market.spot } as const;
    try {
      outcomes.set(
        fit,
        await call(
          "price",
          { ...underFit(atModelVolatility(request), chain, fit.found.model, catalog), method },
          { signal },
        ),
      );
    } catch (refusal) {
      if (!(refusal instanceof OptionscopeError)) throw refusal;
      outcomes.set(fit, refusal.message);
    }
    onProgress?.({ fraction: outcomes.size / attempts.length, partial: scene() });
  }
  return scene();
}
