// The attributes of <option-scope>, to and from a state.

import type { Request } from "../../wasm/generated/request.js";
import { isData, valueAt } from "../paths.js";
import { type Display, type Opened, openingState, type PageState } from "../state.js";
import { displayIn, displayLists, failure, openLesson, parsed } from "./format.js";
import { fromFragment, toFragment } from "./link.js";

export const stateAttributes = ["state", "lesson", "request", "view"];
export const displayAttributes = [...displayLists, "theme"];

export function stateGiven(element: Element): Opened {
  const [link, lesson, requestText, view] = stateAttributes.map((name) => element.getAttribute(name));
  const { state, fault } = link
    ? fromFragment(link)
    : lesson
      ? openLesson(lesson)
      : ({ state: openingState } as Opened);
  const given = requestText ? parsed(requestText, "The request attribute") : { data: state.request };
  const request = given.data;
  if (!isData(request)) return failure(given.fault ?? "The request attribute is not a request in JSON.");
  const opensSheet = !link && !lesson && valueAt(request, "contract.type") === "term-sheet";
  const usualView = opensSheet ? "cash-flows" : state.view;
  return { state: { ...state, request: request as unknown as Request, view: view ?? usualView }, fault };
}

export function displayGiven(element: Element): Display | undefined {
  const lists = displayLists.map((name) => [
    name,
    element
      .getAttribute(name)
      ?.split(/[\s,]+/)
      .filter(Boolean),
  ]);
  return displayIn({ ...Object.fromEntries(lists), theme: element.getAttribute("theme") });
}

const escapes: Record<string, string> = { "&": "&amp;", '"': "&quot;", "<": "&lt;", ">": "&gt;" };
const escaped = (text: string) => text.replace(/[&"<>]/g, (mark) => escapes[mark] ?? mark);

/** Of an iframe or of the element. An attribute with no value is left out. */
export function tag(name: string, attributes: Record<string, string | undefined>): string {
  const written = Object.entries(attributes).flatMap(([key, value]) =>
    value === undefined ? [] : ` ${key}="${escaped(value)}"`,
  );
  return `<${name}${written.join("")}></${name}>`;
}

export function attributesOf({ display = {}, ...state }: PageState): Record<string, string | undefined> {
  // "none" is no path, so it shows no control; an empty attribute would be dropped by some editors.
  const lists = displayLists.map((name) => [name, display[name] && (display[name].join(" ") || "none")]);
  return { ...Object.fromEntries(lists), theme: display.theme, state: toFragment(state).slice(1) };
}
