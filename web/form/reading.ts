// Text as people type it, to values, and back.

import type { CatalogField } from "../../wasm/catalog.js";
import { daysBetween } from "../../wasm/quotes/dates.js";
import { brief, grouped, percent, plural } from "../format.js";
import { decimalIn, evaluate, percentUnits, tidy, type Unit, Unreadable } from "./arithmetic.js";
import { dayOf, isDateInFigures, namedDatesIn, typedDatesIn } from "./calendar.js";

/** A value, perhaps with a note of how the text was understood; or why it could not be. */
export type Reading<Value = unknown> = { value: Value; note?: string } | { problem: string };

/** `today` is the valuation date. */
export type Reader = (text: string, today: Date) => Reading;

type NumberField = Pick<CatalogField, "kind" | "unit" | "usual">;

/** `shown` is what arithmetic came to, if there was any. */
type NumberReading = { value: number; note?: string; shown?: string };

const daysPerYear = 365;

/** A raised digit is a power, which normalising alone would make one more decimal. */
const normalise = (text: string) =>
  text
    .replace(/[⁻⁰¹²³⁴-⁹]+/g, "^$&")
    .normalize("NFKC")
    .replace(/[−–]/g, "-")
    .trim();

/** Turns a refusal into a reading. */
function attempt<Value>(text: string, examples: string, reader: () => { value: Value }): Reading<Value> {
  try {
    return reader();
  } catch (error) {
    if (!(error instanceof Unreadable)) throw error;
    return { problem: error.message || `“${text}” cannot be read. Try ${examples}.` };
  }
}

/** Removes the dust from a result such as 0.1 + 0.2, and leaves all the digits of 1/3. */
const rounded = (value: number) => (tidy(value) === Number(value.toPrecision(12)) ? tidy(value) : value);

const cameTo = (value: number, shown: string): NumberReading => ({ value, note: `= ${shown}`, shown });

/**
 * Whether a bare number was probably meant as a fraction: 0.2 for 20%. That is so if it would be a usual value as a
 * fraction, or is too small to be one in percent.
 */
function seemsAFraction(value: number, [least, most]: [number, number] = [-1, 1]): boolean {
  if (value === 0 || Math.abs(value) >= 1) return false;
  return (value >= least && value <= most) || (value > 0 && value / 100 < least);
}

/** From 1 up to this, a derived number is as likely a high volatility as a low rate in percent. */
const leastSurelyPercent = 3;

/**
 * Bare numbers are in percent, as the field is. Functions and powers work on fractions and growth factors, so their
 * result is a fraction, unless it has been multiplied by 100 or is too large to be one.
 */
function percentIn(text: string, usual: CatalogField["usual"]): NumberReading {
  const { value, origin, isComputed } = evaluate(text, { units: percentUnits });
  const size = Math.abs(value);
  if (origin === "derived" && size >= 1 && size < leastSurelyPercent) {
    const [high, low] = [percent(value, 5), percent(value / 100, 5)];
    throw new Unreadable(
      `Is that ${high} or ${low}? Type (${text})*100% for the first, or (${text})*1% for the second.`,
    );
  }
  const isFraction = origin === "percentage" || (origin === "derived" && size < 1);
  const fraction = tidy(isFraction ? value : value / 100);
  const reading = isComputed ? cameTo(fraction, percent(fraction, 6)) : { value: fraction };
  const hint = (remedy: string) => ({
    ...reading,
    note: `Read as ${percent(fraction, 6)}. For ${percent(100 * fraction, 6)}, ${remedy}.`,
  });
  if (origin === "bare" && seemsAFraction(value, usual)) return hint(`type ${brief(100 * value, 6)}`);
  return /\)\s*%$/.test(text) && /[a-z^]/i.test(text) && seemsAFraction(100 * value, usual)
    ? hint("leave out the last %")
    : reading;
}

const timeUnits: Unit[] = [
  { pattern: /(y|yrs?|years?)\b/iy, convert: (count) => count },
  { pattern: /(m|mos?|months?)\b/iy, convert: (count) => count / 12 },
  { pattern: /(w|wks?|weeks?)\b/iy, convert: (count) => (7 * count) / daysPerYear },
  { pattern: /(d|days?)\b/iy, convert: (count) => count / daysPerYear },
  { pattern: /(h|hrs?|hours?)\b/iy, convert: (count) => count / (24 * daysPerYear) },
];

function yearsIn(text: string, today: Date): NumberReading {
  const dates = typedDatesIn(text);
  const start = dates.length > 0 ? dayOf(today) : "";
  const known = new Map(dates.map(({ at, end, date }) => [at, { end, value: daysBetween(start, date) / daysPerYear }]));
  const { value, origin, isComputed, written } = evaluate(text, { units: timeUnits, known });
  if (origin === "percentage") throw new Unreadable();
  if (dates.length > 0 && value < 0) throw new Unreadable(`“${text}” is before the valuation date, ${start}.`);
  const years = isComputed ? rounded(value) : value;
  const note = `= ${brief(years)} ${years === 1 ? "year" : "years"}`;
  if (dates.length > 0)
    return { value: years, note: `${plural(Number((years * daysPerYear).toFixed(2)), "day")} ${note}` };
  if (isComputed) return { value: years, note, shown: brief(years) };
  return written && written.count !== years ? { value: years, note } : { value: years };
}

const countUnits: Unit[] = [
  { pattern: /k\b/iy, convert: (count) => tidy(1e3 * count) },
  { pattern: /(m|million)\b/iy, convert: (count) => tidy(1e6 * count) },
];

function amountIn(text: string, { kind, unit }: NumberField): NumberReading {
  const isCount = kind === "integer";
  const { value, origin, isComputed } = evaluate(
    unit === "money" ? text.replace(/(?<![\d.,])[$€£¥]/g, "") : text,
    isCount ? { units: countUnits, isCount } : {},
  );
  // A strike of 105% is a share of something that the text does not give.
  if (origin === "percentage" && (isCount || unit === "money")) throw new Unreadable();
  return isComputed || origin === "percentage" ? cameTo(rounded(value), brief(value, 7)) : { value };
}

function numberIn(text: string, field: NumberField, today: Date): NumberReading {
  if (field.unit === "years" && field.kind !== "integer") return yearsIn(text, today);
  if (isDateInFigures(text)) throw new Unreadable(`“${text}” is a date. If it is arithmetic, space it out.`);
  return field.unit === "fraction" && field.kind !== "integer" ? percentIn(text, field.usual) : amountIn(text, field);
}

const examples = {
  count: "a whole number, such as 500, 100k or 2^16",
  fraction: "5, 5.25%, 25bp or ln(1.05)",
  years: "0.5, 3m, 91d, 5/12 or a date such as 2031-06-20",
  money: "a number, or arithmetic such as 40-0.97",
  none: "a number, or arithmetic such as sqrt(2)/3",
};

/** As in a spreadsheet, arithmetic may start with an equals sign. */
function readNumber(text: string, field: NumberField, today: Date): NumberReading | { problem: string } {
  const kind = field.kind === "integer" ? "count" : field.unit;
  return attempt(text, examples[kind], () => numberIn(text.replace(/^=\s*/, ""), field, today));
}

export const readPercent = (text: string, usual?: CatalogField["usual"]): Reading<number> =>
  readNumber(normalise(text), { kind: "number", unit: "fraction", usual }, new Date());

/** What a percentage came to, or how to mend one that was probably meant as a fraction. */
export function fractionHint(text: string, usual?: CatalogField["usual"]): string | undefined {
  const reading = readPercent(text, usual);
  return "value" in reading ? reading.note : undefined;
}

/** Takes out the spaces that belong within an item. In “1 -2” the sign starts a new one. */
function closedUp(text: string): string {
  let closed = text;
  for (const { at, end } of namedDatesIn(text).reverse())
    closed = closed.slice(0, at) + closed.slice(at, end).replace(/[.,]? +/g, "-") + closed.slice(end);
  return closed.replace(/(?<=[\w)%]) *([*×·/÷^]|[+-](?= )) *|(\() +|(?<! ) +(?=[)%])/g, "$1$2");
}

const separators = [
  /[;\t\n]/,
  /,\s/,
  /\s+(?![a-z])|\s+(?=[a-z]\w*[(^]|[a-z]+-\d+-\d)|(?<=[a-z)%]),|,(?=\d*\.|\(|[a-z]\w*[(^])|(?<=\.\d*),/i,
];

/** A note lists no more than this many. */
const mostShown = 8;

/** Items end at a semicolon or a line; failing those, at a comma and a space, so that 0,5 can be a decimal. */
export function readList(typed: string, field: NumberField, today = new Date()): Reading<number[]> {
  const spaced = normalise(typed);
  const text = separators[0]?.test(spaced) ? spaced : closedUp(spaced);
  const separator = separators.find((each) => each.test(text));
  const items: NumberReading[] = [];
  for (const item of separator ? text.split(separator) : [text]) {
    if (item.trim() === "") continue;
    const reading = readNumber(item.trim(), field, today);
    if ("problem" in reading) return reading;
    items.push(reading);
  }
  const value = items.map((item) => item.value);
  const hint = items.find(({ note }) => note?.startsWith("Read as"))?.note;
  const results = items.flatMap(({ shown }) => shown ?? []);
  if (hint || results.length === 0) return { value, ...(hint && { note: hint }) };
  const listed = results.slice(0, mostShown).join("; ") + (results.length > mostShown ? "; …" : "");
  return { value, note: results.length === items.length ? `= ${listed}` : `The arithmetic comes to ${listed}` };
}

/** Many plain numbers, any of which may be written as a percentage. A heading on the first line is passed over. */
export function readSeries(typed: string, field: CatalogField): Reading<number[]> {
  const [heading = ""] = /^[^\d\n]+\n/.exec(typed.trimStart()) ?? [];
  const text = normalise(typed.trimStart().slice(heading.length)).replace(/\s+%/g, "%");
  const values: number[] = [];
  for (const item of text.split(/[;\s]+|,\s+|,(?=[+-]|\d*\.)|(?<=%|\.\d*),/).filter(Boolean)) {
    // A return is too small to have groups of digits, so its comma is decimal.
    const plain = item.replace(",", ".");
    const reading = item.endsWith("%")
      ? readPercent(plain)
      : attempt(item, "0.012 or 1.2%", () => ({ value: decimalIn(plain) }));
    if ("problem" in reading) return { problem: `Entry ${values.length + 1}: ${reading.problem}` };
    values.push(reading.value);
  }
  if (values.length === 0) return { problem: `${field.label} needs some values.` };
  const largest = values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  return { value: values, note: `${plural(values.length, "value")}, up to ${percent(largest)} in size` };
}

/** Empty text leaves the field out. */
export function read(typed: string, field: CatalogField, today = new Date()): Reading {
  const text = normalise(typed);
  if (text === "") {
    const mayBeEmpty = !field.required && field.default === undefined;
    return mayBeEmpty ? { value: undefined } : { problem: `${field.label} needs a value.` };
  }
  return readNumber(text, field, today);
}

/** One day of the calendar, as 2031-06-20. Empty text and “today” leave it out. */
export function readDay(typed: string): Reading<string | undefined> {
  const text = normalise(typed);
  if (/^(today)?$/i.test(text)) return { value: undefined };
  return attempt(text, "a date such as 2031-06-20 or 20 Jun 2031", () => {
    const [found] = typedDatesIn(text);
    if (found?.at !== 0 || found.end !== text.length) throw new Unreadable();
    return { value: found.date, ...(found.date !== text && { note: `= ${found.date}` }) };
  });
}

/** Text that reads back as the value. */
export function write(value: unknown, field: CatalogField): string {
  if (value === undefined || value === null) return "";
  if (Array.isArray(value)) return value.map((item) => write(item, field)).join("; ");
  if (typeof value !== "number") return typeof value === "string" ? value : JSON.stringify(value);
  if (field.kind === "integer" && Number.isInteger(value)) return grouped(String(value));
  if (field.unit === "fraction") return String(tidy(100 * value));
  if (field.unit === "years" && String(value).length > 8) {
    if (Math.round(value * 12) / 12 === value) return `${Math.round(value * 12)}m`;
    if (Math.round(value * daysPerYear) / daysPerYear === value) return `${Math.round(value * daysPerYear)}d`;
  }
  return String(value);
}
