// The date on which a position is looked at, from today to its first expiry.

import type { Request } from "../../wasm/generated/request.js";
import { addDays } from "../../wasm/quotes/dates.js";
import { noonOn } from "../form/calendar.js";
import { type Reading, read } from "../form/reading.js";
import { timeField } from "../form/times.js";
import { plural } from "../format.js";
import { valueAt } from "../paths.js";
import { legsOf } from "../positions/legs.js";
import { type Track, TypedSetting } from "./typed-setting.js";
import type { ViewInput } from "./view.js";

const daysPerYear = 365;
const hoursPerYear = 24 * daysPerYear;

/** In increasing order, each once. The underlying has none. */
export function expiriesOf(request: Request): number[] {
  const expiries = [request, ...legsOf(request)].map((holder) => valueAt(holder, "contract.expiry"));
  return [...new Set(expiries.filter((expiry) => typeof expiry === "number"))].sort((a, b) => a - b);
}

/** The first expiry. The underlying alone has none, and is looked at over a year. */
export const usualHorizon = (request: Request) => expiriesOf(request)[0] ?? 1;

const isWhole = (count: number) => Math.abs(count - Math.round(count)) < 1e-6;

/** "30 days", "6 hours", "2 years". Months are left out, since a trader counts days. */
export function lapse(years: number): string {
  const days = years * daysPerYear;
  if (years >= 1 && (isWhole(years) || years > 3)) return plural(years, "year");
  if (days >= 1) return plural(Number(days.toFixed(days < 10 ? 2 : 0)), "day");
  return plural(24 * days, "hour");
}

/** As 2031-06-20, if the inputs are tied to the calendar and the time is a whole number of days. */
function dayAt(years: number, { valuationDate }: ViewInput): string | undefined {
  const days = years * daysPerYear;
  return valuationDate && isWhole(days) && years < 100 ? addDays(valuationDate, Math.round(days)) : undefined;
}

/** "Today", "30 days" or "20 Mar". The year is added where the day and month could come round again. */
export function dateLabel(years: number, input: ViewInput): string {
  if (years === 0) return "Today";
  const day = dayAt(years, input);
  if (!day) return lapse(years);
  const [, date, month, year] = new Date(day).toUTCString().split(" ");
  return `${Number(date)} ${month}${years < 1 ? "" : ` ${year}`}`;
}

export const expiryName = (request: Request) => (expiriesOf(request).length > 1 ? "the first expiry" : "expiry");

const dateText = (years: number, input: ViewInput) =>
  years === 0 ? "today" : `${dayAt(years, input) ? "on" : "in"} ${dateLabel(years, input)}`;

/** Within a sentence: "today", "in 30 days", "on 20 Mar", "at expiry". */
export function when(years: number, input: ViewInput): string {
  return years === expiriesOf(input.request)[0] ? `at ${expiryName(input.request)}` : dateText(years, input);
}

/** Said wherever a horizon is shown, if some leg lives beyond the first expiry. */
export function laterLegsNote(input: ViewInput): string | undefined {
  const [first, next] = expiriesOf(input.request);
  if (first === undefined || next === undefined) return undefined;
  return `The legs expire on different dates, so the horizon is the first expiry, ${dateText(first, input)}, with later legs at their model value.`;
}

export function readTime(text: string, input: ViewInput): Reading<number> {
  const [expiry] = expiriesOf(input.request);
  if (/^today$/i.test(text)) return { value: 0 };
  if (/^expiry$/i.test(text)) return { value: usualHorizon(input.request) };
  const reading = read(text, timeField, input.valuationDate ? noonOn(input.valuationDate) : undefined);
  if ("problem" in reading) return reading;
  const value = Number(reading.value);
  if (value < 0) return { problem: `“${text}” is before today.` };
  if (expiry === undefined || value <= expiry) return { value };
  const hint = /^[\d.,]+$/.test(text) ? ` A plain number is in years: for days, type ${text}d.` : "";
  const away = expiry === 0 ? "today" : `${lapse(expiry)} away`;
  return { problem: `“${text}” is after ${expiryName(input.request)}, which is ${away}.${hint}` };
}

/** In days. */
const roundSteps = [1 / 24, 2 / 24, 3 / 24, 6 / 24, 12 / 24, 1, 2, 3, 5, 7, 10, 14, 21, 30, 45, 60, 90, 180];

/** About `count` times at most: from today, a round number of hours, days or years apart, and then the expiry. */
export function timesUntil(expiry: number, count: number): number[] {
  const least = (expiry * daysPerYear) / count;
  const step = roundSteps.find((days) => days >= least) ?? Math.ceil(least / daysPerYear) * daysPerYear;
  const length = Math.max(Math.round((expiry * daysPerYear) / step), Math.sign(expiry));
  return [...Array.from({ length }, (_, i) => (i * step) / daysPerYear), expiry];
}

/** The slider counts days, or hours where there are few days left. */
const stepsPerYear = (expiry: number) => (expiry * daysPerYear < 5 ? hoursPerYear : daysPerYear);

/** The slider's last position is the expiry itself, which an empty box stands for. */
export function horizonTrack(input: ViewInput): Track | undefined {
  const expiry = usualHorizon(input.request);
  if (expiry <= 0) return undefined;
  const perYear = stepsPerYear(expiry);
  const max = Math.max(Math.ceil(expiry * perYear - 1e-6), 1);
  return {
    min: 0,
    max,
    positionOf: (time) => (time >= expiry ? max : Math.min(Math.round(time * perYear), max - 1)),
    textAt(position) {
      if (position === max) return "";
      if (position === 0) return "today";
      return perYear === hoursPerYear ? `${position}h` : (dayAt(position / perYear, input) ?? `${position}d`);
    },
  };
}

export const horizonSetting = new TypedSetting({
  name: "horizon",
  label: "Date",
  help: "A time from today, such as 30d, or a date",
  byDefault: "expiry",
  fields: ["at"],
  read: readTime,
});
