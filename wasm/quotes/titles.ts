// What a file says outside its table: in its titles, its footers and its name.

import type { Conventions } from "./conventions.js";
import { type DateReadings, datesIn } from "./dates.js";
import type { Row } from "./rows.js";
import type { Right } from "./symbols.js";

export interface Title {
  expiry?: DateReadings;
  asOf?: DateReadings;
  /** A date that could be either. */
  other?: DateReadings;
  right?: Right;
  /** To the expiry, as in "7 NOV 31 (42)". */
  days?: number;
}

export function readTitle(text: string): Title {
  const rights = new Set(text.toLowerCase().match(/(?<![a-z])(call|put)(?=s?(?![a-z]))/g) as Right[] | null);
  const title: Title = { right: rights.size === 1 ? [...rights][0] : undefined };
  let from = 0;
  for (const { at, end, readings } of datesIn(text)) {
    const before = text.slice(from, at);
    const hasTime = /^\D{0,5}\d\d?:\d\d/.test(text.slice(end));
    if (/(?<![a-z])(exp(?!ort)|matur)[a-z]*[^a-z\d]*(date|on|[a-z]{3}\b)?[^a-z\d]*$/i.test(before))
      title.expiry ??= readings;
    else if (hasTime || /as.of|date|\bon\b|download|export|generated|created|printed/i.test(before))
      title.asOf ??= readings;
    else if (from === 0 && /^((calls?|puts?|[a-z]{3}|[a-z]+day)[^a-z\d]+)?$/i.test(before)) title.expiry ??= readings;
    // Of two dates, the later is the expiry.
    else if (!title.other || String(readings["day-first"]) > String(title.other["day-first"]))
      [title.asOf, title.other] = [title.asOf ?? title.other, readings];
    else title.asOf ??= readings;
    from = end;
    const days = /^\s*\((\d{1,4})( ?days?| DTE)?\)/i.exec(text.slice(end))?.[1];
    if (days) title.days ??= Number(days);
  }
  return title;
}

export const titleOf = ({ cells }: Row) => readTitle(cells.filter(Boolean).join(", ").slice(0, 300));

const spotLabel =
  /^(last( price)?|spot( price)?|(underlying|stock|index)( (price|value|last|index))?|price|close)\b\s*[:=]?\s*/i;

/** Beside or under a label such as "Last"; or after the name on a first line of a name, a price and a change. */
export function spotIn(preamble: Row[], conventions: Conventions): number | undefined {
  const number = (cell: string | undefined, line: number) => (cell ? conventions.number(cell, line) : undefined);
  for (const [i, { cells, line }] of preamble.slice(0, 50).entries()) {
    for (const [at, cell] of cells.entries()) {
      if (!spotLabel.test(cell)) continue;
      const rest = cell.replace(spotLabel, "");
      const found = rest
        ? number(/^(?:[A-Z]+ )?([$€£₹]?[\d.,]*\d)(?![\d/:-])/.exec(rest)?.[1], line)
        : (number(cells[at + 1], line) ?? number(preamble[i + 1]?.cells[at], line + 1));
      if (found && found > 0) return found;
    }
  }
  const quoteLine = preamble.find(
    ({ cells: [name = "", , change = "", ...more] }) =>
      /[a-z]/i.test(name) && /^[-+−]?[\d.,]+$/.test(change) && !more.some(Boolean),
  );
  return quoteLine && number(quoteLine.cells[1], quoteLine.line);
}
