// What each column holds, from its name and its cells.

import { dateOfCell } from "./dates.js";
import { type Named, named, type Role, wordsOf } from "./headings.js";
import { isMissing, roughValue } from "./numbers.js";
import { type Right, readSymbol, rightNamed } from "./symbols.js";

export { type Role, roles } from "./headings.js";

/** With a right, it is for that side of a table that has calls and puts in one row. */
export type ColumnName = Role | `${Right} ${Role}` | "ignore";

export const valueRoles = ["bid", "ask", "price", "last", "volatility"] as const;

export const isKnownName = (heading: string) => named(heading) !== undefined;

export function isHeader(cells: string[]): boolean {
  // A row of quotes soon shows a number, and a header has none.
  if (cells.some((cell) => /^[\d.,]+$/.test(cell))) return false;
  const found = cells.map((cell) => named(cell)?.role);
  // Symbols may stand under "Calls" and "Puts".
  const hasTerms =
    found.some((role) => role === "strike" || role === "symbol") ||
    (found.includes("bid") && cells.filter((cell) => /^(calls|puts)$/i.test(cell)).length === 2);
  return hasTerms && valueRoles.some((role) => found.includes(role));
}

const mostly = (cells: string[], test: (cell: string) => unknown) => cells.filter(test).length > cells.length / 2;

/** A contract's code has a run of digits, and a ticker seldom does. */
const isTicker = (cell: string) => /\p{L}/u.test(cell) && !/\d{3}/.test(cell);

/** A name can mislead, and symbols and rights show themselves without one. */
function checked(heading: string, cells: string[], hasPrices: boolean, spansStrikes: () => boolean): Named | undefined {
  const found = named(heading);
  if (mostly(cells, readSymbol)) return { role: "symbol", rank: 0 };
  const name = wordsOf(heading).join("");
  // C and CE are tickers too.
  if (found?.role === "underlying") return found;
  if (/^(details)?(symbol|ticker)$/.test(name) && (mostly(cells, isTicker) || spansStrikes()))
    return { role: "underlying", rank: 10 };
  if (mostly(cells, rightNamed)) return { role: "right", rank: found?.role === "right" ? found.rank : 99 };
  const isText = mostly(cells, (cell) => roughValue(cell) === undefined);
  if (name.endsWith("underlying") && found && isText) return { ...found, role: "underlying", rank: 9 };
  if (name === "lasttrade" && mostly(cells, (cell) => !isText && !dateOfCell(cell))) return { role: "last", rank: 99 };
  if ((found?.role === "quoted" || found?.role === "traded") && !cells.some(dateOfCell))
    return /^(quote)?time(stamp)?$/.test(name) && mostly(cells, (cell) => cell.includes(":"))
      ? { role: "time", rank: 1 }
      : undefined;
  const isVolume =
    /^(c|p|calls?|puts?)?vol$/.test(name) &&
    hasPrices &&
    cells.every((cell) => /^\d+([.,\s]\d{3})*(\.0+)?$/.test(cell));
  if (
    !found ||
    isVolume ||
    found.role === "symbol" ||
    (found.role === "right" && !cells.some(rightNamed) && /^(type|side|kind|pc)$/.test(name))
  )
    return undefined;
  if (isText && (found.role === "spot" || found.rank === 99)) return undefined;
  if (found.role === "expiry" && /day/i.test(heading)) return { ...found, role: "days" };
  const isConstant = cells.length > 1 && cells.every((cell) => cell === cells[0]);
  return name === "price" && hasPrices && (isConstant || heading.includes("~")) ? { role: "spot", rank: 99 } : found;
}

/** Calls grow cheaper as the strike rises. */
export function rightBySlope(points: [strike: number, price: number][]): Right | undefined {
  const slopes = points.slice(1).flatMap(([strike, price], i) => {
    const [strikeBefore = 0, priceBefore = 0] = points[i] ?? [];
    return Math.sign((strike - strikeBefore) * (price - priceBefore)) || [];
  });
  const total = slopes.reduce((sum, sign) => sum + sign, 0);
  if (Math.abs(total) <= 0.6 * slopes.length) return undefined;
  return total < 0 ? "call" : "put";
}

interface Column extends Named {
  at: number;
  cells: string[];
  /** 0 if it is filled in, and more the emptier it is. */
  gaps: number;
}

/** Names that come twice are calls on one side and puts on the other. */
function assignSides(columns: Column[], samples: string[][], leftHint: Right | undefined): void {
  const twinOf = (column: Column) =>
    columns.find(
      (other) => other !== column && !other.side && other.role === column.role && other.rank === column.rank,
    );
  const pairs = columns.flatMap((left) => {
    const right = left.side ? undefined : twinOf(left);
    return right && right.at > left.at ? [{ left, right }] : [];
  });
  const priced = pairs.find(({ left }) => left.role !== "volatility" && valueRoles.some((role) => role === left.role));
  if (!priced && !pairs.some(({ left }) => left.role === "volatility")) return;
  const told = pairs
    .map(
      ({
        left: {
          cells: [cell = ""],
        },
      }) => readSymbol(cell)?.right ?? rightNamed(cell),
    )
    .find(Boolean);
  const strike = columns.find(({ role }) => role === "strike");
  const points = samples.map((cells) => [strike, priced?.left].map((column) => roughValue(cells[column?.at ?? -1])));
  const side =
    told ??
    leftHint ??
    rightBySlope(points.filter((point): point is [number, number] => !point.includes(undefined))) ??
    "call";
  for (const { left, right } of pairs) {
    left.side = side;
    right.side = side === "call" ? "put" : "call";
  }
}

/** `leftHint` is the first right named in a band over the header, such as "CALLS,,PUTS". */
export function recognise(header: string[], samples: string[][], leftHint?: Right): ColumnName[] {
  const priced = header.filter((heading) => ["bid", "last", "price"].includes(named(heading)?.role ?? ""));
  const strikeAt = header.findIndex((heading) => named(heading)?.role === "strike");
  // Many tickers in Asia are numbers. Unlike a contract's code, one comes with several strikes.
  const spansStrikes = (at: number) =>
    samples.some(
      (row) => row[at] && samples.some((other) => other[at] === row[at] && other[strikeAt] !== row[strikeAt]),
    );
  const columns = header.flatMap((heading, at): Column[] => {
    const cells = samples.map((row) => row[at] ?? "").filter((cell) => !isMissing(cell));
    const found = checked(
      heading,
      cells,
      priced.some((other) => other !== heading),
      () => spansStrikes(at),
    );
    // Of two columns for one thing, the one that is filled in serves.
    const isSparse = found?.role === "spot" && cells.length < 0.9 * samples.length;
    return found ? [{ ...found, at, cells, gaps: cells.length === 0 ? 2 : Number(isSparse) }] : [];
  });
  assignSides(columns, samples, leftHint);
  const names = header.map((): ColumnName => "ignore");
  columns.sort((a, b) => a.gaps - b.gaps || a.rank - b.rank || a.at - b.at);
  for (const { role, side, at } of columns) {
    // Beside a surer date of the quotes, "trade date" is that of the last trade.
    const isTrade = role === "quoted" && names.includes(role) && wordsOf(header[at] ?? "").join("") === "tradedate";
    const name: ColumnName = side ? `${side} ${role}` : isTrade ? "traded" : role;
    if (!names.includes(name) && !(side && role === "right")) names[at] = name;
  }
  return names;
}
