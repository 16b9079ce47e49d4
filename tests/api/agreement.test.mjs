// Formulas and simulation share no arithmetic, so each checks the other on random contracts.

import assert from "node:assert/strict";
import { test } from "node:test";
import { load } from "../../dist/index.js";
import { generator, randomRequest, withFormula } from "./random-requests.mjs";
import { assertNear } from "./support.mjs";

const engine = await load();
const rounds = Number(process.env.ROUNDS ?? 24);

/** Over the few thousand comparisons here, five standard errors would be passed by chance once in a few hundred runs. */
const standardErrors = 5;

/** Random settings from all that a simulation offers. A continuous average needs steps; anything else takes any. */
function randomSimulation({ between, pick }, { contract }) {
  const sampling = pick("pseudo", "pseudo", "stratified", "latin-hypercube", "sobol", "faure");
  return {
    type: "monte-carlo",
    paths: 20_000,
    steps: contract.fixings === "continuous" ? 48 : pick(1, 2, 9),
    seed: Math.floor(between(0, 1e9)),
    sampling,
    antithetic: pick(true, false),
    importance: pick(true, false, false),
    controls: [contract.type === "asian" && "geometric", "european", "delta", "gamma"].filter(
      (name) => name && pick(true, false),
    ),
    normals: sampling === "pseudo" ? pick("ziggurat", "inverse-cdf", "box-muller", "polar") : undefined,
    factorization: pick("cholesky", "pca"),
  };
}

for (const [index, [name, makeContract]] of Object.entries(withFormula).entries()) {
  test(`${name}: any mix of techniques agrees with the formula`, () => {
    const random = generator(index + 1);
    for (let round = 0; round < rounds; round++) {
      const request = randomRequest(random, makeContract);
      const exact = engine.price({ ...request, method: { type: "formula" } }).price;
      request.method = randomSimulation(random, request);
      const { price, standardError, warningCodes } = engine.price(request);
      // The trapezoid rule's bias at 48 steps; and outcomes too rare to be drawn, which are all that a good control leaves.
      const bias = request.contract.fixings === "continuous" ? 2e-3 : 1e-4;
      // It says so when no path met the rare outcome, which can then be worth about 100 / paths.
      const slack = warningCodes.includes("identical-payoffs") ? 5e-3 : bias;
      assertNear(price, exact, standardErrors * standardError + slack, JSON.stringify(request));
    }
  });

  test(`${name}: every estimator's Greeks agree with the formula's`, () => {
    const random = generator(index + 100);
    for (let round = 0; round < rounds / 3; round++) {
      const request = { ...randomRequest(random, makeContract), greeks: true };
      const exact = engine.price({ ...request, method: { type: "formula" } }).greeks;
      for (const greekEstimator of ["common-random-numbers", "pathwise", "likelihood-ratio"]) {
        const steps = request.contract.fixings === "continuous" ? 24 : 2;
        request.method = { type: "monte-carlo", paths: 40_000, steps, seed: round, greekEstimator };
        if (!engine.methodsFor(request).find(({ type }) => type === "monte-carlo").applies) {
          assert.ok(greekEstimator === "pathwise" ? name === "digital" : Math.abs(request.model.correlation) === 1);
          continue;
        }
        const { greeks, greekStandardErrors, warningCodes } = engine.price(request);
        if (name === "digital" && warningCodes.includes("greek-not-sampled")) continue;
        for (const greek of Object.keys(exact)) {
          for (const [asset, value] of [exact[greek]].flat().entries()) {
            // Finite shifts, and 24 steps, bias a Greek by a few parts in a thousand. A tiny gamma rests on too few paths.
            const allowed =
              standardErrors * [greekStandardErrors[greek]].flat()[asset] + 0.005 * Math.abs(value) + 1e-4;
            assertNear([greeks[greek]].flat()[asset], value, allowed, `${greek} of ${JSON.stringify(request)}`);
          }
        }
      }
    }
  });
}
