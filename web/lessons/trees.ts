import type { Topic } from "./lesson.js";
import { byAuto, byFormula, call, clewlowPair, flat, hull, put, spread } from "./settings.js";

export const trees: Topic = {
  title: "Trees and grids",
  lessons: [
    {
      name: "american-tree",
      title: "An American put, node by node",
      request: {
        ...hull,
        contract: { ...put(50, 5 / 12), exercise: "american" },
        method: { type: "binomial", steps: 5 },
      },
      view: "workings",
      controls: ["method.steps", "market.rate"],
      values: { european: { "contract.exercise": "european" } },
      text: [
        "Start from the payoffs at expiry, and work back. At each node the holder takes the better of exercising and the continuation value, which is what waiting is worth:",
        "$V = \\max(K - S,\\ e^{-rh}[pV_u + (1 - p)V_d])$",
        "The tree gives {price}, against {european} with no early exercise. Choose a node to see its arithmetic.",
      ],
      tryThis: "Lower the rate to 0. What is early exercise worth now?",
      answer:
        "Nothing: the American put is {american}, and the European {european}. Exercising early only brings the strike sooner, and it now earns no interest.",
      tried: { american: { "market.rate": 0 }, european: { "market.rate": 0, "contract.exercise": "european" } },
      source: "Benninga, Steinmetz and Stroughair, section 4",
    },
    {
      name: "tree-oscillation",
      title: "Why a tree's price swings",
      request: { ...hull, contract: call(50, 5 / 12), method: { type: "binomial", steps: 30 } },
      view: "methods",
      settings: { methods: "steps" },
      controls: ["method.steps", "contract.strike"],
      values: { exact: byFormula },
      text: [
        "A tree sees the payoff's kink only through the nodes beside it. With an even number of steps a node sits on this strike, and with an odd number none does. So the price zigzags, with an error of order $1/n$.",
        "It is {price} now, and the limit is {exact}. Averaging two successive trees cancels most of the swing.",
      ],
      tryThis: "Compare 30 steps with 31. How near the limit is their geometric mean?",
      answer:
        "The trees give {start} and {next}, on either side of {exact}. Their geometric mean, {mean}, has less than a tenth of either's error. With the strike at 55 the zigzag swells and fades, as the nodes drift past it.",
      tried: { next: { "method.steps": 31 }, mean: { "method.acceleration": "geometric-mean" }, exact: byFormula },
      source: "Benninga, Steinmetz and Stroughair, section 4, on convergence",
    },
    {
      name: "all-paths",
      title: "The tree of all paths",
      request: {
        ...flat(50, 0.0198026273, 0, 0.2),
        contract: { ...put(50, 3), type: "lookback", style: "fixed", exercise: "american" },
        method: { type: "binary-tree", steps: 3, tree: "custom", up: 1.04, down: 0.98 },
      },
      view: "workings",
      controls: ["method.steps", "contract.exercise", "contract.strike"],
      text: [
        "This put pays on the lowest price so far, so up then down is not the same as down then up. A binary tree keeps every path apart, and can price any payoff at all: here, {price}.",
        "The cost is $2^n$ paths. Twenty steps make a million.",
      ],
      tryThis: "Add a step, and count the final nodes. How many would a recombining tree have?",
      answer:
        "There are 16, where a recombining tree has 5. Each step doubles the first count, and adds one to the second.",
      source: "Benninga, Steinmetz and Stroughair, section 3, Table I",
    },
    {
      name: "lookback-tree",
      title: "A lookback on a recombining tree",
      request: {
        ...hull,
        contract: { type: "lookback", right: "put", style: "floating", expiry: 0.25, exercise: "american" },
        method: { type: "path-tree", steps: 3 },
      },
      view: "workings",
      controls: ["method.steps", "contract.exercise"],
      text: [
        "This put pays $S_{\\max} - S$. Many paths reach a node, but they have only a few different maximums. So the tree can recombine, and keep one value for each maximum at each node.",
        "It gives {price}, exactly what the tree of all paths would.",
      ],
      tryThis: "Choose the middle node after two steps, which has two maximums. With which does the holder exercise?",
      answer:
        "With the maximum of 56.12, after a rise and a fall: exercise pays 6.12, and waiting is worth 5.65. After a fall and a rise the maximum is still 50, so exercise pays nothing.",
      source: "Hull, section 24.4, Figure 24.2",
    },
    {
      name: "asian-tree",
      title: "An Asian on a tree",
      request: {
        ...hull,
        contract: { ...call(50, 1), type: "asian" },
        method: { type: "path-tree", steps: 20, points: 4, spacing: "even", interpolation: "linear" },
      },
      view: "workings",
      settings: { node: "4.2" },
      controls: ["method.points", "method.interpolation", "method.steps"],
      values: { exact: byAuto },
      text: [
        "Nearly every path has its own average $A$, far too many to keep. So each node holds a few chosen averages, and values between them are interpolated.",
        "The value is convex in $A$, so straight lines always overstate it. This tree gives {price}, while the continuous average is worth {exact}.",
      ],
      tryThis: "Raise the number of averages from 4 to 100. How much of the error was interpolation?",
      answer:
        "Nearly all of it. The price falls from {start} to {fine}, against {exact}. Most of the small gap that remains comes from having only 20 steps.",
      tried: { fine: { "method.points": 100 }, exact: byAuto },
      source: "Hull, section 24.4, Figure 24.3",
    },
    {
      name: "barrier-convergence",
      title: "A barrier between the nodes",
      request: {
        ...flat(92, 0.1, 0, 0.25),
        contract: { ...call(100, 1), type: "barrier", lower: 80 },
        method: { type: "trinomial", steps: 200, barrier: "on-nodes" },
      },
      view: "methods",
      settings: { methods: "steps" },
      controls: ["contract.lower", "method.barrier", "method.steps"],
      values: { exact: byFormula },
      text: [
        "A naive tree knocks out at the first row of nodes beyond the barrier, so it prices a barrier that is too far away. More steps draw that row in, until it crosses the barrier. The next row then takes over, and the price jumps back up. The teeth of this saw shrink only as $1/\\sqrt{n}$.",
        "Putting a row on the barrier mends that, and so does interpolating between two rows. This tree gives {price}, and the formula {exact}.",
      ],
      tryThis: "Choose the naive tree, with 86 steps and then 87. Is the larger tree the better one?",
      answer:
        "No. They give {fewer} and {more}, against the formula's {exact}. With 86 steps a row lies just beyond the barrier. With 87 it has crossed, and the tree knocks out a whole row too low.",
      tried: {
        fewer: { "method.barrier": "naive", "method.steps": 86 },
        more: { "method.barrier": "naive", "method.steps": 87 },
        exact: byFormula,
      },
      source: "Hull, section 24.5",
    },
    {
      name: "adaptive-mesh",
      title: "The adaptive mesh",
      request: {
        ...flat(92, 0.1, 0, 0.25),
        contract: { ...call(100, 1), type: "barrier", lower: 90 },
        method: { type: "trinomial", steps: 50, barrier: "adaptive-mesh" },
      },
      view: "workings",
      controls: ["market.spot", "method.steps"],
      values: { exact: byFormula },
      text: [
        "With the spot this near the barrier, a tree needs over a hundred steps to fit a row between them. The adaptive mesh is fine only beside the barrier. Each level halves the price step, and takes $\\Delta t/4$ for the time step.",
        "It gives {price}, and the formula {exact}.",
      ],
      tryThis: "Type a spot of 90.5. How many levels does the mesh need?",
      answer:
        "Three, in place of one: the spot is a quarter as far from the barrier, and each level halves the price step. The mesh gives {near}, and the formula {exact}.",
      tried: { near: { "market.spot": 90.5 }, exact: { "market.spot": 90.5, ...byFormula } },
      source: "Hull, section 24.5, Figure 24.6",
    },
    {
      name: "two-asset-trees",
      title: "Three trees for two assets",
      request: { ...clewlowPair, contract: spread, method: { type: "two-asset-tree", steps: 100 } },
      view: "methods",
      settings: { methods: "steps" },
      controls: ["method.construction", "model.correlation"],
      values: { exact: byFormula },
      text: [
        "Each node has four branches, which must carry the correlation $\\rho$. One can change to two variables that are uncorrelated; or skew the nodes; or keep two ordinary trees, and weight the branches by",
        "$\\frac{1 + \\rho}{4} \\quad\\text{and}\\quad \\frac{1 - \\rho}{4}$",
        "This tree values the spread at {price}. The exact value is {exact}.",
      ],
      tryThis: "Raise the correlation to 0.9. Does the spread option gain or lose?",
      answer:
        "It loses, from {start} to {together}. Assets that move together leave their difference little room to move.",
      tried: { together: { "model.correlation": 0.9 } },
      source: "Hull, section 24.6",
    },
    {
      name: "finite-differences",
      title: "Finite differences",
      request: {
        ...hull,
        contract: { ...put(50, 5 / 12), exercise: "american" },
        method: { type: "finite-difference", timeSteps: 20, spaceSteps: 48 },
      },
      view: "workings",
      settings: { page: "grid" },
      controls: ["method.scheme", "method.timeSteps", "method.spaceSteps"],
      values: { exact: byAuto },
      text: [
        "The value obeys a differential equation, which a grid solves backwards from expiry:",
        "$V_t + (r - q)SV_S + \\tfrac{1}{2}\\sigma^2S^2V_{SS} = rV$",
        "An explicit scheme is a trinomial tree by another name, and needs short steps. Implicit ones are stable at any size. The nodes crowd where the value bends most, near the strike and near expiry. This grid gives {price}, against the true {exact}.",
      ],
      tryThis:
        "Choose each scheme, and watch the stencil change. Then give the explicit one 10 time steps. Why is it refused?",
      answer:
        "With so long a step, a node's own weight in the stencil turns negative, and errors grow at every step. This grid needs at least 16. The implicit scheme takes 10 steps, and gives a rough {implicit}.",
      tried: { implicit: { "method.scheme": "implicit", "method.timeSteps": 10 } },
      source: "Hull, section 24.3, for its use with local volatility",
    },
  ],
};
