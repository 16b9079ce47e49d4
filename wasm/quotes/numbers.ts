// Numbers as files write them.

export type DecimalMark = "point" | "comma";

export const isMissing = (cell: string) =>
  cell === "" || /^([-–—−]+|#?n\/?a|nan|nat|null|none|<empty>|<na>|\.)$/i.test(cell);

/** Without its currency, its percent sign, and the spaces or apostrophes that group its digits. */
function plain(cell: string): string {
  return cell
    .replace(/[−–]/, "-")
    .replace(/^\(([^-]*)\)$|^([\d.,]+)-$/, "-$1$2")
    .replace(/[$€£¥₹%]|\b(USD|EUR|GBP|CHF|INR)\b/gi, "")
    .trim()
    .replace(/(?<=\d)[\s'’_](?=\d{3}(?!\d))/g, "");
}

// Groups of two digits are India's.
const withPoint = /^[+-]?(([1-9]\d{0,2}(,\d\d\d?)*,\d{3}|\d+)(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
const withComma = /^[+-]?(([1-9]\d{0,2}(\.\d{3})+|\d+)(,\d*)?|,\d+)(e[+-]?\d+)?$/i;

/** Its value under each decimal mark that it can have. They differ for 1,250. */
export function readingsOf(cell: string): Partial<Record<DecimalMark, number>> {
  const text = plain(cell);
  const finite = (digits: string) => (Number.isFinite(Number(digits)) ? Number(digits) : undefined);
  return {
    point: withPoint.test(text) ? finite(text.replaceAll(",", "")) : undefined,
    comma: withComma.test(text) ? finite(text.replaceAll(".", "").replace(",", ".")) : undefined,
  };
}

/** For telling what a column holds, where the decimal mark hardly matters. */
export function roughValue(cell: string | undefined): number | undefined {
  const { point, comma } = readingsOf(cell ?? "");
  return point === undefined || comma === undefined ? (point ?? comma) : Math.min(point, comma);
}

/** The mark that these cells show, if they agree. */
export function markIn(cells: Iterable<string>): DecimalMark | undefined {
  const votes = { point: 0, comma: 0 };
  for (const cell of cells) {
    const { point, comma } = readingsOf(cell);
    if ((point === undefined) !== (comma === undefined)) votes[point === undefined ? "comma" : "point"]++;
    if (votes.point + votes.comma >= 1000) break;
  }
  if (votes.point > 20 * votes.comma) return "point";
  return votes.comma > 20 * votes.point ? "comma" : undefined;
}

/** Without the binary dust of the division: 5.9 / 100 is 0.059000000000000004. */
export const divided = (value: number, divisor: number) => Number((value / divisor).toPrecision(15));

export const fromPercent = (value: number) => divided(value, 100);
