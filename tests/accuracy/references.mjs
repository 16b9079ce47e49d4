// Much finer answers for a request. Each is {quantity: {value, error}}, for the price and the first asset's Greeks.

export const quantities = ["price", "delta", "gamma", "vega", "theta", "rho"];

const firstOf = (greeks, name) => [greeks?.[name]].flat()[0];
export const valueIn = (result, name) => (name === "price" ? result.price : firstOf(result.greeks, name));
export const statedErrorIn = (result, name) =>
  name === "price" ? result.errorEstimate : firstOf(result.greekErrorEstimates, name);

function answer(result, errorOf) {
  const known = quantities.filter((name) => valueIn(result, name) !== undefined && errorOf(name) >= 0);
  return Object.fromEntries(known.map((name) => [name, { value: valueIn(result, name), error: errorOf(name) }]));
}

/** For a result that states its own errors. */
export const asStated = (result) => answer(result, (name) => statedErrorIn(result, name));

/** For a method with no error of its own: the change from a run with twice the spacing, several times its error. */
function refined(price, coarse, fine, factor = 1) {
  const [before, after] = [price(coarse), price(fine)];
  // Both runs take the same shifts, whose bias the change cannot show.
  const shiftBias = (name) => (["vega", "rho"].includes(name) ? 2e-5 * Math.abs(valueIn(after, name)) : 0);
  return answer(after, (name) => factor * Math.abs(valueIn(after, name) - valueIn(before, name)) + shiftBias(name));
}

function simulated(price, method) {
  const result = price(method);
  const greekError = (name) => 3 * firstOf(result.greekStandardErrors, name) + 1e-3 * Math.abs(valueIn(result, name));
  return answer(result, (name) => (name === "price" ? 3 * result.standardError : greekError(name)));
}

const grid = (spaceSteps, timeSteps) => ({ type: "finite-difference", spaceSteps, timeSteps, extrapolate: true });

/** By method, the cheapest first. Each is given a way to price, auto's result and the request. */
export const references = {
  "integral-equation": (price) =>
    refined(price, ...[1e-7, 1e-10].map((tolerance) => ({ type: "integral-equation", tolerance }))),
  fourier(price, { method }, { contract }) {
    const points = Math.max(4 * (method.points ?? 0), contract.text ? 8192 : 16_384);
    // Exercise needs many dates. An average and a barrier are extrapolated from few.
    const dates = contract.exercise === "american" ? Math.max(2 * (method.dates ?? 0), 512) : 64;
    return refined(
      price,
      { type: "fourier", points: points / 2, dates: dates / 2 },
      { type: "fourier", points, dates },
    );
  },
  "finite-difference"(price, { method }, { market, model, contract }) {
    const hasSheets =
      /total/.test(contract.text) ||
      (["asian", "lookback", "custom"].includes(contract.type) &&
        (model.type !== "black-scholes" || contract.exercise));
    const isPlane = market.spot.length === 2 || hasSheets || ["heston", "sabr"].includes(model.type);
    const size = isPlane
      ? 384
      : Math.max(2 * (method.spaceSteps ?? 0), ["merton", "kou"].includes(model.type) ? 1280 : 3200);
    const steps = Math.max(size / 2, method.timeSteps ?? 0);
    return refined(price, grid(size / 2, steps / 2), grid(size, steps));
  },
  "monte-carlo"(price, { method }) {
    const steps = method.steps > 1 || method.type !== "monte-carlo" ? 2 * (method.steps ?? 32) : undefined;
    return simulated(price, { type: "monte-carlo", sampling: "sobol", paths: 2 ** (steps ? 17 : 20), steps, seed: 77 });
  },
  "basket-quadrature": (price) =>
    refined(price, { type: "basket-quadrature", nodes: 40 }, { type: "basket-quadrature", nodes: 60 }, 2),
  "two-asset-tree": (price) => refined(price, ...[200, 400].map((steps) => ({ type: "two-asset-tree", steps })), 1.5),
  "path-tree": (price) =>
    refined(price, ...[200, 400].map((steps) => ({ type: "path-tree", steps, extrapolate: true })), 1.5),
};
