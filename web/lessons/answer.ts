// The answer to a lesson's Try. Some take seconds to compute, so none is priced until it is asked for.

import { html, nothing, type TemplateResult } from "lit";
import { AsyncDirective, directive } from "lit/async-directive.js";
import { live } from "lit/directives/live.js";
import type { Lesson } from "./lesson.js";
import { type LessonValues, liveNumbers, triedIn } from "./numbers.js";
import { pricesWith, prose } from "./prose.js";

class Answer extends AsyncDirective {
  #lesson: Lesson | undefined;
  #values: LessonValues | undefined;
  /** Set while the answer is open. */
  #asked: AbortController | undefined;

  render(lesson: Lesson): TemplateResult {
    if (lesson !== this.#lesson) {
      this.#close();
      this.#lesson = lesson;
      this.#values = undefined;
    }
    const isOpen = this.#asked !== undefined;
    const toggle = ({ target }: Event) => void this.#toggle(lesson, (target as HTMLDetailsElement).open);
    const text = () => prose(lesson.answer, liveNumbers([lesson.answer], this.#values ?? {}), false);
    return html`<details class="answer" .open=${live(isOpen)} @toggle=${toggle}>
      <summary>Answer</summary>
      ${isOpen ? html`<p aria-busy=${!this.#values}>${text()}</p>` : nothing}
    </details>`;
  }

  protected override disconnected(): void {
    this.#close();
  }

  #close(): void {
    this.#asked?.abort();
    this.#asked = undefined;
  }

  async #toggle(lesson: Lesson, isOpen: boolean): Promise<void> {
    this.#close();
    const asked = isOpen ? new AbortController() : undefined;
    this.#asked = asked;
    this.setValue(this.render(lesson));
    if (!asked || this.#values) return;
    const values = await pricesWith(triedIn(lesson), lesson.request, asked.signal);
    if (asked.signal.aborted) return;
    this.#values = values;
    this.setValue(this.render(lesson));
  }
}

export const answerTo = directive(Answer);
