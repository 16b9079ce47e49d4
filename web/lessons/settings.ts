// The markets of the four texts' examples, which several lessons share.

import type { Market, Model, Request } from "../../wasm/generated/request.js";

type Setting = Pick<Request, "market" | "model">;

export function flat(
  spot: Market["spot"],
  rate: number,
  dividendYield: Market["dividendYield"],
  volatility: number | number[],
  correlation?: number,
): Setting {
  const model: Model = { type: "black-scholes", volatility, ...(correlation === undefined ? {} : { correlation }) };
  return { market: { spot, rate, dividendYield }, model };
}

export const clewlow = flat(100, 0.06, 0.03, 0.2);
export const clewlowPair = flat([100, 110], 0.06, [0.03, 0.04], [0.2, 0.3], 0.5);
export const hull = flat(50, 0.1, 0, 0.4);
export const plain = flat(100, 0.05, 0, 0.2);

export const call = (strike: number, expiry: number) => ({ type: "vanilla", right: "call", strike, expiry }) as const;
export const put = (strike: number, expiry: number) => ({ type: "vanilla", right: "put", strike, expiry }) as const;
export const weeklyAsian = { ...call(100, 1), type: "asian", fixings: 52 } as const;
export const spread = { ...call(1, 1), type: "spread" } as const;

export const byAuto = { method: { type: "auto" } };
export const byFormula = { method: { type: "formula" } };
