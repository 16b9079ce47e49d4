// A JSON document as a table. No vendor's layout is known here: an option is any object with a price and with a strike
// or an option's symbol, and what the objects and keys around it say is handed down to it.

import { recognise, valueRoles } from "./columns.js";
import { dateOfCell, datesIn, daysBetween } from "./dates.js";
import { cellCounter, numberCell } from "./grid.js";
import { named, type Role, wordsOf } from "./headings.js";
import { type Fields, isFields, isNested, recordsOfColumns, recordsOfRows } from "./json-values.js";
import { roughValue } from "./numbers.js";
import { bare, type Row, type Table } from "./rows.js";
import { type Right, readSymbol, rightNamed } from "./symbols.js";

/** The heading of the column for each thing that can be handed down. */
const headings = {
  right: "Option type",
  strike: "Strike",
  symbol: "Option symbol",
  expiry: "Expiry",
  quoted: "Quote date",
  spot: "Spot",
  underlying: "Underlying symbol",
} as const;

/**
 * `day` is from a key or a heading, and `date` from a field of that name. Either is the day of the quote if the option
 * has another expiry, and `day` is its expiry if it has none.
 */
type Context = Partial<Record<keyof typeof headings | "day" | "date", string>>;

/** An object's plain values by their dotted paths. */
type Cells = Map<string, string>;

const deepest = 40;

export const cellOf = (value: unknown) =>
  typeof value === "number" ? numberCell(value) : value === null || value === undefined ? "" : bare(String(value));

/** As in "calls", "CE" or "putExpDateMap". */
function rightIn(key: string): Right | undefined {
  const rights = new Set(wordsOf(key).flatMap((word) => rightNamed(word) ?? []));
  return rights.size === 1 ? [...rights][0] : undefined;
}

/** What a key says of everything under it, if it is data and not a name. */
function termsOfKey(key: string): Context | undefined {
  if (readSymbol(key)) return { symbol: key };
  if (/^\d+(\.\d+)?$/.test(key) && Number(key) < 1e7) return { strike: numberCell(Number(key)) };
  if (/\d/.test(key) && dateOfCell(key)) return { day: key.replace(/^([\d-]{10}):\d+$/, "$1") };
  const right = rightIn(key);
  if (right) return { right };
  return /^[$^_]?[A-Z][A-Z.]{0,9}$/.test(key) ? { underlying: key } : undefined;
}

/** Keys repeat, so each is looked at once. */
function remembering<Answer>(find: (key: string) => Answer): (key: string) => Answer {
  const known = new Map<string, Answer>();
  return (key) => {
    if (!known.has(key)) known.set(key, find(key));
    return known.get(key) as Answer;
  };
}

const roleOfName = (name: string) => named(name)?.role ?? "ignore";
const isValue = (role: string) => valueRoles.some((each) => each === role);

/** Around the options, a price is the underlying's. The surest name is first. */
const spotNames = [
  /(underlying|spot|stock|index)_?(spot_?)?(price|value|last)$|spot$|underlying$/i,
  /(current|regularMarket)_?price$/i,
  /(^|\.)(last(_?(price|trade))?|ltp)$/i,
  /(^|\.)(price|mark|close)$/i,
];

class Flattener {
  readonly options: { cells: Cells; context: Context }[] = [];
  readonly #termsOf = remembering((key) => termsOfKey(bare(key)));
  /** A path that means nothing whole goes by its last name, but one letter alone tells too little. */
  readonly headingOf = remembering((path) => {
    const name = path.slice(path.lastIndexOf(".") + 1);
    const isOthers = /underlying|prev|bar\./i.test(path);
    return roleOfName(path) === "ignore" && name.length > 1 && !isOthers && roleOfName(name) !== "ignore" ? name : path;
  });
  readonly #date = remembering((cell) => (dateOfCell(cell) ? cell : undefined));
  readonly #roleOf = remembering((path) => roleOfName(this.headingOf(path)));

  /** `isNamed` if the keys above have said which option this is. */
  visit(value: unknown, context: Context, isNamed = false, depth = 0): void {
    if (!isNested(value) || depth > deepest) return;
    const list = recordsOfRows(value) ?? (Array.isArray(value) ? value : this.#columnsIn(value as Fields));
    if (!list) this.#visitFields(value as Fields, context, isNamed, depth);
    else this.#visitList(list, isFields(value) ? this.#around(this.#cellsOf(value), context) : context, isNamed, depth);
  }

  #visitList(list: unknown[], context: Context, isNamed: boolean, depth: number): void {
    let within = context;
    let hasOptions = false;
    for (const item of list) {
      const count = this.options.length;
      this.visit(item, within, isNamed, depth + 1);
      if (this.options.length > count) hasOptions = true;
      else if (isFields(item)) {
        const cells = this.#cellsOf(item);
        const [only, ...others] = [...cells.values()].filter(Boolean);
        // An item with nothing but a date heads those after it. Any other is kept, to be listed as skipped.
        if (only && others.length === 0 && datesIn(only).length > 0) within = { ...within, day: only };
        else if (hasOptions && this.#has(cells, isValue)) this.options.push({ cells, context: within });
      }
    }
  }

  #visitFields(fields: Fields, context: Context, isNamed: boolean, depth: number): void {
    const cells = this.#cellsOf(fields);
    const count = this.options.length;
    let around: Context | undefined;
    const strike = this.#cell(cells, "strike");
    for (const [key, value] of Object.entries(fields)) {
      if (!isNested(value)) continue;
      around ??= this.#around(cells, context);
      const terms = this.#termsOf(key);
      // Only keys that are data pass on which option this is. Its Greeks are not an option of their own.
      const namesOption = terms?.right ? isNamed || strike : (terms?.symbol ?? terms?.strike);
      const days = terms?.day && around.day ? { quoted: around.day } : {};
      const own = terms?.right && strike ? { strike } : {};
      this.visit(value, { ...around, ...own, ...days, ...terms }, Boolean(namesOption), depth + 1);
    }
    if (this.options.length > count || !this.#has(cells, isValue)) return;
    const hasOwnTerms = roughValue(strike) !== undefined || [...cells.values()].some(readSymbol);
    if (hasOwnTerms) this.options.push({ cells, context: { ...context, strike: undefined } });
    else if (isNamed && (context.symbol || context.right || context.day)) this.options.push({ cells, context });
  }

  /** The records, if each field is a column of them. */
  #columnsIn(fields: Fields): Fields[] | undefined {
    const columns = Object.entries(fields).filter(([, value]) => isNested(value)) as [string, object][];
    if (!columns.some(([name]) => isValue(this.#roleOf(name)))) return undefined;
    const namesOptions = ([name, column]: [string, object]) =>
      this.#roleOf(name) === "strike" ||
      Object.entries(column)[0]?.some((cell) => typeof cell === "string" && readSymbol(cell));
    const isFlat = columns.every(([, column]) => !Object.values(column).some(isNested));
    return isFlat && columns.some(namesOptions) ? recordsOfColumns(fields) : undefined;
  }

  #cellsOf(fields: Fields, cells: Cells = new Map(), prefix = "", depth = 0): Cells {
    for (const [key, value] of Object.entries(fields)) {
      if (!isNested(value)) cells.set(prefix + key.slice(0, 100), cellOf(value));
      else if (isFields(value) && depth < 2 && !this.#termsOf(key))
        this.#cellsOf(value, cells, `${prefix}${key.slice(0, 100)}.`, depth + 1);
    }
    return cells;
  }

  #has(cells: Cells, test: (role: string) => boolean): boolean {
    for (const path of cells.keys()) if (test(this.#roleOf(path))) return true;
    return false;
  }

  #cell(cells: Cells, role: Role): string | undefined {
    for (const [path, cell] of cells) if (cell && this.#roleOf(path) === role) return cell;
    return undefined;
  }

  /** What an object says of the options within it. */
  #around(cells: Cells, outer: Context): Context {
    // A single option's own fields are not the underlying's.
    const isOption = this.#cell(cells, "strike") || [...cells.values()].some(readSymbol);
    const find = (name: RegExp, read: (cell: string) => string | undefined) => {
      for (const [path, cell] of cells) if (cell && name.test(path) && read(cell)) return read(cell);
      return undefined;
    };
    // The price and the date may be in a sentence: "LAST TRADE: $100.50 (AS OF JAN 15, 2031)".
    const price = (cell: string) => /\$[\d,.]*\d/.exec(cell)?.[0] ?? (roughValue(cell) ? cell : undefined);
    const date = this.#date;
    const spot = spotNames.slice(0, isOption ? 1 : undefined).map((name) => find(name, price));
    const quoted = [
      cells.has("date") ? undefined : date(this.#cell(cells, "quoted") ?? ""),
      find(/(^|quote|regularMarket)_?time$/i, date),
      find(/./, (cell) => date(/\bas of ([^)]*)/i.exec(cell)?.[1] ?? "")),
    ];
    const ticker = find(/(symbol|ticker|underlying)$/i, (cell) => this.#termsOf(cell)?.underlying);
    return {
      ...outer,
      expiry: find(/(^|\.)exp(iry|iration)?(_?dates?)?$/i, date) ?? outer.expiry,
      right: rightNamed(this.#cell(cells, "right") ?? "") ?? outer.right,
      date: date(cells.get("date") ?? "") ?? outer.date,
      spot: spot.find(Boolean) ?? outer.spot,
      quoted: outer.quoted ?? quoted.find(Boolean),
      underlying: ticker ?? outer.underlying,
    };
  }
}

const daysOf = (cell: string) => new Set(Object.values(dateOfCell(cell) ?? {}).filter(Boolean));

/** An option's own cell stands, unless the expiry around it is the clearer, as beside "Jul 10" or 03-04-2031. */
function isClearer(expiry: string, own: string, days: typeof daysOf): boolean {
  if (days(own).size === 0) return /^\D+\d\d?$|^\d\d?\W\p{L}{3}$/u.test(own);
  return days(own).size > 1 && days(expiry).size === 1 && [...days(expiry)].every((day) => days(own).has(day));
}

/** The headings of the options' own fields, and a line of cells for each option. */
function ownCells({ options, headingOf }: Flattener): { header: string[]; lines: string[][] } {
  const places = new Map<string, number>();
  for (const { cells } of options)
    for (const path of cells.keys()) if (!places.has(path)) places.set(path, places.size);
  cellCounter()(places.size * options.length);
  const names = new Set<string>();
  // Two columns of one name would be taken for a call and a put.
  const header = [...places.keys()].map((path) => {
    const name = names.has(headingOf(path)) || places.has(headingOf(path)) ? path : headingOf(path);
    names.add(name);
    return bare(name);
  });
  const lines = options.map(({ cells }) => {
    const line = header.map(() => "");
    for (const [path, cell] of cells) line[places.get(path) ?? 0] = cell;
    return line;
  });
  return { header, lines };
}

/** Decides what a key's date is, given the option's own symbol and expiry. */
function settled({ day, date, ...context }: Context, symbol: string, own: string, days: typeof daysOf): Context {
  const terms = readSymbol(context.symbol ?? symbol);
  const known = { ...context, right: terms?.right ?? context.right };
  const given = day ?? date;
  if (!given) return known;
  const expiry = terms?.expiryDate ?? context.expiry ?? own;
  // A time zone can move a Unix time by a day.
  const leeway = /^\d{9,}$/.test(expiry) ? 1 : 0;
  const isExpiry = [...days(given)].some((from) =>
    [...days(expiry)].some((to) => Math.abs(daysBetween(from, to)) <= leeway),
  );
  if (isExpiry) return { ...known, expiry: given, quoted: known.quoted ?? (day && date) };
  return day && days(expiry).size === 0
    ? { ...known, expiry: day, quoted: known.quoted ?? date }
    : { ...known, quoted: given };
}

/** A row's line is its number among the options. */
function tableOfOptions(flattener: Flattener): Table {
  const { header, lines } = ownCells(flattener);
  const stride = Math.ceil(lines.length / 40);
  const samples = lines.filter((_, i) => i % stride === 0);
  // An exchange's code can be C or P, so only a column that is named for the right is trusted with it.
  const columns: string[] = recognise(header, samples).map((name, at) =>
    name === "right" && roleOfName(header[at] ?? "") !== "right" ? "ignore" : name,
  );
  const days = remembering(daysOf);
  const [symbolAt, expiryAt] = [columns.indexOf("symbol"), columns.indexOf("expiry")];
  const handedDown = flattener.options.map(({ context }, i) =>
    settled(context, lines[i]?.[symbolAt] ?? "", lines[i]?.[expiryAt] ?? "", days),
  );
  const hasSymbols = symbolAt >= 0 || handedDown.some(({ symbol }) => symbol);
  for (const [term, heading] of Object.entries(headings) as [keyof typeof headings, string][]) {
    if ((term === "underlying" && hasSymbols) || !handedDown.some((context) => context[term])) continue;
    const at = columns.includes(term) ? columns.indexOf(term) : header.push(heading) - 1;
    for (const [i, line] of lines.entries()) {
      const [own = "", given = ""] = [line[at], handedDown[i]?.[term]];
      line[at] = !own || (given && term === "expiry" && isClearer(given, own, days)) ? given : own;
    }
  }
  // Some services list the options near the money a second time.
  const seen = new Set<string>();
  const rows = lines.flatMap((cells, i): Row[] =>
    seen.size < seen.add(cells.join("\t")).size ? [{ line: i + 1, cells }] : [],
  );
  return { delimiter: ",", rows: [{ line: 0, cells: header }, ...rows] };
}

/** Undefined if the document holds no options. */
export function optionsInJson(document: unknown): Table | undefined {
  const flattener = new Flattener();
  flattener.visit(document, {});
  return flattener.options.length > 0 ? tableOfOptions(flattener) : undefined;
}
