// From a file's quotes to the engine's: one underlying, one day, times in years and prices in money.

import { OptionscopeError } from "../error.js";
import type { Frozen } from "../frozen.js";
import type { Quote } from "../quote-requests.js";
import { quoted } from "./conventions.js";
import { daysBetween } from "./dates.js";
import { type Exercise, exerciseShown } from "./exercise.js";
import { checkChoices, type QuoteChoices } from "./options.js";
import type { QuoteFile } from "./read.js";
import type { FileQuote } from "./side.js";
import { groupsOf, stripsOf } from "./strips.js";
import { isCoinChain, isPricedInUnderlying, spotOf } from "./terms.js";
import { isEuropeanIndex, morningTest, underlyingOf, underlyingsIn } from "./underlyings.js";

export type PreparedWarningCode = "quotes-left-out" | "guessed-exercise" | "guessed-unit";

export interface PreparedQuotes {
  quotes: Quote[];
  spot?: number;
  /** In order. The name is the file's date, with " AM" if it settles at the open. */
  expiries: { expiry: number; name?: string }[];
  /** Those given, and what the file suggests for the rest. */
  choices: QuoteChoices & Required<Pick<QuoteChoices, "exercise" | "unit">>;
  /** What was left out or had to be guessed. */
  warnings: string[];
  /** The code of each warning, in the same order. */
  warningCodes: PreparedWarningCode[];
}

type Warning = [PreparedWarningCode, string];

const leftOut = (count: number, why: string): Warning[] =>
  count > 0
    ? [["quotes-left-out", `Left out: ${count.toLocaleString("en")} quote${count > 1 ? "s" : ""} ${why}.`]]
    : [];

const latestOf = (texts: (string | undefined)[]) =>
  texts.reduce((latest, text) => (text && text > (latest ?? "") ? text : latest), undefined);

/** Of an option that is quoted at several times of the day, the last. */
function lastOfEach(quotes: FileQuote[]): FileQuote[] {
  if (!quotes.some(({ quoteTime }) => quoteTime)) return quotes;
  const contracts = groupsOf(
    quotes,
    (q) => `${q.root} ${q.right} ${q.strike} ${q.expiryDate ?? q.expiry} ${q.settles}`,
  );
  return [...contracts.values()].flatMap((own) => {
    const last = latestOf(own.map(({ quoteTime }) => quoteTime));
    return own.filter(({ quoteTime }) => quoteTime === last);
  });
}

/** From the open at 9:30 to the close at 16:00, in days. */
const tradingDay = 6.5 / 24;

/** Counts the years to a quote's expiry: by the clock where the file has both times, and else in calendar days. */
function clockOf(chain: FileQuote[], asOf: string | undefined, isMorning: (quote: FileQuote) => boolean) {
  const now = latestOf(chain.map(({ quoteDate, quoteTime }) => (quoteDate === asOf ? quoteTime : undefined)));
  const inUtc = (time: string) => (time.endsWith("Z") ? time : `${time}Z`);
  return (quote: FileQuote): number => {
    const { expiry, expiryDate = "", expiryTime } = quote;
    if (expiry !== undefined) return expiry;
    // A time with no zone can be set only against another such.
    if (now && expiryTime && now.endsWith("Z") === expiryTime.endsWith("Z"))
      return daysBetween(inUtc(now), inUtc(expiryTime)) / 365;
    return (daysBetween(asOf ?? "", expiryDate) - (isMorning(quote) ? tradingDay : 0)) / 365;
  };
}

function exerciseOf(
  chain: FileQuote[],
  underlying: string | undefined,
  shown: () => Exercise | undefined,
): [Exercise, string?] {
  const stated = chain.find(({ exercise }) => exercise)?.exercise;
  if (stated) return [stated];
  if (isEuropeanIndex(underlying ?? "") || isCoinChain(chain)) return ["european"];
  // A number in place of a ticker says nothing of the kind of underlying.
  const usual = /^[A-Z]/.test(underlying ?? "") ? "american" : undefined;
  const style = shown();
  if (style === "american" && !usual)
    return [style, "The options are taken as American, since their prices show early exercise."];
  if (style === "european" && usual)
    return [style, "The options are taken as European, since their prices show no early exercise."];
  const isPriced = chain.some(({ bid, ask, price, last }) => bid || ask || price || last);
  if (style || usual || !isPriced) return [style ?? usual ?? "european"];
  return ["european", "The options are taken as European, since neither the file nor its prices tell."];
}

/** The quotes that the choices pick, with the choices that were left open made. The page shows these as it asks. */
export function chosenFrom(file: QuoteFile, given: QuoteChoices) {
  const underlyings = underlyingsIn(file.quotes);
  const underlying = given.underlying ? underlyingOf(given.underlying.toUpperCase()) : underlyings[0];
  const own = file.quotes.filter(({ root }) => (root ? underlyingOf(root) === underlying : underlyings.length < 2));
  // Of a file that holds several days, the one asked for or else the last.
  const days = own.map(({ quoteDate }) => quoteDate);
  const day = given.asOf && days.includes(given.asOf) ? given.asOf : latestOf(days);
  const current = own.filter(({ quoteDate }) => !quoteDate || quoteDate === day);
  const chain = lastOfEach(current);
  const asOf = given.asOf ?? day ?? file.asOf;

  // A spot from a title is the main underlying's, and one from a column the last day's.
  const isMain = underlying === underlyings[0] && day === latestOf(days);
  const spot = given.spot ?? spotOf(chain) ?? (isMain ? file.spot : undefined);
  const isMorning = morningTest(chain);
  const yearsTo = clockOf(chain, asOf, isMorning);
  const strips = stripsOf(chain);
  const unit = given.unit ?? (isPricedInUnderlying(strips, spot) ? "underlying" : "money");
  const [exercise, reason] = given.exercise
    ? [given.exercise]
    : exerciseOf(chain, underlying, () => (unit === "money" ? exerciseShown(strips, yearsTo, spot) : "european"));

  const warnings = [
    ...leftOut(file.quotes.length - own.length, `on underlyings other than ${underlying}`),
    ...leftOut(own.length - current.length, "from other days"),
    ...leftOut(current.length - chain.length, "from earlier in the day"),
  ];
  if (reason) warnings.push(["guessed-exercise", reason]);
  if (!given.unit && unit === "underlying")
    warnings.push(["guessed-unit", "The prices are taken to be in units of the underlying."]);
  const choices: PreparedQuotes["choices"] = {
    ...(underlying ? { underlying } : {}),
    ...(asOf ? { asOf } : {}),
    ...(spot ? { spot } : {}),
    exercise,
    unit,
  };
  return { chain, underlyings, choices, warnings, yearsTo, isMorning };
}

function pricesOf({ bid, ask, price, last, volatility }: FileQuote, scale: number): Partial<Quote> {
  if (bid !== undefined && ask) return { bid: bid * scale, ask: ask * scale };
  if (price) return { price: price * scale };
  // One side alone is flagged by the core. A last trade serves only where there is no market at all.
  if (bid || ask) return bid ? { bid: bid * scale } : { ask: (ask ?? 0) * scale };
  if (last) return { price: last * scale };
  return volatility ? { volatility } : { bid: 0, ask: 0 };
}

/** Makes what `readQuotes` gives ready for `impliedMarket` and `calibrate`. */
export function prepareQuotes(file: Frozen<QuoteFile>, given?: Frozen<QuoteChoices>): PreparedQuotes {
  const refusal = (field: string, message: string) => new OptionscopeError("invalid", field, message);
  if (!Array.isArray(file?.quotes) || file.quotes.length === 0 || !file.quotes.every((quote) => quote?.strike > 0))
    throw refusal("file", "The file must be what readQuotes gives, with at least one quote.");
  checkChoices(given ?? {});
  const { chain, underlyings, choices, warnings, yearsTo, isMorning } = chosenFrom(file as QuoteFile, given ?? {});
  const { underlying, asOf, spot, exercise, unit } = choices;
  if (underlying && underlyings.length > 0 && !underlyings.includes(underlying)) {
    const some = underlyings.slice(0, 10).map(quoted).join(", ");
    throw refusal(
      "underlying",
      `No quote is on ${quoted(underlying)}. The file has ${some}${underlyings.length > 10 ? " and more" : ""}.`,
    );
  }
  if (unit === "underlying" && !spot) throw refusal("spot", "Prices in units of the underlying need its spot price.");
  if (!asOf && chain.some(({ expiry }) => expiry === undefined))
    throw refusal("asOf", "The file does not say when these prices were quoted. Give that date.");

  const names = new Map<number, string | undefined>();
  const quotes = chain.flatMap((quote): Quote[] => {
    const { right, strike, expiryDate, lastTradeDate } = quote;
    const expiry = yearsTo(quote);
    if (!(expiry > 0)) return [];
    names.set(expiry, expiryDate && isMorning(quote) ? `${expiryDate} AM` : expiryDate);
    const age = asOf && lastTradeDate ? { daysOld: Math.max(daysBetween(lastTradeDate, asOf), 0) } : {};
    const prices = pricesOf(quote, unit === "underlying" ? (spot ?? 1) : 1);
    return [{ right, strike, expiry, exercise: given?.exercise ?? quote.exercise ?? exercise, ...age, ...prices }];
  });
  if (quotes.length === 0) throw refusal("asOf", `Every option here had expired by ${asOf ?? "now"}.`);
  warnings.push(...leftOut(chain.length - quotes.length, "that had expired"));
  return {
    quotes,
    ...(spot ? { spot } : {}),
    expiries: [...names].sort((a, b) => a[0] - b[0]).map(([expiry, name]) => (name ? { expiry, name } : { expiry })),
    choices,
    warnings: warnings.map(([, text]) => text),
    warningCodes: warnings.map(([code]) => code),
  };
}
