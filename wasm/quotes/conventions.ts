// What only the whole file can settle: its decimal mark, and the order within its dates.

import { OptionscopeError } from "../error.js";
import { type DateOrder, type DateReadings, dateOfCell, datesIn, orderIn } from "./dates.js";
import { type DecimalMark, markIn, readingsOf } from "./numbers.js";
import type { Table } from "./rows.js";

export const quoted = (cell: string) => `“${cell.length > 40 ? `${cell.slice(0, 40)}…` : cell}”`;

export class Conventions {
  readonly #table: Table;
  readonly #dates = new Map<string, DateReadings | undefined>();
  // Each is looked for once, when a cell first needs it. Null if the file does not tell.
  #decimal: DecimalMark | null | undefined;
  #order: DateOrder | null | undefined;

  constructor(table: Table, given: { decimal?: DecimalMark; dateOrder?: DateOrder }) {
    this.#table = table;
    this.#decimal = given.decimal;
    this.#order = given.dateOrder;
  }

  /** Undefined if the cell is not a number. */
  number(cell: string, line: number): number | undefined {
    if (/^\d{1,15}(\.\d\d?|\.\d{4,})?$/.test(cell)) return Number(cell);
    const readings = readingsOf(cell);
    const { point, comma } = readings;
    if (point === undefined || comma === undefined || point === comma) return point ?? comma;
    if (this.#decimal === undefined) this.#decimal = markIn(this.#cells(/\d/)) ?? null;
    // Where commas part the cells, a point is decimal.
    const mark = this.#decimal ?? (this.#table.delimiter === "," && cell.includes(".") ? "point" : undefined);
    if (mark) return readings[mark];
    throw new OptionscopeError(
      "invalid",
      "decimal",
      `On line ${line}, ${quoted(cell)} could be ${point} or ${comma}, and nothing in the file settles it. Say whether the decimal mark is a point or a comma.`,
    );
  }

  readingsOfDate(cell: string): DateReadings | undefined {
    if (!this.#dates.has(cell)) this.#dates.set(cell, dateOfCell(cell));
    return this.#dates.get(cell);
  }

  /** Undefined if it has two readings and nothing settles it. */
  settled(readings: DateReadings | undefined): string | undefined {
    const { "day-first": dayFirst, "month-first": monthFirst } = readings ?? {};
    if (!dayFirst || !monthFirst || dayFirst === monthFirst) return dayFirst ?? monthFirst;
    if (this.#order === undefined)
      this.#order =
        orderIn([...new Set(this.#cells(/\d[-/]\d\d?[-/]\d\d/))].flatMap(datesIn).map((date) => date.readings)) ?? null;
    return this.#order ? readings?.[this.#order] : undefined;
  }

  /** For a file whose dates do not show their order, but whose other contents do. */
  learnOrder(order: DateOrder): void {
    this.#order ??= order;
  }

  /** For a date that cannot be done without. */
  needed(readings: DateReadings, where: string): string {
    const date = this.settled(readings);
    if (date) return date;
    throw new OptionscopeError(
      "invalid",
      "dateOrder",
      `${where} could be ${readings["day-first"]} or ${readings["month-first"]}, and nothing in the file settles it. Say whether the day or the month comes first.`,
    );
  }

  *#cells(pattern: RegExp): Generator<string> {
    for (const { cells } of this.#table.rows) yield* cells.filter((cell) => pattern.test(cell));
  }
}
