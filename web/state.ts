import type { Request } from "../wasm/generated/request.js";

/** The choices made within the views, such as a log scale, by name. */
export type ViewSettings = Record<string, string | number | boolean | undefined>;

/** All that the address holds. */
export interface PageState {
  request: Request;
  view: string;
  settings: ViewSettings;
}

export const openingState: PageState = {
  request: {
    market: { spot: 100, rate: 0.05, dividendYield: 0 },
    model: { type: "black-scholes", volatility: 0.2 },
    contract: { type: "vanilla", right: "call", strike: 105, expiry: 1, exercise: "european" },
    method: { type: "auto" },
    greeks: true,
  },
  view: "distribution",
  settings: {},
};
