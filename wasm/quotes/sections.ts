// A table as sections: some titles, a header, and the rows under it.

import { type ColumnName, isHeader, isKnownName, recognise } from "./columns.js";
import { dateOfCell } from "./dates.js";
import { isMissing, roughValue } from "./numbers.js";
import type { Row } from "./rows.js";
import { readSymbol, rightNamed } from "./symbols.js";

export interface Section {
  header: string[];
  columns: ColumnName[];
  /** With any titles and footers among them. */
  rows: Row[];
}

export interface Layout {
  /** What comes before the first header. */
  preamble: Row[];
  sections: Section[];
}

/** A quote has a strike or a symbol, and a price. */
export const holdsFigures = ({ cells }: Row) => {
  let count = 0;
  return cells.some((cell) => (/^[^a-z\d]*\d[^a-z]*(e[+-]\d+)?$/i.test(cell) || readSymbol(cell)) && ++count > 1);
};

function suits(cell: string, name: ColumnName): boolean {
  if (name === "ignore" || isMissing(cell)) return true;
  if (name === "underlying") return true;
  if (name.endsWith("right")) return rightNamed(cell) !== undefined;
  if (/symbol|exercise/.test(name)) return roughValue(cell) === undefined;
  if (/quoted|time|traded|expiry/.test(name)) return dateOfCell(cell) !== undefined || cell.includes(":");
  return (roughValue(cell) ?? -1) >= 0 && (name.endsWith("volatility") || !cell.includes("%"));
}

/** The cells that do not suit their columns, and the bids above their asks. */
function misfits(header: string[], samples: string[][]): number {
  const columns = recognise(header, samples);
  let count = 0;
  for (const cells of samples) {
    for (const [at, name] of columns.entries()) {
      const ask = name.endsWith("bid")
        ? roughValue(cells[columns.indexOf(name.replace("bid", "ask") as ColumnName)])
        : undefined;
      if (!suits(cells[at] ?? "", name) || (ask && (roughValue(cells[at]) ?? 0) > ask)) count++;
    }
  }
  return count;
}

/** The header with a blank name for the column that it lacks, if the rows show which that is. */
function widened(header: string[], samples: string[][]): string[] {
  const blankAt = (at: number) => [...header.slice(0, at), "", ...header.slice(at)];
  const firsts = samples.map(([first = ""]) => first);
  if (firsts.every((first) => first === "") || /^[01]$/.test(firsts[0] ?? "")) return blankAt(0);
  if (header.length > 100) return header;
  const counts = header.map((_, at) => misfits(blankAt(at), samples));
  const fewest = Math.min(...counts);
  if (fewest >= misfits(header, samples) / 2) return header;
  const best = counts.flatMap((count, at) => (count === fewest ? [blankAt(at)] : []));
  const readings = new Set(best.map((names) => recognise(names, samples).join()));
  return readings.size === 1 ? (best[0] ?? header) : header;
}

/** A header may have one name too many, which is usually the last, or one too few. */
function aligned(header: string[], samples: string[][]): string[] {
  // Blank cells at the end say nothing, since a spreadsheet pads every row to the longest.
  const names = header.findLastIndex(Boolean) + 1;
  const reaches = samples.map((cells) => cells.findLastIndex(Boolean) + 1);
  const widths = new Set(samples.map((cells) => cells.length));
  if (widths.size > 1) return header;
  if (Math.max(...reaches) === names + 1 && reaches.filter((reach) => reach > names).length > samples.length / 2)
    return widened(header, samples);
  if (!widths.has(header.length - 1) || header.length > 100) return header;
  let best = { header, misfits: misfits(header, samples) / 2 };
  for (let spare = header.length - 2; spare >= 0 && best.misfits > 0; spare--) {
    const shorter = header.filter((_, at) => at !== spare);
    // A name that means something is the less likely to be the spare one.
    const count = misfits(shorter, samples) + (isKnownName(header[spare] ?? "") ? 0.5 : 0);
    if (count < best.misfits && !/strike|bid|ask/i.test(header[spare] ?? ""))
      best = { header: shorter, misfits: count };
  }
  return best.header;
}

function sectionOf(header: string[], rows: Row[], above: Row | undefined): Section {
  const stride = Math.ceil(rows.length / 40);
  const samples = rows.filter((row, i) => i % stride === 0 && holdsFigures(row)).map(({ cells }) => cells);
  const band = above?.cells.flatMap((cell) => rightNamed(cell) ?? []) ?? [];
  const names = aligned(header, samples);
  return { header: names, columns: recognise(names, samples, new Set(band).size > 1 ? band[0] : undefined), rows };
}

export function layoutOf(rows: Row[]): Layout {
  const starts = rows.flatMap((row, at) => (isHeader(row.cells) ? [at] : []));
  if (starts.length === 0) {
    // The user may yet name the columns.
    const first = Math.max(rows.findIndex(holdsFigures), 0);
    const header = (rows[first]?.cells ?? []).map((_, at) => rows[first - 1]?.cells[at] ?? "");
    return { preamble: rows.slice(0, first), sections: [sectionOf(header, rows.slice(first), undefined)] };
  }
  const sections = starts.map((start, i) =>
    sectionOf(rows[start]?.cells ?? [], rows.slice(start + 1, starts[i + 1]), rows[start - 1]),
  );
  // A block about the underlying may have a symbol and a price too.
  const first = Math.max(
    sections.findIndex(({ columns }) => columns.some((name) => /strike|symbol/.test(name))),
    0,
  );
  return { preamble: rows.slice(0, starts[first]), sections: sections.slice(first) };
}
