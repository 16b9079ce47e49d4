// Much finer prices for a request, each with a bound on its own error.

/** For a method with no error of its own: the change from a run with half the spacing, which is several times its error. */
function refined(price, coarse, fine, factor = 1) {
  const [before, after] = [price(coarse), price(fine)];
  return { price: after.price, error: factor * Math.abs(after.price - before.price) };
}

function simulated(price, method) {
  const { price: lower, standardError, bounds } = price(method);
  const gap = bounds ? bounds.upper - bounds.lower : 0;
  return { price: lower + gap / 2, error: 3 * (bounds?.upperStandardError ?? standardError) + gap / 2 };
}

const exact = (method) => (price) => {
  const { price: value, errorEstimate = Number.POSITIVE_INFINITY } = price(method);
  return { price: value, error: errorEstimate };
};

const grid = (spaceSteps) => ({ type: "finite-difference", spaceSteps, timeSteps: spaceSteps, extrapolate: true });

/** By method, the cheapest first. Each is given a way to price, auto's result and the request. */
export const references = {
  formula: exact({ type: "formula" }),
  "integral-equation": exact({ type: "integral-equation", tolerance: 1e-10 }),
  fourier(price, { method }, { contract }) {
    const points = Math.max(8 * (method.points ?? 0), 16_384);
    // Exercise needs many dates. An average and a barrier are extrapolated from few.
    const dates = contract.exercise === "american" ? Math.max(4 * (method.dates ?? 0), 512) : 128;
    return refined(
      price,
      { type: "fourier", points: points / 2, dates: dates / 2 },
      { type: "fourier", points, dates },
    );
  },
  "finite-difference"(price, { method }, { market, model, contract }) {
    const hasSheets =
      ["asian", "lookback"].includes(contract.type) && (model.type !== "black-scholes" || contract.exercise);
    const isPlane = market.spot.length === 2 || hasSheets || ["heston", "sabr"].includes(model.type);
    const size = isPlane
      ? 512
      : Math.max(3 * (method.spaceSteps ?? 0), ["merton", "kou"].includes(model.type) ? 1280 : 3200);
    return refined(price, grid(size / 2), grid(size));
  },
  trinomial: (price) => refined(price, { type: "trinomial", steps: 10_000 }, { type: "trinomial", steps: 40_000 }, 2),
  "monte-carlo"(price, { method }) {
    const steps = method.steps > 1 || method.type !== "monte-carlo" ? 4 * (method.steps ?? 24) : undefined;
    return simulated(price, { type: "monte-carlo", sampling: "sobol", paths: 2 ** (steps ? 19 : 21), steps, seed: 77 });
  },
  "basket-quadrature": (price) =>
    refined(price, { type: "basket-quadrature", nodes: 40 }, { type: "basket-quadrature", nodes: 60 }, 2),
  "two-asset-tree": (price) =>
    refined(
      price,
      ...[960, 1920].map((steps) => ({ type: "two-asset-tree", construction: "nonrectangular", steps })),
      1.5,
    ),
  "path-tree": (price) =>
    refined(price, ...[600, 1200].map((steps) => ({ type: "path-tree", steps, extrapolate: true })), 1.5),
  "least-squares": (price, { method }) =>
    simulated(price, {
      type: "least-squares",
      sampling: "sobol",
      paths: 2 ** 19,
      steps: method.steps > 1 ? 4 * method.steps : undefined,
      degree: 4,
      seed: 77,
    }),
};
