// From files, whatever their format, to one chain.

import { OptionscopeError } from "../error.js";
import type { Frozen } from "../frozen.js";
import { isHeader, valueRoles } from "./columns.js";
import { quoted } from "./conventions.js";
import { type Bytes, bytesOf, checkSize } from "./decode.js";
import type { Sheet } from "./grid.js";
import { unfoldMatrix } from "./matrix.js";
import { merged, type Part, withWarnings } from "./merge.js";
import { checkOptions } from "./options.js";
import { type QuoteFile, quotesIn, type ReadOptions } from "./read.js";
import type { Table } from "./rows.js";
import { type Layout, layoutOf } from "./sections.js";
import { sheetsIn } from "./sheets.js";
import { readTitle } from "./titles.js";

/** One of several files. Its name may hold the expiry. */
export interface NamedFile {
  bytes: Bytes;
  fileName?: string;
}

/** A file, or one sheet of a workbook. */
export interface Source {
  name: string;
  isSheet: boolean;
  /** What the names of the sheet and the file say. */
  fileName: string | undefined;
  table: Table;
  layout: Layout;
  matrixWarnings: string[];
}

/** The sheet's own right and date go before the workbook's. */
function namesOf(sheet: string | undefined, fileName: string | undefined): string | undefined {
  if (sheet === undefined) return fileName;
  const own = fileName?.replace(/^.*[\\/]/, "") ?? "";
  return `${sheet}, ${readTitle(sheet).right ? own.replace(/call|put/gi, "") : own}`;
}

/** `name` is the file's, for messages. */
export function sourcesOf(sheets: Sheet[], name: string, options: ReadOptions): Source[] {
  // Beside a chain, a matrix is more likely the user's own work than more quotes.
  const hasChain = sheets.some(({ table }) => table.rows.slice(0, 200).some(({ cells }) => isHeader(cells)));
  return sheets.map((sheet) => {
    const fileName = namesOf(sheet.name, options.fileName);
    const matrix = hasChain ? undefined : unfoldMatrix(sheet.table, { ...options, fileName });
    const { table } = matrix ?? sheet;
    return {
      name: sheets.length > 1 ? (sheet.name ?? name) : name,
      isSheet: sheets.length > 1,
      fileName,
      table,
      layout: layoutOf(table.rows),
      matrixWarnings: matrix?.warnings ?? [],
    };
  });
}

export function holdsOptions({ layout }: Source): boolean {
  const has = (...roles: string[]) =>
    layout.sections[0]?.columns.some((name) => roles.some((role) => name.endsWith(role)));
  return Boolean(layout.sections[0]?.rows.length && has("strike", "symbol") && has(...valueRoles));
}

/** The one whose columns the user sees, and may name. */
export function leadingSource(sources: Source[]): Source {
  const leading = sources.find(holdsOptions) ?? sources[0];
  if (!leading) throw new OptionscopeError("invalid", "bytes", "The list of files is empty.");
  return leading;
}

/** Among several, a refusal says which file or sheet it is about. */
function naming<Answer>(name: string, work: () => Answer): Answer {
  try {
    return work();
  } catch (refusal) {
    if (refusal instanceof OptionscopeError) refusal.message = `${name}: ${refusal.message}`;
    throw refusal;
  }
}

export function quotesInAll(sources: Source[], options: ReadOptions): QuoteFile {
  const leading = leadingSource(sources);
  const headerOf = ({ layout }: Source) => layout.sections[0]?.header.join();
  const read = (source: Source) => {
    const columns = headerOf(source) === headerOf(leading) ? options.columns : undefined;
    const file = quotesIn(source.table, source.layout, { ...options, columns, fileName: source.fileName });
    return withWarnings(file, "guessed-matrix", source.matrixWarnings);
  };
  if (sources.length === 1) return read(leading);

  const parts: Part[] = [];
  const leftOut: string[] = [];
  for (const source of sources) {
    // A workbook often has sheets of notes or of results. A file that was chosen is meant to be read.
    const isLikeLeading = headerOf(source) === headerOf(leading) && source.layout.sections[0]?.rows.length;
    if (source.isSheet && source !== leading && !holdsOptions(source) && !isLikeLeading) leftOut.push(source.name);
    else parts.push({ name: source.name, file: naming(source.name, () => read(source)) });
  }
  const names = leftOut.slice(0, 20).map(quoted).join(", ") + (leftOut.length > 20 ? " and more" : "");
  const warning = `No quotes were read from the ${leftOut.length > 1 ? "sheets" : "sheet"} ${names}.`;
  return withWarnings(merged(parts), "left-out", leftOut.length > 0 ? [warning] : []);
}

const isNamed = (file: Bytes | NamedFile): file is NamedFile =>
  typeof file === "object" && file !== null && "bytes" in file;

/**
 * Reads an option chain from CSV, JSON or .xlsx, or from cells pasted from a spreadsheet. Several files make one
 * chain. It keeps zero bids.
 */
export function readQuotes(bytes: Bytes | readonly (Bytes | NamedFile)[], options?: Frozen<ReadOptions>): QuoteFile {
  const given = (options ?? {}) as ReadOptions;
  checkOptions(given);
  if (!Array.isArray(bytes)) return quotesInAll(sourcesOf(sheetsIn(bytes as Bytes), "The file", given), given);
  const files = bytes.map((file): NamedFile => (isNamed(file) ? file : { bytes: file }));
  checkSize(files.reduce((sum, { bytes }) => sum + (typeof bytes === "string" ? bytes : bytesOf(bytes)).length, 0));
  const sources = files.flatMap(({ bytes, fileName }, i) => {
    checkOptions({ fileName });
    const name = fileName ?? `File ${i + 1}`;
    return naming(name, () => sourcesOf(sheetsIn(bytes), name, { ...given, fileName }));
  });
  return quotesInAll(sources, given);
}
