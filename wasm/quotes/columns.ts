// What each column holds, from its name and its cells.

import { isMissing, roughValue } from "./numbers.js";
import { type Right, readSymbol, rightNamed } from "./symbols.js";

/** The names that each role goes by, in lower case and without spaces or marks; the surest first. */
const knownNames = {
  strike: ["strike", "strikes", "strikeprice", "strikepr", "exerciseprice", "k", "x"],
  expiry: [
    "expirationdate",
    "expirydate",
    "expiredate",
    "expdate",
    "exdate",
    "expirydt",
    "expiration",
    "expiry",
    "expires",
    "exp",
    "maturitydate",
    "maturity",
    "expirationtimestamp",
    "tenor",
    "timetoexpiry",
    "timetomaturity",
    "ttm",
    "tte",
    "tau",
    "t",
    "years",
  ],
  days: ["dte", "daystoexpiry", "daystoexpiration", "daystomaturity", "days"],
  right: ["right", "optiontype", "optiontyp", "callput", "putcall", "cp", "pc", "cpflag", "type", "side", "kind"],
  symbol: [
    "contractsymbol",
    "optionsymbol",
    "contractname",
    "instrumentname",
    "contractid",
    "contract",
    "instrument",
    "symbol",
    "ticker",
    "option",
  ],
  bid: ["bid", "bidprice", "bestbid", "bestbidprice", "bidpx", "bideod"],
  ask: ["ask", "askprice", "bestask", "bestaskprice", "askpx", "askeod", "offer", "bestoffer"],
  price: [
    "mid",
    "midprice",
    "midpoint",
    "mark",
    "markprice",
    "optionprice",
    "marketprice",
    "premium",
    "settle",
    "settlepr",
    "settlement",
    "settlementprice",
    "price",
    "value",
  ],
  last: ["last", "lastprice", "lastsale", "latest", "ltp", "lasttradeprice", "close", "closeprice"],
  volatility: [
    "impliedvolatility",
    "impliedvol",
    "implvol",
    "implvolatility",
    "impvol",
    "iv",
    "markiv",
    "midiv",
    "volatility",
    "sigma",
    "vol",
  ],
  exercise: ["exercise", "exercisestyle", "style"],
  spot: [
    "underlyingprice",
    "underlyinglast",
    "underlyingvalue",
    "spot",
    "spotprice",
    "stockprice",
    "indexprice",
    "underlying",
  ],
  quoted: [
    "quotedate",
    "quotedatetime",
    "asof",
    "asofdate",
    "datadate",
    "tradedate",
    "valuationdate",
    "timestamp",
    "date",
  ],
  traded: ["lasttradedate", "lasttradetime", "lasttrade", "time"],
} as const;

export type Role = keyof typeof knownNames;
export const roles = Object.keys(knownNames) as Role[];

/** With a right, it is for that side of a table that has calls and puts in one row. */
export type ColumnName = Role | `${Right} ${Role}` | "ignore";

export const valueRoles = ["bid", "ask", "price", "last", "volatility"] as const;

interface Named {
  role: Role;
  /** Its place among the role's names. */
  rank: number;
  side?: Right;
}

const byName = new Map<string, Named>(
  roles.flatMap((role) => knownNames[role].map((name, rank) => [name, { role, rank }] as const)),
);

/** A repeated name may have been numbered, as in "Bid.1". */
const wordsOf = (heading: string) =>
  heading
    .replace(/([a-z])([A-Z])/g, "$1 $2")
    .toLowerCase()
    .match(/[a-z]+/g) ?? [];

function named(heading: string): Named | undefined {
  // A change in percent is not the thing itself.
  if (/^%|\d\d/.test(heading)) return undefined;
  const words = wordsOf(heading);
  const whole = byName.get(words.join("")) ?? byName.get(wordsOf(heading.replace(/\(.*\)/, "")).join(""));
  const side = words.map(rightNamed).find(Boolean);
  if (whole && (!side || whole.role === "right")) return whole;
  const rest = words
    .filter((word) => !rightNamed(word) && !/^(in|years|days|pct|percent|usd|eur)$/.test(word))
    .join("");
  const role = rest === "" && side ? { role: "price" as const, rank: 99 } : byName.get(rest);
  return role && { ...role, side };
}

export const isKnownName = (heading: string) => named(heading) !== undefined;

export function isHeader(cells: string[]): boolean {
  // A row of quotes soon shows a number, and a header has none.
  if (cells.some((cell) => /^[\d.,]+$/.test(cell))) return false;
  const found = cells.map((cell) => named(cell)?.role);
  return (
    found.some((role) => role === "strike" || role === "symbol") && valueRoles.some((role) => found.includes(role))
  );
}

const mostly = (cells: string[], test: (cell: string) => unknown) => cells.filter(test).length > cells.length / 2;

/** A name can mislead, and symbols and rights show themselves without one. */
function checked(heading: string, cells: string[], hasPrices: boolean): Named | undefined {
  const found = named(heading);
  if (mostly(cells, readSymbol)) return { role: "symbol", rank: 0 };
  if (mostly(cells, rightNamed)) return { role: "right", rank: found?.role === "right" ? found.rank : 99 };
  const name = wordsOf(heading).join("");
  const isText = mostly(cells, (cell) => roughValue(cell) === undefined);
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
  const columns = header.flatMap((heading, at): Column[] => {
    const cells = samples.map((row) => row[at] ?? "").filter((cell) => !isMissing(cell));
    const found = checked(
      heading,
      cells,
      priced.some((other) => other !== heading),
    );
    return found ? [{ ...found, at, cells }] : [];
  });
  assignSides(columns, samples, leftHint);
  const names = header.map((): ColumnName => "ignore");
  for (const { role, side, at } of columns.sort((a, b) => a.rank - b.rank || a.at - b.at)) {
    const name: ColumnName = side ? `${side} ${role}` : role;
    if (!names.includes(name) && !(side && role === "right")) names[at] = name;
  }
  return names;
}
