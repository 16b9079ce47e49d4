// Where a value jumps, each Greek that a tree gives is near a smooth method's, and the rest are left out with a warning.

import assert from "node:assert/strict";
import { test } from "node:test";
import { load } from "../../dist/index.js";
import { assertNear } from "./support.mjs";

const engine = await load();
const market = { spot: 100, rate: 0.05 };
const model = { type: "black-scholes", volatility: 0.2 };
const flatSurface = { type: "local-volatility", surface: { expiries: [1], strikes: [100], volatilities: [[0.2]] } };
// At a strike where no Greek is near a change of sign, so that relative errors mean something.
const digital = { type: "digital", right: "call", strike: 125, expiry: 1, cash: 100 };
const barrier = { type: "barrier", right: "call", strike: 100, expiry: 1, upper: 130 };
const typed = (payoff) => ({ type: "custom", payoff, expiry: 1 });
const all = ["delta", "gamma", "theta", "vega", "rho"];

/** The Greeks that a request gives, which must be those named. */
function greeksOf(request, given) {
  const { greeks, warningCodes } = engine.price({ market, model, greeks: true, ...request });
  assert.deepEqual(
    all.filter((name) => name in greeks),
    given,
  );
  assert.equal(warningCodes.includes("greeks-left-out"), given.length < all.length);
  return greeks;
}

for (const [method, given] of [
  [{ type: "binomial", steps: 1000 }, ["delta", "gamma", "theta", "rho"]],
  [{ type: "binomial", steps: 1000, acceleration: "geometric-mean" }, ["delta", "gamma", "theta", "rho"]],
  [{ type: "binomial", steps: 1000, tree: "forward" }, ["delta", "gamma", "theta"]],
  [{ type: "binomial", steps: 1000, tree: "jarrow-rudd" }, ["delta", "gamma", "theta"]],
  [{ type: "trinomial", steps: 3000 }, all],
]) {
  test(`${Object.values(method).join(" ")} gives ${given.join(", ")} at a jump`, () => {
    for (const contract of [digital, { ...digital, exercise: "american" }, barrier, typed("if(S > 125, 100, 0)")]) {
      const greeks = greeksOf({ contract, method }, given);
      const smooth = greeksOf({ contract, method: { type: "finite-difference" } }, all);
      // The tree's strike or barrier is up to a node away from the contract's.
      for (const name of given) assertNear(greeks[name], smooth[name], 0.25 * Math.abs(smooth[name]), name);
    }
  });
}

test("Leisen-Reimer keeps a digital's Greeks, and not a barrier's", () => {
  const method = { type: "binomial", tree: "leisen-reimer" };
  const greeks = greeksOf({ contract: digital, method }, all);
  const exact = greeksOf({ contract: digital, method: { type: "formula" } }, all);
  for (const name of all) assertNear(greeks[name], exact[name], 0.01 * Math.abs(exact[name]), name);
  greeksOf({ contract: barrier, method }, ["delta", "gamma", "theta"]);
});

test("the other trees leave out what they would find by sliding their nodes", () => {
  greeksOf({ contract: digital, method: { type: "binary-tree", steps: 8 } }, ["delta", "rho"]);
  greeksOf({ contract: typed("if(average > 105, 1, 0)"), method: { type: "path-tree", steps: 8 } }, ["delta", "rho"]);
  greeksOf({ model: flatSurface, contract: digital, method: { type: "implied-tree" } }, ["delta", "gamma", "theta"]);
  const pair = { market: { ...market, spot: [100, 95] }, model: { ...model, correlation: 0.3 } };
  greeksOf({ ...pair, contract: typed("if(S1 > S2, 1, 0)"), method: { type: "two-asset-tree", steps: 8 } }, ["delta"]);
});

test("one leg that jumps takes a portfolio's vega, and a condition with no jump takes nothing", () => {
  const method = { type: "binomial" };
  const call = typed("if(S > 100, S - 100, 0)");
  greeksOf({ contract: call, method }, all);
  const legs = [call, digital].map((contract) => ({ quantity: 1, contract }));
  greeksOf({ contract: { type: "portfolio", legs }, method }, ["delta", "gamma", "theta", "rho"]);
});
