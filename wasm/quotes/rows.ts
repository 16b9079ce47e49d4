// Text as rows of cells.

import Papa from "papaparse";
import { isHeader } from "./columns.js";

export interface Row {
  /** Where it starts in the file, from 1. */
  line: number;
  cells: string[];
  /** It has a quotation mark with no partner, so its cells are unsure. */
  isBroken?: boolean;
  /** It had cells past the last that is read. */
  isCut?: boolean;
}

export interface Table {
  delimiter: string;
  /** Without the blank ones. */
  rows: Row[];
}

/** No number, date or name is longer, and so no pattern can take long over a cell. */
export const longestCell = 300;
/** No chain is nearly so wide. */
export const mostCells = 500;

/** Without the wrapping that keeps a spreadsheet from reading it as a number. */
export function bare(cell: string): string {
  // The mark keeps the start of a long number from passing for the whole.
  const cut = cell.length > longestCell ? cell.trim() : cell;
  if (cut.length > longestCell) return `${cut.slice(0, longestCell)}…`;
  // Full-width digits become plain ones, and what cannot be seen goes.
  const text = (/[^ -~]/.test(cut) ? cut.normalize("NFKC").replace(/\p{Cf}|\0/gu, "") : cut).trim();
  return "=\"'".includes(text[0] ?? "-") ? text.replace(/^=?"(.*)"$|^'(.*?)'?$/, "$1$2").trim() : text;
}

function parse(text: string, delimiter: string): Row[] {
  const rows: Row[] = [];
  let line = 1;
  let start = 0;
  Papa.parse<string[]>(text, {
    delimiter,
    newline: "\n",
    step({ data, errors, meta }) {
      const cells = data.slice(0, mostCells).map(bare);
      const isCut = data.length > mostCells && data.slice(mostCells).some((cell) => cell.trim());
      if (cells.some(Boolean)) rows.push({ line, cells, isBroken: errors.length > 0, isCut });
      for (let at = text.indexOf("\n", start); at >= 0 && at < meta.cursor; at = text.indexOf("\n", at + 1)) line++;
      start = meta.cursor;
    },
  });
  return rows;
}

function rowsOf(whole: string, delimiter: string): Row[] {
  if (delimiter === " ") return rowsOf(whole.replace(/^ +/gm, "").replace(/ +/g, "\t"), "\t");
  // A space before a quotation mark would hide it.
  const text = whole.replaceAll(`${delimiter} "`, `${delimiter}"`);
  const rows = parse(text, delimiter);
  if (!rows.some((row) => row.isBroken)) return rows;
  // An open quotation would swallow the lines after it.
  return text.split("\n").flatMap((own, i) => parse(own, delimiter).map((row) => ({ ...row, line: i + 1 })));
}

/** The one that finds a header; failing that, the one that splits the most lines. */
function delimiterOf(text: string): string {
  const start = text.slice(0, 20_000);
  const score = (delimiter: string) => {
    const rows = rowsOf(start, delimiter);
    if (rows.some(({ cells }) => isHeader(cells))) return 1e6;
    return delimiter === " " ? 0.5 : rows.filter(({ cells }) => cells.length > 1).length;
  };
  const scores = ["\t", ";", ",", "|", " "].map((delimiter) => ({ delimiter, score: score(delimiter) }));
  return scores.reduce((best, each) => (each.score > best.score ? each : best)).delimiter;
}

export function tableOf(text: string): Table {
  const [declaration = "", declared] = /^"?sep=(.)"?(?=\n)/i.exec(text) ?? [];
  const delimiter = declared ?? delimiterOf(text);
  return { delimiter, rows: rowsOf(text.slice(declaration.length), delimiter) };
}
