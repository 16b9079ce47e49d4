// Pairs of requests with the same answer that auto prices by different methods. They give a reference from another
// method to routes that no second method can follow closely enough, such as simulation and the grids on a plane.

import { catalogRequest } from "../api/catalog-requests.mjs";

/** So slight a change that it moves no result by a millionth of itself, yet the model loses its quick route. */
const nudge = 1e-8;

const isOneAsset = ({ market, contract }) => market.spot === 100 && contract.type !== "portfolio";
const isFlatBlackScholes = ({ market, model }) =>
  model.type === "black-scholes" && typeof model.volatility === "number" && !market.quanto;

function drawHeston({ between }) {
  const [v0, theta] = [between(0.02, 0.1), between(0.02, 0.1)];
  return { type: "heston", v0, theta, kappa: between(1, 4), xi: between(0.2, 0.9), rho: between(-0.85, 0) };
}

function drawOption({ between, pick }) {
  return { right: pick("call", "put"), strike: between(88, 112), expiry: between(0.1, 2) };
}

const drawMarket = ({ between }) => ({ spot: 100, rate: between(0, 0.08), dividendYield: between(0, 0.06) });

/** Each gives the request to check, its twin, and the quantities that they share if not all. */
export const twins = {
  "Black-Scholes as CEV"(_, draw) {
    const twin = draw((request) => isOneAsset(request) && isFlatBlackScholes(request));
    return { twin, request: { ...twin, model: { type: "cev", sigma: twin.model.volatility, alpha: 1 - nudge } } };
  },

  "Heston as general stochastic volatility"(random) {
    const { between, pick } = random;
    const terms = pick(
      { type: "vanilla" },
      { type: "digital", cash: 10 },
      { type: "barrier", upper: between(115, 140) },
      { type: "asian", fixings: 12 },
      { type: "vanilla", exercise: "american" },
      { type: "vanilla", exercise: "bermudan", exerciseDates: 4 },
    );
    const twin = {
      market: drawMarket(random),
      model: drawHeston(random),
      contract: { ...drawOption(random), ...terms },
    };
    return {
      twin,
      request: { ...twin, model: { ...twin.model, type: "stochastic-volatility", exponent: 0.5 + nudge } },
    };
  },

  "an Asian as a typed payoff"(random) {
    const { right, strike, expiry } = drawOption(random);
    const fixings = random.pick(4, 12, "continuous");
    const style = fixings === 4 ? random.pick({}, { exercise: "bermudan", exerciseDates: 4 }) : {};
    const shared = {
      market: drawMarket(random),
      model: { type: "black-scholes", volatility: random.between(0.12, 0.5) },
    };
    // The second statistic changes nothing, but takes the payoff off the grid.
    const payoff = `max(${right === "call" ? "" : "-"}(average - ${strike}), 0) + 0 * geometricAverage`;
    return {
      twin: { ...shared, contract: { type: "asian", right, strike, expiry, fixings, ...style } },
      request: { ...shared, contract: { type: "custom", payoff, expiry, observations: fixings, ...style } },
    };
  },

  /** Merton (1973): with no dividends and a positive rate, a call is never exercised early. */
  "a European call as an American"(random, draw) {
    const types = ["heston", "merton", "kou", "variance-gamma", "nig", "cgmy"];
    const { model } = draw((request) => isOneAsset(request) && types.includes(request.model.type));
    const contract = { type: "vanilla", ...drawOption(random), right: "call" };
    const twin = { market: { spot: 100, rate: random.between(0.01, 0.08) }, model, contract };
    return { twin, request: { ...twin, contract: { ...contract, exercise: "american" } } };
  },

  /** With no drift or correlation, a knock-out is a call less reflected puts (Carr, Ellis and Gupta 1998). */
  "a barrier under Heston as two vanillas"(random) {
    const [rate, lower, strike] = [random.between(0, 0.06), random.between(80, 97), random.between(98, 112)];
    const { expiry } = drawOption(random);
    const shared = { market: { spot: 100, rate, dividendYield: rate }, model: { ...drawHeston(random), rho: 0 } };
    const leg = (quantity, right, struck) => ({
      quantity,
      contract: { type: "vanilla", right, strike: struck, expiry },
    });
    const legs = [leg(1, "call", strike), leg(-strike / lower, "put", lower ** 2 / strike)];
    return {
      twin: { ...shared, contract: { type: "portfolio", legs } },
      request: { ...shared, contract: { type: "barrier", right: "call", strike, expiry, lower } },
      shares: ["price", "delta", "gamma", "vega", "theta"],
    };
  },

  /** In units of the second asset, an exchange is a call whose rate is that asset's yield (Margrabe 1978). */
  "an American call as an exchange of two assets"({ between }) {
    const [first, second, correlation] = [between(0.15, 0.45), between(0.15, 0.45), between(-0.3, 0.7)];
    const [yields, other, expiry] = [[between(0.02, 0.08), between(0, 0.06)], between(85, 115), between(0.1, 2)];
    const terms = { right: "call", expiry, exercise: "american" };
    const volatility = Math.sqrt(first ** 2 + second ** 2 - 2 * correlation * first * second);
    return {
      twin: {
        market: { spot: 100, rate: yields[1], dividendYield: yields[0] },
        model: { type: "black-scholes", volatility },
        contract: { type: "vanilla", ...terms, strike: other },
      },
      request: {
        market: { spot: [100, other], rate: between(0, 0.08), dividendYield: yields },
        model: { type: "black-scholes", volatility: [first, second], correlation },
        contract: { type: "spread", ...terms, strike: 0 },
      },
      shares: ["price", "delta", "gamma", "theta"],
    };
  },

  /** Two assets that move as one are one asset, whatever their weights. */
  "a basket of two as one of three"(random) {
    const { between } = random;
    const [first, second, rho, share] = [between(0.15, 0.45), between(0.15, 0.45), between(0, 0.7), between(0.1, 0.4)];
    const [rate, contract] = [between(0, 0.08), { type: "basket", ...drawOption(random) }];
    const style = random.pick({}, {}, { exercise: "bermudan", exerciseDates: 4 });
    const on = (volatility, correlation, weights) => ({
      market: { spot: volatility.map(() => 100), rate, dividendYield: 0.03 },
      model: { type: "black-scholes", volatility, correlation },
      contract: { ...contract, ...style, weights },
    });
    const matrix = [
      [1, rho, rho],
      [rho, 1, 1],
      [rho, 1, 1],
    ];
    return {
      twin: on([first, second], rho, [0.5, 0.5]),
      request: on([first, second, second], matrix, [0.5, share, 0.5 - share]),
    };
  },
};

/** A pair of the next kind in turn. */
export function drawTwins(engine, catalog, random, count) {
  const kinds = Object.values(twins);
  return kinds[count % kinds.length](random, (wanted) => catalogRequest(engine, catalog, random, wanted));
}
