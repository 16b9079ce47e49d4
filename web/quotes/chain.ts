// A file's quotes as the core takes them, with the market that they imply.

import type { ImpliedMarket } from "../../wasm/generated/answers.js";
import type { Quote } from "../../wasm/quote-requests.js";

export type ReadQuote = Pick<Quote, "right" | "strike" | "expiry"> &
  ImpliedMarket["quotes"][number] & {
    /** As the file has it. The prices beside this are those of a European option. */
    given: Quote;
  };
export type Expiry = ImpliedMarket["expiries"][number] & { name: string; quotes: ReadQuote[] };

export interface Chain extends Pick<ImpliedMarket, "simpleMarket" | "forwardMiss"> {
  /** The day of the quotes, if the file tells it. */
  asOf: string | undefined;
  market: ImpliedMarket["market"] & { spot: number };
  expiries: Expiry[];
  /** What was left out or guessed before the core saw it. */
  notes: string[];
}
