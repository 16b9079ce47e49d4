import type { Topic } from "./lesson.js";
import { byFormula, call, clewlow, flat, hull, put } from "./settings.js";

export const foundations: Topic = {
  title: "Foundations",
  lessons: [
    {
      name: "black-scholes",
      title: "A price is a discounted mean",
      request: { ...clewlow, contract: call(100, 1), method: { type: "formula" } },
      view: "distribution",
      controls: ["contract.strike", "contract.expiry", "model.volatility"],
      text: [
        "Let the asset grow, on average, at the interest rate less its yield. Take the option's mean payoff in that world, and discount it:",
        "$C = e^{-rT}\\,\\mathrm{E}[\\max(S_T - K, 0)]$",
        "Under Black-Scholes the final price is lognormal, so the mean has a formula. It gives {price}. Every other method here is another way to take this one mean.",
      ],
      tryThis: "Raise the volatility to 40%. The chance of a payoff falls, yet the price rises. Why?",
      answer:
        "A wider distribution makes the large payoffs larger, and a call cannot pay less than nothing. The price goes from {start} to {wild}, while a bet that pays 1 above the strike falls from {bet} to {wildBet}.",
      tried: {
        wild: { "model.volatility": 0.4 },
        bet: { "contract.type": "digital" },
        wildBet: { "contract.type": "digital", "model.volatility": 0.4 },
      },
      source: "Clewlow and Strickland, section 4.2",
    },
    {
      name: "true-probabilities",
      title: "Risk-neutral and true probabilities",
      request: {
        ...flat(41, 0.08, 0, 0.3),
        contract: call(40, 1),
        method: { type: "binomial", steps: 3, tree: "forward" },
      },
      view: "workings",
      settings: { page: "true" },
      controls: ["method.steps", "contract.strike"],
      text: [
        "One can price with the real chance of a rise, provided that each node is discounted at the option's own expected return. That return changes from node to node, because the option's leverage does.",
        "Risk-neutral pricing uses a made-up chance instead, and one rate throughout:",
        "$p^* = \\frac{e^{(r-q)h} - d}{u - d}$",
        "Both routes arrive at {price}.",
      ],
      tryThis: "Change the expected return above the tree. At what return is every node discounted at the same rate?",
      answer:
        "At 8%, the interest rate, where the true chance is the risk-neutral one. At any other return the discount rates move with the chances, and the price stays {start}.",
      source: "McDonald, chapter 19, section 1",
    },
    {
      name: "state-prices",
      title: "State prices",
      request: {
        ...flat(50, 0.0198026273, 0, 0.2),
        contract: call(50, 3),
        method: { type: "binomial", steps: 3, tree: "custom", up: 1.04, down: 0.98 },
      },
      view: "workings",
      settings: { page: "states" },
      controls: ["method.up", "method.down", "contract.strike"],
      text: [
        "A node's state price is what it costs today to receive 1 there and nothing elsewhere. Over one step, the prices $p$ of a rise and $q$ of a fall must value both the asset and a bond:",
        "$pu + qd = 1, \\quad p + q = e^{-rh}$",
        "Multiply each final payoff by its state price and add, with no further discounting. This call comes to {price}.",
      ],
      tryThis: "Move the strike to 52. Do the state prices change?",
      answer:
        "No. They come from the two factors and the interest rate, so they serve every contract on this tree. Only the payoffs change, and the call falls from {start} to {higher}.",
      tried: { higher: { "contract.strike": 52 } },
      source: "Benninga, Steinmetz and Stroughair, section 3",
    },
    {
      name: "tree-to-lognormal",
      title: "From a tree to the lognormal",
      request: { ...hull, contract: call(50, 5 / 12), method: { type: "binomial", steps: 30 } },
      view: "distribution",
      settings: { of: "tree" },
      controls: ["method.steps", "model.volatility"],
      values: { exact: byFormula },
      text: [
        "After $n$ steps the log price is a sum of $n$ moves of $\\pm\\sigma\\sqrt{T/n}$. The central limit theorem makes that sum nearly normal, so the tree's final prices become lognormal.",
        "This tree gives {price}, and the formula {exact}.",
      ],
      tryThis: "Start at 2 steps and drag upwards. How near the formula is the tree at 2, 20 and 200 steps?",
      answer:
        "It gives {two}, {twenty} and {many}, against {exact}. Ten times the steps leave about a tenth of the error.",
      tried: {
        two: { "method.steps": 2 },
        twenty: { "method.steps": 20 },
        many: { "method.steps": 200 },
        exact: byFormula,
      },
      source: "Benninga, Steinmetz and Stroughair, section 3",
    },
    {
      name: "error-bar",
      title: "An error bar that holds",
      request: { ...hull, contract: { ...put(50, 5 / 12), exercise: "american" }, method: { type: "auto" } },
      view: "methods",
      controls: ["method.tolerance", "contract.exercise", "model.volatility"],
      text: [
        "Every numerical method trades time for accuracy, and each at its own rate. A simulation's error falls as $1/\\sqrt{n}$, a tree's as $1/n$, and a good grid's as $1/n^2$.",
        "Auto picks a method and refines it until successive answers agree. Here it finds {price}, and expects to be within {price:errorEstimate} of the truth.",
      ],
      tryThis: "Make the option European. Which methods come and go?",
      answer:
        "The formula arrives, and gives {european}. The methods that look for an exercise boundary go, since there is none to find. Trees and grids price both.",
      tried: { european: { "contract.exercise": "european" } },
      source: "Benninga, Steinmetz and Stroughair, section 4, on timing and convergence",
    },
  ],
};
