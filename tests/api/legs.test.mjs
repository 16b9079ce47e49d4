// A leg's own premium and volatility, and the underlying asset as a leg.

import assert from "node:assert/strict";
import { test } from "node:test";
import { load } from "../../dist/index.js";
import { assertNear, terms, textbook, textbookCall, viewCalls } from "./support.mjs";

const engine = await load();
const call = await viewCalls();
const vanilla = (changes) => ({ type: "vanilla", ...terms, ...changes });
const holding = (legs, more) => ({ ...textbook(), contract: { type: "portfolio", legs }, ...more });
const asset = { quantity: 1, contract: { type: "asset" } };
const coveredCall = [asset, { quantity: -1, contract: vanilla() }];

test("the underlying is worth the spot, has a delta of 1 and no other Greek, under any method", () => {
  for (const type of ["auto", "formula", "binomial", "finite-difference", "monte-carlo"]) {
    const more = { method: { type }, moreGreeks: true };
    const alone = engine.price({ ...textbook(), ...more });
    const covered = engine.price(holding(coveredCall, more));
    assertNear(covered.price, 100 - alone.price, 1e-9, type);
    for (const [greek, value] of Object.entries(alone.greeks))
      assertNear(
        covered.greeks[greek],
        (greek === "delta" ? 1 : 0) - value,
        1e-4 * (1 + Math.abs(value)),
        `${type} ${greek}`,
      );
  }
});

test("a leg with its own volatility is priced as it would be alone at that volatility", () => {
  const put = vanilla({ right: "put", exercise: "american" });
  const quanto = { foreignRate: 0.02, volatility: 0.1, correlation: 0.5 };
  for (const market of [textbook().market, { ...textbook().market, quanto }]) {
    const model = { type: "black-scholes", volatility: 0.35 };
    const alone = engine.price({ market, model, contract: put, greeks: true });
    const held = engine.price(holding([{ quantity: 2, contract: put, volatility: 0.35 }], { market, greeks: true }));
    assertNear(held.price, 2 * alone.price, 1e-9);
    assertNear(held.greeks.vega, 2 * alone.greeks.vega, 1e-6);
  }
});

test("a premium moves no price, and is no input", () => {
  const request = holding([{ quantity: 1, contract: vanilla(), premium: 3 }]);
  assertNear(engine.price(request).price, textbookCall, 1e-12);
  assert.ok(!engine.sensitivities(request).inputs.some((path) => path.includes("premium")));
});

test("a held asset collects its yield", () => {
  // With its dividends, the asset grows at the interest rate.
  const { subject } = engine.distribution(holding(coveredCall, { of: "payoff" }));
  assertNear(subject.mean, (100 - textbookCall) * Math.exp(0.06), 1e-4);
});

test("every view takes such legs", () => {
  const legs = [asset, { quantity: -1, contract: vanilla(), volatility: 0.3 }];
  for (const name of ["valueCurves", "paths", "smile", "workings", "hedging", "methodsFor", "sensitivities"])
    assert.doesNotMatch(JSON.stringify(call(name, holding(legs))), /NaN/, name);
});

test("bad legs name their field", () => {
  const heston = { type: "heston", v0: 0.04, kappa: 2, theta: 0.04, xi: 0.5, rho: -0.7 };
  for (const [field, request] of [
    ["contract.legs.0.premium", holding([{ quantity: 1, contract: vanilla(), premium: -1 }])],
    ["contract.legs.0.volatility", holding([{ quantity: 1, contract: vanilla(), volatility: -0.1 }])],
    ["contract.legs.0.volatility", holding([{ quantity: 1, contract: vanilla(), volatility: 0.1 }], { model: heston })],
    ["contract.type", { ...textbook(), contract: { type: "asset" } }],
  ])
    assert.throws(() => engine.price(request), { code: "invalid", field });
});
