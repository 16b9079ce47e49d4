// From files, whatever their format, to one chain.

import type { Frozen } from "../frozen.js";
import { type Bytes, textOf } from "./decode.js";
import { type QuoteFile, quotesIn, type ReadOptions } from "./read.js";
import { tableOf } from "./rows.js";
import { layoutOf } from "./sections.js";

/** Reads an option chain from a CSV file, or from cells pasted from a spreadsheet. It keeps zero bids. */
export function readQuotes(bytes: Bytes, options?: Frozen<ReadOptions>): QuoteFile {
  const table = tableOf(textOf(bytes));
  return quotesIn(table, layoutOf(table.rows), (options ?? {}) as ReadOptions);
}
