// Escrowed dividends under every kind of method, against trees and paths that are worked out here.

import assert from "node:assert/strict";
import { test } from "node:test";
import { load } from "../../dist/index.js";
import { assertNear, viewCalls } from "./support.mjs";

const engine = await load();
const [spot, rate, dividendYield, volatility] = [100, 0.06, 0.02, 0.3];
const dividends = [
  { time: 0.25, amount: 4 },
  { time: 0.71, amount: 5 },
  { time: 1.5, amount: 30 },
];
const market = { spot, rate, dividendYield, dividends, dividendModel: "escrowed" };
const model = { type: "black-scholes", volatility };
const option = (right, more) => ({ type: "vanilla", right, strike: 98, expiry: 1, ...more });

/** The value at `time` of the dividends from `from` up to the first year. */
const escrowAt = (time, from = time + 1e-9) =>
  dividends
    .filter((dividend) => dividend.time > from && dividend.time <= 1)
    .reduce((sum, dividend) => sum + dividend.amount * Math.exp(-rate * (dividend.time - time)), 0);

function crr(steps) {
  const up = Math.exp(volatility / Math.sqrt(steps));
  const chance = (Math.exp((rate - dividendYield) / steps) - 1 / up) / (up - 1 / up);
  const mean = (high, low) => Math.exp(-rate / steps) * (chance * high + (1 - chance) * low);
  return { up, mean };
}

/** Hull's tree for an American option, whose holder may also exercise just before a dividend that falls on a step. */
function americanTree({ right, strike }, steps) {
  const { up, mean } = crr(steps);
  const values = new Float64Array(steps + 2);
  for (let step = steps; step >= 0; step--) {
    const escrow = escrowAt(step / steps, step / steps + (right === "call" ? -1e-9 : 1e-9));
    for (let ups = 0, moved = (spot - escrowAt(0)) * up ** -step; ups <= step; ups++, moved *= up * up)
      values[ups] = Math.max(
        mean(values[ups + 1], values[ups]),
        (right === "call" ? 1 : -1) * (moved + escrow - strike),
      );
  }
  return values[0];
}

test("a European option is that on the spot less the escrow, under any model", () => {
  const heston = { type: "heston", v0: 0.06, kappa: 2, theta: 0.05, xi: 0.5, rho: -0.6 };
  const cev = { type: "cev", sigma: 3, alpha: 0.5 };
  for (const each of [model, heston, cev]) {
    const request = { model: each, contract: option("call") };
    const exact = engine.price({ ...request, market: { spot: spot - escrowAt(0), rate, dividendYield } }).price;
    assertNear(engine.price({ ...request, market }).price, exact, 1e-9, each.type);
    assertNear(
      engine.price({ ...request, market, method: { type: "finite-difference", extrapolate: true } }).price,
      exact,
      1e-3,
    );
    const simulated = engine.price({ ...request, market, method: { type: "monte-carlo", paths: 20_000 } });
    assertNear(simulated.price, exact, 4 * simulated.standardError, `simulated ${each.type}`);
  }
});

for (const right of ["call", "put"]) {
  test(`every method agrees with Hull's tree on an American ${right}`, () => {
    const contract = option(right, { exercise: "american" });
    const price = (method) => engine.price({ market, model, contract, method });
    assertNear(price({ type: "binomial", steps: 12 }).price, americanTree(contract, 12), 1e-11);
    assertNear(price({ type: "binary-tree", steps: 11 }).price, americanTree(contract, 11), 1e-11);
    const limit = (americanTree(contract, 6000) + americanTree(contract, 6100)) / 2;
    for (const type of ["auto", "finite-difference", "fourier"]) assertNear(price({ type }).price, limit, 1.5e-3, type);
    assertNear(price({ type: "trinomial", steps: 2000 }).price, limit, 3e-3, "trinomial");
    const simulated = price({ type: "least-squares", paths: 30_000 });
    assertNear(simulated.price, limit, 0.05 + 4 * simulated.standardError, "least squares");
  });
}

test("the Greeks are slopes to the whole spot, and to the rate and the time in the escrow too", () => {
  for (const [exercise, types] of Object.entries({
    european: ["formula", "fourier", "finite-difference", "trinomial"],
    american: ["finite-difference", "fourier", "trinomial"],
  })) {
    const request = { market, model, contract: option("put", { exercise }), method: { type: "auto" } };
    const priceAt = ({ later = 0, ...changes }) =>
      engine.price({
        ...request,
        market: { ...market, dividends: dividends.map((each) => ({ ...each, time: each.time - later })), ...changes },
        contract: { ...request.contract, expiry: 1 - later },
      }).price;
    const slope = (name, at, by) => (priceAt({ [name]: at + by }) - priceAt({ [name]: at - by })) / (2 * by);
    const slopes = { delta: slope("spot", spot, 0.5), rho: slope("rate", rate, 2e-3), theta: slope("later", 0, 0.01) };
    for (const method of [
      ...types.map((type) => ({ type })),
      { type: "binomial", steps: 1001, tree: "leisen-reimer" },
    ]) {
      const { greeks } = engine.price({ ...request, method, greeks: true });
      for (const [name, value] of Object.entries(slopes))
        assertNear(greeks[name], value, 0.01 * Math.abs(value), `${exercise} ${method.type} ${name}`);
    }
  }
});

test("an average sees the whole price, on the tree of all paths and on given normals", () => {
  const contract = { ...option("call"), type: "asian", fixings: 10 };
  const { up, mean } = crr(10);
  const valueFrom = (step, moved, sum) => {
    if (step === 10) return Math.max(sum / 10 - 98, 0);
    const next = (price) => valueFrom(step + 1, price, sum + price + escrowAt((step + 1) / 10));
    return mean(next(moved * up), next(moved / up));
  };
  const onTree = engine.price({ market, model, contract, method: { type: "binary-tree", steps: 10 } });
  assertNear(onTree.price, valueFrom(0, spot - escrowAt(0), 0), 1e-11);

  const times = [0.25, 0.5, 0.71, 1];
  const normals = [0.4, 1.1, -0.3, 0.8];
  let moved = spot - escrowAt(0);
  const prices = times.map((time, i) => {
    const length = time - (times[i - 1] ?? 0);
    moved *= Math.exp((rate - dividendYield - volatility ** 2 / 2) * length + volatility * length ** 0.5 * normals[i]);
    return moved + escrowAt(time);
  });
  const method = { type: "monte-carlo", givenNormals: [normals, normals] };
  const { price } = engine.price({ market, model, contract: { ...contract, fixings: times }, method });
  assertNear(price, Math.exp(-rate) * (prices.reduce((sum, each) => sum + each) / 4 - 98), 1e-10);
});

test("a barrier watches the whole price", () => {
  // The barrier of 80 stands among the tree's nodes, so trees of many sizes are averaged. Their bias, which falls as
  // the root of the step, is then taken off by extrapolation.
  const tree = (steps) => {
    const { up, mean } = crr(steps);
    const values = new Float64Array(steps + 2);
    for (let step = steps; step >= 0; step--) {
      const escrow = escrowAt(step / steps);
      for (let ups = 0, moved = (spot - escrowAt(0)) * up ** -step; ups <= step; ups++, moved *= up * up) {
        const held = step === steps ? Math.max(moved - 98, 0) : mean(values[ups + 1], values[ups]);
        values[ups] = moved + escrow <= 80 ? 0 : held;
      }
    }
    return values[0];
  };
  const around = (steps) =>
    Array.from({ length: 16 }, (_, i) => tree(steps + (i * steps) / 40)).reduce((a, b) => a + b) / 16;
  const limit = 2 * around(2400) - around(600);
  const contract = { ...option("call"), type: "barrier", lower: 80 };
  const method = { type: "monte-carlo", paths: 100_000, steps: 50, controls: ["european"] };
  const simulated = engine.price({ market, model, contract, method });
  assertNear(simulated.price, limit, 0.015 + 4 * simulated.standardError);

  const monthly = { market, model, contract: { ...contract, monitoring: 12 } };
  const onDates = engine.price({ ...monthly, method: { ...method, steps: 1 } });
  for (const type of ["finite-difference", "fourier"])
    assertNear(engine.price({ ...monthly, method: { type } }).price, onDates.price, 4 * onDates.standardError, type);
});

test("hedges as controls keep a mean of zero", () => {
  const request = { market: { ...market, dividendYield: 0.15 }, model, contract: option("call") };
  const method = { type: "monte-carlo", paths: 20_000, steps: 24, controls: ["delta", "gamma"] };
  const { price, standardError } = engine.price({ ...request, method });
  assert.ok(standardError < 0.03, `standard error ${standardError}`);
  assertNear(price, engine.price(request).price, 4 * standardError);
});

test("each leg of a portfolio escrows the dividends up to its own expiry", () => {
  const contracts = [option("call", { expiry: 0.5 }), { ...option("put"), type: "asian", fixings: 4 }];
  const request = {
    market,
    model,
    contract: { type: "portfolio", legs: contracts.map((contract) => ({ contract, quantity: 1 })) },
  };
  const parts = contracts.map((contract) => engine.price({ market, model, contract }));
  assertNear(engine.price(request).price, parts[0].price + parts[1].price, 2 * parts[1].errorEstimate);
  assert.throws(() => engine.price({ ...request, method: { type: "monte-carlo" } }), { code: "unsupported" });
});

test("Workings follows Hull's examples", async () => {
  const call = await viewCalls();
  const lineOf = ({ lines }, name) => lines.find((line) => line.name === name);
  const formula = call("workings", {
    market: {
      spot: 40,
      rate: 0.09,
      dividendModel: "escrowed",
      dividends: [2, 5].map((m) => ({ time: m / 12, amount: 0.5 })),
    },
    model,
    contract: option("call", { strike: 40, expiry: 0.5 }),
  });
  for (const [name, value] of Object.entries({ Escrow: 0.9742, S: 39.0258, "d₁": 0.202, Price: 3.6712 }))
    assertNear(lineOf(formula, name).value, value, 1e-4, name);

  const { tree, lines } = call("workings", {
    market: { spot: 52, rate: 0.1, dividendModel: "escrowed", dividends: [{ time: 3.5 / 12, amount: 2.06 }] },
    model: { ...model, volatility: 0.4 },
    contract: option("put", { strike: 50, expiry: 5 / 12, exercise: "american" }),
    method: { type: "binomial", steps: 5 },
  });
  const printed = {
    "0.0": [52, 4.44],
    1.1: [58.14, 2.16],
    "1.0": [46.56, 6.86],
    "3.0": [37.41, 14.22],
    "4.0": [31.5, 18.5],
  };
  for (const [id, [price, value]] of Object.entries(printed)) {
    const node = tree.nodes.find((each) => each.id === id);
    assertNear(node.price, price, 0.011, `price at ${id}`);
    assertNear(node.value, value, 0.011, `value at ${id}`);
  }
  assert.match(lines[0].arithmetic, /the tree's 49\.999\d* \+ dividends worth 2\.000/);
});
