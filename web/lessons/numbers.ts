// The numbers in a lesson's sentences.

import type { Profit, Result } from "../../wasm/generated/answers.js";
import type { Request } from "../../wasm/generated/request.js";
import {
  brief,
  confidenceInterval,
  measuredText,
  percent,
  priceText,
  significant,
  withinError,
  withStandardError,
} from "../format.js";
import { greekDisplays } from "../greeks.js";
import { type Data, valueAt, withValue } from "../paths.js";
import { type Lesson, pieces } from "./lesson.js";

/** By name. One that the present inputs do not allow is missing. */
export type LessonValues = Record<string, Result | Profit | undefined>;

export const withChanges = (request: Request, changes: Data): Request =>
  Object.entries(changes).reduce((each, [path, value]) => withValue(each, path, value), request);

/** The call that gives one of a lesson's values, and its argument. */
export const callFor = (request: Request, { call, ...changes }: Data) =>
  [call === "profit" ? call : "price", withChanges({ ...request, greeks: false }, changes)] as const;

/** The changes to the lesson's own request that its answer quotes, with the Greeks where it quotes those. */
export function triedIn({ answer, tried }: Lesson): Record<string, Data> {
  const quoted = Object.entries({ start: {}, ...tried }).filter(([name]) => new RegExp(`\\{${name}[:}]`).test(answer));
  return Object.fromEntries(
    quoted.map(([name, changes]) => [name, { ...changes, greeks: answer.includes(`{${name}:greeks`) }]),
  );
}

/** Given paths are a worked example, whose arithmetic has no noise. */
function standardErrorOf(result: Result, part: string): number {
  if ("givenPaths" in result.method && result.method.givenPaths?.length) return 0;
  const path =
    part === "price"
      ? "standardError"
      : part.startsWith("greeks.")
        ? part.replace("greeks", "greekStandardErrors")
        : `${part}StandardError`;
  return Number(valueAt(result, path) ?? 0);
}

function profitNumber(profit: Profit, part: string): string {
  const found = valueAt(profit, part);
  if (found === null && part !== "probability") return "unlimited";
  if (typeof found !== "number") return "…";
  return part === "probability" ? percent(found) : significant(found, 5);
}

function liveNumber(result: LessonValues[string], part: string, statesError: boolean): string {
  if (result && "profits" in result) return profitNumber(result, part);
  if (part === "bounds" && result?.bounds) return confidenceInterval(result.bounds);
  const found = valueAt(result, part);
  if (!result || typeof found !== "number") return "…";
  // A Greek is in the units that stand beside the price.
  const greek = greekDisplays.find(({ name }) => part === `greeks.${name}`);
  const bound = greek && result.greekErrorEstimates?.[greek.name];
  const scale = greek?.scale ?? 1;
  const value = scale * found;
  if (/error/i.test(part)) return significant(value, 2);
  if (typeof bound === "number" && bound > 1e-9) return measuredText(withinError(value, scale * bound, 4));
  const noisy = withStandardError(value, scale * standardErrorOf(result, part), 5);
  if (noisy.error) return statesError ? noisy.value : measuredText(noisy);
  // A round number, such as a payoff of 8, needs no trailing zeros.
  if (Math.abs(value - Number(value.toPrecision(3))) < 1e-12 * Math.abs(value)) return brief(value);
  // A sentence reads better with five digits, unless the error allows fewer.
  if (part.startsWith("greeks")) return significant(value, 4);
  const isRough = (result.errorEstimate ?? result.standardError ?? 0) > 1e-4 * Math.abs(value);
  return isRough ? priceText({ ...result, price: value }, 5).value : significant(value, 5);
}

/** The text of each live number, by the piece that stands for it. */
export function liveNumbers(texts: string[], values: LessonValues): Map<string, string> {
  const slots = texts.flatMap(pieces).filter((piece) => piece.startsWith("{"));
  return new Map(
    slots.map((slot) => {
      const [name = "", part = "price"] = slot.slice(1, -1).split(":");
      return [slot, liveNumber(values[name], part, part === "price" && slots.includes(`{${name}:standardError}`))];
    }),
  );
}
