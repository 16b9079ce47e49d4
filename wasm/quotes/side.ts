// One side of a section, its calls or its puts or both, read a row at a time.

import { type ColumnName, type Role, roles, valueRoles } from "./columns.js";
import { type Conventions, quoted } from "./conventions.js";
import { addDays, isDayOf, onlyReadingBy, timeOfCell } from "./dates.js";
import { fromPercent, isMissing, roughValue } from "./numbers.js";
import type { Row } from "./rows.js";
import type { Section } from "./sections.js";
import { type OptionSymbol, type Right, readSymbol, rightNamed } from "./symbols.js";

/** What the reader of a file has had to guess. */
export type FileWarningCode =
  | "guessed-percentages"
  | "guessed-expiry-unit"
  | "guessed-expiry"
  | "guessed-right"
  | "guessed-strike-unit"
  | "cells-cut"
  | "guessed-matrix"
  | "left-out"
  | "kept-apart";

export interface FileQuote {
  right: Right;
  strike: number;
  /** An ISO date. It is left out only where the file gives `expiry` instead. */
  expiryDate?: string;
  /** In years. */
  expiry?: number;
  bid?: number;
  ask?: number;
  /** A mid, mark or settlement price; or the last trade's, in a file with no bids and asks. */
  price?: number;
  last?: number;
  /** The file's own implied volatility, as a fraction. */
  volatility?: number;
  exercise?: "european" | "american";
  /** From the option's symbol, or from a column of tickers: "SPXW". */
  root?: string;
  /** The underlying's price, if the row has it. */
  spot?: number;
  quoteDate?: string;
  /** ISO times, which end in Z if the file gives their zone. */
  quoteTime?: string;
  expiryTime?: string;
  settles?: "morning" | "afternoon";
  lastTradeDate?: string;
}

/** Its right and expiry may yet come from outside the row. */
export type RowQuote = Omit<FileQuote, "right"> & { right?: Right };

const unitsPerYear: Record<string, number> = { d: 365, w: 365 / 7, m: 12, y: 1 };

/** In years. A larger number is a code of some kind, such as the month 203106. */
const longestExpiry = 100;

export class Side {
  readonly #rows: Row[];
  readonly #right: Right | undefined;
  readonly #conventions: Conventions;
  readonly #places: Partial<Record<Role, number>> = {};
  readonly #inPercent: boolean;
  readonly #inDays: boolean;
  #hasSoughtOrder = false;

  /** Adds to the `notes` what it has had to guess. */
  constructor(
    section: Section,
    right: Right | undefined,
    conventions: Conventions,
    notes: Map<string, FileWarningCode>,
  ) {
    this.#rows = section.rows;
    this.#right = right;
    this.#conventions = conventions;
    for (const role of roles) {
      const places = [`${right} ${role}`, role].map((name) => section.columns.indexOf(name as ColumnName));
      this.#places[role] = places.find((at) => at >= 0);
    }
    const plainValues = (role: Role) =>
      this.#places[role] === undefined
        ? []
        : section.rows
            .slice(0, 2000)
            .flatMap((row) => (this.#cell(row, role).includes("%") ? [] : roughValue(this.#cell(row, role)) || []))
            .sort((a, b) => a - b);
    const heading = (role: Role) => section.header[this.#places[role] ?? -1] ?? "";

    // In a far wing a volatility can pass 300%, but not near the money.
    const volatilities = plainValues("volatility");
    const saysPercent = /%|pct|percent/i.test(heading("volatility"));
    this.#inPercent = saysPercent || (volatilities[volatilities.length >> 2] ?? 0) > 3;
    if (this.#inPercent && !saysPercent) notes.set("Volatilities are read as percentages.", "guessed-percentages");
    const times = plainValues("expiry").filter((time) => time < 25_000);
    this.#inDays = !/year/i.test(heading("expiry")) && times.every(Number.isInteger) && (times.at(-1) ?? 0) > 10;
    if (times.length > 0 && !/year|yte/i.test(heading("expiry")))
      notes.set(`Expiries are read as ${this.#inDays ? "days" : "years"}.`, "guessed-expiry-unit");
  }

  has(role: Role): boolean {
    return this.#places[role] !== undefined;
  }

  /** The quote, or why the row has none. `titled` is the expiry that a title gives, for cells that lack the year. */
  read(row: Row, titled: string | undefined): RowQuote | string {
    const symbol = readSymbol(this.#cell(row, "symbol"));
    const strike = this.#cell(row, "strike") ? this.#number(row, "strike") : symbol?.strike;
    if (!strike || strike < 0)
      return this.#fault(
        row,
        this.has("strike") ? "strike" : "symbol",
        this.has("strike") ? "a number above 0" : "an option's symbol",
      );
    const right = this.#right ?? rightNamed(this.#cell(row, "right")) ?? symbol?.right;
    if (!right && this.has("right")) return this.#fault(row, "right", "a call or a put");
    const expiry = this.#expiry(row, symbol?.expiryDate, titled);
    if (!expiry) return this.#fault(row, this.has("expiry") ? "expiry" : "days", "a date or a time to expiry");
    const quote: RowQuote = { right, strike, ...expiry };

    for (const role of valueRoles.filter((each) => this.#cell(row, each))) {
      const value = this.#number(row, role);
      if (value !== undefined && value >= 0) quote[role] = value;
      // A spare figure need not cost the quote.
      else if (!this.has("bid") || role === "bid" || role === "ask")
        return this.#fault(row, role, "a number from 0 up");
    }
    // Vendors write a volatility of 0 where they have none.
    if (!quote.volatility) delete quote.volatility;
    else if (this.#inPercent || this.#cell(row, "volatility").includes("%"))
      quote.volatility = fromPercent(quote.volatility);
    if (valueRoles.every((role) => quote[role] === undefined))
      return `The ${right ?? "option"} has no price or volatility.`;
    if (quote.last !== undefined && !(this.has("bid") && this.has("ask"))) quote.price ??= quote.last;

    this.#addTerms(quote, row, symbol);
    this.#addDates(quote, row, symbol);
    return quote;
  }

  #addTerms(quote: RowQuote, row: Row, symbol: OptionSymbol | undefined): void {
    // Outside India, where options have symbols, people borrow CE and PE for any call and put.
    const suffix = symbol ? null : /(?<=^[cp])[ae]$/i.exec(this.#cell(row, "right"));
    const style = /^[ae]/i.exec(this.#cell(row, "exercise")) ?? suffix;
    if (style || symbol?.isOnCoin) quote.exercise = /a/i.test(style?.[0] ?? "") ? "american" : "european";
    // An index's ticker may be marked, as ^SPX, $SPX.X or I:SPX, and Bloomberg's has a market after it.
    const root =
      symbol?.root ??
      this.#cell(row, "underlying")
        .toUpperCase()
        .replace(/^([$^._]|I:)|\.X?$|( [A-Z]{2})? (EQUITY|INDEX)$/g, "");
    if (root) quote.root = root;
    const settles = this.#cell(row, "settles");
    if (settles) quote.settles = /^(1|a|t|y|m)/i.test(settles) ? "morning" : "afternoon";
    const spot = this.#number(row, "spot");
    if (spot && spot > 0) quote.spot = spot;
  }

  #addDates(quote: RowQuote, row: Row, symbol: OptionSymbol | undefined): void {
    const [quoteDate, lastTradeDate] = [this.#quoteDate(row), this.#date(row, "traded")];
    if (quoteDate) quote.quoteDate = quoteDate;
    if (lastTradeDate) quote.lastTradeDate = lastTradeDate;
    const quoteTime = quoteDate && timeOfCell(this.#cell(row, "time") || this.#cell(row, "quoted"), quoteDate);
    if (!quoteTime) return;
    // The exchanges for coins keep UTC, whether or not they say so.
    quote.quoteTime = symbol?.isOnCoin ? quoteTime.replace(/Z?$/, "Z") : quoteTime;
    if (!quote.expiryDate) return;
    const expiryTime = symbol?.isOnCoin
      ? `${quote.expiryDate}T08:00:00Z`
      : timeOfCell(this.#cell(row, "expiry"), quote.expiryDate);
    // Midnight in London, New York or Chicago stands for the date alone.
    if (expiryTime && !/T0[0456]:00:00Z/.test(expiryTime)) quote.expiryTime = expiryTime;
  }

  /** One day of unknown order can be asked for later, but several would run together. */
  #quoteDate(row: Row): string | undefined {
    if (!this.has("quoted")) return undefined;
    const readingsIn = (each: Row) => this.#conventions.readingsOfDate(this.#cell(each, "quoted"));
    const date = this.#date(row, "quoted");
    const readings = readingsIn(row);
    if (date || !readings || this.#hasSoughtOrder) return date;
    this.#hasSoughtOrder = true;
    const days = new Set<string | undefined>();
    for (const each of this.#rows) {
      const expiry = readSymbol(this.#cell(each, "symbol"))?.expiryDate ?? this.#date(each, "expiry");
      // No option is quoted after it has expired.
      const order = expiry && onlyReadingBy(readingsIn(each), expiry);
      if (order) {
        this.#conventions.learnOrder(order);
        return this.#date(row, "quoted");
      }
      days.add(readingsIn(each)?.["day-first"]);
    }
    days.delete(undefined);
    return days.size > 1
      ? this.#conventions.needed(readings, `On line ${row.line}, ${quoted(this.#cell(row, "quoted"))}`)
      : undefined;
  }

  /** The day from which the row counts its days to expiry. */
  countedFrom(row: Row, expiryDate: string | undefined): string | undefined {
    const days = this.#number(row, "days");
    return expiryDate && days !== undefined && Math.abs(days) < 40_000
      ? addDays(expiryDate, -Math.floor(days))
      : undefined;
  }

  /** Empty where the value is missing. */
  #cell({ cells }: Row, role: Role): string {
    const at = this.#places[role];
    const cell = at === undefined ? "" : (cells[at] ?? "");
    return isMissing(cell) ? "" : cell;
  }

  #number(row: Row, role: Role): number | undefined {
    const cell = this.#cell(row, role);
    return cell ? this.#conventions.number(cell, row.line) : undefined;
  }

  #date(row: Row, role: Role): string | undefined {
    const cell = this.#cell(row, role);
    return cell ? this.#conventions.settled(this.#conventions.readingsOfDate(cell)) : undefined;
  }

  /** Empty if the section has no column for it, and undefined if its cell cannot be read. */
  #expiry(
    row: Row,
    fromSymbol: string | undefined,
    titled: string | undefined,
  ): Pick<FileQuote, "expiry" | "expiryDate"> | undefined {
    const cell = this.#cell(row, "expiry");
    const readings = cell ? this.#conventions.readingsOfDate(cell) : undefined;
    if (fromSymbol && (!readings || Object.values(readings).includes(fromSymbol))) return { expiryDate: fromSymbol };
    if (readings) return { expiryDate: this.#conventions.needed(readings, `On line ${row.line}, ${quoted(cell)}`) };
    if (!this.has("expiry") && !this.has("days")) return {};
    if (titled && isDayOf(cell, titled)) return { expiryDate: titled };
    const [, count = "", unit] =
      /^(.*?) ?(d|days?|w|weeks?|m|mo|months?|y|yrs?|years?)?$/.exec((cell || this.#cell(row, "days")).toLowerCase()) ??
      [];
    const time = count ? this.#conventions.number(count, row.line) : undefined;
    const perYear = unitsPerYear[unit?.[0] ?? (cell && !this.#inDays ? "y" : "d")] ?? 1;
    return time !== undefined && time >= 0 && time / perYear <= longestExpiry ? { expiry: time / perYear } : undefined;
  }

  #fault(row: Row, role: Role, wanted: string): string {
    const cell = this.#cell(row, role);
    const name = `The ${this.#right && valueRoles.some((each) => each === role) ? `${this.#right}'s ` : ""}${role === "days" ? "expiry" : role}`;
    return cell ? `${name} is ${quoted(cell)}, not ${wanted}.` : `${name} is missing.`;
  }
}
