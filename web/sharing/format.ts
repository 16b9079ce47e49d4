// The state as it is kept in links, embeds and scenario files. These outlive releases: a change to the format takes a
// new version, a migration here from each older one, and new fixtures beside the old in tests/fixtures.

import { isoDate } from "../../wasm/quotes/dates.js";
import { lessonNamed } from "../lessons/all.js";
import { stateOf } from "../lessons/lesson.js";
import { type Data, isData } from "../paths.js";
import { type Dating, type Display, type Opened, openingState, type PageState, type ViewSettings } from "../state.js";

export const version = 1;

export const failure = (reason: string): Opened => ({ state: openingState, fault: reason });

/** The core takes 8 MB of request, and a file's indentation can more than double that. */
const mostBytes = 20_000_000;
/** The core refuses far less, and copying more would overflow the stack. */
const deepestNesting = 64;
/** Of the view's settings, the characters of one, and the names in a list of what to display. The page writes far fewer. */
const mostEntries = 1000;

// Below, `what` starts a sentence about the source: "This link".

export function whyTooLarge(bytes: number, what: string): string | undefined {
  if (bytes <= mostBytes) return undefined;
  return `${what} is too large: it has ${Math.ceil(bytes / 1e5) / 10} MB, and the limit is ${mostBytes / 1e6} MB.`;
}

const isTooDeep = (data: unknown, room = deepestNesting): boolean =>
  typeof data === "object" &&
  data !== null &&
  (room === 0 || Object.values(data).some((part) => isTooDeep(part, room - 1)));

export function parsed(text: string, what: string): { data?: unknown; fault?: string } {
  const fault = text.trim() === "" ? `${what} is empty.` : whyTooLarge(text.length, what);
  if (fault) return { fault };
  try {
    const data: unknown = JSON.parse(text);
    return isTooDeep(data) ? { fault: `${what} is nested more than ${deepestNesting} levels deep.` } : { data };
  } catch (error) {
    const start = text.trimStart().slice(0, 12);
    if (!start.startsWith("{")) return { fault: `${what} is not JSON: it starts with “${start}”.` };
    const isCutShort = text.split("{").length > text.split("}").length;
    return {
      fault: isCutShort ? cutShort(what) : `${what} is not valid JSON (${(error as Error).message}).`,
    };
  }
}

export const cutShort = (what: string) => `${what} is damaged, perhaps cut short.`;

/** The form searches these lists for each of its fields. */
export function whyTooMany(display: Display | undefined, what: string): string | undefined {
  const name = displayLists.find((list) => (display?.[list]?.length ?? 0) > mostEntries);
  return name && `${what} lists more than ${mostEntries} names in “${name}”.`;
}

export const displayLists = ["views", "controls", "locked"] as const;

export function displayIn(data: unknown): Display | undefined {
  if (!isData(data)) return undefined;
  const lists = displayLists.flatMap((name) => {
    const list = data[name];
    return Array.isArray(list) ? [[name, list.filter((item) => typeof item === "string")]] : [];
  });
  return {
    ...Object.fromEntries(lists),
    ...(data.theme === "light" || data.theme === "dark" ? { theme: data.theme } : {}),
  };
}

/** The request holds every time in years, so dating that is damaged or too long can be dropped, and the price stays. */
function datingIn({ valuationDate, dates }: Data): Dating {
  const [year = 0, month = 0, day = 0] = typeof valuationDate === "string" ? valuationDate.split("-").map(Number) : [];
  const date = isoDate(year, month, day);
  if (!date || date !== valuationDate) return {};
  const texts = Object.entries(isData(dates) ? dates : {})
    .slice(0, mostEntries)
    .filter(([, text]) => typeof text === "string" && text.length <= 10 * mostEntries);
  return { valuationDate: date, ...(texts.length > 0 && { dates: Object.fromEntries(texts) as Dating["dates"] }) };
}

export function openLesson(name: string): Opened {
  const lesson = lessonNamed(name);
  return lesson ? { state: stateOf(lesson) } : failure(`There is no lesson named “${name.slice(0, 60)}”.`);
}

/** The core checks the request. */
export function stateIn(data: unknown, givenVersion: number, what: string): Opened {
  if (givenVersion > version) return failure(`${what} was made with a newer Optionscope.`);
  if (givenVersion !== version) return failure(`${what} is damaged: it has no version number.`);
  if (!isData(data) || !isData(data.request)) return failure(`${what} is damaged: it holds no request.`);
  const settings = Object.entries(isData(data.settings) ? data.settings : {});
  if (settings.length > mostEntries) return failure(`${what} has more than ${mostEntries} settings.`);
  const [longSetting] = settings.find(([, value]) => typeof value === "string" && value.length > mostEntries) ?? [];
  if (longSetting !== undefined)
    return failure(`${what} has more than ${mostEntries} characters in the setting “${longSetting.slice(0, 60)}”.`);
  const lesson = lessonNamed(data.lesson)?.name;
  const display = displayIn(data.display);
  const excess = whyTooMany(display, what);
  if (excess) return failure(excess);
  return {
    state: {
      request: data.request as unknown as PageState["request"],
      view: typeof data.view === "string" ? data.view : openingState.view,
      settings: Object.fromEntries(settings.filter(([, value]) => typeof value !== "object")) as ViewSettings,
      ...(lesson ? { lesson } : {}),
      ...(display ? { display } : {}),
      ...datingIn(data),
    },
  };
}
