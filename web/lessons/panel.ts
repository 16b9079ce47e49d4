// A lesson's text, with its formulas and its live numbers.

import formulas from "built:formulas";
import { html, nothing, type TemplateResult } from "lit";
import { unsafeHTML } from "lit/directives/unsafe-html.js";
import type { Result } from "../../wasm/generated/answers.js";
import type { Request } from "../../wasm/generated/request.js";
import { call } from "../engine.js";
import { confidenceInterval, priceText, significant, withStandardError } from "../format.js";
import { valueAt, withValue } from "../paths.js";
import { lessons } from "./all.js";
import { type Lesson, pieces } from "./lesson.js";

/** By name. One that the present inputs do not allow is missing. */
export type LessonValues = Record<string, Result | undefined>;

export async function lessonValuesFor(
  { values = {} }: Lesson,
  request: Request,
  signal: AbortSignal | undefined,
): Promise<LessonValues> {
  const priced = Object.entries(values).map(async ([name, changes]) => {
    const changed = Object.entries(changes).reduce((each, [path, value]) => withValue(each, path, value), {
      ...request,
      greeks: false,
    });
    return [name, await call("price", changed, { signal }).catch(() => undefined)];
  });
  return Object.fromEntries(await Promise.all(priced));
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

function liveNumber(result: Result | undefined, part: string, statesError: boolean): string {
  if (part === "bounds" && result?.bounds) return confidenceInterval(result.bounds);
  const value = valueAt(result, part);
  if (!result || typeof value !== "number") return "…";
  if (/error/i.test(part)) return significant(value, 2);
  const noisy = withStandardError(value, standardErrorOf(result, part), 5);
  if (noisy.error) return statesError ? noisy.value : `${noisy.value}\u00a0±\u00a0${noisy.error}`;
  // A sentence reads better with five digits, unless the error allows fewer.
  if (part.startsWith("greeks")) return significant(value, 4);
  const isRough = (result.errorEstimate ?? result.standardError ?? 0) > 1e-4 * Math.abs(value);
  return isRough ? priceText({ ...result, price: value }, 5).value : significant(value, 5);
}

/** The text of each live number, by the piece that stands for it. */
function liveNumbers({ text, tryThis }: Lesson, values: LessonValues): Map<string, string> {
  const slots = [...text, tryThis].flatMap(pieces).filter((piece) => piece.startsWith("{"));
  return new Map(
    slots.map((slot) => {
      const [name = "", part = "price"] = slot.slice(1, -1).split(":");
      return [slot, liveNumber(values[name], part, part === "price" && slots.includes(`{${name}:standardError}`))];
    }),
  );
}

function prose(text: string, numbers: Map<string, string>): unknown[] {
  return pieces(text).map((piece) => {
    // The MathML is ours, made by the build.
    if (piece.startsWith("$")) return unsafeHTML(formulas[piece]);
    if (!piece.startsWith("{")) return piece;
    return html`<b class="live" data-value=${piece.slice(1, -1)}>${numbers.get(piece)}</b>`;
  });
}

interface Ways {
  open(lesson: Lesson): void;
  leave(): void;
}

function buttons(lesson: Lesson, { open, leave }: Ways): TemplateResult {
  const step = (to: Lesson | undefined, name: string, arrow: string) =>
    html`<button type="button" aria-label="${name} lesson" title=${to?.title ?? nothing} ?disabled=${!to} @click=${() => to && open(to)}>${arrow}</button>`;
  const at = lessons.indexOf(lesson);
  return html`${step(lessons[at - 1], "Previous", "←")}${step(lessons[at + 1], "Next", "→")}
    <button type="button" aria-label="Leave the lesson" title="Leave the lesson, and keep its inputs" @click=${leave}>×</button>`;
}

export function lessonPanel(
  lesson: Lesson,
  values: LessonValues,
  isStale: boolean,
  ways: Ways | undefined,
): TemplateResult {
  const numbers = liveNumbers(lesson, values);
  const hasNoise = [...numbers.values()].some((number) => number.includes("±"));
  return html`<article class="lesson ${isStale ? "waiting" : ""}">
    <header><h2>${lesson.title}</h2>${ways ? buttons(lesson, ways) : nothing}</header>
    ${lesson.text.map((paragraph) => html`<p>${prose(paragraph, numbers)}</p>`)}
    <p class="try"><strong>Try.</strong> ${prose(lesson.tryThis, numbers)}</p>
    <p class="note">${hasNoise ? "Simulated numbers are ± one standard error. " : nothing}${lesson.source}.</p>
  </article>`;
}
