// Text as people type it, to values, and back.

import type { CatalogField } from "../../wasm/catalog.js";
import { brief, grouped, percent, plural } from "../format.js";

/** A value, perhaps with a note of how the text was understood; or why it could not be. */
export type Reading<Value = unknown> = { value: Value; note?: string } | { problem: string };

const daysPerYear = 365;

/** Removes the binary dust of scaling by a power of ten: 5.9 / 100 is 0.059000000000000004. */
const tidy = (value: number) => Number(value.toPrecision(15));

const normalise = (text: string) => text.normalize("NFKC").replace(/[−–]/g, "-").trim();

const notANumber = (text: string, example: string) => ({ problem: `“${text}” cannot be read. Try ${example}.` });

/** Digits with a decimal point or comma, digit groups, or an exponent. Undefined if the text is none of these. */
function readDecimal(text: string, whole = false): Reading<number> | undefined {
  const compact = text.replace(/(?<=\d)[ '’_](?=\d{3}(?!\d))/g, "");
  const once = /^([+-]?[1-9]\d{0,2})([.,])(\d{3})$/.exec(compact);
  // A count has no decimals, so its comma groups; any other number's point is decimal, as the page writes it.
  if (once && once[2] === (whole ? "." : ",")) {
    return { problem: `Is “${text}” ${once[1]}${once[3]} or ${Number(`${once[1]}.${once[3]}`)}? Type it that way.` };
  }
  let plain = compact.replace(",", ".");
  if (/^[+-]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?$/.test(compact)) plain = compact.replaceAll(",", "");
  else if (/^[+-]?[1-9]\d{0,2}((\.\d{3}){2,}(,\d*)?|\.\d{3},\d*)$/.test(compact)) {
    plain = compact.replaceAll(".", "").replace(",", ".");
  }
  if (!/^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(plain)) return undefined;
  return Number.isFinite(Number(plain)) ? { value: Number(plain) } : { problem: `“${text}” is too large.` };
}

/** A decimal, or one over another: 5/12. */
function readQuotient(text: string): Reading<number> | undefined {
  const parts = text.split("/").map((part) => readDecimal(part.trim()));
  const [top, bottom] = parts;
  if (parts.length === 1) return top;
  if (parts.length > 2 || !top || !bottom) return undefined;
  if ("problem" in top) return top;
  if ("problem" in bottom) return bottom;
  return bottom.value === 0 ? { problem: "That divides by zero." } : { value: top.value / bottom.value };
}

function mapped(reading: Reading<number> | undefined, convert: (value: number) => number): Reading<number> | undefined {
  return reading && "value" in reading ? { value: convert(reading.value) } : reading;
}

export function readPercent(text: string): Reading<number> {
  const [, number = "", unit = ""] = /^(.*?)\s*(%|bps?)?$/is.exec(text) ?? [];
  const perUnit = unit.toLowerCase().startsWith("b") ? 10_000 : 100;
  return mapped(readQuotient(number), (value) => tidy(value / perUnit)) ?? notANumber(text, "5, 5.25% or 25bp");
}

/**
 * A note for a bare number that was probably meant as a fraction: 0.2 for 20%. That is so if it would be a usual value
 * as a fraction, or is too small to be one in percent. A typed unit settles the matter.
 */
export function fractionHint(typed: string, usual: CatalogField["usual"] = [-1, 1]): string | undefined {
  const reading = readQuotient(normalise(typed));
  if (!reading || "problem" in reading || reading.value === 0 || Math.abs(reading.value) >= 1) return undefined;
  const { value } = reading;
  const [least, most] = usual;
  const isLikely = (value >= least && value <= most) || (value > 0 && value / 100 < least);
  return isLikely ? `Read as ${brief(value, 6)}%. For ${percent(value, 6)}, type ${brief(100 * value, 6)}.` : undefined;
}

function readCount(text: string): Reading<number> {
  const [, number = "", unit = ""] = /^(.*?)\s*(k|m|million)?$/is.exec(text) ?? [];
  const scale = unit === "" ? 1 : unit.toLowerCase() === "k" ? 1e3 : 1e6;
  const reading = mapped(readDecimal(number, unit === ""), (value) => (scale === 1 ? value : tidy(value * scale)));
  return reading ?? notANumber(text, "a whole number, such as 500 or 100k");
}

const months = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"];

/** Year, month and day; or both orders, where the text does not settle which it is. */
function datesIn(text: string): number[][] {
  const iso = /^(\d{4})[-/.](\d\d?)[-/.](\d\d?)$/.exec(text);
  if (iso) return [iso.slice(1).map(Number)];
  const named = /^(?:(\d\d?)\.?[ -]?)?([a-z]{3})[a-z]*\.?(?: (\d\d?),?)?[ -](\d{4})$/i.exec(text);
  const month = months.indexOf(named?.[2]?.toLowerCase() ?? "") + 1;
  if (named && month > 0) return [[Number(named[4]), month, Number(named[1] ?? named[3])]];
  const [first = 0, second = 0, year] = /^(\d\d?)[-/.](\d\d?)[-/.](\d{4})$/.exec(text)?.slice(1).map(Number) ?? [];
  if (year === undefined) return [];
  const dayFirst = [year, second, first];
  return first === second ? [dayFirst] : [dayFirst, [year, first, second]];
}

function readDate(text: string, today: Date): Reading<number> | undefined {
  const candidates = datesIn(text);
  if (candidates.length === 0) return undefined;
  const dates = candidates.flatMap(([year = 0, month = 0, day = 0]) => {
    const date = new Date(Date.UTC(year, month - 1, day));
    return date.getUTCMonth() === month - 1 && date.getUTCDate() === day ? [date] : [];
  });
  const [date] = dates;
  if (!date) return { problem: `“${text}” is not a day in the calendar.` };
  if (dates.length > 1) {
    return {
      problem: `Is “${text}” ${dates.map((d) => d.toISOString().slice(0, 10)).join(" or ")}? Type it that way.`,
    };
  }
  const days = (date.getTime() - Date.UTC(today.getFullYear(), today.getMonth(), today.getDate())) / 86_400_000;
  if (days < 0) return { problem: `“${text}” is in the past.` };
  return { value: days / daysPerYear, note: `${plural(days, "day")} = ${brief(days / daysPerYear)} years` };
}

const inYears: [RegExp, (count: number) => number][] = [
  [/^(y|yrs?|years?)?$/i, (count) => count],
  [/^(m|mos?|months?)$/i, (count) => count / 12],
  [/^(w|wks?|weeks?)$/i, (count) => (7 * count) / daysPerYear],
  [/^(d|days?)$/i, (count) => count / daysPerYear],
  [/^(h|hrs?|hours?)$/i, (count) => count / (24 * daysPerYear)],
];

function readYears(text: string, today: Date): Reading<number> {
  const date = readDate(text, today);
  if (date) return date;
  const [, number = "", unit = ""] = /^(.*?)\s*([a-z]*)$/is.exec(text) ?? [];
  const convert = inYears.find(([pattern]) => pattern.test(unit))?.[1];
  const reading = convert && mapped(readQuotient(number), convert);
  if (!reading) return notANumber(text, "0.5, 3m, 91d, 5/12 or a date such as 2031-06-20");
  return "value" in reading && reading.value !== Number(number)
    ? { ...reading, note: `= ${brief(reading.value)} years` }
    : reading;
}

function readNumber(text: string, field: Pick<CatalogField, "kind" | "unit" | "usual">, today: Date): Reading<number> {
  if (field.kind === "integer") return readCount(text);
  if (field.unit === "fraction") {
    const note = fractionHint(text, field.usual);
    return { ...readPercent(text), ...(note && { note }) };
  }
  if (field.unit === "years") return readYears(text, today);
  return readQuotient(field.unit === "money" ? text.replace(/^[$€£¥]\s*/, "") : text) ?? notANumber(text, "a number");
}

/** Items end at a semicolon or a line; failing those, at a comma and a space, so that 0,5 can be a decimal. */
export function readList(typed: string, field: CatalogField, today = new Date()): Reading<number[]> {
  const text = normalise(typed);
  const separator = [/[;\t\n]/, /,\s/, /\s+(?![a-z])|(?<=[a-z]),|,(?=\d*\.)|(?<=\.\d*),/i].find((s) => s.test(text));
  const values: number[] = [];
  let hint: string | undefined;
  for (const item of separator ? text.split(separator) : [text]) {
    if (item.trim() === "") continue;
    const reading = readNumber(item.trim(), field, today);
    if ("problem" in reading) return reading;
    values.push(reading.value);
    if (field.unit === "fraction") hint ??= reading.note;
  }
  return { value: values, ...(hint && { note: hint }) };
}

/** Many plain numbers, any of which may be written as a percentage. A heading on the first line is passed over. */
export function readSeries(typed: string, field: CatalogField): Reading<number[]> {
  const [heading = ""] = /^[^\d\n]+\n/.exec(typed.trimStart()) ?? [];
  const text = normalise(typed.trimStart().slice(heading.length)).replace(/\s+%/g, "%");
  const values: number[] = [];
  for (const item of text.split(/[;\s]+|,\s+|,(?=[+-]|\d*\.)|(?<=%|\.\d*),/).filter(Boolean)) {
    // A return is too small to have groups of digits, so its comma is decimal.
    const plain = item.replace(",", ".");
    const reading = item.endsWith("%") ? readPercent(plain) : (readDecimal(plain) ?? notANumber(item, "0.012 or 1.2%"));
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
