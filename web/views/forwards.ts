import type { TemplateResult } from "lit";
import { brief } from "../format.js";
import type { QuoteDesk } from "../quotes/desk.js";
import { typedBox } from "../quotes/preview.js";
import { textTable } from "./table.js";

const origins = { parity: "parity", given: "you", assumed: "assumed" };

/** Each expiry's forward and discount factor, in boxes that the user can type over. */
export function forwardsTable(desk: QuoteDesk, fault: string | undefined): TemplateResult {
  const rows = (desk.lastChain?.expiries ?? []).map(
    ({ name, forward, discount, forwardFrom, discountFrom, quotes }) => [
      name,
      typedBox(desk, `forward ${name}`, `Forward for ${name}`, brief(forward, 6), fault),
      origins[forwardFrom],
      typedBox(desk, `discount ${name}`, `Discount factor for ${name}`, brief(discount, 5), fault),
      origins[discountFrom],
      `${quotes.length}`,
      `${quotes.filter(({ flag }) => flag).length}`,
    ],
  );
  return textTable({
    name: "Forwards",
    headings: ["Expiry", "Forward", "From", "Discount factor", "From", "Quotes", "Flagged"],
    rows,
    caption:
      "A call less a put is the discounted forward less the discounted strike, so a line through the strikes gives both. Tight quotes count most, and the discount factors lie on one smooth curve. Type over a figure to use your own.",
  });
}
