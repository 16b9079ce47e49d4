// The largest table in a JSON document that holds no options, such as a price history or a matrix.

import { OptionscopeError } from "../error.js";
import { cellCounter } from "./grid.js";
import { cellOf } from "./json.js";
import { type Fields, isFields, isNested, recordsOfColumns, recordsOfRows } from "./json-values.js";
import { mostCells, type Table } from "./rows.js";

const deepest = 12;
const isFlat = (value: unknown): value is object => isNested(value) && !Object.values(value).some(isNested);
const isFigure = (value: unknown) => typeof value === "number" || /^\d[^a-z]*$|^\d{4}-/i.test(String(value));

/** The lists of plain values at any depth, each by its own name. */
function listsIn(value: object, lists = new Map<string, unknown[]>(), depth = 0): Map<string, unknown[]> {
  for (const [name, part] of Object.entries(value)) {
    if (Array.isArray(part) && isFlat(part) && !Array.isArray(value)) lists.set(name, part);
    else if (isNested(part) && depth < deepest) listsIn(part, lists, depth + 1);
  }
  return lists;
}

function* tablesIn(value: unknown, depth = 0): Generator<Fields[]> {
  if (!isNested(value) || depth > deepest) return;
  const records = recordsOfRows(value);
  const parts = Object.values(value);
  if (records) yield records;
  else if (parts.length === 0 || !parts.every((part) => isFields(part) && isFlat(part)))
    for (const part of parts) yield* tablesIn(part, depth + 1);
  else if (Array.isArray(value)) yield value;
  // Keys that start with a digit are dates or strikes, and so label the rows.
  else if (/^\d/.test(Object.keys(value)[0] ?? ""))
    yield Object.entries(value).map(([index, fields]) => ({ index, ...fields }));
  else yield recordsOfColumns(value as Fields);
}

/** A list of rows, beside a list of labels for each side. A square one does not show which list is which. */
function matrixIn(document: unknown): unknown[][] | undefined {
  const fields = isFields(document) ? Object.entries(document) : [];
  const lists = fields.filter((field): field is [string, unknown[]] => Array.isArray(field[1]));
  const [name, rows = []] = lists.find(([, list]) => list.every(Array.isArray)) ?? [];
  const [down, across] = [rows, rows[0] as unknown[] | undefined].map((side) =>
    lists.find(([, list]) => isFlat(list) && list.length === side?.length),
  );
  if (!down || !across || down === across || recordsOfRows(document as Fields)) return undefined;
  return [
    ...fields.filter(([, value]) => !isNested(value)),
    [name],
    [`${down[0]} by ${across[0]}`, ...across[1]],
    ...rows.map((row, i) => [down[1][i], ...(row as unknown[])]),
  ];
}

function largestTable(document: unknown): unknown[][] {
  // A list of names, such as the ranges on offer, is no column.
  const lists = [...listsIn(isNested(document) ? document : {})].filter(([, list]) => list.some(isFigure));
  const longest = lists.reduce((most, [, list]) => Math.max(most, list.length), 0);
  let records = recordsOfColumns(Object.fromEntries(lists.filter(([, list]) => list.length === longest)));
  // Lists of names and of labels come with a table's rows, and must not be taken for the table.
  let length = 0;
  for (const table of tablesIn(document)) {
    if (table.length <= length || (table.length < longest && !("index" in (table[0] ?? {})))) continue;
    [records, length] = [table, table.length];
  }
  // An object lists its whole-numbered keys first, but the labels belong on the left.
  const names = [...new Set(records.flatMap(Object.keys))].sort(
    (a, b) => Number(b === "index") - Number(a === "index"),
  );
  if (names.length === 0 || names.length > mostCells) return [];
  cellCounter()(names.length * records.length);
  return [names, ...records.map((record) => names.map((name) => record[name]))];
}

export function largestTableIn(document: unknown): Table {
  const lines = matrixIn(document) ?? largestTable(document);
  if (lines.length < 2)
    throw new OptionscopeError("invalid", "bytes", "The file is JSON, but holds no quotes or prices.");
  return { delimiter: ",", rows: lines.map((cells, line) => ({ line, cells: cells.map(cellOf) })) };
}
