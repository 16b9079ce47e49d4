// Several files or sheets as one chain, without mixing what may be different underlyings or days.

import { monthNamed } from "./dates.js";
import type { FileQuote, FileWarningCode, QuoteFile } from "./read.js";
import { rightNamed } from "./symbols.js";

export interface Part {
  name: string;
  file: QuoteFile;
}

export function withWarnings(file: QuoteFile, code: FileWarningCode, warnings: string[]): QuoteFile {
  return {
    ...file,
    warnings: [...warnings, ...file.warnings],
    warningCodes: [...warnings.map(() => code), ...file.warningCodes],
  };
}

const optionOf = ({ root, right, strike, expiryDate, expiry, quoteDate }: FileQuote) =>
  `${root} ${right} ${strike} ${expiryDate ?? expiry} ${quoteDate}`;
const pricesOf = ({ bid, ask, price, volatility }: FileQuote) => `${bid} ${ask} ${price} ${volatility}`;

/** Files saved on one day hardly differ by more, and two underlyings seldom by less. */
const spotTolerance = 1.05;
/** Distant expiries list other strikes than near ones do. */
const strikeTolerance = 2.5;

function middleStrike({ quotes }: QuoteFile): number {
  return Float64Array.from(quotes, ({ strike }) => strike).sort()[quotes.length >> 1] ?? 0;
}

function spreadOf(values: (number | undefined)[]): number {
  const known = values.filter((value) => value !== undefined).sort((a, b) => a - b);
  return (known.at(-1) ?? 1) / (known[0] ?? 1);
}

/** The quotes, each option once, and how many were priced differently by an earlier part. */
function union(parts: Part[]): { quotes: FileQuote[]; conflicts: number; repeats: number } {
  const earlier = new Map<string, FileQuote>();
  const all = { quotes: [] as FileQuote[], conflicts: 0, repeats: 0 };
  for (const { file } of parts) {
    const start = all.quotes.length;
    for (const quote of file.quotes) {
      const twin = earlier.get(optionOf(quote));
      if (!twin) all.quotes.push(quote);
      else if (pricesOf(twin) === pricesOf(quote)) all.repeats++;
      else all.conflicts++;
    }
    for (const quote of all.quotes.slice(start)) earlier.set(optionOf(quote), quote);
  }
  return all;
}

const isTicker = (name: string) => /^[A-Z]{2,5}$/.test(name) && !rightNamed(name) && !monthNamed(name);

/** Why parts that do not name their underlying may not share one. */
function whyApart(parts: Part[], isOneDay: boolean): string | undefined {
  if (parts.every(({ name }) => isTicker(name))) return "they are named like tickers";
  if (isOneDay && spreadOf(parts.map(({ file }) => file.spot)) > spotTolerance) return "their spots differ";
  if (spreadOf(parts.map(({ file }) => middleStrike(file))) > strikeTolerance) return "their strikes are far apart";
  return union(parts).conflicts > 0 ? "they price the same options differently" : undefined;
}

export function merged(parts: Part[]): QuoteFile {
  const [first] = parts;
  if (first && parts.length === 1) return first.file;
  const days = [...new Set(parts.flatMap(({ file }) => file.asOf ?? []))].sort();
  // The latest trade only suggests the day, and a quiet expiry's is earlier.
  const isStated = ({ asOf, quotes }: QuoteFile) => !quotes.some(({ lastTradeDate }) => lastTradeDate === asOf);
  const isOneDay = new Set(parts.flatMap(({ file }) => (isStated(file) && file.asOf) || [])).size <= 1;
  if (!isOneDay)
    for (const { file } of parts) for (const quote of file.quotes) quote.quoteDate ??= file.asOf ?? days.at(-1);

  const unnamed = parts.filter(({ file }) => !file.quotes.some(({ root }) => root));
  const reason = unnamed.length > 0 ? whyApart(parts, isOneDay) : undefined;
  const roots = new Set(parts.flatMap(({ file }) => file.quotes.flatMap(({ root }) => root ?? [])));
  for (const { name, file } of unnamed) {
    const root = reason || roots.size > 1 ? name.toUpperCase() : [...roots][0];
    if (root) for (const quote of file.quotes) quote.root = root;
  }

  // A spot from a title is lost with its file, unless the quotes keep it.
  if (reason || !isOneDay || roots.size > 1)
    for (const { file } of parts) if (file.spot) for (const quote of file.quotes) quote.spot ??= file.spot;

  const { quotes, conflicts, repeats } = union(parts);
  const spots = parts.filter(({ file }) => isOneDay || file.asOf === days.at(-1)).map(({ file }) => file.spot);
  const isOneSpot = !reason && spreadOf(spots) <= spotTolerance;
  const spot = isOneSpot ? spots.findLast(Boolean) : undefined;
  const codes = new Map(
    parts.flatMap(({ file }) => file.warnings.map((text, i) => [text, file.warningCodes[i]] as const)),
  );
  const note = (code: FileWarningCode, text: unknown) => typeof text === "string" && codes.set(text, code);
  note(
    "kept-apart",
    reason && `The files or sheets are kept apart, each as an underlying of its own, since ${reason}.`,
  );
  note(
    "kept-apart",
    !isOneDay && `The files or sheets are of ${days.length} different days, and each quote keeps its own.`,
  );
  note(
    "left-out",
    conflicts > 0 && `Of options that come again with other prices (${conflicts}), the first quote is kept.`,
  );
  note("left-out", repeats > 0 && `Quotes that come again (${repeats}) are counted once.`);
  return {
    quotes,
    ...(spot ? { spot } : {}),
    ...(days.length > 0 ? { asOf: days.at(-1) } : {}),
    skipped: parts.flatMap(({ name, file }) =>
      file.skipped.map(({ line, reason }) => ({ line, reason: `${name}: ${reason}` })),
    ),
    warnings: [...codes.keys()],
    warningCodes: [...codes.values()] as FileWarningCode[],
  };
}
