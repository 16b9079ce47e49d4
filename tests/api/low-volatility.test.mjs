import { test } from "node:test";
import { load } from "../../dist/index.js";
import { assertNear } from "./support.mjs";

const engine = await load();

/** The power of the price in a perpetual option's value (McKean 1965). */
function perpetualPower(sign, { rate, dividendYield }, volatility) {
  const half = 0.5 - (rate - dividendYield) / volatility ** 2;
  return half + sign * Math.sqrt(half ** 2 + (2 * rate) / volatility ** 2);
}

// The drift leaves so little chance of coming back that these options are as good as perpetual.
for (const [right, sign, market] of [
  ["put", -1, { spot: 100, rate: 0.1, dividendYield: 0 }],
  ["call", 1, { spot: 100, rate: 0.02, dividendYield: 0.08 }],
]) {
  test(`the grid resolves an American ${right} whose drift dwarfs its volatility`, () => {
    for (const volatility of [0.0001, 0.001, 0.01]) {
      const power = perpetualPower(sign, market, volatility);
      const check = (terms, exact) => {
        const { price } = engine.price({
          market,
          model: { type: "black-scholes", volatility },
          contract: { expiry: 3, exercise: "american", ...terms },
          method: { type: "finite-difference" },
        });
        assertNear(price, exact, 0.02 * exact, `${terms.type} at ${volatility}`);
      };
      const boundary = (100 * power) / (power - 1);
      const vanilla = sign * (boundary - 100) * (100 / boundary) ** power;
      check({ type: "vanilla", right, strike: 100 }, vanilla);
      check({ type: "barrier", right, strike: 100, [sign > 0 ? "upper" : "lower"]: 100 + 10 * sign }, vanilla);
      check({ type: "custom", payoff: `max(${sign} * (S - 100), 0)` }, vanilla);
      check({ type: "digital", right, strike: boundary }, (100 / boundary) ** power);
    }
  });
}

test("the grid resolves a barrier that the drift leaves behind at once", () => {
  for (const [terms, market] of [
    [
      { right: "call", lower: 99.99 },
      { spot: 100, rate: 0.08 },
    ],
    [
      { right: "put", upper: 100.01 },
      { spot: 100, rate: 0.01, dividendYield: 0.07 },
    ],
  ]) {
    for (const knock of ["out", "in"]) {
      for (const volatility of [0.002, 0.005, 0.01]) {
        const contract = { type: "barrier", strike: 100, expiry: 1, knock, ...terms };
        const priceBy = (type) =>
          engine.price({ market, model: { type: "black-scholes", volatility }, contract, method: { type } }).price;
        // A thousandth of the vanilla's value.
        assertNear(priceBy("finite-difference"), priceBy("formula"), 0.007, `knock-${knock} at ${volatility}`);
      }
    }
  }
});
