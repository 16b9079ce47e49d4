// Which columns of a price history hold its dates and its closes.

import { type DateReadings, dateOfCell, isoDate, monthNamed } from "./dates.js";
import { isMissing, roughValue } from "./numbers.js";
import type { Row, Table } from "./rows.js";

interface Column {
  at: number;
  name: string;
}

export interface PriceColumns {
  /** Those under the header. */
  rows: Row[];
  width: number;
  dateAt?: number;
  /** The column of tickers. */
  nameAt?: number;
  /** Every column of numbers. */
  candidates: Column[];
  /** Undefined if the headings do not settle it. */
  likeliest?: Column;
}

/** Monthly series may give no day. */
export function readingsOfDay(cell: string): DateReadings | undefined {
  const [, year, month] = /^(\d{4})[-/M](\d\d)$/.exec(cell) ?? [];
  const [, name = "", namedYear] = /^(\p{L}{3,10})[ -](\d{4}|\d\d)$/u.exec(cell) ?? [];
  const date = isoDate(Number(year ?? namedYear), month ? Number(month) : monthNamed(name), 1);
  return date ? { "day-first": date, "month-first": date } : dateOfCell(cell);
}

/** The surest first. Each is matched against a heading in lower case. */
const closeNames = [
  /adj.*(clos|price|prc)|clos.*adj|adjusted$/,
  /clos(e|ing)|schluss|cl[oô]ture|cierre|chiusura|fechamento|收盘|終値|종가/,
  /(?<![a-z])(last|ltp|settle(ment)?|dernier|zuletzt|[uú]ltimo)(?![a-z])|^c$/,
  /price|(?<![a-z])(prc|nav|value|level|index|kurs|cours|precio)(?![a-z])/,
];
/** These are not the close, whatever else their headings say. */
const otherNames = /prev|change|chg|return|volume|%|time|date|unadj|(?<![a-z])(open|high|low|ret|vol)(?![a-z])/;
const dateNames = /date|time|day|month|period|datum|fecha|data|日期|日付|^(t|index|)$/i;

const isNumber = (cell: string) => roughValue(cell) !== undefined;
const isWrittenDate = (cell: string) => readingsOfDay(cell) !== undefined && !/^[\d.,]{1,7}$|^\d+[.,]\d+$/.test(cell);

/** A row of the series is mostly numbers and dates. */
function isData({ cells }: Row): boolean {
  const filled = cells.filter((cell) => !isMissing(cell));
  const numbers = filled.filter(isNumber).length;
  return numbers > 0 && (numbers === filled.length || filled.some(isWrittenDate) || numbers > 1);
}

/** A data frame of several tickers has a header of three rows, and a vendor's file may have titles over its one. */
function headerOver(rows: Row[], width: number): string[] {
  const isFrame = rows.length > 1 && rows.slice(-2).some(({ cells }) => /^ticker$/i.test(cells[0] ?? ""));
  // A row of units may lie between the header and the prices.
  const isNamed = ({ cells }: Row) => cells.some((cell) => closeNames.some((name) => name.test(cell.toLowerCase())));
  const own =
    rows.slice(-2).findLast((row) => isNamed(row) && row.cells.filter(Boolean).length >= width - 1 && width > 2) ??
    rows.at(-1);
  const [first, ...others] = isFrame ? rows.slice(-3).map(({ cells }) => cells) : [own?.cells];
  // R writes no heading over its row names.
  const padding = first?.length === width - 1 ? 1 : 0;
  return Array.from({ length: Math.max(width, first?.length ?? 0) }, (_, at) =>
    isFrame && at === 0
      ? "Date"
      : [first?.[at - padding], ...others.map((cells) => cells?.[at])].filter(Boolean).join(" "),
  );
}

function likeliestOf(candidates: Column[]): Column | undefined {
  const open = candidates.filter(({ name }) => !otherNames.test(name.toLowerCase()));
  const named = closeNames.map((pattern) => open.filter(({ name }) => pattern.test(name.toLowerCase())));
  const best = named.find((columns) => columns.length > 0) ?? open;
  return best.length === 1 ? best[0] : undefined;
}

export function findColumns({ rows }: Table): PriceColumns | undefined {
  // A title may hold a number or a date too, but is not followed by a row of the same shape.
  const shapeOf = (row: Row | undefined) => (row && isData(row) ? row.cells.findIndex(isNumber) : -1);
  const opening = rows.slice(0, 100);
  const start = opening.findIndex(
    (row, i) =>
      shapeOf(row) >= 0 &&
      opening.slice(i + 1, i + 3).every((next) => shapeOf(next) === shapeOf(row) || next.cells.some(isWrittenDate)),
  );
  if (start < 0) return undefined;
  // The first days may have a date and no price.
  const isBlankDay = ({ cells }: Row) =>
    cells.some(isWrittenDate) && cells.filter((cell) => !isMissing(cell)).length === 1;
  const top = opening.slice(0, start).findLastIndex((row) => !isBlankDay(row)) + 1;
  const body = rows.slice(top);
  const stride = Math.ceil(body.length / 40);
  const samples = body.filter((row, i) => i % stride === 0 && isData(row)).map(({ cells }) => cells);
  const header = headerOver(rows.slice(0, top), rows[start]?.cells.length ?? 0);
  const mostly = (at: number, test: (cell: string) => unknown) => {
    const cells = samples.map((row) => row[at] ?? "").filter((cell) => !isMissing(cell));
    return cells.filter(test).length > cells.length / 2;
  };
  const columns = header.map((name, at) => ({ at, name }));
  const named = columns.find(
    ({ at, name }) => dateNames.test(name) && mostly(at, /^(index|)$/i.test(name) ? isWrittenDate : readingsOfDay),
  );
  const dateAt = (named ?? columns.find(({ at }) => mostly(at, (cell) => isWrittenDate(cell) && !isNumber(cell))))?.at;
  const isCount = (at: number) =>
    /^[01]$/.test(body[0]?.cells[at] ?? "") && Number(body[1]?.cells[at]) === Number(body[0]?.cells[at]) + 1;
  const candidates = columns
    .filter(({ at }) => at !== dateAt && mostly(at, isNumber) && !(at === 0 && isCount(at)))
    .map(({ at, name }) => ({ at, name: name && header.indexOf(name) === at ? name : `Column ${at + 1}` }));
  if (candidates.length === 0) return undefined;
  const nameAt = columns.find(({ name }) => /^<?(symbol|ticker|tic|name|permno|code|stock)>?$/i.test(name))?.at;
  return { rows: body, width: header.length, dateAt, nameAt, candidates, likeliest: likeliestOf(candidates) };
}
