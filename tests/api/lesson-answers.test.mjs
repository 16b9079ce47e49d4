// What each lesson's answer says, held against the engine.

import assert from "node:assert/strict";
import test from "node:test";
import { assertNear, importSource, viewCalls } from "./support.mjs";

const { lessons } = await importSource("web/lessons/all.ts");
const { callFor, liveNumbers, triedIn, withChanges } = await importSource("web/lessons/numbers.ts");
const { givens } = await importSource("web/lessons/givens.ts");
const call = await viewCalls();

const numberOf = (each) => each.price ?? each;
const errorOf = ({ standardError }) => standardError;
const miss = (found, exact) => Math.abs(found.price - exact.price);
const gapOf = ({ bounds }) => bounds.upper - bounds.lower;
const same = (a, b, tolerance = 1e-9) => assertNear(numberOf(a), numberOf(b), tolerance);
const lineOf = ({ lines }, name) => lines.find((line) => line.name === name).value;

/** Takes results or numbers. */
function rising(...all) {
  const numbers = all.map(numberOf);
  assert.ok(
    numbers.every((each, i) => i === 0 || numbers[i - 1] < each),
    `${numbers.join(", ")} do not rise`,
  );
}

/** By lesson. Each takes the results that the answer quotes, a way to make a call on the lesson's request, and its values. */
const claims = {
  payoffs: ({ start, ended }) => [same(ended, 8), rising(ended, start)],
  "put-call-parity": ({ start, wild, put, wildPut, forward }) => {
    rising(start, wild);
    for (const gap of [start.price - put.price, wild.price - wildPut.price, forward])
      same(gap, 100 - 100 * Math.exp(-0.05));
  },
  replication: ({ start }, ask) => {
    const loan = 40 / 1.05;
    same(ask("price", { greeks: true }).greeks.delta, 0.5);
    same(start, 50 - loan);
    assert.deepEqual([loan.toFixed(2), (13 - start.price).toFixed(2)], ["38.10", "1.10"]);
  },
  "delta-and-gamma": ({ start, near, far }) => {
    rising(...[far, start, near].map(({ greeks }) => greeks.gamma));
    same(far.greeks.delta, 1, 0.001);
  },
  "theta-vega-and-rho": ({ start, late }) => [
    rising(late.greeks.theta, start.greeks.theta, 0),
    rising(late.greeks.vega, start.greeks.vega),
  ],
  "implied-volatility": ({ start, found }, ask) => {
    same(ask("impliedVolatility", { model: undefined, price: 7 }), 0.286, 5e-4);
    same(found, 7, 0.01);
    rising(start, found);
  },
  dividends: ({ start, late, removed }, ask) => {
    same(ask("price", { "market.dividendModel": "drop" }), 3.719, 5e-4);
    rising(start, late);
    same(late, removed);
  },
  futures: ({ start, high, share, highShare }) => [
    same(high, start.price * Math.exp(-0.025)),
    rising(share, highShare),
  ],
  currencies: ({ call, put }) => same(call, put),
  "when-to-exercise": ({ call, european, paying, payingEuropean }) => [
    same(call, european),
    rising(payingEuropean.price + 1, paying),
  ],
  spreads: ({ narrow, wide }) => {
    rising(wide.probability, narrow.probability);
    for (const [{ cost, best, breakEvens }, width] of [
      [narrow, 10],
      [wide, 20],
    ]) {
      same(breakEvens[0], 100 + cost, 1e-6);
      same(best, width - cost, 1e-6);
    }
  },
  straddles: ({ calmed, moved }, ask) => {
    rising(calmed.profits[0], 0, moved.profits[0]);
    same(ask("profit", { "model.volatility": 0.6 }).probability, ask("profit", {}).probability, 0.02);
  },
  // The money tied up is the strike's present value.
  "covered-calls": ({ covered, put }) => same(covered.best - put.best, 105 * (1 - Math.exp(-0.05 / 4)), 1e-6),
  calendars: ({ usual, calm }, ask) => {
    rising(calm.best, usual.best);
    same(usual.best, ask("profit", { spots: [100] }).profits[0], 1e-6);
  },
  "black-scholes": ({ start, wild, bet, wildBet }) => [rising(start, wild), rising(wildBet, bet)],
  "true-probabilities": (_, ask) => {
    const { tables } = ask("workings", { page: "true", drift: 0.08 });
    for (const row of tables[0].rows) for (const rate of row.slice(0, 3)) same(rate ?? 8, 8);
  },
  "state-prices": ({ start, higher }) => {
    // Only the top node and the three beside it pay, so the price moves by twice their state prices.
    const [up, down] = [2 / 3 / 1.02, 1 / 3 / 1.02];
    same(start.price - higher.price, 2 * (up ** 3 + 3 * up ** 2 * down), 1e-7);
  },
  "tree-to-lognormal": ({ two, twenty, many, exact }) => {
    same(miss(two, exact) / miss(twenty, exact), 10, 1);
    same(miss(twenty, exact) / miss(many, exact), 10, 1);
  },
  "error-bar": (_, ask) => {
    const [american, european] = ["american", "european"].map((exercise) =>
      ask("methodsFor", { "contract.exercise": exercise }).flatMap(({ type, code }) => (code ? [] : type)),
    );
    assert.ok(european.includes("formula") && !american.includes("formula"));
    assert.ok(american.includes("integral-equation") && !european.includes("integral-equation"));
  },
  cev: ({ start, turned }) => rising(turned, start),
  "jump-smile": ({ put, crashPut, call, crashCall }) => [rising(put, crashPut), rising(crashCall, call)],
  "jump-paths": ({ start, frequent }) => rising(start, frequent),
  "jump-kurtosis": ({ start, noFalls }) => rising(noFalls, start),
  kou: ({ put, milder }) => rising(milder, put),
  "variance-gamma": ({ steady, lognormal }) => same(steady, lognormal),
  nig: ({ start, lognormal, long, longLognormal }) => [
    rising(5 * lognormal.price, start),
    same(long.price / longLognormal.price, 1, 0.1),
  ],
  cgmy: ({ start, coarse, gamma }) => [rising(coarse, start), same(coarse, gamma, 1e-8)],
  sabr: ({ long, longExact, butterfly, butterflyExact }) => [
    rising(1.3 * longExact.price, long),
    rising(butterfly, 0, butterflyExact.price - butterflyExact.errorEstimate),
  ],
  heston: ({ start, level }) => rising(level, start),
  "hull-white": ({ start, plain }) => [same(start, plain, 3 * errorOf(plain)), rising(errorOf(start), errorOf(plain))],
  "hull-white-series": ({ half, halfExact, one, oneExact }) => rising(0.05, miss(half, halfExact), miss(one, oneExact)),
  garch: ({ start, forgetful }) => rising(forgetful, start),
  resampling: ({ start, calm }) => rising(calm, start.price / 2),
  vasicek: ({ start, certain, long, longCertain }, ask) => {
    const fall = longCertain.price - long.price;
    rising(0, certain.price - start.price, fall);
    rising(longCertain.price - ask("price", { "contract.expiry": 10, "model.rho": 0 }).price, fall / 2);
  },
  "local-volatility": (_, ask) =>
    assert.throws(() => ask("price", { "model.surface.volatilities.1.2": 0.284 }), /strike 100 .* butterfly/),
  "implied-tree": ({ start, twelve, fifty, grid }) => rising(miss(fifty, grid), miss(twelve, grid), miss(start, grid)),
  "model-risk": ({ far, vanilla }) => same(far, vanilla, 1e-3),
  "american-tree": ({ american, european }) => same(american, european),
  "tree-oscillation": ({ start, next, mean, exact }) => {
    rising(start, exact, next);
    rising(10 * miss(mean, exact), Math.min(miss(start, exact), miss(next, exact)));
  },
  "all-paths": (_, ask) =>
    assert.equal(ask("workings", { "method.steps": 4 }).tree.nodes.filter(({ next }) => next.length === 0).length, 16),
  "lookback-tree": (_, ask) => {
    const [low, high] = ask("workings", { node: "2.1" }).tables[0].rows;
    const shown = (row) => [row[0], row[5], row[6]].map((each) => each.toFixed(2)).join(" ");
    assert.deepEqual([shown(low), shown(high)], ["50.00 2.66 0.00", "56.12 5.65 6.12"]);
  },
  "asian-tree": ({ start, fine, exact }, ask) => {
    rising(20 * miss(fine, exact), miss(start, exact));
    rising(2 * miss(fine, ask("price", { method: { type: "binary-tree", steps: 20 } })), miss(fine, exact));
  },
  "barrier-convergence": ({ fewer, more, exact }) => rising(miss(fewer, exact), 0.01, 0.5, miss(more, exact)),
  "adaptive-mesh": ({ near, exact }, ask) => {
    const levels = (spot) => ask("workings", { "market.spot": spot }).tables[0].rows.length;
    assert.deepEqual([levels(92), levels(90.5)], [1, 3]);
    same(near, exact, 0.002);
  },
  "two-asset-trees": ({ start, together }) => rising(together, start),
  "finite-differences": (_, ask) =>
    assert.throws(() => ask("price", { "method.scheme": "explicit", "method.timeSteps": 10 }), /at least 16/),
  "eight-paths-regression": ({ start, higher }, ask) => {
    const [before, after] = [1.1, 1.13].map(
      (strike) => ask("workings", { "contract.strike": strike, date: "1" }).tables[0],
    );
    assert.deepEqual(
      after.rowNames.filter((name) => !before.rowNames.includes(name)),
      ["1: exercise", "5: wait"],
    );
    assert.deepEqual(
      after.rows[0].slice(2).map((each) => each.toFixed(3)),
      ["0.033", "0.040"],
    );
    rising(start, higher);
  },
  "eight-paths-boundary": (_, ask) => {
    same(lineOf(ask("workings", { date: "1" }), "Critical price"), 0.88);
    same(lineOf(ask("workings", { date: "2" }), "Critical price"), 0.84);
  },
  "upper-bounds": ({ rough, fine }) =>
    rising(gapOf(fine), 1.96 * (fine.bounds.lowerStandardError + fine.bounds.upperStandardError), 0.1, gapOf(rough)),
  "random-tree": ({ ten, thirty }) => rising(0, gapOf(thirty), gapOf(ten)),
  "exercise-boundary": ({ deep, deepWild }) => [same(deep, 15), rising(15.1, deepWild)],
  "american-approximations": ({ long, exact, trigger }) => rising(trigger, exact, long),
  "root-n": ({ start, more }) => same(errorOf(start) / errorOf(more), 10, 0.5),
  normals: ({ twelve, exact }) => same(twelve, exact, 0.01 * exact.price),
  average: ({ one, four, twelve, start }) => rising(start, twelve, four, (one.price + start.price) / 2),
  "moment-matching": ({ long, longExact, wild, wildExact }) =>
    rising(0, long.price - longExact.price, wild.price - wildExact.price),
  "barrier-dates": ({ shifted, exact }) => same(shifted, exact, 0.01),
  "correlated-assets": ({ opposed, together }) => rising(0.5, together, opposed),
  "four-factors": ({ start, wild }) => rising(start.price + 2 * errorOf(wild), wild, 1.1 * start.price),
  basket: ({ start, apart }) => rising(50, apart, start),
  "simulated-greeks": ({ start, ratio }) =>
    rising(2 * start.greekStandardErrors.delta, ratio.greekStandardErrors.delta),
  antithetic: ({ low, lowPlain, high, highPlain }) =>
    rising(1, errorOf(highPlain) / errorOf(high), 1.15, 4, errorOf(lowPlain) / errorOf(low)),
  "geometric-control": ({ start, plain, wild, wildPlain }) =>
    rising(1, errorOf(wildPlain) / errorOf(wild), errorOf(plain) / errorOf(start)),
  "hedge-control": ({ start, plain, delta }) =>
    rising(1, errorOf(delta) / errorOf(start), errorOf(plain) / errorOf(delta)),
  stratified: ({ two, three, plainTwo, plainThree }) => rising(miss(two, three), miss(plainTwo, plainThree)),
  "latin-hypercube": ({ start, sobol }) => rising(errorOf(sobol), errorOf(start)),
  importance: ({ plain, exact }, ask) => {
    const chance = Math.exp(0.05) * ask("price", { "contract.type": "digital", method: undefined }).price;
    rising(0.5, (1 - chance) ** plain.method.paths);
    assert.equal(plain.method.paths, 100_000);
    rising(exact.price / 2, miss(plain, exact));
  },
  faure: ({ sobol, faure, plain }) => rising(...[sobol, faure, plain].map(errorOf)),
  "stochastic-lookback": ({ start, without, wild, wildWithout }) =>
    rising(errorOf(without) / errorOf(start), 1.1, 1.4, errorOf(wildWithout) / errorOf(wild)),
  "reverse-convertible": ({ start, wild, mended }, ask, { bond, puts }) => {
    rising(wild, start);
    same(ask("solve", { "model.volatility": 0.4, input: "contract.terms.coupon", target: 100 }).values[0], 3.7, 0.05);
    same(mended, 100, 0.2);
    same(start, ask("price", bond).price - ask("price", puts).price, 1e-3);
  },
  autocallable: ({ start, later, mean, meanLater }, ask, { safe }) => {
    rising(start, later);
    rising(meanLater, mean);
    rising(...[{}, { "contract.terms.callLevel": 120 }].map((changes) => ask("expectedFlows", changes).life.mean));
    rising(start, ask("price", safe));
  },
  swing: ({ start, doubled }, ask, { one, all }) => {
    const vanilla = (terms) => ask("price", { contract: { type: "vanilla", right: "call", strike: 100, ...terms } });
    const months = Array.from({ length: 12 }, (_, i) => vanilla({ expiry: (i + 1) / 12 }).price);
    rising(start, doubled, 2 * start.price);
    const { flows } = ask("expectedFlows", {});
    rising(flows[0].payment.mean, months[0] / 2, flows[8].payment.mean);
    same(ask("price", one), vanilla({ expiry: 1, exercise: "bermudan", exerciseDates: 12 }), 1e-3);
    same(
      ask("price", all),
      months.reduce((sum, each) => sum + each),
      1e-3,
    );
  },
  "convertible-bond": ({ start, risky, plain, riskyPlain }, ask, { uncalled }) => {
    rising(0, start.price - risky.price, plain.price - riskyPlain.price);
    rising(plain, start, ask("price", uncalled));
  },
};

for (const lesson of lessons) {
  test(`the answer in ${lesson.name} is true`, () => {
    const ask = (name, changes) => call(name, withChanges(lesson.request, changes));
    const results = Object.fromEntries(
      Object.entries(triedIn(lesson)).map(([name, changes]) => [name, call(...callFor(lesson.request, changes))]),
    );
    for (const [slot, text] of liveNumbers([lesson.answer], results)) assert.match(text, /^−?\d/, slot);
    claims[lesson.name](results, ask, lesson.values);
  });
}

test("the givens are the inputs that matter and are not shown", () => {
  const catalog = call("catalog", {});
  const givensOf = (name, changes = {}) => {
    const { request, controls } = lessons.find((lesson) => lesson.name === name);
    return givens({ request: withChanges(request, changes), catalog, shown: controls });
  };
  assert.equal(
    givensOf("tree-oscillation", { "market.spot": 51 }),
    "European call, expiry 5 months. Spot 51, interest rate 10%. Black-Scholes, volatility 40%. Binomial tree, tree: Cox-Ross-Rubinstein.",
  );
  assert.match(givensOf("jump-paths"), /jump 2 \(jump volatility 10%\)/);
  assert.match(givensOf("model-risk"), /knock: Out, monitoring: 6 evenly spaced dates/);
  assert.match(givensOf("autocallable"), /^Term sheet, couponLevel 80\. Spot/);
  assert.doesNotMatch(givensOf("state-prices"), /volatility/);
  for (const changes of [{ market: null, contract: 5 }, { "market.dividends": Array(1e5).fill({}) }, { model: [] }])
    assert.ok(givensOf("cev", changes).length < 200);
});
