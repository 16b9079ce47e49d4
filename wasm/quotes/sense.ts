// The check that ends every reading. Sound files hold stale quotes too, so only what most quotes show counts.

import { OptionscopeError } from "../error.js";
import type { ReadOptions } from "./options.js";
import type { FileQuote } from "./side.js";
import {
  farApart,
  gainAt,
  groupsOf,
  isCurrent,
  medianOf,
  type Point,
  paritySlopes,
  type Strip,
  shareOf,
  stripsOf,
} from "./strips.js";
import { isPricedInUnderlying, spotOf } from "./terms.js";

/** A refusal that `checkSense: false` lifts. */
export class Nonsense extends OptionscopeError {}

/** The option that would settle it, and a message that says what is amiss and what to do. */
type Doubt = [field: keyof ReadOptions, message: string];

/** The quotes of one root on one day. */
interface Chain {
  quotes: FileQuote[];
  /** None if the prices are in units of the underlying, where the bounds in money do not hold. */
  inMoney: Strip[];
  strips: Strip[];
  spot?: number;
}

const figure = (value: number) => value.toLocaleString("en", { maximumSignificantDigits: 6 });
const nearestPowerOfTen = (value: number) => figure(10 ** Math.round(Math.log10(value)));
const pointsOf = (strips: Strip[]) => strips.flatMap(({ call, put }) => [...call, ...put]);

/** The first item that fails, if more than `share` of at least `fewest` do. */
function typicalFault<Item>(items: Item[], fails: (item: Item) => unknown, share = 0.5, fewest = 2): Item | undefined {
  return items.length >= fewest && shareOf(items, fails) > share ? items.find(fails) : undefined;
}

const example = ({ quote, strike, price }: Point) => `the ${figure(strike)} ${quote.right} at ${figure(price)}`;
const checkColumns = "Say what each column holds.";

function crossedQuotes(chains: Chain[]): Doubt | undefined {
  const sided = chains.flatMap(({ quotes }) => quotes.filter(({ bid, ask }) => bid && ask));
  const crossed = typicalFault(sided, ({ bid = 0, ask = 0 }) => bid > ask, 0.4, 3);
  return (
    crossed && ["columns", `Many bids are above their asks, such as ${crossed.bid} and ${crossed.ask}. ${checkColumns}`]
  );
}

/** A far wing may lie a few times from the spot, but not every strike. */
const farthestStrike = 5;

function strikesAgainstSpot(chains: Chain[], { strikeDivisor }: ReadOptions): Doubt | undefined {
  const isFar = ({ quotes, spot = 0 }: Chain) =>
    shareOf(quotes, ({ strike }) => strike < farthestStrike * spot && spot < farthestStrike * strike) < 0.05;
  const { quotes, spot } =
    typicalFault(
      chains.filter(({ spot }) => spot),
      isFar,
      0.5,
      1,
    ) ?? {};
  if (!quotes || !spot) return undefined;
  const strike = medianOf(quotes.map(({ strike }) => strike)) ?? 0;
  const fault = `The strikes lie about ${figure(strike)}, far from the spot of ${figure(spot)}.`;
  const decades = Math.log10(strike / spot);
  return Math.abs(decades - Math.round(decades)) < 0.2 && !strikeDivisor
    ? ["strikeDivisor", `${fault} Say what to divide them by: perhaps ${nearestPowerOfTen(strike / spot)}.`]
    : ["columns", `${fault} ${checkColumns}`];
}

function severalUnderlyings(chains: Chain[]): Doubt | undefined {
  const remedy = "Say which column holds the underlying, the date or the right, or keep one chain in the file.";
  const isApart = (low: number, high: number) => high > 1.25 * low;
  const strips = chains.flatMap(({ strips }) => strips);

  const spots = strips.flatMap((strip) => {
    const own = Float64Array.from(pointsOf([strip]).flatMap(({ quote }) => quote.spot ?? [])).sort();
    return own.length > 1 ? [[own[0] ?? 0, own.at(-1) ?? 0] as const] : [];
  });
  const range = typicalFault(spots, ([low, high]) => isApart(low, high), 0.25, 1);
  if (range)
    return ["columns", `The spot is both ${figure(range[0])} and ${figure(range[1])} for one expiry. ${remedy}`];

  const neighbours = strips.flatMap(({ call, put }) =>
    [call, put].flatMap((points) => points.slice(1).map((point, i) => [points[i] as Point, point] as const)),
  );
  // Times that differ tell the snapshots of a day apart.
  const twins = neighbours.filter(([a, b]) => a.strike === b.strike && a.quote.quoteTime === b.quote.quoteTime);
  const differ = ([a, b]: readonly [Point, Point]) =>
    isApart(a.price + a.slack, b.price - b.slack) || isApart(b.price + b.slack, a.price - a.slack);
  const twin = twins.length > 0.1 * neighbours.length && typicalFault(twins, differ, 0.4);
  if (twin)
    return [
      "columns",
      `Many options come twice at different prices, such as ${example(twin[0])} and at ${figure(twin[1].price)}. ${remedy}`,
    ];

  const paired = chains.flatMap(({ inMoney }) => inMoney.filter(({ pairs }) => pairs.length > 1));
  const forwards = typicalFault(paired.map(twoForwards), Boolean, 0.25, 1);
  return (
    forwards && [
      "columns",
      `Calls and puts of one expiry point to both ${forwards.map(figure).join(" and ")} as the forward. ${remedy}`,
    ]
  );
}

/** The strike plus the call less the put is near the forward at every strike, so a lasting step in it is a second one. */
function twoForwards({ pairs }: Strip): number[] | undefined {
  const forwards = pairs.map(({ strike, difference }) => strike + difference);
  const isLevel = (values: number[]) => values.every((value) => Math.abs(value / (values[0] ?? 0) - 1) < 0.1);
  // Of a long strip it takes three on each side, since fewer may be stale.
  const run = Math.min(3, pairs.length >> 1);
  for (let at = run; at <= pairs.length - run; at++) {
    const [below = 0, above = 0] = forwards.slice(at - 1, at + 1);
    if (
      below > 0 &&
      above > 1.4 * below &&
      isLevel(forwards.slice(at - run, at)) &&
      isLevel(forwards.slice(at, at + run))
    )
      return [below, above];
  }
  return undefined;
}

/** Calls grow cheaper as the strike rises, and puts dearer. */
function pricesAgainstStrikes(chains: Chain[], _: ReadOptions, isRightAssumed: boolean): Doubt | undefined {
  for (const right of ["call", "put"] as const) {
    const rise = ([low, high]: [Point, Point]) => (right === "call" ? 1 : -1) * (high.price - low.price);
    const steps = chains
      .flatMap(({ strips }) => strips.flatMap((strip) => farApart(strip[right])))
      .filter((step) => Math.abs(rise(step)) > step[0].slack + step[1].slack);
    const isWrong = (step: [Point, Point]) => rise(step) > 0;
    const reversed = typicalFault(steps, isWrong, 0.8, steps.flat().every(isCurrent) ? 2 : 6);
    // Figures that are not prices go the wrong way half the time.
    const step = reversed ?? typicalFault(steps, isWrong, 0.3, 12);
    if (!step) continue;
    const fault = `Many ${right}s grow ${right === "call" ? "dearer" : "cheaper"} as the strike rises, such as ${example(step[0])} and ${example(step[1])}.`;
    return reversed && isRightAssumed
      ? ["right", `${fault} Say whether these are calls or puts.`]
      : ["columns", `${fault} ${checkColumns}`];
  }
  return undefined;
}

/** The median of these slopes, if they agree. Stale prices give any slope, but not the same one over and over. */
function commonSlope(slopes: number[]): number | undefined {
  const slope = medianOf(slopes) ?? 0;
  const agrees = shareOf(slopes, (each) => each > slope / 1.5 && each < 1.5 * slope) > 0.7;
  const isPowerOfTen = Math.abs(Math.log10(slope) - Math.round(Math.log10(slope))) < 0.1;
  return agrees && (slopes.length > 3 || (isPowerOfTen && slope < 0.02)) ? slope : undefined;
}

/** By parity a call less a put falls by the discount factor for each unit of strike. Any one price moves by less. */
function pricesAgainstScale(chains: Chain[], { strikeDivisor, priceDivisor }: ReadOptions): Doubt | undefined {
  const strips = chains.flatMap(({ inMoney }) => inMoney);
  const ofPairs = strips.flatMap(paritySlopes);
  const ofPrices = strips.flatMap(({ call, put }) =>
    [call, put].flatMap(farApart).map(([low, high]) => Math.abs(high.price - low.price) / (high.strike - low.strike)),
  );
  const parity = commonSlope(ofPairs);
  const slope = ofPairs.length > 0 ? parity : medianOf(ofPrices);
  if (!slope) return undefined;
  // Far out of the money prices are flat too, but they are small.
  const isFlat = parity
    ? slope < 0.2
    : ofPrices.every((each) => each < 0.0011) && pointsOf(strips).some(({ price }) => price > 2) && ofPrices.length > 1;
  const isSteep = parity ? slope > 4 : ofPrices.length > 5 && shareOf(ofPrices, (each) => each > 4) > 0.7;
  if (!isFlat && !isSteep) return undefined;
  // Strikes that suit the spot are not the ones at fault.
  const isStrikes = isFlat && !chains.some(({ spot }) => spot);
  if (isStrikes ? strikeDivisor : priceDivisor) return undefined;
  const fault = parity
    ? `A call less a put falls by ${figure(Number(slope.toPrecision(2)))} for each unit of strike, and should by about 1.`
    : `Prices move by about ${figure(Number(slope.toPrecision(2)))} for each unit of strike, which is too ${isFlat ? "little" : "much"}.`;
  const hint = parity ? `: perhaps ${nearestPowerOfTen(isStrikes ? 1 / slope : slope)}` : "";
  return [
    isStrikes ? "strikeDivisor" : "priceDivisor",
    `${fault} Say what to divide the ${isStrikes ? "strikes" : "prices"} by${hint}.`,
  ];
}

function pricesAgainstBounds(chains: Chain[], { priceDivisor }: ReadOptions): Doubt | undefined {
  const pointsWhere = (test: (strip: Strip) => boolean) =>
    chains.flatMap(({ inMoney, spot }) => pointsOf(inMoney.filter(test)).map((point) => ({ point, spot })));
  const points = pointsWhere(() => true);
  const most = ({ point, spot }: (typeof points)[number]) => (point.quote.right === "put" ? point.strike : spot);
  const dear = typicalFault(
    points.filter(most),
    (each) => each.point.price - each.point.slack > 1.1 * (most(each) ?? 0),
    0.3,
  );
  if (dear) {
    const fault = `Many options cost more than they could pay, such as ${example(dear.point)}.`;
    return priceDivisor
      ? ["columns", `${fault} ${checkColumns}`]
      : ["priceDivisor", `${fault} Say what to divide the prices by.`];
  }
  // The forward may be far from the spot, so only a small part of the intrinsic value is asked for.
  // Where there are pairs, they tell the forward itself.
  const deep = pointsWhere(({ pairs }) => pairs.length < 2).filter(
    ({ point, spot }) => spot && gainAt(spot, point) > 0.2 * spot,
  );
  const cheap = typicalFault(
    deep,
    ({ point, spot = 0 }) => point.price + point.slack < gainAt(spot, point) / 4,
    0.75,
    3,
  );
  return (
    cheap && [
      "columns",
      `Options deep in the money cost next to nothing, such as ${example(cheap.point)} with the spot at ${figure(cheap.spot ?? 0)}. ${checkColumns}`,
    ]
  );
}

/** Calls and puts imply a forward, which carry can take far from the spot only over years. */
function forwardAgainstSpot(chains: Chain[]): Doubt | undefined {
  const compared = chains.flatMap(({ inMoney, spot }) =>
    inMoney.flatMap(({ pairs }) => {
      const forward = medianOf(pairs.map(({ strike, difference }) => strike + difference));
      return spot && forward !== undefined && pairs.length > 1 ? { forward, spot } : [];
    }),
  );
  const far = typicalFault(compared, ({ forward, spot }) => forward > 2.5 * spot || forward < spot / 2.5, 0.75, 1);
  return (
    far && [
      "columns",
      `Calls and puts point to a forward of ${figure(far.forward)}, far from the spot of ${figure(far.spot)}. ${checkColumns}`,
    ]
  );
}

/** From the plainest cause to the vaguest sign. */
const checks = [
  crossedQuotes,
  strikesAgainstSpot,
  severalUnderlyings,
  pricesAgainstStrikes,
  pricesAgainstScale,
  pricesAgainstBounds,
  forwardAgainstSpot,
];

/** `spot` serves where the rows have none. */
function chainsOf(quotes: FileQuote[], spot?: number): Chain[] {
  // On its last day, an exchange may write the underlying's price as an option's settlement.
  const live = quotes.filter(({ expiryDate, quoteDate }) => !expiryDate || !quoteDate || expiryDate > quoteDate);
  return [...groupsOf(live, ({ root, quoteDate }) => `${root} ${quoteDate}`).values()].map((own) => {
    const strips = stripsOf(own);
    const ownSpot = spotOf(own) ?? spot;
    return { quotes: own, strips, spot: ownSpot, inMoney: isPricedInUnderlying(strips, ownSpot) ? [] : strips };
  });
}

/** For a spot from a title, which no choice of columns could correct. */
export function suitsSpot(quotes: FileQuote[], spot: number): boolean {
  const chains = chainsOf(quotes, spot);
  return [strikesAgainstSpot, pricesAgainstBounds, forwardAgainstSpot].every((check) => !check(chains, {}));
}

/** Refuses quotes that cannot be a market's. `isRightAssumed` if their right did not come from the table. */
export function checkSense(quotes: FileQuote[], options: ReadOptions, isRightAssumed: boolean): void {
  const chains = chainsOf(quotes);
  for (const check of checks) {
    const [field, message] = check(chains, options, isRightAssumed) ?? [];
    if (field)
      throw new Nonsense("invalid", field, `${message} If the file is right as it is, turn off the check of sense.`);
  }
}
