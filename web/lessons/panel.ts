// A lesson's panel: its text, its givens, and something to try.

import { html, nothing, type TemplateResult } from "lit";
import type { Request } from "../../wasm/generated/request.js";
import { lessons } from "./all.js";
import { answerTo } from "./answer.js";
import { givens, type Inputs } from "./givens.js";
import type { Lesson } from "./lesson.js";
import { type LessonValues, liveNumbers } from "./numbers.js";
import { pricesWith, prose } from "./prose.js";
import { sheetText } from "./sheet-text.js";

export type { LessonValues };

export const lessonValuesFor = ({ values = {} }: Lesson, request: Request, signal: AbortSignal | undefined) =>
  pricesWith(values, request, signal);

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
  inputs: Inputs,
): TemplateResult {
  const numbers = liveNumbers([...lesson.text, lesson.tryThis], values);
  const given = givens(inputs);
  const hasNoise = [...numbers.values()].some((number) => number.includes("±"));
  return html`<article class="lesson ${isStale ? "waiting" : ""}">
    <header><h2>${lesson.title}</h2>${ways ? buttons(lesson, ways) : nothing}</header>
    ${lesson.text.map((paragraph) => html`<p>${prose(paragraph, numbers)}</p>`)}
    ${sheetText(inputs)}
    ${given ? html`<p class="givens"><strong>Given.</strong> ${given}</p>` : nothing}
    <div class="try">
      <p><strong>Try.</strong> ${prose(lesson.tryThis, numbers)}</p>
      ${answerTo(lesson)}
    </div>
    <p class="note">${hasNoise ? "Simulated numbers are ± one standard error. " : nothing}${lesson.source}.</p>
  </article>`;
}
