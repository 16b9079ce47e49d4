import type { Topic } from "./lesson.js";
import { byFormula, call, clewlow, flat, plain, weeklyAsian } from "./settings.js";

const sampledBy = (sampling: string) => ({ "method.sampling": sampling });

export const varianceReduction: Topic = {
  title: "Variance reduction",
  lessons: [
    {
      name: "antithetic",
      title: "Antithetic paths",
      request: { ...clewlow, contract: call(100, 1), method: { type: "monte-carlo", paths: 20_000, antithetic: true } },
      view: "methods",
      settings: { methods: "repeats", technique: "antithetic" },
      controls: ["contract.strike", "method.seed"],
      values: {
        pairs: { "method.antithetic": true, "method.paths": 20_000 },
        plain: { "method.antithetic": false, "method.paths": 40_000 },
        exact: byFormula,
      },
      text: [
        "For each path with draws $z$, also follow $-z$. When one payoff is high the other is low, so their mean is steadier. Each pair counts as one sample, but costs two paths.",
        "So compare 20,000 pairs with 40,000 plain paths. The pairs have a standard error of {pairs:standardError}, and the plain paths {plain:standardError}. They estimate the formula's {exact} as {pairs} and {plain}.",
      ],
      tryThis: "Lower the strike to 60, and then raise it to 140. Where do the twins help most?",
      answer:
        "At 60, where the payoff is nearly straight and the twins nearly cancel: the standard error falls from {lowPlain:standardError} to {low:standardError}. At 140 one twin or both pay nothing, and it goes only from {highPlain:standardError} to {high:standardError}.",
      tried: {
        low: { "contract.strike": 60 },
        lowPlain: { "contract.strike": 60, "method.antithetic": false, "method.paths": 40_000 },
        high: { "contract.strike": 140 },
        highPlain: { "contract.strike": 140, "method.antithetic": false, "method.paths": 40_000 },
      },
      source: "Clewlow and Strickland, section 4.3",
    },
    {
      name: "geometric-control",
      title: "A control variate",
      request: {
        ...clewlow,
        contract: weeklyAsian,
        method: { type: "monte-carlo", paths: 16_384, controls: ["geometric"] },
      },
      view: "methods",
      settings: { methods: "table" },
      controls: ["model.volatility", "method.controls"],
      values: { plain: { "method.controls": [] } },
      text: [
        "The geometric Asian has a formula, and on any path it pays almost what the arithmetic one does. So its simulation error is known, and can be taken away:",
        "$A^* = \\bar A - \\beta\\,(\\bar G - G)$",
        "The standard error falls from {plain:standardError} to {price:standardError}, around a price of {price}.",
      ],
      tryThis: "Raise the volatility to 60%. Does the control help more or less?",
      answer:
        "Less, because the two averages part. At 20% it takes the standard error from {plain:standardError} to {start:standardError}, and at 60% from {wildPlain:standardError} only to {wild:standardError}.",
      tried: {
        plain: { "method.controls": [] },
        wild: { "model.volatility": 0.6 },
        wildPlain: { "model.volatility": 0.6, "method.controls": [] },
      },
      source: "Clewlow and Strickland, section 4.9; McDonald, chapter 19, section 5",
    },
    {
      name: "hedge-control",
      title: "Hedging as a control",
      request: {
        ...clewlow,
        contract: call(100, 1),
        method: { type: "monte-carlo", paths: 5000, steps: 52, controls: ["delta", "gamma"] },
      },
      view: "hedging",
      settings: { hedging: "account" },
      controls: ["method.controls", "method.steps"],
      values: { plain: { "method.controls": [] } },
      text: [
        "A delta hedge's gains have a mean of zero, and follow the option's payoff closely. So simulate the hedged position, which hardly varies:",
        "$C_T - \\sum_i \\Delta_i\\,(S_{i+1} - \\mathrm{E}_i S_{i+1})\\,e^{r(T - t_{i+1})}$",
        "A gamma hedge can take out most of what is left. The price is {price}. Its standard error is {price:standardError}, against {plain:standardError} unhedged.",
      ],
      tryThis: "Turn off the gamma control. Which of the two hedges does most of the work?",
      answer:
        "The delta hedge. It takes the standard error from {plain:standardError} to {delta:standardError}, and the gamma hedge takes it on to {start:standardError}.",
      tried: { plain: { "method.controls": [] }, delta: { "method.controls": ["delta"] } },
      source: "Clewlow and Strickland, sections 4.4 and 4.5",
    },
    {
      name: "stratified",
      title: "Stratified sampling",
      request: {
        ...flat(40, 0.08, 0, 0.3),
        contract: call(40, 1),
        method: { type: "monte-carlo", paths: 200, steps: 2, sampling: "stratified" },
      },
      view: "paths",
      settings: { picture: "uniforms" },
      controls: ["method.sampling", "method.paths", "method.seed"],
      values: { plain: sampledBy("pseudo"), stratified: sampledBy("stratified") },
      text: [
        "Chance leaves some ranges of the final price crowded and others empty. Stratifying puts the uniform that sets it in each of $n$ equal slices, once:",
        "$u_i = (i - 1 + v_i)/n$",
        "The price is {price}. With one path to a slice, the standard error comes from the differences between neighbours: it is {stratified:standardError}, against {plain:standardError} for plain draws.",
      ],
      tryThis: "Change the seed a few times, with each sampling. Which prices scatter more?",
      answer:
        "Those from plain draws. Seeds 2 and 3 give {plainTwo} and {plainThree}, but {two} and {three} when stratified. Over 100 runs of 200 paths, McDonald found spreads of 0.6 and 0.04.",
      tried: {
        two: { "method.seed": 2 },
        three: { "method.seed": 3 },
        plainTwo: { "method.seed": 2, "method.sampling": "pseudo" },
        plainThree: { "method.seed": 3, "method.sampling": "pseudo" },
      },
      source: "McDonald, chapter 19, section 5, Figure 3",
    },
    {
      name: "latin-hypercube",
      title: "Latin hypercube sampling",
      request: {
        ...clewlow,
        contract: weeklyAsian,
        method: { type: "monte-carlo", paths: 16_384, sampling: "latin-hypercube" },
      },
      view: "paths",
      settings: { picture: "uniforms" },
      controls: ["method.sampling", "method.paths"],
      values: { plain: sampledBy("pseudo"), stratified: sampledBy("stratified"), cubes: sampledBy("latin-hypercube") },
      text: [
        "An average depends on many draws, and not only on the last price. A Latin hypercube stratifies every draw on its own, and pairs the slices at random.",
        "One hypercube cannot tell its own error, so the paths form 64 or more, and the scatter of their means gives it.",
        "The Asian is {price}. Hypercubes leave a standard error of {cubes:standardError}. Stratifying the final price alone leaves {stratified:standardError}, and plain draws {plain:standardError}.",
      ],
      tryThis: "Choose Sobol points. Do they beat the hypercubes?",
      answer:
        "Yes: the standard error falls from {start:standardError} to {sobol:standardError}. They are spread evenly over pairs of dimensions too, where a hypercube leaves that to chance.",
      tried: { sobol: { "method.sampling": "sobol" } },
      source: "McDonald, chapter 19, section 5",
    },
    {
      name: "importance",
      title: "Importance sampling",
      request: { ...plain, contract: call(250, 1), method: { type: "monte-carlo", importance: true } },
      view: "methods",
      settings: { methods: "convergence", technique: "importance" },
      controls: ["contract.strike", "method.importance"],
      values: { exact: byFormula },
      text: [
        "Only about one path in 200,000 reaches a strike of 250. So shift the draws by $\\mu$ towards it, and weight each payoff by how much less likely its path really is:",
        "$w = e^{-\\mu z + \\mu^2/2}$",
        "The estimate is {price}, and the formula gives {exact}. A plain run in which no path pays has no standard error, and so no point on the chart.",
      ],
      tryThis: "Turn it off. What do plain paths make of this option?",
      answer:
        "Very little. A run of 100,000 expects less than one path that pays, so most runs give 0, and a lucky one can give far too much. This one gives {plain}, against the formula's {exact}.",
      tried: { plain: { "method.importance": false }, exact: byFormula },
      source: "McDonald, chapter 19, section 5",
    },
    {
      name: "faure",
      title: "Pseudo-random against Faure points",
      request: {
        ...clewlow,
        contract: call(100, 1),
        method: { type: "monte-carlo", paths: 16_384, steps: 2, sampling: "faure" },
      },
      view: "paths",
      settings: { picture: "uniforms" },
      controls: ["method.sampling", "method.steps"],
      values: { plain: { "method.sampling": "pseudo" } },
      text: [
        "Quasi-random points are not random at all: each falls in a gap that the earlier ones left. For a smooth payoff in few dimensions, the error then falls nearly as $1/n$.",
        "The price is {price}. Shuffled copies of the points put its standard error at {price:standardError}, against {plain:standardError} for pseudo-random ones.",
      ],
      tryThis: "Take 50 steps, and compare Faure with Sobol. Which keeps its lead over pseudo-random draws better?",
      answer:
        "Sobol, with a standard error of {sobol:standardError}, against {faure:standardError} for Faure and {plain:standardError} for pseudo-random draws. Faure's base grows with the dimension, and its points take longer to even out.",
      tried: {
        faure: { "method.steps": 50 },
        sobol: { "method.steps": 50, "method.sampling": "sobol" },
        plain: { "method.steps": 50, "method.sampling": "pseudo" },
      },
      source: "Clewlow and Strickland, section 4.12",
    },
    {
      name: "stochastic-lookback",
      title: "A lookback under random volatility",
      request: {
        market: clewlow.market,
        model: { type: "heston", v0: 0.04, kappa: 5, theta: 0.04, xi: 0.02, rho: 0 },
        contract: { ...call(100, 1), type: "lookback", style: "fixed", monitoring: 52 },
        method: { type: "monte-carlo", paths: 5000, steps: 52, antithetic: true, controls: ["delta", "gamma", "vega"] },
      },
      view: "paths",
      controls: ["method.controls", "model.xi"],
      values: { plain: { "method.controls": [] } },
      text: [
        "This call pays $\\max(S_{\\max} - K, 0)$ on weekly dates, under a random variance, and has no formula. Its continuous twin under Black-Scholes has one, whose delta, gamma and vega make a good enough hedge.",
        "A rough hedge adds no bias, since its gains still have a mean of zero. The price is {price}, and the standard error falls from {plain:standardError} to {price:standardError}.",
      ],
      tryThis: "Turn the vega control off. Then raise ξ to 0.5, and compare again. When does it matter?",
      answer:
        "Only when the variance really moves. At a ξ of 0.02 the standard error is {start:standardError} with it and {without:standardError} without. At 0.5 it is {wild:standardError} and {wildWithout:standardError}.",
      tried: {
        without: { "method.controls": ["delta", "gamma"] },
        wild: { "model.xi": 0.5 },
        wildWithout: { "model.xi": 0.5, "method.controls": ["delta", "gamma"] },
      },
      source: "Clewlow and Strickland, section 4.10, Table 4.3",
    },
  ],
};
