// Made-up chains, priced by the engine, as files.

import { load } from "../../dist/index.js";

export const engine = await load();

/** Rows of a call and a put at each of 21 strikes about the spot, quoted to the cent at 20% volatility. */
export function chainOf({
  spot = 100,
  rate = 0.05,
  dividendYield = 0,
  exercise = "european",
  days = [91, 365],
  spread = 0.04,
} = {}) {
  const strikes = Array.from({ length: 21 }, (_, i) => (spot * (70 + 3 * i)) / 100);
  const cents = (value) => Math.max(Math.round(100 * value) / 100, 0);
  return days.flatMap((day) =>
    ["call", "put"].flatMap((right) =>
      strikes.map((strike) => {
        const { price } = engine.price({
          market: { spot, rate, dividendYield },
          model: { type: "black-scholes", volatility: 0.2 },
          contract: { type: "vanilla", right, strike, expiry: day / 365, exercise },
          greeks: false,
        });
        return { right, strike, days: day, bid: cents(price - spread / 2), ask: cents(price + spread / 2) };
      }),
    ),
  );
}

/** The first row's keys are the header. */
export const csvOf = (rows) =>
  [Object.keys(rows[0]), ...rows.map(Object.values)].map((cells) => cells.join()).join("\n");
