// A schedule's times as text: a list, any item of which may be a range such as “30 dates from 4m to 5m”.

import type { CatalogField } from "../../wasm/catalog.js";
import { brief, plural } from "../format.js";
import { type Reading, read, readList, write } from "./reading.js";

export const timeField = { kind: "number", unit: "years", required: true, label: "The time" } as CatalogField;
const countField = { ...timeField, kind: "integer", unit: "none", label: "The number of dates" } as const;

/** The core's limit on a schedule. */
const mostDates = 100_000;
/** Fewer read better as a list. */
const fewestInRange = 5;

const range = /^(.*?)(?:\b(?:dates?|times?|fixings?) )?\bfrom\b(.*?)\b(?:to|until)\b(.*)$/i;
const example = "30 dates from 4m to 5m";

/** Both ends are among them, exactly. */
const evenlySpaced = (count: number, from: number, to: number) =>
  Array.from({ length: count }, (_, i) => (i === count - 1 ? to : from + ((to - from) * i) / (count - 1)));

function readRange(text: string, today: Date): Reading<number[]> {
  const parts = range.exec(text)?.slice(1);
  if (!parts?.every((part) => part.trim())) return { problem: `Type a range as “${example}”.` };
  const numbers: number[] = [];
  for (const [i, part] of parts.entries()) {
    const reading = read(part, i === 0 ? countField : timeField, today);
    if ("problem" in reading) return reading;
    numbers.push(Number(reading.value));
  }
  const [count = 0, from = 0, to = 0] = numbers;
  if (!Number.isInteger(count) || count < 2 || count > mostDates)
    return { problem: `A range takes a whole number of dates, from 2 to ${brief(mostDates)}.` };
  if (from >= to) return { problem: "A range must end after it starts." };
  const note = `${plural(count, "date")} from ${brief(from)} to ${brief(to)} years, ${plural((365 * (to - from)) / (count - 1), "day")} apart`;
  return { value: evenlySpaced(count, from, to), note };
}

export function readTimes(text: string, today = new Date()): Reading<number[]> {
  const isRange = (item: string) => /\b(from|to|until|dates?)\b/i.test(item);
  const items = isRange(text) ? text.split(";").filter((item) => item.trim()) : [text];
  let value: number[] = [];
  let note: string | undefined;
  for (const item of items) {
    const reading = isRange(item) ? readRange(item, today) : readList(item, timeField, today);
    if ("problem" in reading) return reading;
    value = value.concat(reading.value);
    if (value.length > mostDates && items.length > 1)
      return { problem: `A schedule may have at most ${brief(mostDates)} dates.` };
    note = reading.note;
  }
  const count = plural(value.length, "date");
  if (items.length > 1 || !note)
    return { value, note: value.length > 2 ? count : `${count}. Or type a range: ${example}` };
  return { value, note: isRange(text) ? note : `${count}. ${note.replace(/^=/, "In years:")}` };
}

/** As a range, if that reads back as the very same times. */
export function writeTimes(times: unknown[]): string {
  const [from, to] = [times[0], times.at(-1)];
  const isRange =
    times.length >= fewestInRange &&
    typeof from === "number" &&
    typeof to === "number" &&
    from < to &&
    evenlySpaced(times.length, from, to).every((time, i) => time === times[i]);
  return isRange
    ? `${times.length} dates from ${write(from, timeField)} to ${write(to, timeField)}`
    : write(times, timeField);
}
