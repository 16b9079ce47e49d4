// How long `auto` takes over a price with its Greeks, for nine contracts under eight models.

import assert from "node:assert/strict";
import { createPool } from "../../dist/index.js";
import { atMost, median } from "./timing.mjs";
import { works } from "./works.mjs";

// In runs of the plain Asian, so that the limits hold on any machine.
const longestWait = 60;
const usualWait = 8;
/** The coarser of auto's default tolerances, at this spot. */
const tolerance = 0.01;

const market = { spot: 100, rate: 0.05, dividendYield: 0.01 };
const jumps = [{ intensity: 0.5, meanJump: -0.1, jumpVolatility: 0.15 }];
const heston = { type: "heston", v0: 0.04, kappa: 1.5, theta: 0.04, xi: 0.5, rho: -0.7 };
const surface = {
  expiries: [0.5, 1],
  strikes: [80, 90, 100, 110, 120],
  volatilities: [
    [0.27, 0.235, 0.2, 0.18, 0.175],
    [0.255, 0.228, 0.205, 0.187, 0.178],
  ],
};
const models = {
  "Black-Scholes": { type: "black-scholes", volatility: 0.25 },
  CEV: { type: "cev", sigma: 2.5, alpha: 0.5 },
  Merton: { type: "merton", volatility: 0.2, jumps },
  Kou: { type: "kou", volatility: 0.16, intensity: 1, upProbability: 0.4, upSize: 0.1, downSize: 0.2 },
  "Variance-gamma": { type: "variance-gamma", sigma: 0.2, nu: 0.3, theta: -0.14 },
  Heston: heston,
  "Heston with jumps": { ...heston, jumps },
  "Local volatility": { type: "local-volatility", surface },
};

const call = { type: "vanilla", right: "call", strike: 100, expiry: 1 };
const put = { ...call, right: "put" };
const barrier = { ...call, type: "barrier", upper: 130 };
const asian = { ...call, type: "asian" };
const lookback = { type: "lookback", right: "put", expiry: 1 };
const contracts = {
  European: call,
  American: { ...put, exercise: "american" },
  Bermudan: { ...put, exercise: "bermudan", exerciseDates: 12 },
  Barrier: barrier,
  "Weekly barrier": { ...barrier, monitoring: 52 },
  Asian: asian,
  "Monthly Asian": { ...asian, fixings: 12 },
  Lookback: lookback,
  "Weekly lookback": { ...lookback, monitoring: 52 },
};

export async function waits() {
  const pool = createPool({ workers: 1 });
  const timedPrice = async (request, options) => {
    const started = performance.now();
    const result = await pool.price(request, options);
    return { ...result, milliseconds: performance.now() - started };
  };
  let unit = Number.POSITIVE_INFINITY;
  for (let run = 0; run < 30; run++) unit = Math.min(unit, (await timedPrice(works.asian.request)).milliseconds);

  /** A run is stopped at three times its limit, and then counts as endless. */
  async function waitFor(model, contract) {
    const signal = AbortSignal.timeout(Math.ceil(3 * longestWait * unit));
    try {
      const { price, errorEstimate, greeks, milliseconds } = await timedPrice(
        { market, model, contract, greeks: true },
        { signal },
      );
      assert.ok(price > 0 && Number.isFinite(greeks.delta), JSON.stringify({ model, contract }));
      return { units: milliseconds / unit, isShort: errorEstimate > tolerance };
    } catch (error) {
      if (error !== signal.reason) throw error;
      return { units: Number.POSITIVE_INFINITY, isShort: true };
    }
  }

  const table = {};
  const runs = [];
  for (const [row, model] of Object.entries(models)) {
    table[row] = {};
    for (const [column, contract] of Object.entries(contracts)) {
      const run = await waitFor(model, contract);
      runs.push(run);
      table[row][column] = Number(run.units.toPrecision(2));
    }
  }
  pool.close();
  const units = runs.map((run) => run.units);
  atMost("Longest wait for a price with Greeks (plain Asians)", Math.max(...units), longestWait);
  atMost("Median wait (plain Asians)", median(units), usualWait);
  atMost("Waits that end short of the tolerance", runs.filter(({ isShort }) => isShort).length, 0);
  return table;
}
