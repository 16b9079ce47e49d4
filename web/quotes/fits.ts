// Every model that can be fitted, fitted to the chain.

import type { Calibration } from "../../wasm/calls.js";
import type { Catalog } from "../../wasm/catalog.js";
import { OptionscopeError } from "../../wasm/error.js";
import type { CalibrationRequest } from "../../wasm/quote-requests.js";
import { call } from "../engine.js";
import type { Chain, ReadQuote } from "./chain.js";
import type { QuoteDesk } from "./desk.js";
import { fittedIn } from "./fitted-quotes.js";

export interface Candidate {
  name: string;
  label: string;
  model: CalibrationRequest["model"];
  /** The fields that only several expiries can tell. */
  timed: string[];
}

export interface Fit extends Candidate {
  found: Calibration;
  /** By quote, for those that were fitted. */
  volatilities: Map<ReadQuote, number | undefined>;
}

export interface FitChoices {
  on: "volatility" | "price";
  everyStrike: boolean;
}

/** A model that may have jumps is fitted both ways. */
export function candidatesIn(catalog: Catalog): Candidate[] {
  return catalog.models
    .filter(({ fits }) => fits)
    .flatMap(({ type, label, fields, capabilities }) => {
      const timed = capabilities.termStructureField ? [capabilities.termStructureField] : [];
      const plain = { name: type, label, model: { type }, timed };
      const mayJump =
        capabilities.jumps === "list" && fields.some(({ name, required }) => name === "jumps" && !required);
      return mayJump
        ? [plain, { timed, name: `${type}-jumps`, label: `${label} with jumps`, model: { type, jumps: [{}] } }]
        : [plain];
    }) as Candidate[];
}

/** Or why it cannot be. */
export function fitOne(
  desk: QuoteDesk,
  chain: Chain,
  candidate: Candidate,
  choices: FitChoices,
  signal: AbortSignal | undefined,
): Promise<Fit | (Candidate & { refusal: string })> {
  return desk.kept(JSON.stringify([candidate.name, choices]), async () => {
    const used = chain.expiries.flatMap((expiry) => fittedIn(chain, expiry, choices));
    if (used.length === 0) throw new Error("Every quote is flagged, so there is nothing to fit.");
    // The chain holds them as European options already.
    const quotes = used.map(({ right, strike, expiry, bid, ask }) => ({ right, strike, expiry, bid, ask }));
    try {
      const fixed = chain.expiries.length === 1 ? candidate.timed : [];
      const found = await call(
        "calibrate",
        { market: chain.market, model: candidate.model, fixed, quotes, on: choices.on },
        { signal },
      );
      found.warnings.unshift(
        ...fixed.map((name) => `One expiry cannot tell "${name}", so it is held at its usual value.`),
      );
      return {
        ...candidate,
        found,
        volatilities: new Map(used.map((quote, i) => [quote, found.quotes[i]?.modelVolatility])),
      };
    } catch (refusal) {
      if (!(refusal instanceof OptionscopeError)) throw refusal;
      return { ...candidate, refusal: refusal.message };
    }
  });
}
