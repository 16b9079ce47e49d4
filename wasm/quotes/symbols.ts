// Option symbols that hold the contract's terms.

import { datesIn, isoDate, monthNamed } from "./dates.js";

export type Right = "call" | "put";

export interface OptionSymbol {
  root: string;
  right: Right;
  strike: number;
  expiryDate: string;
  /** It is from an exchange for coins, where options are European and expire at 08:00 UTC. */
  isOnCoin?: boolean;
}

/** India's exchanges add E or A for the exercise. In Chinese the word may be part of the option's name. */
export function rightNamed(cell: string): Right | undefined {
  if (/^(c|ce|calls?( options?)?)\.?$/i.test(cell) || /^CA$|[购購]|看[涨漲]|^[买買][权權]$/.test(cell)) return "call";
  return /^(p|pe|puts?( options?)?)\.?$/i.test(cell) || /^PA$|沽|看跌|^[卖賣][权權]$/.test(cell) ? "put" : undefined;
}

function symbolOf(
  root: string,
  letter: string,
  strike: number,
  expiryDate: string | undefined,
): OptionSymbol | undefined {
  const right = rightNamed(letter);
  return right && expiryDate ? { root: root.toUpperCase(), right, strike, expiryDate } : undefined;
}

/** A root, a date and the terms, as "AAA US 06/20/31 C50 Equity", "AAA Jun 20 2031 $50 Call" or "AAA|20310620|50.00C". */
function spelledOut(cell: string): OptionSymbol | undefined {
  const [, root = "", date = "", letterBefore, strikeAfter, strikeBefore, letterAfter] =
    /^\$?([a-z][a-z\d./]{0,9})[ |]+(.{6,24}?)[ |]+(?:([cp]) ?(\d*\.?\d+)|\$?(\d*\.?\d+) ?([cp]|call|put))(?: (?:equity|index))?$/i.exec(
      cell,
    ) ?? [];
  const [found] = date ? datesIn(date) : [];
  // Only an exchange's code may come before the date. These vendors are American, and put the month first.
  if (!found || found.end < date.length || !/^([a-z]{2} )?$/i.test(date.slice(0, found.at))) return undefined;
  const expiryDate = found.readings["month-first"] ?? found.readings["day-first"];
  return symbolOf(root, letterBefore ?? letterAfter ?? "", Number(strikeAfter ?? strikeBefore), expiryDate);
}

/** Cboe's older one: the year, the day, and a letter from A for January's calls to X for December's puts. */
function lettered(cell: string): OptionSymbol | undefined {
  const [, bracket, root = "", year, day, letter = "", strike] =
    /(?:^|(\())([A-Z]{1,6}\d?)(\d\d)(\d\d)([A-X])(\d+(?:\.\d+)?)(?:-\w+)?\)?$/.exec(cell) ?? [];
  // China's look the same, as SR3105C6000, but give a year, a month and the right.
  if (!letter || (!bracket && root.length < 3 && "CP".includes(letter))) return undefined;
  const place = letter.charCodeAt(0) - "A".charCodeAt(0);
  return symbolOf(root, place < 12 ? "c" : "p", Number(strike), isoDate(Number(year), (place % 12) + 1, Number(day)));
}

export function readSymbol(whole: string): OptionSymbol | undefined {
  // Nasdaq has it at the end of a link, with dashes for the spaces.
  const cell = whole.includes("option-chain/") ? whole.replace(/^.*\//, "").replaceAll("-", " ") : whole;
  // The Options Clearing Corporation's: SPXW260202C02800000, in thousandths; or short, as .SPY260202C450.5
  const cleared = /^(?:O:|[.-])?([a-z][a-z\d.]{0,6}?) *(\d\d)(\d\d)(\d\d)([cp])(\d+(?:\.\d+)?)$/i.exec(cell);
  if (cleared) {
    const [, root = "", year, month, day, letter = "", strike = ""] = cleared;
    return symbolOf(
      root,
      letter,
      Number(strike) / (/^\d{8}$/.test(strike) ? 1000 : 1),
      isoDate(Number(year), Number(month), Number(day)),
    );
  }
  // BTC-5JUN20-6750-P, or BTC-USD-200605-6750-P. A "d" stands for the decimal point.
  const dashed =
    /^([a-z][\w-]*?)-(?:(\d\d?)([a-z]{3})(\d\d)|(\d\d)(\d\d)(\d\d))-(\d+(?:[.d]\d+)?)-([cp])(?:-\w+)?$/i.exec(cell);
  if (!dashed) return lettered(cell) ?? spelledOut(cell);
  const [, root = "", day, month, year, isoYear, isoMonth, isoDay, strike = "", letter = ""] = dashed;
  const date = month
    ? isoDate(Number(year), monthNamed(month), Number(day))
    : isoDate(Number(isoYear), Number(isoMonth), Number(isoDay));
  const symbol = symbolOf(root, letter, Number(strike.replace(/d/i, ".")), date);
  return symbol && { ...symbol, isOnCoin: true };
}
