// The caption of the Distribution view, and the figures beside its chart.

import type { Distribution } from "../../wasm/generated/answers.js";
import { holdsTermSheet, modelCapabilities } from "../capabilities.js";
import { withoutNoise } from "../charts/chart.js";
import { brief, percent, plural, significant, withError } from "../format.js";
import { densityAxes } from "./densities.js";
import { expiriesOf, laterLegsNote, when } from "./horizon.js";
import { assumptionsNote, shiftNote, sizeNote } from "./position.js";
import { capitalised, fittedChoicesNote, hasGivenFactors, type Scene, sentences, type ViewInput } from "./view.js";

/** How a profit is counted. Without a horizon, the position is held to its last expiry. */
export interface ProfitTerms {
  horizon?: number;
  volatilityShift?: number;
  size: number;
}

const chanceText = (chance: number) => percent(withoutNoise(chance, 1));

export const endName = (input: ViewInput) => (holdsTermSheet(input) ? "the last date" : "expiry");

/** What the chances of the final price assume of the holder. */
const holdingOf = ({ act }: Distribution) =>
  !act
    ? "Held to expiry"
    : act === "exercises"
      ? "If it is never exercised early (Payoff follows exercise)"
      : `If the holder never ${act} (in Payoff, the holder does)`;

function sourceOf({ subject, comparisons, shape }: Distribution, input: ViewInput, isAmount: boolean): string {
  if (subject.paths > 0) return `from ${plural(subject.paths, shape ? "simulated return" : "simulated path")}`;
  if (hasGivenFactors(input.request)) return "on the tree with the given up and down factors";
  const isFromGrid = modelCapabilities(input).varianceDiffusion === "lognormal";
  if (isAmount) return `${isFromGrid ? "" : "exact, "}from the law of the price`;
  return comparisons.length > 0 ? `${isFromGrid ? "from a grid" : "exact"}, beside a lognormal` : "which is lognormal";
}

/** A contract with written legs may never pay, and still be worth holding for its premium. */
function chancesOf(
  { subject, payingProbability = 0, owingProbability = 0 }: Distribution,
  hasPayingAtoms = false,
): string {
  const pays = `the contract pays with probability ${chanceText(payingProbability)}`;
  const owes = `holder owes money with probability ${chanceText(owingProbability)}`;
  const [from, to] = densityAxes(subject).x.domain;
  // Shading cannot show the single amounts that are paid.
  const isShaded = !hasPayingAtoms && subject.x.some((x, i) => subject.paying[i] && x > from && x < to);
  if (owingProbability < 1e-9) return `${pays}${isShaded ? ", in the shaded part" : ""}.`;
  const both = payingProbability < 1e-9 ? `the ${owes}, and is otherwise paid nothing` : `${pays}, and its ${owes}`;
  return `${both}. That leaves out today's price, which Profit counts.`;
}

function profitText(distribution: Distribution, input: ViewInput, terms: ProfitTerms): string {
  const { subject, cost = 0, payingProbability = 0, assumptions } = distribution;
  const { horizon, volatilityShift = 0, size } = terms;
  const paid = `${cost < 0 ? "plus its credit" : "less its cost"}, ${brief(Math.abs(cost), 5)}`;
  const followsPaths = subject.paths > 0 && horizon === expiriesOf(input.request).at(-1);
  const meaning =
    horizon === undefined
      ? `all that the position pays ${paid}, both with interest to its last ${holdsTermSheet(input) ? "date" : "expiry"}, since it cannot be valued sooner`
      : followsPaths
        ? `all that the position pays, with interest to expiry, ${paid}`
        : `the position's value ${when(horizon, input)} ${paid}, interest aside`;
  return sentences(
    `Profit is ${meaning}; it is positive with probability ${chanceText(payingProbability)}.`,
    horizon !== undefined && laterLegsNote(input),
    shiftNote(volatilityShift),
    sizeNote(size),
    assumptionsNote(assumptions),
  );
}

export function captionOf(
  distribution: Distribution,
  input: ViewInput,
  quantity: string,
  drift: number | undefined,
  terms: ProfitTerms | undefined,
): string {
  const { subject, payingProbability, exerciseDates, standardErrors } = distribution;
  const name = subject.label.toLowerCase();
  const [atom] = subject.atoms;
  if (atom?.probability === 1)
    return subject.paths > 0
      ? `The ${name} is ${brief(atom.value, 6)} on every simulated path.`
      : `The ${name} is certain to be ${brief(atom.value, 6)}.`;
  const measure =
    drift === undefined
      ? `risk-neutral distribution of the ${name}`
      : `distribution of the ${name} at an expected return of ${percent(drift)}`;
  const isAmount = quantity === "payoff" || quantity === "profit" || quantity === "paid";
  const chances =
    payingProbability === undefined
      ? undefined
      : terms
        ? profitText(distribution, input, terms)
        : isAmount
          ? capitalised(
              chancesOf(
                distribution,
                subject.atoms.some(({ value }) => value > 0),
              ),
            )
          : `${holdingOf(distribution)}, ${chancesOf(distribution)}`;
  return sentences(
    `The ${measure}, ${sourceOf(distribution, input, isAmount)}.`,
    chances ?? false,
    quantity === "payoff" &&
      subject.paths > 0 &&
      `Whatever is paid before ${endName(input)} earns interest until then.`,
    quantity === "paid" && "Payments on different dates are added up, interest aside.",
    ["price", "underlying"].includes(quantity) &&
      holdsTermSheet(input) &&
      "It is the price on the last date, even if the term sheet has stopped by then.",
    distribution.fitsChoices && fittedChoicesNote,
    exerciseDates > 0 &&
      `The holder ${distribution.act} by a rule fitted by least squares on ${plural(exerciseDates, "date")}, which can give up a little value.`,
    standardErrors !== undefined && "A figure with ± is the sample's, with its standard error.",
  );
}

export function factsOf({ subject, risks, shape, standardErrors: errors }: Distribution): Scene["facts"] {
  const show = (value: number, error: number | undefined) => {
    const shown = withError(value, error, 5);
    return shown.error ? `${shown.value} ± ${shown.error}` : shown.value;
  };
  const quantileAt = (probability: number): [number, number | undefined] => {
    const place = subject.quantiles.findIndex((each) => each.probability === probability);
    return [subject.quantiles[place]?.value ?? subject.mean, errors?.quantiles[place]];
  };
  // An exact mean is known to about seven digits of the spread around it.
  const mean = !errors && Math.abs(subject.mean) < 1e-6 * (subject.standardDeviation ?? 1) ? 0 : subject.mean;
  const spread: [string, string][] = [
    [
      "Standard deviation",
      subject.standardDeviation === undefined ? "Infinite" : show(subject.standardDeviation, errors?.standardDeviation),
    ],
    ["Middle 90%", `${show(...quantileAt(0.05))} to ${show(...quantileAt(0.95))}`],
  ];
  if (shape) {
    const showShape = (value: number, error: number | undefined) =>
      error === undefined ? significant(Math.abs(value) < 1e-6 ? 0 : value, 4) : show(value, error);
    return [
      ...spread,
      ["Skewness", showShape(shape.skewness, errors?.skewness)],
      ["Kurtosis (normal: 3)", showShape(shape.kurtosis, errors?.kurtosis)],
    ];
  }
  const tail = risks.flatMap(({ confidence, valueAtRisk, expectedShortfall }, i): [string, string][] => [
    [`Value at risk, ${percent(confidence)}`, show(valueAtRisk, errors?.risks[i]?.valueAtRisk)],
    [`Expected shortfall, ${percent(confidence)}`, show(expectedShortfall, errors?.risks[i]?.expectedShortfall)],
  ]);
  return [["Mean", show(mean, errors?.mean)], ["Median", show(...quantileAt(0.5))], ...spread, ...tail];
}
