// The headings of the long menus.

import type { Option } from "../controls.js";

/** An option that is in no group comes last. The heading "" is none. */
const inGroups =
  (groups: Record<string, string[]>) =>
  (options: Option[]): Option[] => {
    const grouped = Object.entries(groups).flatMap(([group, names]) =>
      names.flatMap((name) => options.filter((option) => option.name === name).map((option) => ({ ...option, group }))),
    );
    const others = options.filter(({ name }) => !grouped.some((option) => option.name === name));
    return [...grouped, ...others.map((option) => ({ ...option, group: "More" }))];
  };

export const inContractGroups = inGroups({
  "On one price": ["vanilla", "digital", "gap", "forward"],
  "On several assets": ["spread", "basket", "rainbow"],
  "On the path": ["barrier", "touch", "asian", "lookback", "forward-start"],
  "With a decision": ["compound", "chooser", "shout"],
});

export const inModelGroups = inGroups({
  "": ["black-scholes"],
  "Local volatility": ["cev", "local-volatility"],
  Jumps: ["merton", "kou", "variance-gamma", "nig", "cgmy"],
  "Stochastic volatility": ["heston", "sabr", "stochastic-volatility", "garch"],
});

export const inMethodGroups = inGroups({
  "": ["auto"],
  "Formulas and integrals": ["formula", "fourier", "integral-equation", "basket-quadrature"],
  "Trees and grids": [
    "binomial",
    "trinomial",
    "binary-tree",
    "path-tree",
    "two-asset-tree",
    "implied-tree",
    "finite-difference",
  ],
  Simulation: ["monte-carlo", "least-squares", "exercise-boundary", "random-tree"],
  Approximations: [
    "barone-adesi-whaley",
    "bjerksund-stensland",
    "moment-matching",
    "kirk",
    "barrier-shift",
    "hull-white-series",
    "hagan",
  ],
});
