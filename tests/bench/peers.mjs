// The shipped WebAssembly, through the public API and on one thread, beside native code in the same run.

import assert from "node:assert/strict";
import { load } from "../../dist/index.js";
import { textbook } from "../api/support.mjs";
import { checked, native, quantLib, race, report, timed } from "./timing.mjs";
import { americanPut, asianValue, heston, plainPaths, putValue, weeklyAsian, works } from "./works.mjs";

const engine = await load();
const { market } = textbook();
const ours = (contract, method) => timed(() => engine.price(textbook(contract, method)));
const own = ({ request, value, bias }) =>
  checked(
    timed(() => engine.price(request)),
    value,
    bias,
  );
const raceChecked = (first, second, value, tolerance) =>
  race(checked(first, value, tolerance), checked(second, value, tolerance));

export function mainWorks() {
  const peers = {
    asian: ["asian", 75],
    tree: ["put-tree", 125],
    heston: ["heston-paths", 35],
    regression: ["put-least-squares", 40],
  };
  for (const [key, [task, target]] of Object.entries(peers)) {
    const work = works[key];
    report(work.name, race(own(work), checked(quantLib(task), work.value, work.bias)), target);
  }
  report(
    "The Asian against a plain loop",
    race(own(works.asian), checked(native("plain-loop"), asianValue, 0)),
    4,
    "C++, -O3",
  );
  for (const work of Object.values(works)) {
    const natively = checked(native("price", JSON.stringify(work.request)), work.value, work.bias);
    report(`${work.name.split(",")[0]} against our native build`, race(own(work), natively), 1 / 1.3, "ours, native");
  }
}

/** An iron condor of American options, checked in one cell against each leg's own price. */
export function positions() {
  const legs = [
    [1, "put", 86, 0.285],
    [-1, "put", 93, 0.255],
    [-1, "call", 107, 0.215],
    [1, "call", 114, 0.205],
  ].map(([quantity, right, strike, volatility]) => ({
    quantity,
    volatility,
    contract: { type: "vanilla", right, strike, expiry: 1, exercise: "american" },
  }));
  const request = { ...textbook(), contract: { type: "portfolio", legs } };
  const table = timed(() => {
    const { profits, cost, spots, times } = engine.profitTable({ ...request, rows: 40, columns: 30 });
    assert.deepEqual([spots.length, times.length], [40, 30]);
    return { price: profits[0][spots.indexOf(90)] + cost };
  });
  const value = engine.price({ ...request, market: { ...market, spot: 90 } }).price;
  const rounds = race(checked(table, value, 1e-3), own(works.asian));
  report("Four American legs, 40 prices by 30 dates", rounds, 1 / 3, "our plain Asian");
}

export function accurateWorks() {
  const equation = ours(americanPut, { type: "integral-equation", tolerance: 1e-5 });
  report(
    "American put to 1e-5, against QdFp accurate",
    raceChecked(equation, quantLib("put-accurate"), putValue, 1e-5),
    2,
  );

  const exactAsian = checked(ours(weeklyAsian, { type: "auto", tolerance: 1e-4 }), asianValue, 1e-4);
  report(
    "Weekly Asian to 1e-4, against Sobol with control",
    race(exactAsian, checked(quantLib("asian-sobol"), asianValue, 1e-3)),
    50,
  );

  const peerGrid = quantLib("put-grid");
  const gridError = Math.abs(peerGrid().price - putValue);
  const grid = ours(americanPut, { type: "finite-difference", timeSteps: 120, spaceSteps: 480 });
  report(`American put on a grid, to ${gridError.toPrecision(1)}`, raceChecked(grid, peerGrid, putValue, gridError), 5);

  // The hundred prices are checked by their sum, which may be as far out as one of them.
  const strikes = Float64Array.from({ length: 100 }, (_, i) => 51 + i);
  const peerChain = quantLib("heston-strikes");
  const chain = timed(() => ({
    price: sum(engine.chain({ market, model: heston, right: "call", expiry: 1, strikes }).prices),
  }));
  report("Heston, 100 strikes to 1e-8", race(checked(chain, peerChain().price, 1e-8), peerChain), 10);
}

const sum = (values) => values.reduce((total, value) => total + value);

/** On the same paths and steps, each may cost at most twice the built-in Asian, and a term sheet less. */
export function payoffs() {
  const formulaOf = (contract) => engine.price(textbook(contract, { type: "formula" })).price;
  const barrier = { type: "barrier", lower: 90 };
  const lookback = { type: "lookback", style: "fixed" };
  const typed = {
    type: "custom",
    right: undefined,
    strike: undefined,
    observations: 52,
    payoff: "max(average - 100, 0)",
  };
  for (const [name, contract, value] of [
    ["Continuous barrier, 52 steps", barrier, formulaOf(barrier)],
    ["Continuous lookback, 52 steps", lookback, formulaOf(lookback)],
    ["The Asian as a typed payoff", typed, asianValue],
  ]) {
    report(
      name,
      race(checked(ours(contract, { ...plainPaths, steps: 52 }), value, 0), own(works.asian)),
      0.5,
      "our Asian",
    );
  }
  const text = `every ${1 / 52} until 1y { sum = sum + S }\nat 1y { pay max(sum / 52 - 100, 0) }`;
  const sheet = timed(() => engine.price({ ...textbook({}, plainPaths), contract: { type: "term-sheet", text } }));
  report("The Asian as a term sheet", race(checked(sheet, asianValue, 0), own(works.asian)), 0.7, "our Asian");
}

export function quotes() {
  const strikes = Float64Array.from({ length: 1000 }, (_, i) => 70 + 0.08 * i);
  const prices = strikes.map(
    (strike, i) =>
      engine.price({ ...textbook({ strike }), model: { type: "black-scholes", volatility: 0.35 - 0.0002 * i } }).price,
  );
  const volatilities = timed(() => ({
    price: sum(engine.impliedVolatilities({ market, right: "call", expiry: 1, strikes, prices })),
  }));
  report("1,000 implied volatilities", raceChecked(volatilities, quantLib("chain-volatilities"), 250.1, 1e-11), 3);

  // The quotes have jumps, so that Heston cannot fit them exactly.
  const model = { ...heston, jumps: [{ intensity: 0.3, meanJump: -0.08, jumpVolatility: 0.1 }] };
  const surface = [4, 8, 13, 26, 39, 52, 78, 104].flatMap((weeks) => {
    const expiry = weeks / 52;
    const row = {
      market,
      right: "call",
      expiry,
      strikes: Array.from({ length: 25 }, (_, i) => 100 * Math.exp(0.03 * (i - 14) * Math.sqrt(expiry))),
    };
    const implied = engine.impliedVolatilities({ ...row, prices: engine.chain({ ...row, model }).prices });
    return row.strikes.map((strike, i) => ({ right: "call", expiry, strike, volatility: implied[i] }));
  });
  const peerFit = quantLib(
    "heston-fit",
    surface.map(({ expiry, strike, volatility }) => `${Math.round(52 * expiry)} ${strike} ${volatility}`).join("\n"),
  );
  const fit = timed(() => ({
    price: engine.calibrate({ market, model: { type: "heston" }, quotes: surface }).rmsVolatilityError,
  }));
  report("Heston fitted to 200 quotes", race(checked(fit, 0, 1.0001 * peerFit().price), peerFit), 10);
}
