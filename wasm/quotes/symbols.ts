// Option symbols that hold the contract's terms.

import { isoDate, monthNamed } from "./dates.js";

export type Right = "call" | "put";

export interface OptionSymbol {
  root: string;
  right: Right;
  strike: number;
  expiryDate: string;
}

export function rightNamed(cell: string): Right | undefined {
  if (/^(c|ce|calls?( options?)?)\.?$/i.test(cell)) return "call";
  return /^(p|pe|puts?( options?)?)\.?$/i.test(cell) ? "put" : undefined;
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

export function readSymbol(cell: string): OptionSymbol | undefined {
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
  if (!dashed) return undefined;
  const [, root = "", day, month, year, isoYear, isoMonth, isoDay, strike = "", letter = ""] = dashed;
  const date = month
    ? isoDate(Number(year), monthNamed(month), Number(day))
    : isoDate(Number(isoYear), Number(isoMonth), Number(isoDay));
  return symbolOf(root, letter, Number(strike.replace(/d/i, ".")), date);
}
