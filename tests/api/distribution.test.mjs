import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { load } from "../../dist/index.js";
import { assertNear, exampleOf } from "./support.mjs";

const engine = await load();
const { contracts, models } = engine.catalog();
const market = { spot: 100, rate: 0.05, dividendYield: 0.02 };
const model = { type: "black-scholes", volatility: 0.25 };
const option = (right, strike, more) => ({ type: "vanilla", right, strike, expiry: 1, ...more });
const portfolio = (...legs) => ({
  type: "portfolio",
  legs: legs.map(([quantity, contract]) => ({ quantity, contract })),
});
const profitOf = (contract, more) => engine.distribution({ market, model, contract, of: "profit", ...more });

/** By Simpson's rule over the normal score of the final price, for the market and the model above. */
function lognormalMean(of) {
  const count = 200_000;
  let sum = 0;
  for (let i = 0; i <= count; i++) {
    const z = -10 + (20 * i) / count;
    sum += (i % count === 0 ? 1 : 2 + 2 * (i % 2)) * Math.exp((-z * z) / 2) * of(100 * Math.exp(-0.00125 + 0.25 * z));
  }
  return (sum * 20) / count / 3 / Math.sqrt(2 * Math.PI);
}

function assertBreaksEven(contract, more) {
  const { subject, standardErrors, exerciseDates, cost } = profitOf(contract, more);
  // SABR's cost and its law each come from a grid, and are good to about 1e-5 of the spot.
  const noise = standardErrors ? 4 * standardErrors.mean : more?.model?.type === "sabr" ? 1e-3 : 1e-5;
  // A fitted rule on finitely many dates can only lose, and is allowed 1.5% of the price.
  const loss = exerciseDates > 0 ? 0.015 * Math.abs(cost) : 0;
  assertNear(subject.mean, -loss / 2, noise + loss / 2 + 1e-9, "the mean profit");
}

describe("at the risk-neutral drift, the mean profit is 0", () => {
  for (const kind of contracts) {
    const exercises = kind.fields.some(({ name }) => name === "exercise")
      ? ["european", "bermudan", "american"]
      : [undefined];
    const assets = ["spread", "basket", "rainbow"].includes(kind.type)
      ? { market: { ...market, spot: [100, 95] }, model: { ...model, correlation: 0.4 } }
      : {};
    for (const exercise of exercises) {
      const terms = { ...exampleOf(kind), exercise, ...(exercise === "bermudan" ? { exerciseDates: 6 } : {}) };
      if (terms.right) terms.right = "put";
      test(`${exercise ?? "a"} ${kind.type}`, () => assertBreaksEven(terms, assets));
    }
  }
  for (const kind of models) {
    for (const exercise of ["european", "bermudan"]) {
      const contract = option("put", 105, { exercise, ...(exercise === "bermudan" ? { exerciseDates: 4 } : {}) });
      test(`a ${exercise} put under ${kind.type}`, () => assertBreaksEven(contract, { model: exampleOf(kind) }));
    }
  }
  const american = { expiry: 1, exercise: "american" };
  for (const [name, contract] of Object.entries({
    "a put that is exercised at once": option("put", 160, american),
    "a call that is exercised just short of its barrier": {
      ...option("call", 90, american),
      type: "barrier",
      upper: 115,
    },
    "an American asset-or-nothing put": { ...option("put", 92, american), type: "digital", pays: "asset" },
    "a typed one-touch on both sides": { type: "custom", payoff: "10 * ((S > 120) + (S < 85))", ...american },
    "American legs with different expiries": portfolio(
      [1, option("put", 115, american)],
      [2, option("put", 110, { ...american, expiry: 0.4 })],
      [-1, option("call", 100, { expiry: 0.7 })],
    ),
  })) {
    test(name, () => assertBreaksEven(contract));
  }
});

test("a payoff of the final price has its exact moments, whether named or typed", () => {
  const condor = portfolio(
    [1, option("put", 86.3)],
    [-1, option("put", 93.1)],
    [-1, option("call", 107.7)],
    [1, option("call", 114.9)],
  );
  const call = (price, strike) => Math.max(price - strike, 0);
  for (const [contract, payoff] of [
    [option("call", 110), (price) => call(price, 110)],
    [condor, (price) => call(86.3, price) - call(93.1, price) - call(price, 107.7) + call(price, 114.9)],
    [{ type: "custom", payoff: "max(S - 100, 0)^2", expiry: 1 }, (price) => call(price, 100) ** 2],
  ]) {
    const { subject, standardErrors } = engine.distribution({ market, model, contract, of: "payoff" });
    const mean = lognormalMean(payoff);
    const deviation = Math.sqrt(lognormalMean((price) => (payoff(price) - mean) ** 2));
    assert.equal(standardErrors, undefined);
    assertNear(subject.mean, mean, 1e-5 * deviation);
    assertNear(subject.standardDeviation, deviation, 1e-4 * deviation);
    const area = subject.x
      .slice(1)
      .reduce((sum, x, i) => sum + ((x - subject.x[i]) * (subject.density[i] + subject.density[i + 1])) / 2, 0);
    assertNear(
      subject.atoms.reduce((sum, atom) => sum + atom.probability, area),
      1,
      1e-5,
    );
  }
});

test("a written condor owes outside its inner strikes, and never pays", () => {
  const contract = portfolio(
    [1, option("put", 86.3)],
    [-1, option("put", 93.1)],
    [-1, option("call", 107.7)],
    [1, option("call", 114.9)],
  );
  for (const of of ["underlying", "payoff"]) {
    const { payingProbability, owingProbability } = engine.distribution({ market, model, contract, of });
    assert.equal(payingProbability, 0);
    assertNear(
      owingProbability,
      lognormalMean((price) => (price < 93.1 || price > 107.7 ? 1 : 0)),
      1e-4,
    );
  }
});

test("a written forward's expected shortfall is the lognormal's tail mean", () => {
  const { risks, cost } = profitOf(portfolio([-1, { type: "forward", strike: 100, expiry: 1 }]));
  const edge = 100 * Math.exp(-0.00125 + 0.25 * 2.3263478740408408); // the normal's 99% quantile
  assertNear(risks[1].valueAtRisk, edge - 100 + cost, 1e-3);
  assertNear(
    risks[1].expectedShortfall,
    edge - 100 + cost + lognormalMean((price) => Math.max(price - edge, 0)) / 0.01,
    1e-3,
  );
});

test("a sample's value at risk is within its standard error of the law's as often as it should be", () => {
  // One fixing at expiry makes this a vanilla call, which is simulated all the same.
  const written = (contract) => portfolio([-1, contract]);
  const exact = profitOf(written(option("call", 100))).risks;
  const scores = [];
  for (let seed = 1; seed <= 30; seed++) {
    const contract = written({ ...option("call", 100), type: "asian", average: "geometric", fixings: 1 });
    const { risks, standardErrors } = profitOf(contract, { method: { type: "monte-carlo", seed } });
    for (const name of ["valueAtRisk", "expectedShortfall"])
      for (const i of [0, 1]) scores.push((risks[i][name] - exact[i][name]) / standardErrors.risks[i][name]);
  }
  assertNear(Math.hypot(...scores) / Math.sqrt(scores.length), 1.05, 0.3, "the root mean square score");
});

test("Merton's daily returns have the skewness and kurtosis of his cumulants", () => {
  const [intensity, mean, deviation] = [0.8, -0.12, 0.1];
  const jumps = [{ intensity, meanJump: Math.expm1(mean + deviation ** 2 / 2), jumpVolatility: deviation }];
  const request = {
    market,
    model: { type: "merton", volatility: 0.15, jumps },
    contract: option("put", 100),
    of: "returns",
  };
  const { shape, standardErrors } = engine.distribution(request);
  // The nth cumulant of a compound Poisson process is its expected count times a jump's nth moment.
  const variance = (0.15 ** 2 + intensity * (mean ** 2 + deviation ** 2)) / 252;
  const third = (intensity * (mean ** 3 + 3 * mean * deviation ** 2)) / 252;
  const fourth = (intensity * (mean ** 4 + 6 * mean ** 2 * deviation ** 2 + 3 * deviation ** 4)) / 252;
  assertNear(shape.skewness, third / variance ** 1.5, 1e-6);
  assertNear(shape.kurtosis, 3 + fourth / variance ** 2, 1e-5);
  assert.equal(standardErrors.kurtosis, undefined);
});

test("returns with no known law state the error of their kurtosis", () => {
  const garch = exampleOf(models.find(({ type }) => type === "garch"));
  const { standardErrors } = engine.distribution({ market, model: garch, contract: option("put", 100), of: "returns" });
  assert.ok(standardErrors.kurtosis > 0.005 && standardErrors.skewness > 0.002);
});

test("with given up and down factors, distributions are the tree's", () => {
  // Hull's one-step example: p = (exp(0.03) - 0.9) / (1.1 - 0.9).
  const up = (Math.exp(0.03) - 0.9) / 0.2;
  for (const type of ["binomial", "binary-tree"]) {
    const request = {
      market: { spot: 20, rate: 0.12 },
      model,
      contract: option("call", 21, { expiry: 0.25 }),
      method: { type, steps: 1, tree: "custom", up: 1.1, down: 0.9 },
    };
    const { subject, payingProbability } = engine.distribution(request);
    assertNear(payingProbability, up, 1e-12);
    assert.deepEqual(
      subject.atoms.map(({ value }) => Math.round(value)),
      [18, 22],
    );
    const profit = engine.distribution({ ...request, of: "profit" });
    assertNear(profit.cost, up, 1e-12);
    assertNear(profit.subject.mean, 0, 1e-12);
    assert.throws(() => engine.distribution({ ...request, of: "returns" }), {
      code: "unsupported",
      field: "method.tree",
    });
  }
});

test("an infinite standard deviation is left out", () => {
  // Kou's upward jumps have no second moment from a mean size of ½.
  const kou = { ...exampleOf(models.find(({ type }) => type === "kou")), upSize: 0.6, intensity: 0.2 };
  for (const of of ["price", "payoff"])
    assert.ok(
      !("standardDeviation" in engine.distribution({ market, model: kou, contract: option("call", 100), of }).subject),
    );
});
