import { eightPaths } from "./eight-paths.js";
import type { Topic } from "./lesson.js";
import { byAuto, byFormula, call, flat, hull, put } from "./settings.js";

export const earlyExercise: Topic = {
  title: "Early exercise",
  lessons: [
    {
      name: "eight-paths-regression",
      title: "Eight paths, by least squares",
      request: eightPaths("least-squares"),
      view: "workings",
      controls: ["contract.strike", "method.degree", "method.givenPaths"],
      text: [
        "A path cannot know the continuation value, which is what waiting is worth, but many paths together can estimate it. On each date, from the last, regress the later cash flows of the paths in the money on their price:",
        "$V \\approx a + bS + cS^2$",
        "Exercise where the payoff is above the curve. These eight paths value the put at {price}.",
      ],
      tryThis: "Type a strike of 1.13, and look at both dates. Which path changes its mind?",
      answer:
        "Path 1. It now exercises on the first date, for 0.04 against a fitted 0.033. Path 5 comes into the money on that date too, but waits. The put rises from {start} to {higher}.",
      tried: { higher: { "contract.strike": 1.13 } },
      source: "Hull, section 24.7, Tables 24.3 to 24.6",
    },
    {
      name: "eight-paths-boundary",
      title: "Eight paths, by a boundary",
      request: eightPaths("exercise-boundary"),
      view: "workings",
      controls: ["contract.strike", "method.givenPaths"],
      values: { regression: { "method.type": "least-squares", "method.degree": 2 } },
      text: [
        "Instead of a regression, give each date a critical price $S^*$, and exercise at or below it. Try each path's price as $S^*$, and keep the one with the best mean.",
        "That gives {price}, where least squares gave {regression}. Both rules were chosen with hindsight on these very paths, so real use prices on fresh ones.",
      ],
      tryThis: "Choose the other date above the chart. Is its critical price higher or lower?",
      answer:
        "Higher: 0.88 after one year, against 0.84 after two. A put's true boundary rises towards expiry, so this order is an accident of having only eight paths.",
      source: "Hull, section 24.7",
    },
    {
      name: "upper-bounds",
      title: "Upper and lower bounds",
      request: {
        ...flat([90, 90], 0.05, [0.1, 0.1], [0.2, 0.2], 0),
        contract: { ...call(100, 3), type: "rainbow", on: "max", exercise: "bermudan", exerciseDates: 9 },
        // Both bounds share the pricing paths' noise, which must be well below the gap for either to mean much.
        method: { type: "least-squares", degree: 2, paths: 524_288, sampling: "sobol", upperBound: true },
      },
      view: "workings",
      settings: { page: "bounds" },
      controls: ["method.degree", "method.seed"],
      text: [
        "Any exercise rule is at best optimal, so its price is a lower bound: {price}. For an upper bound, let the holder see the future, but charge for it by a martingale $M$:",
        "$V \\le \\mathrm{E}\\left[\\max_t\\,(h_t - M_t)\\right]$",
        "Here $h$ is the discounted payoff. Nested simulations build $M$ from the rule itself, and give {price:bounds.upper}.",
        "Noise can carry either estimate past the true price. So widen each by 1.96 standard errors, for a 95% confidence interval: {price:bounds}.",
      ],
      tryThis: "Lower the degree to 1, and then raise it to 4. What happens to the gap between the bounds?",
      answer:
        "At 1 the rule is poor, and the bounds part: {rough} and {rough:bounds.upper}. At 4 they are {fine} and {fine:bounds.upper}, so close that the noise matters as much as the gap.",
      tried: { rough: { "method.degree": 1 }, fine: { "method.degree": 4 } },
      source: "Hull, section 24.7; Andersen and Broadie (2004)",
    },
    {
      name: "random-tree",
      title: "The random tree",
      request: {
        ...flat(100, 0.05, 0.1, 0.2),
        contract: { ...call(100, 1), exercise: "bermudan", exerciseDates: 3 },
        method: { type: "random-tree", branches: 3, trees: 1000 },
      },
      view: "workings",
      controls: ["method.branches", "contract.exerciseDates"],
      values: { exact: byAuto },
      text: [
        "From each node, simulate $b$ branches to the next exercise date, and average over many such trees. Deciding and valuing on the same branches uses hindsight, and is biased high: {price:bounds.upper}. Deciding on some and valuing on the others is biased low: {price:bounds.lower}.",
        "The truth is {exact}. The price above the tree is only the midpoint of the two, and may be biased too. More branches shrink both biases, but the work grows as $b^n$ for $n$ dates.",
      ],
      tryThis:
        "Choose a node whose two estimates differ, to see why. Then take 10 branches, and 30. Do the estimates meet?",
      answer:
        "They close in, slowly. With 10 branches they are {ten:bounds.lower} and {ten:bounds.upper}. With 30 they are {thirty:bounds.lower} and {thirty:bounds.upper}, for a thousand times the leaves of the first tree.",
      tried: { ten: { "method.branches": 10 }, thirty: { "method.branches": 30 } },
      source: "McDonald, chapter 19, section 6",
    },
    {
      name: "exercise-boundary",
      title: "The exercise boundary",
      request: {
        ...hull,
        contract: { ...put(50, 5 / 12), exercise: "american" },
        method: { type: "integral-equation" },
      },
      view: "workings",
      settings: { page: "boundaries" },
      controls: ["market.rate", "model.volatility", "contract.expiry"],
      values: { european: { "contract.exercise": "european", ...byFormula } },
      text: [
        "Below a critical price $B(t)$, the interest on the strike is worth more than keeping the put alive. The American put is the European one, {european}, plus that interest for the time spent below the boundary.",
        "This gives an equation for $B$ itself. Solving it prices the put at {price}. The other methods find the same curve, more roughly.",
      ],
      tryThis: "Raise the volatility to 60%. Which way does the boundary move?",
      answer:
        "Down, because waiting is worth more. With the share at 35, the put at 40% is exercised, and is worth just {deep}. At 60% it is worth {deepWild}, so its holder waits.",
      tried: { deep: { "market.spot": 35 }, deepWild: { "market.spot": 35, "model.volatility": 0.6 } },
      source: "Hull, section 24.7; Andersen, Lake and Offengenden (2016)",
    },
    {
      name: "american-approximations",
      title: "Two quick formulas for American options",
      request: {
        ...flat(100, 0.08, 0, 0.3),
        contract: { ...put(100, 1), exercise: "american" },
        method: { type: "barone-adesi-whaley" },
      },
      view: "value",
      settings: { against: "contract.expiry" },
      controls: ["contract.expiry", "contract.strike", "model.volatility"],
      values: { trigger: { method: { type: "bjerksund-stensland" } }, exact: byAuto },
      text: [
        "Barone-Adesi and Whaley add a premium to the European put $p$. It is a power of the spot, fitted to meet the payoff smoothly at a critical price $S^*$:",
        "$P \\approx p + A\\,(S/S^*)^{\\gamma}$",
        "That gives {price}. Bjerksund and Stensland let the holder exercise at one flat trigger, which gives {trigger}. The exact price is {exact}.",
      ],
      tryThis: "Lengthen the expiry to 5 years. Which of the two can be too high?",
      answer:
        "Only Barone-Adesi and Whaley's: it gives {long}, against the exact {exact}. Bjerksund and Stensland's {trigger} is the value of a rule that a holder could really follow, so it can never be too high.",
      tried: {
        long: { "contract.expiry": 5 },
        exact: { "contract.expiry": 5, ...byAuto },
        trigger: { "contract.expiry": 5, method: { type: "bjerksund-stensland" } },
      },
      source: "Barone-Adesi and Whaley (1987); Bjerksund and Stensland (1993)",
    },
  ],
};
