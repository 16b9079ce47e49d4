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
}

export function checkOptions(options: ReadOptions): void {
  const isDate = (value: unknown) =>
    typeof value === "string" && !Number.isNaN(Date.parse(value)) && addDays(value, 0) === value;
  const isColumn = (name: unknown) =>
    name === "ignore" || roles.some((role) => role === String(name).replace(/^(call|put) /, ""));
  const oneOf = (...names: string[]): Rule => [(value) => names.includes(value as string), `"${names.join('" or "')}"`];
  type Rule = [(value: unknown) => boolean, string];
  const rules = new Map<string, Rule>([
    ["fileName", [(value) => typeof value === "string", "text"]],
    ["dateOrder", oneOf("day-first", "month-first")],
    ["decimal", oneOf("point", "comma")],
    [
      "columns",
      [
        (value) => Array.isArray(value) && value.every(isColumn),
        `a list of "ignore" or of ${roles.join(", ")}, each perhaps after "call " or "put "`,
      ],
    ],
    ["expiryDate", [isDate, "a date such as 2031-06-20"]],
    ["right", oneOf("call", "put")],
  ]);
  for (const [name, value] of Object.entries(options)) {
    const [isValid, wanted] = rules.get(name) ?? [];
    if (!isValid)
      throw new OptionscopeError(
        "invalid",
        name,
        `There is no option ${quoted(name)}. There are ${[...rules.keys()].join(", ")}.`,
      );
    if (value !== undefined && value !== null && !isValid(value))
      throw new OptionscopeError("invalid", name, `The option "${name}" must be ${wanted}.`);
  }
}
