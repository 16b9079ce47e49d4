// A file's quotes as the core takes them, with the market that they imply.

import type { ImpliedMarket } from "../../wasm/generated/answers.js";
import type { Quote } from "../../wasm/quote-requests.js";

export type ReadQuote = Pick<Quote, "right" | "strike" | "expiry"> & ImpliedMarket["quotes"][number];
export type Expiry = ImpliedMarket["expiries"][number] & { name: string; quotes: ReadQuote[] };

export interface Chain {
  market: ImpliedMarket["market"] & { spot: number };
  expiries: Expiry[];
  /** What was left out or guessed before the core saw it. */
  notes: string[];
}
