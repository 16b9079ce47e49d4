// The state as it is kept in links, embeds and scenario files. These outlive releases: a change to the format takes a
// new version, a migration here from each older one, and new fixtures beside the old in tests/fixtures.

import { lessonNamed } from "../lessons/all.js";
import { isData } from "../paths.js";
import { type Display, type Opened, openingState, type PageState, stateOf, type ViewSettings } from "../state.js";

export const version = 1;

export const failure = (reason: string): Opened => ({ state: openingState, fault: reason });

/** The core refuses far less, and copying more would overflow the stack. */
const isTooDeep = (data: unknown, room = 64): boolean =>
  typeof data === "object" &&
  data !== null &&
  (room === 0 || Object.values(data).some((part) => isTooDeep(part, room - 1)));

export function parsed(text: string): unknown {
  try {
    const data: unknown = JSON.parse(text);
    return isTooDeep(data) ? undefined : data;
  } catch {
    return undefined;
  }
}

export function displayIn(data: unknown): Display | undefined {
  if (!isData(data)) return undefined;
  const lists = (["views", "controls", "locked"] as const).flatMap((name) => {
    const list = data[name];
    return Array.isArray(list) ? [[name, list.filter((item) => typeof item === "string")]] : [];
  });
  return {
    ...Object.fromEntries(lists),
    ...(data.theme === "light" || data.theme === "dark" ? { theme: data.theme } : {}),
  };
}

export function openLesson(name: string): Opened {
  const lesson = lessonNamed(name);
  return lesson ? { state: stateOf(lesson) } : failure(`There is no lesson named “${name.slice(0, 60)}”.`);
}

/** `what` is "link" or "file". The core checks the request. */
export function stateIn(data: unknown, givenVersion: number, what: string): Opened {
  if (givenVersion > version) return failure(`This ${what} was made with a newer Optionscope.`);
  if (givenVersion !== version || !isData(data) || !isData(data.request))
    return failure(`This ${what} is damaged, perhaps cut short.`);
  const settings = Object.entries(isData(data.settings) ? data.settings : {});
  const lesson = lessonNamed(data.lesson)?.name;
  const display = displayIn(data.display);
  return {
    state: {
      request: data.request as unknown as PageState["request"],
      view: typeof data.view === "string" ? data.view : openingState.view,
      settings: Object.fromEntries(settings.filter(([, value]) => typeof value !== "object")) as ViewSettings,
      ...(lesson ? { lesson } : {}),
      ...(display ? { display } : {}),
    },
  };
}
