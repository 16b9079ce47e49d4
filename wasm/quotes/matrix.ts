// A matrix of volatilities, with strikes along one side and expiries along the other, as one quote to a row.

import { OptionscopeError } from "../error.js";

import { Conventions, quoted } from "./conventions.js";
import { dateOfCell, datesIn } from "./dates.js";
import { numberCell } from "./grid.js";
import { isMissing, readingsOf, roughValue } from "./numbers.js";
import type { ReadOptions } from "./options.js";
import type { Row, Table } from "./rows.js";
import { spotIn } from "./titles.js";

type Kind = "date" | "tenor" | "percent" | "delta" | "number";

const tenor = /^(\d+(?:[.,]\d+)?) ?(?:(d)(?:ays?)?|(w)(?:ks?|eeks?)?|(m)(?:os?|ths?|onths?)?|(y)(?:rs?|ears?)?)$/i;
const atTheMoney = /^atm[fs]?$/i;
const strikeWords = /strike|moneyness|\bk\b/i;
const timeWords = /expir|matur|tenor|term|date|days|dte|month|year|time|\b(t|ttm|tau)\b/i;

/** "K=90" and "T = 0.5" are labelled twice. */
const labelOf = (cell = "") => cell.replace(/^(k|t|strike) ?[=: ] ?(?=\d)/i, "").replace(/^o\/?n$/i, "1d");

function kindOf(label: string): Kind | undefined {
  if (tenor.test(label)) return "tenor";
  if (/^-?[\d.]+ ?(δ|d|delta)? ?(c|p|call|put|rr|bf|fly)$|^[cp]? ?-?[\d.]+ ?(δ|delta)$|^(rr|bf) ?\d+/i.test(label))
    return "delta";
  if (atTheMoney.test(label)) return "percent";
  if (datesIn(label).length > 0 || (/^\d{10,}$/.test(label) && dateOfCell(label))) return "date";
  if (roughValue(label) === undefined) return undefined;
  return label.includes("%") ? "percent" : "number";
}

/** The one that most of these labels have. */
function kindOfAll(labels: string[]): Kind | undefined {
  const kinds = labels.slice(0, 50).map(kindOf);
  // Beside "ATM", 25D is a delta and not a count of days.
  if (kinds.includes("delta") || (kinds.includes("tenor") && labels.some((label) => atTheMoney.test(label))))
    return "delta";
  return (["date", "tenor", "number", "percent"] as const).find(
    (kind) => 2 * kinds.filter((each) => each === kind).length >= Math.max(kinds.length, 1),
  );
}

const isTime = (kind: Kind) => kind === "date" || kind === "tenor";
const valuesOf = (labels: string[]) => labels.flatMap((label) => roughValue(label) ?? []).sort((a, b) => a - b);
const ratioOf = (values: number[]) => (values.at(-1) ?? 0) / (values[0] ?? 1);

function isOrdered(values: number[]): boolean {
  const steps = values.slice(1).map((value, i) => Math.sign(value - (values[i] ?? 0)));
  return steps.every((step) => step !== 0 && step === steps[0]);
}

interface Axis {
  kind: Kind;
  labels: string[];
}

interface Matrix {
  titles: Row[];
  /** The header's cells that are not labels. */
  corner: string;
  across: Axis;
  down: Axis;
  /** The values alone. */
  body: Row[];
  /** The cells of a row without a label under the header, where Bloomberg puts the strike for each moneyness. */
  subheader: string[];
  /** The headings of the columns that are not read. */
  unread: string[];
  /** The first line of what follows and was not read. */
  stopsAt?: number;
}

function matrixAt(rows: Row[], top: number): Matrix | undefined {
  const below = rows.slice(top + 1, top + 51);
  const given = rows[top]?.cells ?? [];
  // R, and a printed data frame, have no cell for the corner.
  const isShort = kindOf(labelOf(given[0])) && below[0]?.cells.length === given.length + 1;
  const header = (isShort ? ["", ...given] : given).map(labelOf);
  // The corner may hold the day or the spot. A first row of data would be like those under it.
  const isCorner =
    kindOf(header[0] ?? "") !== kindOf(header[1] ?? "") &&
    kindOf(header[0] ?? "") !== kindOf(labelOf(below[0]?.cells[0]));
  const first = header.findIndex((label, at) => kindOf(label) && !(at === 0 && isCorner));
  const last = header.findLastIndex(kindOf);
  const labels = header.slice(first, last + 1);
  const kind = kindOfAll(labels);
  const corner = header.slice(0, first).join(" ");
  if (first < 1 || !kind || !labels.every(kindOf) || (labels.length < 2 && kind === "number")) return undefined;
  if (kind === "number" && !isOrdered(labels.flatMap((label) => roughValue(label) ?? []))) return undefined;

  const sides = header.slice(0, Math.min(first, 10)).map((name, at) => {
    const own = below.map(({ cells }) => labelOf(cells[at]));
    const isCount = own.every((label, i) => label === String(i));
    const ownKind = isCount ? undefined : kindOfAll(own.filter(Boolean));
    const isNamed = (isTime(kind) ? strikeWords : timeWords).test(name);
    return { at, kind: ownKind, rank: ownKind === "date" ? 3 : ownKind === "tenor" ? 2 : Number(isNamed) };
  });
  const [side] = sides
    .filter((each) => each.kind && !(isTime(each.kind) && isTime(kind)))
    .sort((a, b) => b.rank - a.rank);
  if (!side?.kind) return undefined;

  const body: Row[] = [];
  const down = new Set<string>();
  let stopsAt: number | undefined;
  for (const { line, cells } of rows.slice(top + 1)) {
    const label = labelOf(cells[side.at]);
    const values = cells.slice(first, last + 1);
    if (values.every(isMissing) || (body.length === 0 && !kindOf(label))) continue;
    // Another matrix may follow, under labels of its own.
    if (!kindOf(label) || down.has(label)) {
      stopsAt = line;
      break;
    }
    down.add(label);
    body.push({ line, cells: values });
  }
  const isNumeric = body[0]?.cells.some((cell) => roughValue(cell) !== undefined);
  if (!isNumeric) return undefined;
  const titles = rows.slice(0, top);
  const subheader = body[0]?.line === below[0]?.line ? [] : (below[0]?.cells.slice(first, last + 1) ?? []);
  const unread = header.filter((name, at) => name && at !== side.at && (at < first || at > last));
  return {
    titles,
    corner,
    across: { kind, labels },
    down: { kind: side.kind, labels: [...down] },
    body,
    subheader,
    unread,
    stopsAt,
  };
}

/** By the labels; else by the corner, as "Strike \ Days"; else because times span a wider ratio than strikes. */
function hasStrikesDown({ across, down, corner }: Matrix): boolean {
  if (isTime(across.kind) || isTime(down.kind)) return isTime(across.kind);
  if (across.kind !== down.kind) return across.kind === "number";
  const [strikeAt, timeAt] = [corner.search(strikeWords), corner.search(timeWords)];
  if (strikeAt < 0 !== timeAt < 0) return strikeAt >= 0;
  // Writers differ over which name comes first, so the numbers go before the order of two names.
  const [acrossRatio = 1, downRatio = 1] = [across, down].map(({ labels }) => ratioOf(valuesOf(labels)));
  if (Math.max(acrossRatio, downRatio) >= 3) return acrossRatio > downRatio;
  return strikeAt >= 0 ? strikeAt < timeAt : down.labels.length >= across.labels.length;
}

/** Each label as the strike over the spot, or undefined if the labels are strikes. */
function moneynessOf({ kind, labels }: Axis, words: string, spot: number | undefined): number[] | undefined {
  const values = valuesOf(labels);
  const [least = 0, middle = 0, most = 0] = [values[0], values[values.length >> 1], values.at(-1)];
  const isFarFromSpot = spot !== undefined && (most < spot / 2 || least > 2 * spot);
  const straddles = (level: number) => least <= level && most >= level && middle < 1.5 * level;
  const isSaid = kind === "percent" || /moneyness|k ?\/ ?[sf]|% of (the )?(spot|forward)|strike ?\(?%/i.test(words);
  if (
    !isSaid &&
    least > 0 &&
    !labels.some((label) => atTheMoney.test(label)) &&
    !(isFarFromSpot && [1, 100].some(straddles))
  )
    return undefined;
  const unit = kind === "percent" || Math.max(most, -least) > 4 ? 100 : 1;
  return labels.map((label) => {
    if (atTheMoney.test(label)) return 1;
    const value = (roughValue(label) ?? Number.NaN) / unit;
    if (/\b(log|ln)/i.test(words)) return Math.exp(value);
    return least <= 0 ? 1 + value : /\b[sf] ?\/ ?k\b/i.test(words) ? 1 / value : value;
  });
}

/** With no word to go by: a price changes several times over across the strikes, and always the same way. */
function holdsPrices(smiles: string[][], words: string): boolean {
  if (/vol|\biv\b|sigma|σ/i.test(words) || smiles[0]?.some((cell) => cell.includes("%"))) return false;
  if (/(call|put|option)s?\W+(price|value)|premi/i.test(words)) return true;
  const values = smiles.map((cells) => cells.flatMap((cell) => roughValue(cell) || []));
  return values.every(isOrdered) && values.some((smile) => ratioOf([...smile].sort((a, b) => a - b)) > 3);
}

/** From a row of strikes under the moneyness, if they agree on one. */
function spotUnder({ subheader }: Matrix, ratios: number[] = []): number | undefined {
  const spots = ratios.map(
    (ratio, i) => (readingsOf(subheader[i] ?? "").point ?? roughValue(subheader[i]) ?? 0) / ratio,
  );
  const spot = spots[ratios.indexOf(1)] ?? spots[0];
  return spot && spots.every((each) => Math.abs(each / spot - 1) < 0.005) ? Number(spot.toPrecision(8)) : undefined;
}

/** One that could be read in two ways is not used, and the warning then says so. */
function spotOver({ titles }: Matrix, table: Table, options: ReadOptions): number | undefined {
  try {
    return spotIn(titles, new Conventions(table, options));
  } catch (refusal) {
    if (refusal instanceof OptionscopeError) return undefined;
    throw refusal;
  }
}

/** The table of its quotes, and what was assumed, for a table with no chain's header. Undefined if it is no matrix. */
export function unfoldMatrix(table: Table, options: ReadOptions): { table: Table; warnings: string[] } | undefined {
  let matrix: Matrix | undefined;
  for (let top = 0; top < Math.min(table.rows.length - 1, 30) && !matrix; top++) matrix = matrixAt(table.rows, top);
  if (!matrix) return undefined;
  const { titles, corner, across, down, body, unread, stopsAt } = matrix;
  const words = [options.fileName?.replaceAll("_", " "), ...titles.flatMap(({ cells }) => cells), corner].join(" ");
  const isDown = hasStrikesDown(matrix);
  const [strikes, times] = isDown ? [down, across] : [across, down];
  if (strikes.kind === "delta" || /delta|δ/i.test(corner))
    throw new OptionscopeError("invalid", "bytes", "This matrix is by delta. Give it by strike or by moneyness.");

  const cellAt = (strike: number, time: number) => body[isDown ? strike : time]?.cells[isDown ? time : strike] ?? "";
  const smiles = times.labels.slice(0, 20).map((_, time) => strikes.labels.map((_, strike) => cellAt(strike, time)));
  const value = holdsPrices(smiles, words) ? "Price" : "Volatility";
  const stated = spotOver(matrix, table, options);
  const ratios = moneynessOf(strikes, words, stated);
  const spot = stated ?? spotUnder(matrix, ratios);
  const strikeCells =
    ratios?.map((ratio) => numberCell(Number((ratio * (spot ?? 100)).toPrecision(12)))) ?? strikes.labels;
  const unit = times.kind === "number" && /(day|dte|week|month|year)/i.exec(corner)?.[0][0];
  const timeCells = times.labels.map((label) => (unit ? `${label}${unit}` : label.replace(tenor, "$1$2$3$4$5")));

  const header = ["Strike", "Expiry", value, ...(ratios ? ["Spot"] : [])];
  const rows: Row[] = [...titles, { line: 0, cells: header }];
  for (const [i, { line, cells }] of body.entries()) {
    for (const [j, cell] of cells.entries()) {
      const terms = [strikeCells[isDown ? i : j] ?? "", timeCells[isDown ? j : i] ?? ""];
      if (!isMissing(cell)) rows.push({ line, cells: [...terms, cell, ...(ratios ? [numberCell(spot ?? 100)] : [])] });
    }
  }
  const warnings = [
    `The table is read as a matrix of ${value === "Price" ? "prices" : "volatilities"}, with ${ratios ? "moneyness" : "strikes"} ${isDown ? "down the side" : "along the top"}.`,
    ratios && `Moneyness is measured against the spot, ${spot ?? "which is taken as 100 since none was found"}.`,
    unread.length > 0 && `These columns are not read: ${unread.slice(0, 10).map(quoted).join(", ")}.`,
    stopsAt && `The matrix ends before line ${stopsAt}, and the rest is not read.`,
  ];
  return { table: { ...table, rows }, warnings: warnings.filter((warning) => typeof warning === "string") };
}
