// An option chain from a file, found by what its columns hold and not by who wrote it.

import { OptionscopeError } from "../error.js";
import { rightBySlope, valueRoles } from "./columns.js";
import { Conventions } from "./conventions.js";
import { addDays, type DateReadings, onlyReadingBy } from "./dates.js";
import { wordsOf } from "./headings.js";
import { divided } from "./numbers.js";
import { checkOptions, type ReadOptions } from "./options.js";
import { longestCell, mostCells, type Row, type Table } from "./rows.js";
import { holdsFigures, type Layout, type Section } from "./sections.js";
import { checkSense, suitsSpot } from "./sense.js";
import { type FileQuote, type FileWarningCode, type RowQuote, Side } from "./side.js";
import { shareOf } from "./strips.js";
import { spotOf } from "./terms.js";
import { readTitle, spotIn, type Title, titleOf } from "./titles.js";
import { underlyingOf, underlyingsIn } from "./underlyings.js";

export type { FileQuote, FileWarningCode, ReadOptions };

export interface QuoteFile {
  quotes: FileQuote[];
  /** Of the underlying with the most quotes, on its last day. */
  spot?: number;
  /** The ISO date of the quotes. */
  asOf?: string;
  /** Rows under the header that gave no quote, or gave none for one side. */
  skipped: { line: number; reason: string }[];
  /** What had to be guessed. */
  warnings: string[];
  /** The code of each warning, in the same order. */
  warningCodes: FileWarningCode[];
}

/** One pass over a file. */
class Reader {
  readonly #options: ReadOptions;
  readonly #conventions: Conventions;
  readonly #fromName: Title;
  readonly #quotes: RowQuote[] = [];
  readonly #skipped: QuoteFile["skipped"] = [];
  /** The code of each sentence. */
  readonly #warnings = new Map<string, FileWarningCode>();
  /** What the titles so far say of the rows under them. */
  readonly #title: Title = {};
  /** The day from which a title counts the days to expiry. */
  #countedFrom: string | undefined;
  /** From the first row of the latest day. */
  #latest: { quoteDate?: string; countedFrom?: string } | undefined;
  #isRightAssumed = false;

  constructor(table: Table, options: ReadOptions) {
    this.#options = options;
    this.#conventions = new Conventions(table, options);
    this.#fromName = readTitle(options.fileName?.replace(/^.*[\\/]/, "").slice(0, 300) ?? "");
  }

  read({ preamble, sections }: Layout): QuoteFile {
    for (const row of preamble) this.#noteTitle(row);
    const [first] = sections;
    for (const section of sections) {
      const isLikeFirst = section.header.join() === first?.header.join();
      this.#readSection(
        { ...section, columns: (isLikeFirst && this.#options.columns) || section.columns },
        section === first,
      );
    }
    if (this.#quotes.length === 0) {
      const [example] = this.#skipped;
      throw new OptionscopeError(
        "invalid",
        "bytes",
        `No row holds a quote.${example ? ` Line ${example.line}: ${example.reason}` : ""}`,
      );
    }
    this.#settleRights();
    const quotes = this.#quotes as FileQuote[];
    this.#rescale(first?.header ?? []);
    if (this.#options.checkSense !== false) checkSense(quotes, this.#options, this.#isRightAssumed);
    const spot = this.#spot(quotes, preamble);
    const asOf = this.#asOf();
    return {
      quotes,
      ...(spot ? { spot } : {}),
      ...(asOf ? { asOf } : {}),
      skipped: this.#skipped,
      warnings: [...this.#warnings.keys()],
      warningCodes: [...this.#warnings.values()],
    };
  }

  #rescale(header: string[]): void {
    // OptionMetrics writes strikes in thousandths, but people often divide them and keep its names.
    const names = header.map((heading) => wordsOf(heading).join(""));
    const isInThousandths =
      names.includes("strikeprice") &&
      ["exdate", "cpflag", "bestoffer"].some((name) => names.includes(name)) &&
      shareOf(this.#quotes, ({ strike }) => strike % 500 === 0) > 0.9 &&
      !this.#quotes.some(({ strike, spot = 0 }) => strike < 10 * spot);
    if (isInThousandths && !this.#options.strikeDivisor)
      this.#warnings.set("Strikes are read as thousandths, as OptionMetrics writes them.", "guessed-strike-unit");
    const strikeDivisor = this.#options.strikeDivisor ?? (isInThousandths ? 1000 : undefined);
    const { priceDivisor } = this.#options;
    for (const quote of this.#quotes) {
      if (strikeDivisor) quote.strike = divided(quote.strike, strikeDivisor);
      if (!priceDivisor) continue;
      for (const role of ["bid", "ask", "price", "last"] as const)
        if (quote[role]) quote[role] = divided(quote[role], priceDivisor);
    }
  }

  #spot(quotes: FileQuote[], preamble: Row[]): number | undefined {
    const [main] = underlyingsIn(quotes);
    const own = quotes.filter(({ root }) => !root || underlyingOf(root) === main);
    const day = own.reduce((latest, { quoteDate = "" }) => (quoteDate > latest ? quoteDate : latest), "");
    const fromRows = spotOf(own.filter(({ quoteDate = day }) => quoteDate === day));
    if (fromRows) return fromRows;
    const spot = spotIn(preamble, this.#conventions);
    // Any other number in a title is not the spot.
    if (!spot || !own.some(({ strike }) => strike < 10 * spot && spot < 10 * strike)) return undefined;
    if (this.#options.checkSense === false || suitsSpot(own, spot)) return spot;
    this.#warnings.set(
      `A title gives the spot as ${spot}, which does not suit the quotes and is not used.`,
      "left-out",
    );
    return undefined;
  }

  /** Whether it heads the rows under it. */
  #noteTitle(row: Row): boolean {
    const { expiry, right, other, asOf, days } = titleOf(row);
    const expiryDate = this.#conventions.settled(expiry);
    if (expiryDate && days !== undefined) this.#countedFrom ??= addDays(expiryDate, -days);
    this.#title.expiry = expiry ?? this.#title.expiry;
    this.#title.right = right ?? this.#title.right;
    this.#title.other = other ?? this.#title.other;
    this.#title.asOf ??= asOf;
    return Boolean(expiry ?? right);
  }

  #readSection(section: Section, isFirst: boolean): void {
    const rights = (["call", "put"] as const).filter((right) =>
      valueRoles.some((role) => section.columns.includes(`${right} ${role}`)),
    );
    const sides = (rights.length > 0 ? rights : [undefined]).map(
      (right) => new Side(section, right, this.#conventions, this.#warnings),
    );
    if (
      isFirst &&
      !sides.every((side) => (side.has("strike") || side.has("symbol")) && valueRoles.some((role) => side.has(role)))
    ) {
      throw new OptionscopeError(
        "invalid",
        "columns",
        section.rows.length === 0
          ? "The file has no rows of quotes."
          : "The columns were not recognised. One must be the strike or the option's symbol, and one a price, a bid, an ask or a volatility.",
      );
    }
    for (const row of section.rows) {
      const skip = (reason: string) => this.#skipped.push({ line: row.line, reason });
      this.#noteCuts(row);
      // A table's row numbers run through its titles too.
      const isNumbered = section.columns[0] === "ignore" && /^\d+$/.test(row.cells[0] ?? "");
      const own = isNumbered ? { ...row, cells: row.cells.slice(1) } : row;
      if (row.isBroken) skip("It has a quotation mark with no partner.");
      else if (!holdsFigures(own) && !own.cells.some((cell) => /^[\d.,]+$/.test(cell)))
        this.#noteTitle(own) || skip("It is not a quote.");
      else if (row.cells.findLastIndex(Boolean) >= section.columns.length)
        skip(`It has more cells than the ${section.columns.length} columns.`);
      else for (const reason of new Set(sides.map((side) => this.#readRow(row, side)))) reason && skip(reason);
    }
  }

  #noteCuts({ cells, isCut }: Row): void {
    if (isCut) this.#warnings.set(`Only the first ${mostCells} columns are read.`, "cells-cut");
    if (cells.some((cell) => cell.length > longestCell))
      this.#warnings.set(`Cells of more than ${longestCell} characters are not read.`, "cells-cut");
  }

  /** Why not, if it gives no quote. */
  #readRow(row: Row, side: Side): string | undefined {
    const quote = side.read(row, this.#conventions.settled(this.#title.expiry) ?? this.#options.expiryDate);
    if (typeof quote === "string") return quote;
    if (quote.expiry === undefined) quote.expiryDate ??= this.#outerExpiry();
    this.#isRightAssumed ||= !quote.right;
    quote.right ??= this.#options.right ?? this.#title.right ?? this.#fromName.right;
    this.#quotes.push(quote);
    if (this.#latest && !((quote.quoteDate ?? "") > (this.#latest.quoteDate ?? ""))) return;
    this.#latest = {
      quoteDate: quote.quoteDate,
      countedFrom: side.countedFrom(row, quote.expiryDate),
    };
  }

  #outerExpiry(): string {
    if (this.#options.expiryDate) return this.#options.expiryDate;
    const readings = this.#title.expiry ?? this.#fromName.expiry ?? this.#fromName.other ?? this.#title.other;
    if (!readings)
      throw new OptionscopeError(
        "invalid",
        "expiryDate",
        "No expiry was found in the columns, the titles or the file's name. Give its date.",
      );
    const date = this.#conventions.needed(readings, "The expiry");
    if (!this.#title.expiry)
      this.#warnings.set(
        `The expiry, ${date}, is taken from ${readings === this.#title.other ? "a title" : "the file's name"}.`,
        "guessed-expiry",
      );
    return date;
  }

  #settleRights(): void {
    const open = this.#quotes.filter(({ right }) => !right);
    if (open.length === 0) return;
    const points = open.flatMap(({ strike, price, ask }): [number, number][] =>
      (price ?? ask) ? [[strike, price ?? ask ?? 0]] : [],
    );
    // A call and a put share their volatility.
    const right = points.length === 0 ? "call" : rightBySlope(points);
    if (!right)
      throw new OptionscopeError(
        "invalid",
        "right",
        "The file does not say whether these are calls or puts. Say which.",
      );
    if (points.length > 0)
      this.#warnings.set(
        `The options are read as ${right}s, since their prices ${right === "call" ? "fall" : "rise"} with the strike.`,
        "guessed-right",
      );
    for (const quote of open) quote.right = right;
  }

  #asOf(): string | undefined {
    let lastTrade = "";
    let firstExpiry = "9";
    for (const { lastTradeDate = "", expiryDate = "9" } of this.#quotes) {
      if (lastTradeDate > lastTrade) lastTrade = lastTradeDate;
      if (expiryDate < firstExpiry) firstExpiry = expiryDate;
    }
    // Of a date's two readings, one after the first expiry cannot be that of the quotes.
    const settled = (readings: DateReadings | undefined) => {
      const order = firstExpiry === "9" ? undefined : onlyReadingBy(readings, firstExpiry);
      return this.#conventions.settled(readings) ?? (order && readings?.[order]);
    };
    const stated =
      this.#latest?.quoteDate ?? settled(this.#title.asOf) ?? this.#latest?.countedFrom ?? this.#countedFrom;
    if (stated) return stated;
    // Some exchanges mean by "last trade date" the last day on which the option can be traded.
    const isPast = ({ lastTradeDate, expiryDate = "9" }: RowQuote) =>
      lastTradeDate && addDays(lastTradeDate, 1) < expiryDate;
    if (this.#quotes.some(isPast)) return lastTrade;
    const loose = [this.#fromName.asOf, this.#fromName.other, this.#fromName.expiry, this.#title.other].map(settled);
    return loose.find((date) => date && date < firstExpiry);
  }
}

/** For the page, which shows the layout and reads it again as the user corrects it. */
export function quotesIn(table: Table, layout: Layout, options: ReadOptions): QuoteFile {
  checkOptions(options);
  return new Reader(table, options).read(layout);
}
