// A history of prices from a file: its closes, oldest first, and how many of them make a year.

import { OptionscopeError } from "../error.js";
import type { Frozen } from "../frozen.js";
import { Conventions, quoted } from "./conventions.js";
import { type DateOrder, daysBetween } from "./dates.js";
import type { Bytes } from "./decode.js";
import type { Sheet } from "./grid.js";
import { type DecimalMark, isMissing } from "./numbers.js";
import { checkOptions } from "./options.js";
import { findColumns, type PriceColumns, readingsOfDay } from "./price-columns.js";
import type { Row, Table } from "./rows.js";
import { sheetsIn } from "./sheets.js";

export interface PriceOptions {
  /** The heading of the prices, where several columns could hold them. */
  column?: string;
  dateOrder?: DateOrder;
  decimal?: DecimalMark;
}

export interface PriceFile {
  /** Oldest first. With no dates, in the file's order. */
  prices: number[];
  /** The ISO date of each price. */
  dates?: string[];
  /** From the dates: 252 for trading days, 365 with weekends, 52, 12 and so on. */
  periodsPerYear?: number;
  /** The heading of the column that was read, and of all that could be. */
  column: string;
  columns: string[];
  skipped: { line: number; reason: string }[];
  warnings: string[];
}

interface Close {
  line: number;
  price: number;
  date: string;
  /** The date with any time of day, as the file has them. */
  written: string;
}

/** The usual counts, each with the mean gaps, in days, that it stands for. */
const frequencies = [
  { gap: [0.99, 1.1], count: 365 },
  { gap: [1.1, 1.7], count: 252 },
  { gap: [6.5, 7.7], count: 52 },
  { gap: [28, 32], count: 12 },
  { gap: [88, 94], count: 4 },
] as const;

/** A gap of more than this many usual ones is a hole in the data, since markets close for a week or two at most. */
const longestGap = 12;

function spacingOf(dates: string[], warnings: string[]): number {
  const gaps = dates.slice(1).map((date, i) => daysBetween(dates[i] ?? date, date));
  const usual = Float64Array.from(gaps).sort()[(gaps.length - 1) >> 1] ?? 1;
  const hole = gaps.findIndex((gap) => gap > longestGap * usual);
  if (hole >= 0)
    warnings.push(`There are no prices between ${dates[hole]} and ${dates[hole + 1]}, which counts as one period.`);
  const kept = gaps.filter((gap) => gap <= longestGap * usual);
  const mean = kept.reduce((sum, gap) => sum + gap, 0) / kept.length;
  // A few days do not show by their gaps whether weekends count.
  const hasWeekends = dates.some((date) => new Date(date).getUTCDay() % 6 === 0);
  if (!hasWeekends && (mean < 1.7 || (usual <= 3 && gaps.length < 20))) return 252;
  return (
    frequencies.find(({ gap }) => mean >= gap[0] && mean < gap[1])?.count ?? Number((365.25 / mean).toPrecision(3))
  );
}

/** Oldest first, with the last price of each day. */
function inOrder(closes: Close[], warnings: string[]): Close[] {
  const isNewestFirst = (closes[0]?.date ?? "") > (closes.at(-1)?.date ?? "");
  const days = new Map<string, Close>();
  for (const close of isNewestFirst ? closes.reverse() : closes) {
    const earlier = days.get(close.date);
    if (earlier && earlier.price !== close.price && earlier.written === close.written)
      throw new OptionscopeError(
        "invalid",
        "bytes",
        `Lines ${earlier.line} and ${close.line} give different prices for ${close.date}. Keep one series in the file.`,
      );
    days.set(close.date, close);
  }
  if (days.size < closes.length) warnings.push("Where a day has several prices, its last is taken.");
  return [...days.values()].sort((a, b) => (a.date < b.date ? -1 : 1));
}

function checkOneSeries(rows: Row[], at: number | undefined): void {
  const names = new Set(rows.map(({ cells }) => cells[at ?? -1]).filter(Boolean) as string[]);
  if (names.size <= 1) return;
  const [first = "", second = ""] = names;
  throw new OptionscopeError(
    "invalid",
    "bytes",
    `The file has the prices of both ${quoted(first)} and ${quoted(second)}. Keep one series in it.`,
  );
}

/** Dates such as 01/02/2031, 01/03/2031 tell their order by being evenly spaced in only one. */
function dateOrderOf(cells: string[]): DateOrder | undefined {
  const isEven = (order: DateOrder) => {
    const dates = cells.flatMap((cell) => readingsOfDay(cell)?.[order] ?? []);
    const gaps = dates.slice(1).map((date, i) => Math.abs(daysBetween(dates[i] ?? date, date)));
    return Math.max(...gaps) <= 5 * Math.min(...gaps);
  };
  const [dayFirst, monthFirst] = [isEven("day-first"), isEven("month-first")];
  return cells.length < 13 || dayFirst === monthFirst ? undefined : dayFirst ? "day-first" : "month-first";
}

function pricesInTable(table: Table, found: PriceColumns, options: PriceOptions): PriceFile {
  const { rows, dateAt, nameAt, candidates } = found;
  const columns = candidates.map(({ name }) => name);
  const chosen = options.column === undefined ? found.likeliest : candidates[columns.indexOf(options.column)];
  if (!chosen)
    throw new OptionscopeError(
      "invalid",
      "column",
      `Say which column holds the prices: ${columns.slice(0, 20).map(quoted).join(", ")}.`,
    );
  const dateCell = ({ cells }: Row) => cells[dateAt ?? -1] ?? "";
  const dated = rows.filter((row) => dateAt === undefined || readingsOfDay(dateCell(row)));
  checkOneSeries(dated, nameAt);
  const isOpen = (row: Row) => Object.values(readingsOfDay(dateCell(row)) ?? {}).filter(Boolean).length === 2;
  const dateOrder =
    options.dateOrder ?? (dated.every(isOpen) ? dateOrderOf(dated.slice(0, 100).map(dateCell)) : undefined);
  const conventions = new Conventions(table, { ...options, dateOrder });

  const skipped: PriceFile["skipped"] = [];
  let closes: Close[] = [];
  for (const row of rows) {
    const { line, cells } = row;
    const cell = cells[chosen.at] ?? "";
    const readings = readingsOfDay(dateCell(row));
    const price = isMissing(cell) ? undefined : conventions.number(cell, line);
    if (dateAt !== undefined && !readings) skipped.push({ line, reason: "It has no date." });
    else if (cells.findLastIndex(Boolean) >= found.width)
      skipped.push({ line, reason: "It has more cells than the header." });
    else if (!price)
      skipped.push({ line, reason: isMissing(cell) ? "It has no price." : `${quoted(cell)} is not a price.` });
    else if (price < 0 || cell.includes("%"))
      throw new OptionscopeError(
        "invalid",
        "bytes",
        `On line ${line}, ${quoted(cell)} is not a price. Returns can be pasted into the resampling model.`,
      );
    else
      closes.push({
        line,
        price,
        written: dateCell(row) + cells.find((each) => each.includes(":")),
        date: readings ? conventions.needed(readings, `On line ${line}, ${quoted(dateCell(row))}`) : "",
      });
  }

  const warnings = dateAt === undefined ? ["The file has no dates, so its first price is taken as the oldest."] : [];
  if (dateAt !== undefined) closes = inOrder(closes, warnings);
  if (closes.length < 2)
    throw new OptionscopeError("invalid", "bytes", `A return needs two prices, and the file has ${closes.length}.`);
  const prices = closes.map(({ price }) => price);
  const dates = closes.map(({ date }) => date);
  const periodsPerYear = dateAt === undefined ? undefined : spacingOf(dates, warnings);
  return {
    prices,
    ...(periodsPerYear ? { dates, periodsPerYear } : {}),
    column: chosen.name,
    columns,
    skipped,
    warnings,
  };
}

/** The first sheet that holds a history, and its columns. Sheets with dates go first. */
export function historyAmong(sheets: Sheet[]): (Sheet & { found: PriceColumns }) | undefined {
  const histories = sheets.flatMap((sheet) => {
    const found = findColumns(sheet.table);
    return found ? [{ ...sheet, found }] : [];
  });
  return histories.find(({ found }) => found.dateAt !== undefined) ?? histories[0];
}

/** Whether a file that nobody has called a history is one. A chain repeats its dates, and a history does not. */
export function isHistory(sheets: Sheet[]): boolean {
  const { rows = [], dateAt, likeliest } = historyAmong(sheets)?.found ?? {};
  if (dateAt === undefined) return /clos/i.test(likeliest?.name ?? "");
  const dates = rows.slice(0, 200).map(({ cells }) => cells[dateAt]);
  return dates.length > 1 && new Set(dates).size > 0.9 * dates.length;
}

export function pricesIn(sheets: Sheet[], options: PriceOptions): PriceFile {
  const history = historyAmong(sheets);
  if (!history)
    throw new OptionscopeError(
      "invalid",
      "bytes",
      "No prices were found. The file needs a column of closes, and may have one of dates.",
    );
  const file = pricesInTable(history.table, history.found, options);
  if (sheets.length > 1) file.warnings.unshift(`The prices are from the sheet ${quoted(history.name ?? "")}.`);
  return file;
}

/** Reads a price history for `fitHistory` from CSV, JSON or .xlsx. It takes adjusted closes where there are any. */
export function readPrices(bytes: Bytes, options?: Frozen<PriceOptions>): PriceFile {
  const { column, ...conventions } = options ?? {};
  checkOptions(conventions);
  return pricesIn(sheetsIn(bytes), { ...conventions, column });
}
