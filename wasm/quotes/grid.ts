// Rows from formats whose cells are typed and may be sparse.

import { OptionscopeError } from "../error.js";
import type { Table } from "./rows.js";

/** A table from a text file, a JSON document or one sheet of a workbook. */
export interface Sheet {
  /** Only a workbook's sheets have one. */
  name?: string;
  table: Table;
}

/** It can be read only with a decimal point: 1.125 could be a thousand and more, and 1.1250 cannot. */
export function numberCell(value: number): string {
  const text = String(value);
  return text.at(-4) === "." && !text.includes("e") ? `${text}0` : text;
}

/** As many as the largest text file can hold. */
const mostCells = 25_000_000;

/** Counts the cells made so far, with the blank ones, which cost a sparse file nothing. */
export function cellCounter(): (count: number) => void {
  let total = 0;
  return (count) => {
    total += count;
    if (total <= mostCells) return;
    throw new OptionscopeError(
      "limit",
      "bytes",
      `The table has more than ${mostCells / 1e6} million cells. Keep fewer rows or columns.`,
    );
  };
}
