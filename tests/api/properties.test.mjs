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
const isEarly = ({ contract }) => /american|bermudan| may /.test(JSON.stringify(contract));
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
 * Whether the payoff jumps, or follows a barrier or an extreme. A textbook tree sees those only at its nodes.
 * A cap that can be exercised at any time acts as a barrier, and so does the ridge where two prices are equal, for a
 * call on the worse or a put on the better.
 */
const isRough = ({ contract }) =>
  (contract.legs ?? [{ contract }]).some(
    ({ contract: { type, exercise, right, on } }) =>
      type === "rainbow" && exercise === "american" && (right === "call") === (on === "min"),
  ) || /barrier|digital|touch|gap|lookback|if\(|maximum|min\([^}]*american/.test(JSON.stringify(contract));

/** Enough steps for a tree to come near its limit. Its error falls as 1/n, or as 1/√n on a rough payoff. */
const treeSteps = {
  binomial: { smooth: 4000, rough: 40_000 },
  trinomial: { smooth: 4000, rough: 20_000 },
  "implied-tree": { smooth: 400, rough: 900 },
  "two-asset-tree": { smooth: 240, rough: 900 },
  "path-tree": { smooth: 144, rough: 288 },
};

function settingsFor(type, request) {
  // Without early exercise a random tree branches only once, and so few paths would miss rare payments.
  if (type === "random-tree" && !isEarly(request)) return { type, branches: 8, trees: 1024 };
  const steps = treeSteps[type]?.[isRough(request) ? "rough" : "smooth"];
  return { type, ...quickSettings[type], ...(steps && { steps }), ...(type === "path-tree" && { extrapolate: true }) };
}

/** What a method that states no bias may miss by, as a share of the price plus 1. */
function allowedBias({ type, steps }, request, isLow) {
  // Its few steps move each date by up to 1/288 of the life, which extrapolation cannot undo.
  if (type === "path-tree") return isRough(request) ? 0.02 : 0.01;
  // A jump or a barrier may be a whole spacing from its node, which is 2/√n of the final price's standard deviation.
  if (type in treeSteps && isRough(request)) return 2 / Math.sqrt(steps);
  // A fitted rule only loses, and loses most on a rough payoff or with one level to fit.
  if (isLow && isEarly(request) && type === "exercise-boundary") return 0.1;
  if (isLow && isEarly(request) && type === "least-squares") return isRough(request) ? 0.05 : 0.02;
  return 0.005;
}

function checkAgreement(request) {
  const best = auto(request);
  for (const { type, label } of applicable(request).slice(1)) {
    // The tree of all paths cannot take enough steps to near its limit. It is held to exact prices below.
    if (label.includes("approximation") || type === "binary-tree") continue;
    const method = settingsFor(type, request);
    let result;
    try {
      result = engine.price({ ...request, method });
    } catch (error) {
      // A simulation's quick settings may be too coarse for these inputs. A tree has steps to spare.
      if (error.field === "method.steps" && !(type in treeSteps)) continue;
      throw error;
    }
    const { price, errorEstimate, standardError = 0, bounds } = result;
    const bias = errorEstimate ?? allowedBias(method, request, price < best.price) * (Math.abs(best.price) + 1);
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

const takes = (type) => (request) => applicable(request).some((method) => method.type === type);
const priceBy = (request, method) => engine.price({ ...request, method }).price;

property(
  "the tree of all paths gives the price of a recombining tree with the same steps",
  100,
  (request) =>
    takes("binary-tree")(request) &&
    (takes("binomial")(request) || takes("path-tree")(request)) &&
    !request.market.dividends,
  (request) => {
    const steps = 12;
    const twin = takes("binomial")(request) ? { type: "binomial" } : { type: "path-tree", points: 2000 };
    const expected = priceBy(request, { ...twin, steps });
    // The twin is exact unless it interpolates between averages.
    const keepsAverages = /asian|average/i.test(JSON.stringify(request.contract));
    const share = keepsAverages ? 5e-4 : 1e-10;
    assertNear(priceBy(request, { type: "binary-tree", steps }), expected, share * (Math.abs(expected) + 1));
  },
);

property(
  "the tree of all paths exercises around a cash dividend as a plain recursion does",
  10,
  ({ market, model, contract }) =>
    contract.type === "vanilla" &&
    [market.rate, model.volatility].every(Number.isFinite) &&
    model.type === "black-scholes",
  ({ market: { spot, rate }, model, contract: { right, strike, expiry } }, random) => {
    const [steps, paidAt, amount] = [8, random.pick(2, 5, 7), random.between(1, 8)];
    const growth = Math.exp((rate * expiry) / steps);
    const up = Math.exp(model.volatility * Math.sqrt(expiry / steps));
    const chance = (growth - 1 / up) / (up - 1 / up);
    const payoff = (price) => Math.max(right === "call" ? price - strike : strike - price, 0);
    const value = (step, before) => {
      if (step === steps) return payoff(before);
      // On its date a contract sees the price after the drop, as docs/models.md says.
      const after = step === paidAt ? before - amount : before;
      const held = (chance * value(step + 1, after * up) + (1 - chance) * value(step + 1, after / up)) / growth;
      return Math.max(payoff(after), held);
    };
    const request = {
      market: { spot, rate, dividends: [{ time: (paidAt / steps) * expiry, amount }] },
      model,
      contract: { type: "vanilla", right, strike, expiry, exercise: "american" },
    };
    assertNear(priceBy(request, { type: "binary-tree", steps }), value(0, spot), 1e-9);
  },
);

property(
  "the tree of all paths prices a portfolio leg by leg",
  10,
  (request) => request.contract.type === "portfolio" && takes("binary-tree")(request),
  (request) => {
    const method = { type: "binary-tree", steps: 12 };
    const parts = request.contract.legs.map(
      ({ quantity = 1, contract, volatility = request.model.volatility }) =>
        quantity * priceBy({ ...request, model: { ...request.model, volatility }, contract }, method),
    );
    assertNear(
      priceBy(request, method),
      parts.reduce((sum, part) => sum + part),
      1e-9,
    );
  },
);

const fieldsOf = ({ contract }) => catalog.contracts.find(({ type }) => type === contract.type).fields;
/** Another date would fall between the steps, and a simulation values another contract by the model, not the tree. */
const hasOneLife = (request) =>
  JSON.stringify(request.contract).match(/"expiry"/g).length === 1 &&
  request.contract.type !== "portfolio" &&
  !fieldsOf(request).some(({ name, kind, unit }) => kind === "number" && unit === "years" && name !== "expiry");

property(
  "with even chances, the tree of all paths is a simulation on every sequence of draws of ±1",
  60,
  (request) =>
    takes("binary-tree")(request) &&
    takes("monte-carlo")(request) &&
    !isEarly(request) &&
    "expiry" in request.contract &&
    hasOneLife(request),
  (drawn) => {
    const steps = 8;
    // With every date on a step, the two see the same prices.
    const request = structuredClone(drawn);
    const { contract, market } = request;
    for (const { name, kind } of fieldsOf(request))
      if (kind === "schedule" && name !== "exerciseDates") contract[name] = steps / 2;
    if (contract.past?.years) contract.past = { count: 3, average: contract.past.average };
    market.dividends &&= [{ ...market.dividends[0], time: (3 / steps) * contract.expiry }];
    const givenNormals = Array.from({ length: 2 ** steps }, (_, path) =>
      Array.from({ length: steps }, (_, step) => ((path >> step) & 1 ? 1 : -1)),
    );
    assertNear(
      priceBy(request, { type: "binary-tree", steps, tree: "jarrow-rudd" }),
      priceBy(request, { type: "monte-carlo", givenNormals }),
      1e-9,
    );
  },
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
  (request) => isQuick(request) && !/custom|term-sheet|digital|touch|cev|local/.test(JSON.stringify(request)),
  (request, random) => {
    const scale = random.pick(1e-6, 1e4);
    const scaled = structuredClone(request);
    forEachNumber(catalog, scaled, (record, { name, unit }) => {
      if (unit === "money")
        record[name] = Array.isArray(record[name]) ? record[name].map((each) => scale * each) : scale * record[name];
    });
    if (scaled.model.type === "sabr") scaled.model.alpha *= scale ** (1 - scaled.model.beta);
    const [plain, other] = [auto(request), auto(scaled, scale)];
    assertNear(other.price / scale, plain.price, 1e-9 + Math.min(plain.errorEstimate, other.errorEstimate / scale));
  },
);
