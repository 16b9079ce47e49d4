import { html, nothing, type TemplateResult } from "lit";
import { live } from "lit/directives/live.js";
import { topics } from "./all.js";
import type { Lesson } from "./lesson.js";

const searchable = (text: string) => text.toLowerCase().replaceAll("-", " ");

function matches({ name, title, text, source, request }: Lesson, topic: string, query: string): boolean {
  const all = searchable(
    [topic, name, title, ...text, source, request.model.type, request.method?.type, request.contract.type].join(" "),
  );
  return searchable(query)
    .split(/\s+/)
    .every((word) => all.includes(word));
}

export function lessonPicker(
  query: string,
  search: (query: string) => void,
  open: (lesson: Lesson, from: Event) => void,
): TemplateResult {
  const found = topics
    .map(({ title, lessons }) => ({ title, lessons: lessons.filter((lesson) => matches(lesson, title, query)) }))
    .filter(({ lessons }) => lessons.length > 0);
  const openFirst = (event: KeyboardEvent) => {
    const first = found[0]?.lessons[0];
    if (event.key !== "Enter" || !first) return;
    // The same key press would otherwise reach the button that gets the focus back.
    event.preventDefault();
    open(first, event);
  };
  return html`<span class="box"><input type="search" name="search" autofocus aria-label="Search the lessons" placeholder="Search: barrier, Hull 24.4, antithetic…"
      .value=${live(query)} @input=${({ target }: Event) => search((target as HTMLInputElement).value)} @keydown=${openFirst} /></span>
    <p role="status">${found.length === 0 ? "No lesson has all of those words." : nothing}</p>
    <div class="topics">
      ${found.map(({ title, lessons }) => html`<section><h3>${title}</h3><ul>${lessons.map((lesson) => html`<li><button type="button" @click=${(event: Event) => open(lesson, event)}>${lesson.title}</button></li>`)}</ul></section>`)}
    </div>`;
}
