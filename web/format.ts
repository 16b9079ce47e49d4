// Numbers as the page shows them.

import type { Result } from "../wasm/generated/answers.js";

const withMinus = (text: string) => text.replace(/^-(?=[0.,]*$)/, "").replace(/(^|e)-/g, "$1−");

/** By hand, because the first use of toLocaleString takes longer than the first price. */
export const grouped = (digits: string) => digits.replace(/\d+/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ","));

export function fixed(value: number, decimals: number): string {
  const rounded = decimals < 0 ? Math.round(value / 10 ** -decimals) * 10 ** -decimals : value;
  // 2.675 is held as a little less, but people expect it to round up.
  return withMinus(grouped((rounded * (1 + Number.EPSILON)).toFixed(Math.max(decimals, 0))));
}

const magnitude = (value: number) => Math.floor(Math.log10(Math.abs(value)));

/** To this many significant digits, trailing zeros included. */
export function significant(value: number, digits: number): string {
  if (value === 0) return "0";
  const size = magnitude(Number(value.toPrecision(digits)));
  if (size < -5 || size > 11) return withMinus(value.toExponential(digits - 1).replace("e+", "e"));
  return fixed(value, Math.max(digits - 1 - size, 0));
}

/** For labels: to at most this many significant digits, without trailing zeros. */
export function brief(value: number, digits = 4): string {
  return significant(value, digits)
    .replace(/(\.\d*?)0+(?=e|$)/, "$1")
    .replace(/\.(?=e|$)/, "");
}

export function percent(fraction: number, digits = 3): string {
  return `${brief(100 * fraction, digits)}%`;
}

/** A number and its error, as text. */
export interface Measured {
  value: string;
  error?: string;
}

/** An error this small is far below the last digit shown. */
const matters = (error: number | undefined, value: number): error is number =>
  Boolean(error) && Number(error) >= 1e-8 * Math.abs(value);

/** Both down to the digit that stands for 10 to the power of `place`. */
function downTo(place: number, value: number, error: number): Measured {
  if (place >= -10) return { value: fixed(value, -place), error: fixed(error, -place) };
  const valueDigits = value === 0 ? 0 : magnitude(value) - place + 1;
  return { value: valueDigits > 0 ? significant(value, valueDigits) : "0", error: brief(error, 2) };
}

/** A value down to its error bound's first digit (two, if that is a 1 or 2). The bound is rounded up, to stay one. */
export function withError(value: number, bound: number | undefined, digits: number): Measured {
  if (!matters(bound, value)) return { value: significant(value, digits) };
  const place = magnitude(bound / 3);
  return downTo(place, value, Math.ceil(bound / 10 ** place - 1e-9) * 10 ** place);
}

/** How many of a value's first `most` digits an error bound leaves alone. */
export function supportedDigits(value: number, bound: number, most: number): number {
  if (value === 0) return 0;
  return bound > 0 ? Math.min(magnitude(value) - magnitude(2 * bound), most) : most;
}

/** Only the digits that its error bound supports. The bound itself is shown once those are fewer than two. */
export function withinError(value: number, bound: number, most: number): Measured {
  const digits = supportedDigits(value, bound, most);
  if (bound === 0 || digits >= 2) {
    // Zeros that only fill places before the point claim nothing, but any other digit there would.
    const unit = 10 ** (magnitude(2 * bound) + 1);
    return { value: significant(unit > 1 ? Math.round(value / unit) * unit : value, digits) };
  }
  const shown = withError(value, bound, most);
  return Math.abs(value) > bound ? shown : { ...shown, value: "≈ 0" };
}

/** On one line. */
export const measuredText = ({ value, error }: Measured) => (error ? `${value}\u00a0±\u00a0${error}` : value);

/** A standard error is an estimate that readers compare and multiply, so it goes to the nearest two digits. */
export function withStandardError(value: number, error: number | undefined, digits: number): Measured {
  if (!matters(error, value)) return { value: significant(value, digits) };
  return downTo(magnitude(Number(error.toPrecision(2))) - 1, value, error);
}

/** Paths that the user has given are a worked example, whose arithmetic is to be followed past its noise. */
export function priceText({ price, errorEstimate, standardError, method }: Result, digits: number): Measured {
  const shown =
    errorEstimate === undefined
      ? withStandardError(price, standardError, digits)
      : withError(price, errorEstimate, digits);
  const given = "givenPaths" in method ? method.givenPaths : "givenNormals" in method ? method.givenNormals : [];
  return given?.length ? { ...shown, value: significant(price, 4) } : shown;
}

/** Four digits, and at least the cents. */
const everydayDigits = (price: number) => Math.max(4, magnitude(price || 1) + 3);

/** The price as people quote it, or in full. An error bound is shown only where it reaches those digits. */
export function quotedPrice(result: Result, inFull: boolean): Measured {
  const { price, errorEstimate } = result;
  const digits = inFull ? 9 : Math.min(everydayDigits(price), 12);
  const lastPlace = 10 ** (magnitude(price) - digits + 1);
  const isSharp = errorEstimate !== undefined && errorEstimate < lastPlace / 2 && !result.standardError;
  return isSharp ? { value: significant(price, digits) } : priceText(result, digits);
}

/** From below the lower bound to above the upper, so as to hold the true price with at least 95% confidence. */
export function confidenceInterval({
  lower,
  lowerStandardError,
  upper,
  upperStandardError,
}: NonNullable<Result["bounds"]>): string {
  const end = (bound: number, error: number, side: number) => withError(bound + side * 1.96 * error, error, 6).value;
  return `${end(lower, lowerStandardError, -1)} to ${end(upper, upperStandardError, 1)}`;
}

export function duration(milliseconds: number): string {
  if (milliseconds < 1) return "under 1\u00a0ms";
  return milliseconds < 1000 ? `${Math.round(milliseconds)}\u00a0ms` : `${brief(milliseconds / 1000, 2)}\u00a0s`;
}

export function plural(count: number, noun: string): string {
  return `${brief(count, 3 + Math.max(magnitude(count || 1) - 2, 0))} ${noun}${count === 1 ? "" : noun.endsWith("ch") ? "es" : "s"}`;
}

/** In the unit that reads best: 2 years, 6 months, 9 days. */
export function timeSpan(years: number): string {
  if (years >= 1 || years === 0) return plural(years, "year");
  return years >= 1 / 12 ? plural(years * 12, "month") : plural(Number((years * 365).toPrecision(2)), "day");
}
