// Times the shipped WebAssembly, through the public API and on one thread, beside a peer in the same run.
// Every timed answer is checked. A wrong answer or a missed target fails the run.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { cpus } from "node:os";
import { load } from "../../dist/index.js";

const engine = await load();
const blackScholes = {
  market: { spot: 100, rate: 0.06, dividendYield: 0.03 },
  model: { type: "black-scholes", volatility: 0.2 },
};
const terms = { right: "call", strike: 100, expiry: 1 };

const median = (items, sizeOf) => [...items].sort((a, b) => sizeOf(a) - sizeOf(b))[items.length >> 1];

/** A way to get an answer with its time: from Optionscope, the median of several runs, and of more if they are short. */
const timed = (work) => () => {
  const runs = [];
  for (const first = performance.now(); runs.length < 9 || performance.now() - first < 100; ) {
    const started = performance.now();
    const result = work();
    runs.push({ ...result, milliseconds: performance.now() - started });
  }
  return median(runs, (run) => run.milliseconds);
};

const ours = (contract, method, model = blackScholes.model) =>
  timed(() => engine.price({ ...blackScholes, model, contract, method }));

const quantLib = (task, input) => () =>
  JSON.parse(execFileSync("build/bench/tests/bench/quantlib_peer", [task], { input }));

const checked = (run, reference, tolerance) => () => {
  const answer = run();
  const allowed = tolerance + 4 * (answer.standardError ?? 0);
  assert.ok(Math.abs(answer.price - reference) <= allowed, `${answer.price} is not within ${allowed} of ${reference}`);
  return answer;
};

/** The two take turns, because a machine's speed drifts. The round with the median ratio counts. */
function race(own, peer) {
  const rounds = Array.from({ length: Number(process.env.ROUNDS ?? 5) }, () => ({ own: own(), peer: peer() }));
  return median(rounds, (round) => round.peer.milliseconds / round.own.milliseconds);
}

const rows = {};
function report(work, { own, peer }, peerName, target) {
  const ratio = peer.milliseconds / own.milliseconds;
  rows[work] = {
    ms: Number(own.milliseconds.toPrecision(3)),
    peer: peerName ?? `QuantLib ${peer.version}`,
    "peer's ms": Number(peer.milliseconds.toPrecision(4)),
    "times as fast": Number(ratio.toPrecision(3)),
    "at least": target,
    met: ratio >= target,
  };
  if (ratio < target) process.exitCode = 1;
}

const weeklyAsianValue = 5.20535; // by quadrature: see tests/cases
const plainPaths = { type: "monte-carlo", paths: 100_000 };
const asian = checked(ours({ type: "asian", ...terms, fixings: 52 }, plainPaths), weeklyAsianValue, 0);
report(
  "Asian, 52 fixings, 100,000 plain paths",
  race(asian, checked(quantLib("asian"), weeklyAsianValue, 0)),
  undefined,
  50,
);

const americanPut = { type: "vanilla", ...terms, right: "put", exercise: "american" };
// QuantLib's CRR tree takes its probability from the log drift, so the two differ in the sixth digit.
const peerPut = quantLib("put-tree");
const put = ours(americanPut, { type: "binomial", steps: 10_000 });
report("American put, 10,000-step CRR tree", race(checked(put, peerPut().price, 2e-5), peerPut), undefined, 100);

const putValue = quantLib("put-precise")().price;
const peerGrid = quantLib("put-grid");
const gridError = Math.abs(peerGrid().price - putValue);
const grid = ours(americanPut, { type: "finite-difference", timeSteps: 120, spaceSteps: 480 });
report(
  `American put on a grid, to ${gridError.toPrecision(1)}`,
  race(checked(grid, putValue, gridError), peerGrid),
  undefined,
  5,
);

// Both fit a cubic on 20,000 more paths. Fifty dates and a fitted rule cost about 0.015.
const regression = ours(americanPut, { type: "least-squares", paths: 100_000, steps: 50, fitPaths: 20_000 });
report(
  "Longstaff-Schwartz, 100,000 paths, 50 dates",
  race(checked(regression, putValue, 0.015), checked(quantLib("put-least-squares"), putValue, 0.015)),
  undefined,
  40,
);

const equation = ours(americanPut, { type: "integral-equation", tolerance: 1e-5 });
report(
  "American put to 1e-5, against QdFp accurate",
  race(checked(equation, putValue, 1e-5), checked(quantLib("put-accurate"), putValue, 1e-5)),
  undefined,
  2,
);

const exactAsian = ours({ type: "asian", ...terms, fixings: 52 }, { type: "auto", tolerance: 1e-4 });
report(
  "Weekly Asian to 1e-4, against Sobol with control",
  race(checked(exactAsian, weeklyAsianValue, 1e-4), checked(quantLib("asian-sobol"), weeklyAsianValue, 1e-3)),
  undefined,
  50,
);

// On the same paths and steps, each may cost at most twice the built-in Asian.
const formulaOf = (contract) => engine.price({ ...blackScholes, contract, method: { type: "formula" } }).price;
const barrier = { type: "barrier", ...terms, lower: 90 };
const lookback = { type: "lookback", ...terms, style: "fixed" };
const typed = { type: "custom", expiry: 1, observations: 52, payoff: "max(average - 100, 0)" };
for (const [work, contract, reference] of [
  ["Continuous barrier, 52 steps", barrier, formulaOf(barrier)],
  ["Continuous lookback, 52 steps", lookback, formulaOf(lookback)],
  ["The Asian as a typed payoff", typed, weeklyAsianValue],
]) {
  report(work, race(checked(ours(contract, { ...plainPaths, steps: 52 }), reference, 0), asian), "our Asian", 0.5);
}

const heston = { type: "heston", v0: 0.04, kappa: 2, theta: 0.04, xi: 0.5, rho: -0.7 };
const call = { type: "vanilla", ...terms };
const hestonValue = ours(call, { type: "fourier" }, heston)().price;
report(
  "Heston, 52 steps, 100,000 paths",
  race(
    checked(ours(call, { ...plainPaths, steps: 52 }, heston), hestonValue, 0),
    checked(quantLib("heston-paths"), hestonValue, 0),
  ),
  undefined,
  35,
);

// The hundred prices are checked by their sum, which may be as far out as one of them.
const strikes = Float64Array.from({ length: 100 }, (_, i) => 51 + i);
const peerChain = quantLib("heston-strikes");
const chain = timed(() => ({
  price: engine
    .chain({ market: blackScholes.market, model: heston, right: "call", expiry: 1, strikes })
    .prices.reduce((sum, price) => sum + price),
}));
report("Heston, 100 strikes to 1e-8", race(checked(chain, peerChain().price, 1e-8), peerChain), undefined, 10);

const { market } = blackScholes;
const manyStrikes = Float64Array.from({ length: 1000 }, (_, i) => 70 + 0.08 * i);
const prices = manyStrikes.map(
  (strike, i) =>
    engine.price({
      market,
      model: { type: "black-scholes", volatility: 0.35 - 0.0002 * i },
      contract: { ...call, strike },
    }).price,
);
const volatilities = timed(() => ({
  price: engine
    .impliedVolatilities({ market, right: "call", expiry: 1, strikes: manyStrikes, prices })
    .reduce((sum, each) => sum + each),
}));
report(
  "1,000 implied volatilities",
  race(checked(volatilities, 250.1, 1e-11), checked(quantLib("chain-volatilities"), 250.1, 1e-11)),
  undefined,
  3,
);

// The quotes have jumps, so that Heston cannot fit them exactly.
const quotes = [4, 8, 13, 26, 39, 52, 78, 104].flatMap((weeks) => {
  const expiry = weeks / 52;
  const own = {
    market,
    right: "call",
    expiry,
    strikes: Array.from({ length: 25 }, (_, i) => 100 * Math.exp(0.03 * (i - 14) * Math.sqrt(expiry))),
  };
  const { prices: calls } = engine.chain({
    ...own,
    model: { ...heston, jumps: [{ intensity: 0.3, meanJump: -0.08, jumpVolatility: 0.1 }] },
  });
  return [...engine.impliedVolatilities({ ...own, prices: calls })].map((volatility, i) => ({
    right: "call",
    expiry,
    strike: own.strikes[i],
    volatility,
  }));
});
const peerFit = quantLib(
  "heston-fit",
  quotes.map(({ expiry, strike, volatility }) => `${Math.round(52 * expiry)} ${strike} ${volatility}`).join("\n"),
);
const fit = timed(() => ({
  price: engine.calibrate({ market, model: { type: "heston" }, quotes }).rmsVolatilityError,
}));
report("Heston fitted to 200 quotes", race(checked(fit, 0, 1.0001 * peerFit().price), peerFit), undefined, 10);

console.log(`${cpus()[0].model}, Node ${process.version}`);
console.table(rows);

const imported = (count) =>
  median(
    Array.from({ length: 3 }, () =>
      JSON.parse(execFileSync(process.execPath, ["--expose-gc", "tests/bench/import.mjs", count])),
    ),
    (run) => run.milliseconds,
  );
const [small, large] = [imported(10_000), imported(100_000)];
console.log(
  `Importing 10,000 and 100,000 rows takes ${small.milliseconds.toFixed(0)} and ${large.milliseconds.toFixed(0)} ms, and ${small.megabytes.toFixed(0)} and ${large.megabytes.toFixed(0)} MB (at most 13 times as much).`,
);
if (large.milliseconds > 13 * small.milliseconds || large.megabytes > 13 * small.megabytes) process.exitCode = 1;

const autoTimes = JSON.parse(readFileSync("tests/cases/auto.json", "utf8"))
  .map(({ request }) => {
    const started = performance.now();
    engine.price({ ...request, method: { type: "auto" } });
    return performance.now() - started;
  })
  .sort((a, b) => a - b);
const nineInTen = autoTimes[Math.ceil(0.9 * autoTimes.length) - 1];
console.log(
  `Auto at its default tolerance prices nine in ten of tests/cases/auto.json within ${nineInTen.toPrecision(2)} ms (at most 100), and all within ${autoTimes.at(-1).toPrecision(2)} ms.`,
);
if (nineInTen > 100) process.exitCode = 1;
