// A file's quotes as strips: the prices of one root and one expiry at one time, in order of strike.

import type { FileQuote } from "./side.js";

export interface Point {
  strike: number;
  /** The middle of the bid and the ask, or else the price. */
  price: number;
  /** Half the spread; 0 for a single price. */
  slack: number;
  quote: FileQuote;
}

/** A call and a put of one strike. */
export interface Pair {
  strike: number;
  /** The call less the put. */
  difference: number;
  slack: number;
  call: Point;
  put: Point;
}

export interface Strip {
  call: Point[];
  put: Point[];
  pairs: Pair[];
}

export function groupsOf<Item>(items: readonly Item[], keyOf: (item: Item) => string): Map<string, Item[]> {
  const groups = new Map<string, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    groups.get(key)?.push(item) ?? groups.set(key, [item]);
  }
  return groups;
}

/** The lower of the two in the middle; undefined of none. */
export const medianOf = (values: number[]): number | undefined =>
  Float64Array.from(values).sort()[(values.length - 1) >> 1];

export const shareOf = <Item>(items: readonly Item[], test: (item: Item) => unknown) =>
  items.filter(test).length / (items.length || 1);

function pointOf(quote: FileQuote): Point | undefined {
  const { strike, bid, ask, price } = quote;
  if (bid !== undefined && ask) return { strike, price: (bid + ask) / 2, slack: Math.abs(ask - bid) / 2, quote };
  return price ? { strike, price, slack: 0, quote } : undefined;
}

/** A last trade may be of any age, so little follows from setting it against another price. */
export const isCurrent = ({ slack, price, quote }: Point) => slack > 0 || price !== quote.last;

function stripOf(quotes: FileQuote[]): Strip {
  const points = quotes.flatMap((quote) => pointOf(quote) ?? []).sort((a, b) => a.strike - b.strike);
  const calls = points.filter(({ quote }) => quote.right === "call");
  const puts = points.filter(({ quote }) => quote.right === "put");
  const putAt = new Map(puts.map((put) => [put.strike, put]));
  const pairs = [...new Map(calls.map((call) => [call.strike, call]))].flatMap(([strike, call]) => {
    const put = putAt.get(strike);
    return put ? { strike, difference: call.price - put.price, slack: call.slack + put.slack, call, put } : [];
  });
  return { call: calls, put: puts, pairs };
}

export function stripsOf(quotes: readonly FileQuote[]): Strip[] {
  const keyOf = ({ root, quoteDate, expiryDate, expiry, settles }: FileQuote) =>
    `${root} ${quoteDate} ${expiryDate ?? expiry} ${settles}`;
  return [...groupsOf(quotes, keyOf).values()].map(stripOf);
}

/** Each item with the one half the list later. So far apart, a stale price seldom hides the trend. */
export function farApart<Item extends { strike: number }>(items: Item[]): [Item, Item][] {
  const half = Math.ceil(items.length / 2);
  return items
    .slice(half)
    .map((high, i): [Item, Item] => [items[i] as Item, high])
    .filter(([low, high]) => low.strike < high.strike);
}

/** How fast a call less a put falls with the strike. By parity that is the discount factor, if both are in one unit. */
export const paritySlopes = ({ pairs }: Strip) =>
  farApart(pairs).map(([low, high]) => (low.difference - high.difference) / (high.strike - low.strike));

/** What exercise would pay; below zero out of the money. */
export const gainAt = (spot: number, { strike, quote }: Point) =>
  quote.right === "call" ? spot - strike : strike - spot;
