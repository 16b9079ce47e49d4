// Every page of Workings, over the catalog's contracts, models and methods.

import { exampleOf } from "./support.mjs";

/** Too coarse to price by, and enough to draw. */
const coarse = {
  binomial: [{ steps: 3 }, { steps: 21 }],
  trinomial: [{ steps: 3 }, { steps: 20 }],
  "implied-tree": [{ steps: 3 }, { steps: 12 }],
  "binary-tree": [{ steps: 4 }],
  "path-tree": [{ steps: 6 }],
  "two-asset-tree": ["transform", "nonrectangular", "adjusted-probabilities"].map((construction) => ({
    steps: 8,
    construction,
  })),
  "finite-difference": [{ timeSteps: 16, spaceSteps: 32 }],
  fourier: [{ points: 128, dates: 8 }],
  "monte-carlo": [{ paths: 256, steps: 4 }],
  "least-squares": [{ paths: 256, fitPaths: 256, steps: 4 }],
  "exercise-boundary": [{ paths: 256, fitPaths: 256, steps: 4 }],
  "random-tree": [{ branches: 3, trees: 4 }],
};

/** Terms that empty a region or a curve, beside each contract's example. */
const variants = {
  vanilla: [{ right: "put" }, { right: "put", strike: 5 }, { expiry: 0 }],
  barrier: [{ knock: "in" }, { lower: 5 }, { lower: 105 }, { upper: 120 }, { monitoring: 4 }],
  asian: [{ average: "geometric" }],
  basket: [{ strike: 1e4 }],
  custom: [{ payoff: "max(S - 100, 0)" }],
};

/** A diffusion, a random variance and jumps. Under the other models only the examples are swept. */
const modelsWithVariants = ["black-scholes", "heston", "kou"];

export function* sweptRequests(catalog) {
  // Auto only picks one of the others, at a size that takes far longer.
  const methods = catalog.methods.filter(({ type }) => type !== "auto");
  for (const contractType of catalog.contracts) {
    const { type, assets, fields } = contractType;
    const styles = fields.some(({ name }) => name === "exercise")
      ? [{}, { exercise: "american" }, { exercise: "bermudan", exerciseDates: 2 }]
      : [{}];
    const count = ["spread", "basket", "rainbow"].includes(type) ? 2 : assets[0];
    for (const modelType of catalog.models.filter(({ assets: [, most] }) => most >= count)) {
      const model = { ...exampleOf(modelType), ...(count > 1 ? { correlation: 0.3 } : {}) };
      const market = { spot: count > 1 ? [100, 95] : 100, rate: 0.05 };
      for (const terms of [{}, ...((modelsWithVariants.includes(model.type) && variants[type]) || [])]) {
        for (const style of styles) {
          const contract = { ...exampleOf(contractType), ...terms, ...style };
          for (const method of methods) {
            for (const settings of coarse[method.type] ?? [{}])
              yield { market, model, contract, method: { type: method.type, ...settings } };
          }
        }
      }
    }
  }
}
