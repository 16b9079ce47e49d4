// JSON text as values, and the tables that data frames are saved as.

import { OptionscopeError } from "../error.js";

export type Fields = Record<string, unknown>;

export const isNested = (value: unknown): value is object => typeof value === "object" && value !== null;
export const isFields = (value: unknown): value is Fields => isNested(value) && !Array.isArray(value);
const isPlainList = (value: unknown): value is unknown[] => Array.isArray(value) && !value.some(isNested);

/** A title in brackets above a CSV table is not JSON. */
export const isJson = (text: string) => /^\s*(\{\s*["'}]|\[\s*([{[\]]|$))/.test(text);

/** Yahoo can give each number with its spelling: {"raw": 0.21, "fmt": "21.00%"}. */
const unformatted = (_: string, value: unknown) =>
  isFields(value) && "raw" in value && "fmt" in value ? value.raw : value;

/** One document, or a list of those on each line. */
export function parseJson(given: string): unknown {
  // Old Windows programs end a file with Ctrl-Z. Python writes numbers that JSON does not have.
  const text = given
    .trim()
    .replace(/\cZ$/, "")
    .replace(/([:,[] ?|\n[ \t]*)(?:NaN|-?Infinity)(?=\s*[,\]}])/g, "$1null");
  try {
    return JSON.parse(text, text.includes('"raw"') ? unformatted : undefined);
  } catch (fault) {
    const documents: unknown[] = [];
    for (const [i, line] of text.split("\n").entries()) {
      try {
        if (line.trim()) documents.push(JSON.parse(line));
      } catch (own) {
        const where = documents.length > 0 ? `Line ${i + 1} is` : "The text is";
        const { message } = (documents.length > 0 ? own : fault) as Error;
        throw new OptionscopeError("invalid", "bytes", `${where} not valid JSON: ${message.slice(0, 200)}`);
      }
    }
    return documents;
  }
}

/** The records of a table that is stored as names and rows, as by pandas' "split", or as a header row and others. */
export function recordsOfRows(value: object): Fields[] | undefined {
  const { columns, column_names, fields, index, data, rows } = value as Fields;
  const [names, body] = Array.isArray(value)
    ? [value[0], value.slice(1)]
    : [columns ?? column_names ?? fields, data ?? rows];
  if (!isPlainList(names) || !Array.isArray(body) || body.length === 0 || !body.every(isPlainList)) return undefined;
  if (Array.isArray(value) && !names.every((name) => typeof name === "string")) return undefined;
  return body.map((cells, i) => ({
    ...(Array.isArray(index) && { index: index[i] }),
    ...Object.fromEntries(cells.map((cell, at) => [names[at], cell])),
  }));
}

/** The records of a table that is stored a column at a time, as lists or by pandas' "columns". */
export function recordsOfColumns(value: Fields): Fields[] {
  const records = new Map<string, Fields>();
  for (const [name, column] of Object.entries(value)) {
    if (!isNested(column)) continue;
    for (const [index, cell] of Object.entries(column)) {
      const record = records.get(index) ?? (Array.isArray(column) ? {} : { index });
      records.set(index, record);
      record[name] = cell;
    }
  }
  return [...records.values()];
}
