// The form's contract under each model that has been fitted to the same quotes.

import type { Result } from "../../wasm/generated/answers.js";
import type { RunOptions } from "../../wasm/scheduler.js";
import { type Chart, extent, type Point, seriesLook } from "../charts/chart.js";
import { assetCountOf } from "../form/shapes.js";
import { brief } from "../format.js";
import { valueAt } from "../paths.js";
import { atModelVolatility } from "../positions/legs.js";
import { positionName } from "../positions/strategies.js";
import { scaleTo, underFit } from "../quotes/adopt.js";
import type { Chain } from "../quotes/chain.js";
import type { Fit } from "../quotes/fits.js";
import { gapText, type Outcomes, priceCell, underEachModel } from "./each-model.js";
import { adoptButton, everyFit, fitError, isFit } from "./fitting.js";
import { type Scene, sentences, type ViewInput } from "./view.js";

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
  if (assetCountOf(request) > 1) throw new Error("The quotes are on one asset, so choose a contract on one.");
  const attempts = await everyFit(input, chain, { signal: options.signal });
  const scale = scaleTo(chain, request);
  const hasTypedPayoff = JSON.stringify(valueAt(request, "contract") ?? "").includes('"payoff"');

  const fits = attempts.filter(isFit);

  const sceneOf = (outcomes: Outcomes): Scene => {
    const priced = fits.flatMap((fit) => {
      const result = outcomes.get(fit.name)?.result;
      return result ? [{ fit, result }] : [];
    });
    const [best] = [...priced].sort((a, b) => a.fit.found.rmsVolatilityError - b.fit.found.rmsVolatilityError);
    const rows = attempts.map((attempt) => {
      if (!isFit(attempt)) return [attempt.label, attempt.refusal];
      const { result, refusal, isFinal } = outcomes.get(attempt.name) ?? {};
      if (!result || !best) return [attempt.label, refusal ?? "…"];
      return [
        attempt.label,
        priceCell(result, isFinal),
        attempt === best.fit ? "" : gapText(result, best.result),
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

  const contenders = fits.map(({ name, found }) => ({
    name,
    request: async () => underFit(atModelVolatility(request), chain, found.model, catalog),
  }));
  return underEachModel(input, `${positionName(request, catalog)}, fitted`, contenders, options, sceneOf);
}
