// One unit for a column of a term sheet's times.

/** Each with its number in a year, and the finest part of one that reads well. */
const units = [
  ["year", 1, 1 / 4],
  ["month", 12, 1],
  ["week", 365 / 7, 1],
  ["day", 365, 1],
] as const;

/** The longest unit in which every time is a round number, or else years. */
export function timeUnitFor(times: number[]): { name: string; count(years: number): number } {
  const isWhole = (count: number) => Math.abs(count - Math.round(count)) < 1e-6;
  const [name, perYear] =
    units.find(([, perYear, part]) => times.every((time) => isWhole((time * perYear) / part))) ?? units[0];
  return { name, count: (years) => Number((years * perYear).toPrecision(5)) };
}
