import { OptionscopeError } from "../error.js";
import { type ColumnName, roles } from "./columns.js";
import { quoted } from "./conventions.js";
import { addDays, type DateOrder } from "./dates.js";
import type { DecimalMark } from "./numbers.js";
import type { Right } from "./symbols.js";

/** All but the name settle what a file leaves open. A refusal's `field` says which one is needed. */
export interface ReadOptions {
  /** It may hold the expiry. */
  fileName?: string;
  dateOrder?: DateOrder;
  decimal?: DecimalMark;
  /** What each column holds, from the left, in place of what the header says. */
  columns?: ColumnName[];
  /** For quotes with none of their own. */
  expiryDate?: string;
  right?: Right;
  /** For strikes or prices in another unit than the spot: 1000 for thousandths, 100 for cents or for a lot of 100. */
  strikeDivisor?: number;
  priceDivisor?: number;
  /** False reads quotes that cannot be a market's. Default: true. */
  checkSense?: boolean;
}

/** Each replaces what the file says or suggests. */
export interface QuoteChoices {
  /** By default, the one with the most quotes. */
  underlying?: string;
  /** The ISO date of the quotes. In a file of several days it picks one; by default the last. */
  asOf?: string;
  spot?: number;
  exercise?: "european" | "american";
  /** What the prices are counted in. Options on coins are often priced in the coin. */
  unit?: "money" | "underlying";
}

/** A test of a value, and what it wants. */
type Rule = [(value: unknown) => boolean, string];

const text: Rule = [(value) => typeof value === "string", "text"];
const positive: Rule = [(value) => Number.isFinite(value) && (value as number) > 0, "a number above 0"];
const date: Rule = [
  (value) => typeof value === "string" && !Number.isNaN(Date.parse(value)) && addDays(value, 0) === value,
  "a date such as 2031-06-20",
];
const oneOf = (...names: string[]): Rule => [(value) => names.includes(value as string), `"${names.join('" or "')}"`];
const isColumn = (name: unknown) =>
  name === "ignore" || roles.some((role) => role === String(name).replace(/^(call|put) /, ""));

function check(options: object, rules: Record<string, Rule>): void {
  for (const [name, value] of Object.entries(options)) {
    const [isValid, wanted] = (Object.hasOwn(rules, name) && rules[name]) || [];
    if (!isValid)
      throw new OptionscopeError(
        "invalid",
        name,
        `There is no option ${quoted(name)}. There are ${Object.keys(rules).join(", ")}.`,
      );
    if (value !== undefined && value !== null && !isValid(value))
      throw new OptionscopeError("invalid", name, `The option "${name}" must be ${wanted}.`);
  }
}

export const checkOptions = (options: ReadOptions) =>
  check(options, {
    fileName: text,
    dateOrder: oneOf("day-first", "month-first"),
    decimal: oneOf("point", "comma"),
    columns: [
      (value) => Array.isArray(value) && value.every(isColumn),
      `a list of "ignore" or of ${roles.join(", ")}, each perhaps after "call " or "put "`,
    ],
    expiryDate: date,
    right: oneOf("call", "put"),
    strikeDivisor: positive,
    priceDivisor: positive,
    checkSense: [(value) => typeof value === "boolean", "true or false"],
  });

export const checkChoices = (choices: QuoteChoices) =>
  check(choices, {
    underlying: text,
    asOf: date,
    spot: positive,
    exercise: oneOf("european", "american"),
    unit: oneOf("money", "underlying"),
  });
