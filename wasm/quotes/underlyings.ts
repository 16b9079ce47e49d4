// What a root says of its underlying, and of the terms on which its options are listed.

import type { FileQuote } from "./side.js";
import { groupsOf } from "./strips.js";

/** An index's weekly and afternoon options have its root and a letter or two more. On a share, that is another company. */
const seriesOfIndex = /^(SPX|NDX|RUT|VIX|DJX|CBTX|MBTX)(?:W|P|PM|Q)$/;

/** SPXW is on SPX. */
export const underlyingOf = (root: string) => (root === "SPEQW" ? "SPEQX" : root.replace(seriesOfIndex, "$1"));

/** The indexes whose options are European: the American exchanges' first, and then the best known of the rest. */
const europeanIndexes = new Set(
  `SPX XSP NANOS SPEQX SPESG NDX XND NQX RUT MRUT RUI VIX DJX XEO MXEA MXEF MXUSA MXACW MXWLD CBTX MBTX MGTN XAU SOX OSX
  GSPC SX5E OESX DAX ODAX UKX FTSE CAC SMI AEX NKY N225 HSI HSCEI XJO KOSPI200 TXO NIFTY BANKNIFTY SENSEX`.split(/\s+/),
);

export const isEuropeanIndex = (underlying: string) => europeanIndexes.has(underlying);

/** These are also the tickers of funds, whose options are American and in dollars. */
export const isCoinName = (underlying: string) => /^(BTC|XBT|ETH|SOL)([-_/]?USD)?$/.test(underlying);

/** The underlyings of these quotes, from the one with the most. */
export function underlyingsIn(quotes: readonly FileQuote[]): string[] {
  const counts = new Map<string, number>();
  for (const [root, { length }] of groupsOf(quotes, ({ root }) => root ?? "")) {
    if (root) counts.set(underlyingOf(root), (counts.get(underlyingOf(root)) ?? 0) + length);
  }
  return [...counts].sort((a, b) => b[1] - a[1]).map(([underlying]) => underlying);
}

/** A test for the quotes of one chain that settle at the open, where others of them settle at the close. */
export function morningTest(chain: readonly FileQuote[]): (quote: FileQuote) => boolean {
  const roots = new Set(chain.map(({ root }) => root));
  const morningRoots = ["SPX", "NDX", "RUT", "DJX", "SPEQX"].filter((root) => roots.has(root) && roots.size > 1);
  return ({ root = "", settles }) => (settles ? settles === "morning" : morningRoots.includes(root));
}
