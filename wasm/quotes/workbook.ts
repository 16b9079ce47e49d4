// The sheets of an .xlsx workbook, which is XML in a zip archive (ECMA-376, part 1, chapter 18).

import { Parser } from "saxen";
import { OptionscopeError } from "../error.js";
import { byteLimit, decodeBytes } from "./decode.js";
import { cellCounter, numberCell, type Sheet } from "./grid.js";
import { bare, type Row } from "./rows.js";

const refusal = (message: string) => new OptionscopeError("invalid", "bytes", message);

/** A part is never unpacked beyond the size that it declares, so the declared sizes bound the memory. */
function partsOf(bytes: Uint8Array): Map<string, Uint8Array> {
  const { unzipSync } = require("./unzip.js") as typeof import("./unzip.js");
  let size = 0;
  const parts = unzipSync(bytes, {
    filter({ name, originalSize }) {
      if (!/^xl\/(_rels\/workbook\.xml\.rels|(workbook|styles|sharedStrings|worksheets\/[^/]+)\.xml)$/i.test(name))
        return false;
      size += originalSize;
      if (size <= byteLimit) return true;
      throw new OptionscopeError(
        "limit",
        "bytes",
        `The workbook unpacks to more than the limit of ${byteLimit / 1e6} MB. Save the sheet as CSV, or keep fewer rows.`,
      );
    },
  });
  return new Map(Object.entries(parts).map(([name, part]) => [name.toLowerCase(), part]));
}

interface Visitor {
  open?(tag: string, attribute: (name: string) => string | undefined): void;
  /** With the text since the last opening tag. */
  close?(tag: string, text: string): void;
}

/** Writers choose their own prefixes for namespaces, so names are given without them. */
function visit(part: Uint8Array | undefined, { open, close }: Visitor): void {
  if (!part) return;
  const local = (name: string) => name.slice(name.indexOf(":") + 1);
  const parser = new Parser();
  let text = "";
  parser.on("openTag", (tag, attributes, decode) => {
    text = "";
    open?.(local(tag), (name) => {
      const all = attributes();
      const value = name === "id" ? Object.entries(all).find(([key]) => local(key) === name)?.[1] : all[name];
      return value && decode(value);
    });
  });
  parser.on("text", (more, decode) => (text += decode(more)));
  parser.on("cdata", (more) => (text += more));
  parser.on("closeTag", (tag) => close?.(local(tag), text));
  parser.parse(decodeBytes(part));
}

function sharedStringsIn(part: Uint8Array | undefined): string[] {
  const strings: string[] = [];
  let runs: string[] = [];
  visit(part, {
    close(tag, text) {
      if (tag === "t") runs.push(text);
      // A guide to pronunciation is not part of the text.
      else if (tag === "rPh") runs.pop();
      else if (tag === "si") {
        strings.push(bare(runs.join("")));
        runs = [];
      }
    },
  });
  return strings;
}

type Format = "date" | "percent" | "number";

/** The built-in formats have only a number (18.8.30). Those from 27 and from 50 are East Asian dates. */
function formatOf(id: number, code: string | undefined): Format {
  if (code === undefined) {
    if (id === 9 || id === 10) return "percent";
    return (id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 50 && id <= 58) ? "date" : "number";
  }
  const marks = code.slice(0, 255).replace(/"[^"]*"|\[[^\]]*\]|[\\_*].|general|standard/gi, "");
  return marks.includes("%") ? "percent" : /[dmyh]/i.test(marks) ? "date" : "number";
}

/** By the number of a cell's style. */
function formatsIn(part: Uint8Array | undefined): Format[] {
  const codes = new Map<number, string | undefined>();
  const formats: Format[] = [];
  let list = "";
  visit(part, {
    open(tag, attribute) {
      const id = Number(attribute("numFmtId"));
      if (/^(numFmts|cellXfs|cellStyleXfs|dxfs)$/.test(tag)) list = tag;
      else if (tag === "numFmt" && list === "numFmts") codes.set(id, attribute("formatCode"));
      else if (tag === "xf" && list === "cellXfs") formats.push(formatOf(id, codes.get(id)));
    },
  });
  return formats;
}

interface Book {
  strings: string[];
  formats: Format[];
  /** The time, in milliseconds, from which dates count their days. */
  epoch: number;
  count(cells: number): void;
}

/** As the sheet shows it, but with all of its 15 digits. */
function shown(value: number, format: Format | undefined, epoch: number): string {
  const rounded = (number: number) => numberCell(Number(number.toPrecision(15)));
  if (format === "percent") return `${rounded(100 * value)}%`;
  if (format !== "date" || !(value >= 0 && value < 1e6)) return rounded(value);
  const stamp = new Date(epoch + 1000 * Math.round(86_400 * value)).toISOString();
  const [date, time] = [stamp.slice(0, 10), stamp.slice(11, 19)];
  return value < 1 ? time : time === "00:00:00" ? date : `${date} ${time}`;
}

/** From 0, for a reference such as "AB12". */
function columnOf(reference: string): number {
  let column = 0;
  for (let i = 0; i < 3 && reference.charCodeAt(i) > 64; i++) column = 26 * column + (reference.charCodeAt(i) & 31);
  return column - 1;
}

function rowsIn(part: Uint8Array | undefined, { strings, formats, epoch, count }: Book): Row[] {
  const rows: Row[] = [];
  let row: Row = { line: 0, cells: [] };
  let cell = { at: -1, type: "n", style: 0, text: "" };
  const fill = ({ cells }: Row, width: number) => {
    count(Math.max(width - cells.length, 0));
    while (cells.length < width) cells.push("");
  };
  const content = ({ type, style, text }: typeof cell) => {
    if (text === "" || type === "e") return "";
    if (type === "s") return strings[Number(text)] ?? "";
    if (type === "b") return text === "1" ? "TRUE" : "FALSE";
    return type === "n" ? shown(Number(text), formats[style], epoch) : bare(text);
  };
  visit(part, {
    open(tag, attribute) {
      if (tag === "row") {
        row = { line: Number(attribute("r")) || row.line + 1, cells: [] };
        cell.at = -1;
      } else if (tag === "c") {
        const reference = attribute("r");
        const at = reference ? columnOf(reference) : cell.at + 1;
        cell = { at, type: attribute("t") ?? "n", style: Number(attribute("s") ?? 0), text: "" };
      }
    },
    close(tag, text) {
      if (tag === "v" || tag === "t") cell.text += text;
      else if (tag === "row" && row.cells.length > 0) rows.push(row);
      else if (tag === "c") {
        const value = content(cell);
        if (!value) return;
        fill(row, cell.at);
        row.cells[cell.at] = value;
      }
    },
  });
  // A sheet leaves out blank cells, and rows of unlike widths would seem to be out of line with their header.
  const width = rows.reduce((widest, { cells }) => Math.max(widest, cells.length), 0);
  for (const each of rows) fill(each, width);
  return rows;
}

function sheetsOf(parts: Map<string, Uint8Array>): Sheet[] {
  const paths = new Map<string | undefined, string>();
  visit(parts.get("xl/_rels/workbook.xml.rels"), {
    open: (_, attribute) => paths.set(attribute("Id"), `xl/${attribute("Target")?.replace(/^\/?xl\//, "")}`),
  });
  const book: Book = {
    strings: sharedStringsIn(parts.get("xl/sharedstrings.xml")),
    formats: formatsIn(parts.get("xl/styles.xml")),
    epoch: Date.UTC(1899, 11, 30),
    count: cellCounter(),
  };
  const names = new Map<string, string | undefined>();
  visit(parts.get("xl/workbook.xml"), {
    open(tag, attribute) {
      if (tag === "workbookPr" && /^(1|true)$/.test(attribute("date1904") ?? "")) book.epoch = Date.UTC(1904, 0, 1);
      if (tag === "sheet" && !/hidden/i.test(attribute("state") ?? ""))
        names.set(paths.get(attribute("id"))?.toLowerCase() ?? "", attribute("name"));
    },
  });
  return [...names]
    .map(([path, name]) => ({ name, table: { delimiter: "\t", rows: rowsIn(parts.get(path), book) } }))
    .filter(({ table }) => table.rows.length > 0);
}

/** Undefined if the bytes are not a workbook of any kind. Hidden and empty sheets are left out. */
export function sheetsInWorkbook(bytes: Uint8Array): Sheet[] | undefined {
  const startsWith = (...marks: number[]) => marks.every((mark, i) => bytes[i] === mark);
  if (startsWith(0xd0, 0xcf, 0x11, 0xe0))
    throw refusal(
      "This is an old .xls workbook, or one with a password. Save it as .xlsx with no password, or as CSV.",
    );
  if (!startsWith(0x50, 0x4b, 3, 4)) return undefined;
  try {
    const parts = partsOf(bytes);
    if (!parts.has("xl/workbook.xml"))
      throw refusal("This is an archive, but not an .xlsx workbook. Unpack it, or save it as .xlsx or CSV.");
    const sheets = sheetsOf(parts);
    if (sheets.length === 0) throw refusal("The workbook's sheets are empty.");
    return sheets;
  } catch (error) {
    if (error instanceof OptionscopeError) throw error;
    throw refusal("The workbook is damaged or cut short. Save it again, or save the sheet as CSV.");
  }
}
