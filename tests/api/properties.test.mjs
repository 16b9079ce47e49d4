// Laws that any right price obeys, on seeded requests from the catalog. ROUNDS multiplies their number.

import assert from "node:assert/strict";
import { test } from "node:test";
import { load } from "../../dist/index.js";
import { catalogRequest, forEachNumber, quickSettings, withEdges } from "./catalog-requests.mjs";
import { generator } from "./random-requests.mjs";
import { assertNear } from "./support.mjs";

const engine = await load();
const catalog = engine.catalog();
const rounds = Number(process.env.ROUNDS ?? 1);

const applicable = (request) => engine.methodsFor(request).filter(({ applies }) => applies);
const withTerms = (request, terms) => ({ ...request, contract: { ...request.contract, ...terms } });
const isSimulated = (request) =>
  !applicable(request).some(({ type }) => /^(formula|fourier|finite-difference|basket-quadrature)$/.test(type));
const auto = (request, scale = 1) =>
  engine.price({ ...request, method: { type: "auto", tolerance: scale * (isSimulated(request) ? 1 : 0.005) } });
const isEarly = ({ contract }) => /american|bermudan/.test(JSON.stringify(contract));
/** Auto's way through least squares takes seconds, so only the tests that are about it allow it. */
const isQuick = (request) =>
  !isEarly(request) || applicable(request).some(({ type }) => /^(fourier|finite-difference)$/.test(type));

function property(name, count, wanted, check) {
  test(name, () => {
    const random = generator(
      [...name].reduce((sum, letter) => (31 * sum + letter.charCodeAt(0)) % 2 ** 31, Number(process.env.SEED ?? 0)),
    );
    for (let round = 0; round < count * rounds; round++) {
      const request = catalogRequest(engine, catalog, random, wanted);
      try {
        check(request, random);
      } catch (error) {
        throw new Error(`${error.message} in ${JSON.stringify(request)}`, { cause: error });
      }
    }
  });
}

/** The sum of quantity × price, and the sum of the errors. */
function combination(...terms) {
  const priced = terms.map(([quantity, request]) => [quantity, auto(request)]);
  return {
    value: priced.reduce((sum, [quantity, { price }]) => sum + quantity * price, 0),
    error: priced.reduce((sum, [quantity, { errorEstimate }]) => sum + Math.abs(quantity) * errorEstimate, 1e-9),
  };
}

function assertZero(...terms) {
  const { value, error } = combination(...terms);
  assertNear(value, 0, error, "the combination");
}

function assertNotBelowZero(...terms) {
  const { value, error } = combination(...terms);
  assert.ok(value >= -error, `${value} is below zero by more than ${error}`);
}

/**
 * What a method that states no bias may miss by, as a share of the price plus 1. A textbook tree sees a barrier, an
 * extreme or a jump only at its nodes. A fitted rule only loses, and loses most on those and with one level to fit.
 */
function allowedBias(type, request, isLow) {
  const isRough = /barrier|digital|lookback|if\(|maximum/.test(JSON.stringify(request.contract));
  if (type === "binary-tree") return isRough ? 0.5 : 0.1;
  if (/nomial|path-tree|two-asset-tree|implied-tree/.test(type)) return isRough ? 0.25 : 0.02;
  if (isLow && type === "exercise-boundary") return 0.2;
  if (isLow && type === "least-squares") return isRough ? 0.15 : 0.04;
  return 0.005;
}

function checkAgreement(request) {
  const best = auto(request);
  for (const { type, label } of applicable(request).slice(1)) {
    if (label.includes("approximation")) continue;
    let result;
    try {
      result = engine.price({ ...request, method: { type, ...quickSettings[type] } });
    } catch (error) {
      // The quick settings may be too coarse for these inputs.
      if (error.field === "method.steps") continue;
      throw error;
    }
    const { price, errorEstimate, standardError = 0, bounds, warnings } = result;
    assert.ok(Number.isFinite(price), type);
    if (warnings.some((warning) => /Every path paid|widely spread|misses the forward/.test(warning))) continue;
    const bias = errorEstimate ?? allowedBias(type, request, price < best.price) * (Math.abs(best.price) + 1);
    assertNear(
      price,
      best.price,
      best.errorEstimate + 5 * standardError + (bounds ? bounds.upper - bounds.lower : 0) + bias,
      type,
    );
  }
}

property("the methods that apply agree", 60, isQuick, checkAgreement);
property(
  "the methods agree where only simulation can exercise early",
  3,
  (request) => !isQuick(request),
  checkAgreement,
);

property(
  "at the edges, every method gives a finite price or a refusal that names a field",
  120,
  isQuick,
  (request, random) => {
    const edgy = { ...withEdges(catalog, random, request), greeks: random.pick(true, false) };
    for (const { type } of catalog.methods) {
      try {
        if (type === "auto" && !isQuick(edgy)) continue;
        const small = {
          "monte-carlo": { paths: 512 },
          "least-squares": { paths: 512 },
          "exercise-boundary": { paths: 512 },
          "random-tree": { branches: 2, trees: 4 },
          fourier: { points: 512, dates: 16 },
          "finite-difference": { timeSteps: 24, spaceSteps: 48 },
          "path-tree": { steps: 24 },
          auto: { tolerance: 1e6 },
        }[type];
        const { price, greeks = {} } = engine.price({
          ...edgy,
          greeks: edgy.greeks && type !== "auto",
          method: { type, ...quickSettings[type], ...small },
        });
        assert.ok([price, ...Object.values(greeks).flat()].every(Number.isFinite), type);
      } catch (error) {
        assert.ok(
          error.code && error.field && !/overflow this method/.test(error.message),
          `${type}: ${error.message} at ${JSON.stringify(edgy)}`,
        );
      }
    }
  },
);

const ofType =
  (...types) =>
  (request) =>
    types.includes(request.contract.type) && isQuick(request);
const heldOfType =
  (...types) =>
  (request) =>
    types.includes(request.contract.type) && !isEarly(request);

property("a call less a put is a forward", 25, heldOfType("vanilla"), (request) => {
  const { strike, expiry } = request.contract;
  // Where the expected price falls short of the forward, a call is defined by parity with the forward, not with that.
  if (request.model.alpha > 1) return;
  assertZero(
    [1, withTerms(request, { right: "call" })],
    [-1, withTerms(request, { right: "put" })],
    [-1, { ...request, contract: { type: "forward", strike, expiry } }],
  );
});

property("in and out make a vanilla", 20, heldOfType("barrier"), (request) => {
  const { right, strike, expiry } = request.contract;
  if (request.model.alpha > 1) return;
  assertZero(
    [1, withTerms(request, { knock: "in", rebate: 0 })],
    [1, withTerms(request, { knock: "out", rebate: 0 })],
    [-1, { ...request, contract: { type: "vanilla", right, strike, expiry } }],
  );
});

property(
  "more chances to exercise are worth no less",
  25,
  (request) => request.contract.exercise === "american" && isQuick(request) && !(request.model.alpha > 1),
  (request) => {
    const bermudan = withTerms(request, { exercise: "bermudan", exerciseDates: 6 });
    assertNotBelowZero([1, request], [-1, bermudan]);
    assertNotBelowZero([1, bermudan], [-1, withTerms(request, { exercise: "european" })]);
  },
);

property(
  "an option is monotone and convex in its strike",
  25,
  ofType("vanilla", "barrier", "asian", "lookback", "basket", "rainbow", "spread", "compound"),
  (request) => {
    const { right, strike = 100, style } = request.contract;
    if (["strike", "floating"].includes(style)) return;
    const [low, middle, high] = [0, 3, 6].map((more) => withTerms(request, { strike: strike + more }));
    const sign = right === "call" ? 1 : -1;
    assertNotBelowZero([sign, low], [-sign, middle]);
    assertNotBelowZero([1, low], [-2, middle], [1, high]);
  },
);

property(
  "prices scale with the unit of money",
  30,
  (request) => isQuick(request) && !/custom|digital|cev|local/.test(JSON.stringify(request)),
  (request, random) => {
    const scale = random.pick(1e-6, 1e4);
    const scaled = structuredClone(request);
    forEachNumber(catalog, scaled, (record, { name, unit }) => {
      if (unit === "money")
        record[name] = Array.isArray(record[name]) ? record[name].map((each) => scale * each) : scale * record[name];
    });
    const [plain, other] = [auto(request), auto(scaled, scale)];
    assertNear(other.price / scale, plain.price, 1e-9 + Math.min(plain.errorEstimate, other.errorEstimate / scale));
  },
);
