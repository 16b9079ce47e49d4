import type { Request } from "../../wasm/generated/request.js";
import type { Topic } from "./lesson.js";
import { byAuto, call, flat, plain, put } from "./settings.js";

const twoKindsOfJump: Request = {
  market: plain.market,
  model: {
    type: "merton",
    volatility: 0.2,
    jumps: [
      { intensity: 1, meanJump: 0.05, jumpVolatility: 0.03 },
      { intensity: 0.5, meanJump: -0.15, jumpVolatility: 0.1 },
    ],
  },
  contract: put(100, 1),
  method: { type: "fourier" },
};

const yielding = { spot: 100, rate: 0.059, dividendYield: 0.028 };

/** Black-Scholes with the variance of the lesson on NIG. */
const likeNig = { model: { type: "black-scholes", volatility: 0.1974 } };

const sabr: Pick<Request, "market" | "model"> = {
  market: { spot: 100, rate: 0.023, dividendYield: 0.023 },
  model: { type: "sabr", alpha: 2.5, beta: 0.5, nu: 0.6, rho: -0.4 },
};

const longButterfly = {
  type: "portfolio",
  legs: [
    { quantity: 1, contract: put(10, 10) },
    { quantity: -2, contract: put(20, 10) },
    { quantity: 1, contract: put(30, 10) },
  ],
};

const skewed: Pick<Request, "market" | "model"> = {
  market: plain.market,
  model: {
    type: "local-volatility",
    surface: {
      expiries: [0.25, 1, 2],
      strikes: [80, 90, 100, 110, 120],
      volatilities: [
        [0.26, 0.228, 0.2, 0.182, 0.178],
        [0.245, 0.223, 0.204, 0.189, 0.18],
        [0.238, 0.222, 0.208, 0.197, 0.189],
      ],
    },
  },
};

export const models: Topic = {
  title: "Models",
  lessons: [
    {
      name: "cev",
      title: "Volatility that rises as the price falls",
      request: {
        // At a spot of 1, today's volatility is σ whatever α is.
        market: { ...yielding, spot: 1 },
        model: { type: "cev", sigma: 0.261, alpha: 0.8 },
        contract: put(0.872, 1),
        method: { type: "formula" },
      },
      view: "smile",
      controls: ["model.alpha", "model.sigma", "contract.strike"],
      text: [
        "A firm whose shares fall becomes more leveraged, and so more volatile. The constant elasticity of variance model builds that in:",
        "$dS = (r - q)S\\,dt + \\sigma S^{\\alpha}\\,dz$",
        "The volatility is $\\sigma S^{\\alpha - 1}$, which is just $\\sigma$ at a price of 1. With $\\alpha < 1$, low strikes have the higher implied volatility, as they do in equity markets. The skew is much the same at every expiry, so the curves overlap. This put is worth {price}.",
      ],
      tryThis: "Take α to 1.4. What happens to the skew, and to this put?",
      answer:
        "The skew turns over, while the volatility at the money stays near σ. Low prices are now the calm ones, so the put falls from {start} to {turned}.",
      tried: { turned: { "model.alpha": 1.4 } },
      source: "Hull, section 24.1",
    },
    {
      name: "jump-smile",
      title: "Jumps make a smile",
      request: {
        market: plain.market,
        model: { type: "merton", volatility: 0.15, jumps: [{ intensity: 1, meanJump: 0.02, jumpVolatility: 0.2 }] },
        contract: call(100, 0.5),
        method: { type: "formula" },
      },
      view: "smile",
      controls: ["model.jumps.0.intensity", "model.jumps.0.meanJump", "model.jumps.0.jumpVolatility"],
      values: { calm: { "model.jumps.0.intensity": 0 } },
      text: [
        "Given the number of jumps, the price is lognormal. So Merton's price is a Poisson mixture of Black-Scholes prices $f_n$:",
        "$C = \\sum_{n \\ge 0} \\frac{e^{-\\lambda' T}(\\lambda' T)^n}{n!} f_n$",
        "Here $\\lambda' = \\lambda(1 + k)$, for a mean jump $k$. The sum is {price}, against {calm} with no jumps. A single jump matters most over a short time, so the smile flattens with the expiry.",
      ],
      tryThis: "Make the mean jump −15%. Which side of the smile is now the higher?",
      answer:
        "The low strikes, because a crash is likelier than a leap. A put at 80 rises from {put} to {crashPut}, and a call at 125 falls from {call} to {crashCall}.",
      tried: {
        put: { "contract.right": "put", "contract.strike": 80 },
        crashPut: { "contract.right": "put", "contract.strike": 80, "model.jumps.0.meanJump": -0.15 },
        call: { "contract.strike": 125 },
        crashCall: { "contract.strike": 125, "model.jumps.0.meanJump": -0.15 },
      },
      source: "Hull, section 24.1, and Problem 24.21",
    },
    {
      name: "jump-paths",
      title: "Paths with and without jumps",
      request: twoKindsOfJump,
      view: "paths",
      settings: { picture: "jumps" },
      controls: ["model.jumps.1.intensity", "model.jumps.1.meanJump"],
      text: [
        "This asset has small upward jumps and rarer, larger falls. Jumps of each kind arrive at random, $\\lambda$ a year on average, with a mean size $k$.",
        "To keep the expected return at the interest rate, the drift gives up $\\lambda k$ for each kind. The put is worth {price}. The controls are for the falls.",
      ],
      tryThis: "Make the falls come 3 times a year. Why does the path climb away from its twin between them?",
      answer:
        "The drift must make up for the falls: three of 15% a year take an extra 45% a year between jumps. The mean is unchanged but the risk is greater, so the put rises from {start} to {frequent}.",
      tried: { frequent: { "model.jumps.1.intensity": 3 } },
      source: "McDonald, chapter 19, section 8",
    },
    {
      name: "jump-kurtosis",
      title: "Jumps fatten the tails",
      request: twoKindsOfJump,
      view: "distribution",
      settings: { of: "normal-plot" },
      controls: ["model.jumps.1.intensity", "model.jumps.1.meanJump", "model.volatility"],
      text: [
        "On most days nothing jumps, and the returns lie on a straight line. The few days with a jump bend its ends, and add to the variance, so the dashed normal is a little steeper. Kurtosis measures that:",
        "$\\mathrm{E}[(x - \\mu)^4] \\,/\\, \\sigma^4$",
        "It is 3 for a normal; this model's is under the chart. The put, at {price}, pays for that left tail.",
      ],
      tryThis: "Set the intensity of the falls to 0. Does the kurtosis drop all the way to 3?",
      answer:
        "No. It drops most of the way, but the small rises still fatten the right tail. The put falls from {start} to {noFalls}.",
      tried: { noFalls: { "model.jumps.1.intensity": 0 } },
      source: "McDonald, chapter 19, section 8, Figure 8",
    },
    {
      name: "kou",
      title: "Jumps with exponential tails",
      request: {
        market: plain.market,
        model: { type: "kou", volatility: 0.16, intensity: 1, upProbability: 0.4, upSize: 0.1, downSize: 0.2 },
        contract: call(98, 0.5),
        method: { type: "fourier" },
      },
      view: "distribution",
      settings: { log: true },
      controls: ["model.upProbability", "model.upSize", "model.downSize"],
      text: [
        "Kou lets rises and falls have sizes of their own. A jump in the log price is exponential either way:",
        "$f(y) = p\\,\\eta_1 e^{-\\eta_1 y} \\ \\text{or}\\ (1 - p)\\,\\eta_2 e^{\\eta_2 y}$",
        "The tails of the price are then powers, which are straight lines on these log scales. The call is worth {price}.",
      ],
      tryThis: "Lower the mean fall to 10%. What happens to the left tail, and to a put at 70?",
      answer:
        "The tail steepens, since its power is set by one over the mean fall. A put at 70 lives on that tail, and drops from {put} to {milder}.",
      tried: {
        put: { "contract.right": "put", "contract.strike": 70 },
        milder: { "contract.right": "put", "contract.strike": 70, "model.downSize": 0.1 },
      },
      source: "Kou (2002), a variant of the jumps in Hull, section 24.1",
    },
    {
      name: "variance-gamma",
      title: "Variance-gamma against the lognormal",
      request: {
        market: { spot: 100, rate: 0, dividendYield: 0 },
        model: { type: "variance-gamma", sigma: 0.2, nu: 0.5, theta: 0.1 },
        contract: call(100, 0.5),
        method: { type: "formula" },
      },
      view: "distribution",
      controls: ["model.nu", "model.theta", "contract.expiry"],
      text: [
        "Let news arrive unevenly, so that a period holds a random amount $g$ of business time, with a gamma distribution. Given $g$, the log return is normal, apart from a drift:",
        "$\\theta g + \\sigma\\sqrt{g}\\,\\varepsilon$",
        "Quiet periods pile up in a sharp peak, and busy ones fill the tails. The call is worth {price}.",
      ],
      tryThis: "Drag ν to 0. Why do the two curves become one?",
      answer:
        "With ν at 0, business time is no longer random, so the log return is normal. The call is then worth {steady}, just as under Black-Scholes at 20%: {lognormal}.",
      tried: { steady: { "model.nu": 0 }, lognormal: { model: { type: "black-scholes", volatility: 0.2 } } },
      source: "Hull, section 24.1, Figure 24.1",
    },
    {
      name: "nig",
      title: "NIG: a smile that fades with time",
      request: {
        market: plain.market,
        model: { type: "nig", alpha: 10, beta: -4, delta: 0.3 },
        contract: put(80, 0.25),
        method: { type: "fourier" },
      },
      view: "smile",
      controls: ["contract.expiry", "model.alpha", "model.beta"],
      text: [
        "The normal inverse Gaussian model also runs on a random clock. Apart from a drift, its log return $X$ has the moments",
        "$\\ln E[e^{pX}] = \\delta T \\left(\\sqrt{\\alpha^2 - \\beta^2} - \\sqrt{\\alpha^2 - (\\beta + p)^2}\\right)$",
        "That one line gives every price. A smaller $\\alpha$ fattens both tails, and a negative $\\beta$ the left one. The put is worth {price}.",
      ],
      tryThis: "Lengthen the expiry to 5 years. What becomes of the smile?",
      answer:
        "It flattens, since a sum of many independent returns is nearly normal. Black-Scholes with the same variance gives the short put {lognormal} against {start}, but the long one {longLognormal} against {long}.",
      tried: {
        lognormal: likeNig,
        long: { "contract.expiry": 5 },
        longLognormal: { ...likeNig, "contract.expiry": 5 },
      },
      source: "Barndorff-Nielsen (1997)",
    },
    {
      name: "cgmy",
      title: "CGMY: how many small jumps",
      request: {
        market: { spot: 100, rate: 0.1, dividendYield: 0 },
        model: { type: "cgmy", c: 1, g: 5, m: 5, y: 0.5 },
        contract: call(100, 1),
        method: { type: "fourier" },
      },
      view: "distribution",
      controls: ["model.y", "model.g", "model.m"],
      text: [
        "This model starts from how often jumps of each log size $x$ arrive. For rises the rate is",
        "$C e^{-Mx} / x^{1 + Y}$",
        "Falls have $G$ in place of $M$. Those two set the tails, and $Y$ the crowd of small jumps, which merge into a diffusion as it nears 2. The call is worth {price}.",
      ],
      tryThis: "Drag Y to 0. Which model has this sharp peak?",
      answer:
        "Variance-gamma. With fewer small jumps the call falls from {start} to {coarse}. Variance-gamma with ν = 1 / C, no skew and σ² = 2C / GM gives {gamma}.",
      tried: {
        coarse: { "model.y": 0 },
        gamma: { model: { type: "variance-gamma", sigma: Math.sqrt(0.08), nu: 1, theta: 0 } },
      },
      source: "Carr, Geman, Madan and Yor (2002); the numbers are Fang and Oosterlee's (2008)",
    },
    {
      name: "heston",
      title: "Heston's random variance",
      request: {
        market: yielding,
        model: { type: "heston", v0: 0.063, kappa: 0.545, theta: 0.051, xi: 0.492, rho: -0.685 },
        contract: call(87.2, 1),
        method: { type: "fourier" },
      },
      view: "smile",
      controls: ["model.rho", "model.xi", "model.kappa"],
      text: [
        "The variance wanders, and is pulled back to a long-run level:",
        "$dV = \\kappa(\\theta - V)\\,dt + \\xi\\sqrt{V}\\,dz$",
        "Its own volatility $\\xi$ curves the smile, and its correlation $\\rho$ with the asset tilts it. The characteristic function is known, so one Fourier integral gives the price, {price}.",
      ],
      tryThis: "Set ρ to 0. Where is the smile now lowest, and what becomes of this call?",
      answer:
        "At the forward price, about 103 for one year. The skew had made low strikes dear, so this call falls from {start} to {level}.",
      tried: { level: { "model.rho": 0 } },
      source: "Hull, section 24.2",
    },
    {
      name: "hull-white",
      title: "Averaging over the variance",
      request: {
        market: plain.market,
        model: { type: "stochastic-volatility", v0: 0.04, kappa: 2, theta: 0.04, xi: 1.5, rho: 0, exponent: 1 },
        contract: call(100, 1),
        method: { type: "monte-carlo", paths: 20_000, steps: 100, mixing: true },
      },
      view: "paths",
      settings: { picture: "state" },
      controls: ["model.xi", "method.mixing"],
      values: { flat: { "model.xi": 0, ...byAuto } },
      text: [
        "If the variance is uncorrelated with the asset, only its mean $\\bar V$ along the path matters. The price is then Black-Scholes, averaged over that mean:",
        "$C = \\mathrm{E}[C_{BS}(\\bar V)]$",
        "So only the variance need be simulated, which is called mixing. The price is {price}. A constant variance gives {flat}: at the money the formula is concave in the variance, so doubt about it lowers the price.",
      ],
      tryThis: "Turn mixing off. What happens to the price, and to its standard error?",
      answer:
        "The price is the same within its noise: {start} with mixing and {plain} without. The standard error grows from {start:standardError} to {plain:standardError}, because the asset's own noise is now simulated too.",
      tried: { plain: { "method.mixing": false } },
      source: "Hull, section 24.2",
    },
    {
      name: "hull-white-series",
      title: "A series for random variance",
      request: {
        market: plain.market,
        model: { type: "heston", v0: 0.04, kappa: 2, theta: 0.04, xi: 0.1, rho: -0.5 },
        contract: call(100, 1),
        method: { type: "hull-white-series" },
      },
      view: "value",
      settings: { against: "model.xi" },
      controls: ["model.xi", "model.rho"],
      values: { exact: { method: { type: "fourier" } } },
      text: [
        "When $\\xi$ is small, the price is Black-Scholes plus corrections in its powers:",
        "$C \\approx C_0 + \\xi C_1 + \\xi^2 C_2$",
        "The first is in proportion to the correlation. The series gives {price}, and the exact integral {exact}.",
      ],
      tryThis: "Raise ξ from 0.1 to 0.5, and then to 1. Does the series stay close?",
      answer:
        "No. It gives {half} against the exact {halfExact}, and then {one} against {oneExact}. The terms that it leaves out begin with the cube of ξ.",
      tried: {
        half: { "model.xi": 0.5 },
        halfExact: { "model.xi": 0.5, method: { type: "fourier" } },
        one: { "model.xi": 1 },
        oneExact: { "model.xi": 1, method: { type: "fourier" } },
      },
      source: "Hull, section 24.2",
    },
    {
      name: "sabr",
      title: "SABR, and where Hagan's formula fails",
      request: { ...sabr, contract: call(104.5, 1), method: { type: "hagan" } },
      view: "value",
      settings: { against: "contract.expiry" },
      controls: ["contract.expiry", "model.nu", "model.rho"],
      values: { exact: byAuto },
      text: [
        "SABR is CEV with a scale that wanders, and is never pulled back:",
        "$dS = (r - q) S\\,dt + \\sigma S^\\beta dz, \\quad d\\sigma = \\nu\\sigma\\,dw$",
        "Hagan's formula gives its implied volatility in one line, as an expansion for a small $\\nu^2 T$. It prices this call at {price}, and a grid that solves the model itself at {exact}.",
      ],
      tryThis: "Lengthen the expiry to 10 years. Can the formula still be trusted?",
      answer:
        "No. It gives {long} against the grid's {longExact}. At low strikes it even allows arbitrage: a butterfly of puts at 10, 20 and 30 never pays less than zero, yet the formula prices it at {butterfly}. The grid gives {butterflyExact}.",
      tried: {
        long: { "contract.expiry": 10 },
        longExact: { "contract.expiry": 10, ...byAuto },
        butterfly: { contract: longButterfly },
        butterflyExact: { contract: longButterfly, ...byAuto },
      },
      source: "Hagan, Kumar, Lesniewski and Woodward (2002)",
    },
    {
      name: "garch",
      title: "GARCH: volatility that remembers",
      request: {
        market: plain.market,
        model: { type: "garch", omega: 0.000004, alpha: 0.1, beta: 0.86, lambda: 0.4, h0: 0.0002, periodsPerYear: 252 },
        contract: put(95, 0.25),
        method: { type: "monte-carlo", paths: 50_000 },
      },
      view: "paths",
      settings: { picture: "state" },
      controls: ["model.alpha", "model.beta", "model.lambda"],
      text: [
        "Here tomorrow's variance follows from today's, and from today's shock $z$:",
        "$h' = \\omega + \\alpha h (z - \\lambda)^2 + \\beta h$",
        "A large move raises it at once, and it then dies away. With $\\lambda > 0$, falls raise it more than rises do. The simulated put is worth {price}.",
      ],
      tryThis: "Lower β to 0.7. Bursts die away sooner, but why does the level sink too?",
      answer:
        "Each day hands on less of its variance, while ω adds no more than before. So the long-run level is lower, and the put falls from {start} to {forgetful}.",
      tried: { forgetful: { "model.beta": 0.7 } },
      source: "Hull, section 24.2",
    },
    {
      name: "resampling",
      title: "Drawing from past returns",
      request: {
        market: plain.market,
        model: {
          type: "resampling",
          returns: [0.02, 0.035, -0.01, 0.05, -0.12, 0.015, 0.03, -0.025],
          periodsPerYear: 12,
        },
        contract: put(95, 0.5),
        method: { type: "monte-carlo" },
      },
      view: "distribution",
      controls: ["model.returns", "contract.expiry"],
      text: [
        "No formula for the returns is needed if some have been observed. Each step draws one of them, shifted so that the mean growth is the risk-neutral $e^{(r-q)h}$.",
        "These eight monthly returns are made up, and hold one crash. They value the put at {price}. No simulated month can be worse than the worst of them.",
      ],
      tryThis: "Delete the −0.12. How much of the put's value was that one month?",
      answer:
        "Most of it: the put falls from {start} to {calm}. A sample with no crash in it says that none can happen.",
      tried: { calm: { "model.returns": [0.02, 0.035, -0.01, 0.05, 0.015, 0.03, -0.025] } },
      source: "Benninga, Steinmetz and Stroughair, section 5",
    },
    {
      name: "vasicek",
      title: "A random interest rate",
      request: {
        market: yielding,
        model: {
          type: "black-scholes-vasicek",
          volatility: 0.261,
          reversion: 0.635,
          longRate: 0.042,
          rateVolatility: 0.019,
          rho: -0.349,
        },
        contract: call(87.2, 1),
        method: { type: "formula" },
      },
      view: "paths",
      settings: { picture: "state" },
      controls: ["model.rateVolatility", "model.rho", "contract.expiry"],
      values: { certain: { "model.rateVolatility": 0 } },
      text: [
        "When the rate is random, each path has a discount factor of its own, inside the mean:",
        "$C = \\mathrm{E}\\left[e^{-\\int r\\,dt}\\max(S_T - K, 0)\\right]$",
        "That gives {price}. With no randomness in the rate it is {certain}.",
      ],
      tryThis: "Lengthen the expiry to 10 years. Does the random rate matter more?",
      answer:
        "Yes. Over one year it changes the price from {certain} to {start}, and over ten from {longCertain} to {long}. It lowers the price here, mainly because the rate tends to fall as the asset rises, which steadies the forward price.",
      tried: {
        certain: { "model.rateVolatility": 0 },
        long: { "contract.expiry": 10 },
        longCertain: { "contract.expiry": 10, "model.rateVolatility": 0 },
      },
      source: "Clewlow and Strickland, section 4.7",
    },
    {
      name: "local-volatility",
      title: "Local volatility",
      request: { ...skewed, contract: put(90, 1), method: { type: "finite-difference" } },
      view: "smile",
      settings: { smile: "own" },
      controls: ["model.surface", "contract.strike"],
      text: [
        "For any smile free of arbitrage there is one volatility $\\sigma(S, t)$ that prices all of its European options. With no interest or yield, Dupire's formula reads",
        "$\\sigma^2(K, T) = \\frac{2\\,\\partial C/\\partial T}{K^2\\,\\partial^2 C/\\partial K^2}$",
        "A grid on that volatility prices this put at {price}, the same as Black-Scholes does at the table's volatility for its strike and expiry.",
      ],
      tryThis: "Raise the middle entry of the table by 8 points. Why is it refused?",
      answer:
        "The option at 100 would cost more than the mean of its neighbours, so a butterfly, which never pays less than nothing, would have a negative price. Dupire's denominator is then negative, and no volatility fits.",
      source: "Hull, section 24.3",
    },
    {
      name: "implied-tree",
      title: "A tree bent to the smile",
      request: { ...skewed, contract: put(90, 1), method: { type: "implied-tree", steps: 6 } },
      view: "workings",
      controls: ["method.steps", "method.construction"],
      values: { grid: { method: { type: "finite-difference" } } },
      text: [
        "An implied tree places its nodes so that it matches the smile at about one strike for each node. Where the local volatility $\\sigma(S, t)$ is high, they lie farther apart: here, towards the bottom.",
        "Derman and Kani grow the tree forwards from today. Rubinstein works back from the final probabilities. A strike between the nodes is priced only roughly: this tree gives {price}, and a fine grid {grid}.",
      ],
      tryThis: "Take 12 steps, then 50. Does the tree close in on the grid?",
      answer: "Yes, though not at every step. It goes from {start} to {twelve} and {fifty}, against the grid's {grid}.",
      tried: {
        twelve: { "method.steps": 12 },
        fifty: { "method.steps": 50 },
        grid: { method: { type: "finite-difference" } },
      },
      source: "Hull, section 24.3",
    },
    {
      name: "model-risk",
      title: "Model risk",
      request: {
        ...flat(100, 0.04, 0.015, 0.2),
        contract: { ...call(100, 0.5), type: "barrier", upper: 120, monitoring: 6 },
        method: { type: "auto" },
      },
      view: "smile",
      settings: { smile: "risk" },
      controls: ["contract.upper", "contract.strike"],
      text: [
        "Vanilla quotes tell the distribution of $S_T$ on each date, but not how the price gets from one date to the next. A barrier option depends on just that.",
        "Each model here is fitted to the same made-up quotes. The one in the form, Black-Scholes unless you adopt another, gives {price}. Even those that fit closely do not agree.",
      ],
      tryThis: "Move the barrier to 200. Why do the good fits draw together?",
      answer:
        "The option is then all but a vanilla, whose price the quotes fix. Under Black-Scholes it is worth {far}, and the vanilla {vanilla}.",
      tried: {
        far: { "contract.upper": 200 },
        vanilla: { contract: { type: "vanilla", right: "call", strike: 100, expiry: 0.5 } },
      },
      source: "Hull, section 24.3",
    },
  ],
};
