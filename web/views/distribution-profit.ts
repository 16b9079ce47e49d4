// The distribution of a profit, on the terms of the Profit view.

import type { DistributionRequest } from "../../wasm/calls.js";
import { OptionscopeError } from "../../wasm/error.js";
import type { Distribution } from "../../wasm/generated/answers.js";
import type { RunOptions } from "../../wasm/scheduler.js";
import { holdsTermSheet } from "../capabilities.js";
import { call } from "../engine.js";
import type { ProfitTerms } from "./distribution-text.js";
import { horizonSetting, usualHorizon } from "./horizon.js";
import { shiftSetting, sizeSetting } from "./position.js";
import type { ViewInput } from "./view.js";

function timesSize(distribution: Distribution, size: number): Distribution {
  const { subject, cost, risks, standardErrors: errors } = distribution;
  const money = (amount: number) => amount * size;
  const perMoney = (heights: number[]) => heights.map((height) => height / size);
  const ofValue = <Item extends { value: number }>(item: Item) => ({ ...item, value: money(item.value) });
  const ofRisk = <Risk extends { valueAtRisk: number; expectedShortfall: number }>(risk: Risk) => ({
    ...risk,
    valueAtRisk: money(risk.valueAtRisk),
    expectedShortfall: money(risk.expectedShortfall),
  });
  return {
    ...distribution,
    cost: cost && money(cost),
    risks: risks.map(ofRisk),
    subject: {
      ...subject,
      x: subject.x.map(money),
      density: perMoney(subject.density),
      paying: perMoney(subject.paying),
      owing: perMoney(subject.owing),
      atoms: subject.atoms.map(ofValue),
      quantiles: subject.quantiles.map(ofValue),
      mean: money(subject.mean),
      standardDeviation: subject.standardDeviation && money(subject.standardDeviation),
    },
    standardErrors: errors && {
      ...errors,
      mean: errors.mean && money(errors.mean),
      standardDeviation: errors.standardDeviation && money(errors.standardDeviation),
      quantiles: errors.quantiles.map(money),
      risks: errors.risks.map(ofRisk),
    },
  };
}

export async function profitDistribution(
  asked: DistributionRequest,
  input: ViewInput,
  options: RunOptions<Distribution>,
): Promise<[Distribution, ProfitTerms]> {
  const size = sizeSetting.in(input);
  const heldToEnd = async (): Promise<[Distribution, ProfitTerms]> => [
    timesSize(await call("distribution", asked, options), size),
    { size },
  ];
  if (holdsTermSheet(input)) return heldToEnd();
  const onDate = { horizon: horizonSetting.in(input), volatilityShift: shiftSetting.in(input) };
  try {
    return [timesSize(await call("distribution", { ...asked, ...onDate }, options), size), { ...onDate, size }];
  } catch (error) {
    // Legs on several assets, or that depend on the path, can still be followed to their last expiry.
    const isUsual = onDate.horizon === usualHorizon(asked) && onDate.volatilityShift === 0;
    if (!isUsual || !(error instanceof OptionscopeError) || error.code !== "unsupported") throw error;
    return heldToEnd();
  }
}
