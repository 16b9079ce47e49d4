// One unit for a column of a term sheet's times.

import { brief } from "../format.js";

/** Each with its number in a year, and the finest part of one that reads well. */
const units = [
  ["years", 1, 1 / 4],
  ["months", 12, 1],
  ["weeks", 365 / 7, 1],
  ["days", 365, 1],
] as const;

/** The longest unit in which every time is a round number, or else years. */
export function timeUnitFor(times: number[]): { heading: string; text(years: number): string } {
  const isWhole = (count: number) => Math.abs(count - Math.round(count)) < 1e-6;
  const [name, perYear] =
    units.find(([, perYear, part]) => times.every((time) => isWhole((time * perYear) / part))) ?? units[0];
  return { heading: `Time (${name})`, text: (years) => brief(years * perYear, 5) };
}
