import type { Request } from "../wasm/generated/request.js";

/** The choices made within the views, such as a log scale, by name. */
export type ViewSettings = Record<string, string | number | boolean | undefined>;

/** What an embedded figure shows. */
export interface Display {
  /** All of them, if left out. */
  views?: string[];
  /** The paths of the inputs to show, such as "market" or "contract.strike". All, or the lesson's, if left out. */
  controls?: string[];
  /** Shown, but not to be changed. */
  locked?: string[];
  theme?: "light" | "dark";
}

/** How the request's times, which are all in years, stand to the calendar. */
export interface Dating {
  /** As 2031-06-20. Today, if left out. */
  valuationDate?: string;
  /** The text of each time that was typed as a date, by its path. */
  dates?: Record<string, string>;
}

/** All that a link or a scenario file holds. */
export interface PageState extends Dating {
  request: Request;
  view: string;
  settings: ViewSettings;
  lesson?: string;
  /** With it, the page is a figure and has no masthead. */
  display?: Display;
}

/** A state from outside, with a `fault` if it could not be had as it was given. */
export interface Opened {
  state: PageState;
  fault?: string;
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
