// Dates in typed text. They are spelt as in files of quotes, but must not be mistaken for arithmetic, nor it for them.

import { datesIn } from "../../wasm/quotes/dates.js";
import { Unreadable } from "./arithmetic.js";

export interface TypedDate {
  at: number;
  end: number;
  /** As 2031-06-20. */
  date: string;
}

/** The reader's own day, which is not always that in Greenwich. */
export const dayOf = (moment: Date) =>
  new Date(Date.UTC(moment.getFullYear(), moment.getMonth(), moment.getDate())).toISOString().slice(0, 10);

/** The inverse of dayOf. */
export const noonOn = (day: string) => new Date(`${day}T12:00`);

const inFigures = /(?<![\d.,])(?:\d{4}[-/.]\d\d?[-/.]\d\d?|\d\d?[-/.]\d\d?[-/.]\d{4})(?![\d.,])/g;
/** Such as 6/20/31 and 2031-06, whose values as arithmetic would pass for times. */
const cutShort = /(?<![\d.,/-])(?:\d\d?([-/])\d\d?\1\d\d|20\d\d-\d\d?|\d\d?-20\d\d)(?![\d.,/-])/;

function onlyDateOf(text: string, readings: (string | undefined)[]): string {
  const [date, other] = new Set(readings.filter((reading) => reading !== undefined));
  if (!date) throw new Unreadable(`“${text}” is not a day in the calendar, from 1900 to 2199.`);
  if (other) throw new Unreadable(`Is “${text}” ${date} or ${other}? Type it that way.`);
  return date;
}

/** Those that name their month. */
export const namedDatesIn = (text: string) =>
  /\p{L}{3}/u.test(text) ? datesIn(text).filter(({ at, end }) => /\p{L}/u.test(text.slice(at, end))) : [];

export const hasDate = (text: string) => text.search(inFigures) >= 0 || namedDatesIn(text).length > 0;

/** Throws Unreadable for one that is in doubt. */
export function typedDatesIn(text: string): TypedDate[] {
  const named = namedDatesIn(text);
  const [short] = cutShort.exec(text) ?? [];
  if (short && named.length === 0)
    throw new Unreadable(`If “${short}” is a date, type it as 2031-06-20. If it is arithmetic, space it out.`);
  const figures = [...text.matchAll(inFigures)].map(({ 0: found, index }) => ({
    at: index,
    end: index + found.length,
    readings: datesIn(found.replace(/\D/g, "/"))[0]?.readings ?? {},
  }));
  return [...figures, ...named].map(({ at, end, readings }) => ({
    at,
    end,
    date: onlyDateOf(text.slice(at, end), Object.values(readings)),
  }));
}

/** Whether the text is a date in figures and nothing else. */
export const isDateInFigures = (text: string) =>
  /^\d+([-/])\d+\1\d+$/.test(text) && text.match(inFigures)?.[0] === text && datesIn(text).length > 0;
