// Seeded random markets and contracts.

/** Uniforms on [0, 1) from a 32-bit linear congruential generator, which is plenty for picking test inputs. */
export function generator(seed) {
  let state = seed;
  const next = () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return state / 2 ** 32;
  };
  return {
    between: (low, high) => low + (high - low) * next(),
    pick: (...items) => items[Math.floor(next() * items.length)],
  };
}

function schedule({ between, pick }, expiry) {
  return pick("continuous", 1, 7, [0, expiry / 3, expiry], [expiry * between(0.1, 0.5), expiry * 0.9]);
}

function asian(random, terms, average) {
  const { between, pick } = random;
  const fixings = schedule(random, terms.expiry);
  const size = fixings === "continuous" ? { years: between(0.1, 1) } : { count: pick(1, 5) };
  const past = pick(undefined, { ...size, average: between(90, 110) });
  return { type: "asian", ...terms, average, fixings, past, ...pick({}, { style: "strike", strike: undefined }) };
}

function barrier({ between, pick }, terms) {
  const [lower, upper] = [between(70, 97), between(103, 150)];
  const levels = pick({ lower }, { upper }, { lower, upper });
  return { type: "barrier", ...terms, knock: pick("in", "out"), rebate: pick(0, between(1, 8)), ...levels };
}

function lookback({ between, pick }, terms) {
  const style = pick("fixed", "floating");
  const followsMaximum = (style === "fixed") === (terms.right === "call");
  const extreme = pick(undefined, followsMaximum ? between(100, 125) : between(80, 100));
  return { type: "lookback", ...terms, style, extreme, strike: style === "fixed" ? terms.strike : undefined };
}

/** Each takes a generator and the common terms. */
export const withFormula = {
  vanilla: (_, terms) => ({ type: "vanilla", ...terms }),
  digital: ({ pick }, terms) => ({ type: "digital", ...terms, ...pick({ pays: "asset" }, { cash: 10 }) }),
  barrier,
  "geometric Asian": (random, terms) => asian(random, terms, "geometric"),
  lookback,
  spread: ({ between, pick }, terms) => ({ type: "spread", ...terms, strike: pick(0, between(-15, 15)) }),
  basket: ({ between }, terms) => ({ type: "basket", ...terms, weights: [between(0.8, 1.3), between(-0.3, 0.3)] }),
  rainbow: ({ pick }, terms) => ({ type: "rainbow", ...terms, on: pick("max", "min") }),
  compound: ({ between, pick }, terms) => ({
    type: "compound",
    ...terms,
    strike: between(3, 12),
    underlying: {
      type: "vanilla",
      right: pick("call", "put"),
      strike: terms.strike,
      expiry: terms.expiry * between(1, 3),
    },
  }),
  forward: (_, { strike, expiry }) => ({ type: "forward", strike, expiry }),
  portfolio: (random, terms) => ({
    type: "portfolio",
    legs: [
      { quantity: 2, contract: barrier(random, terms) },
      { quantity: -1, contract: lookback(random, { ...terms, expiry: terms.expiry * 0.6 }) },
      { quantity: 0.5, contract: { type: "vanilla", ...terms, expiry: terms.expiry * 0.25 } },
    ],
  }),
};

export function randomRequest(random, makeContract) {
  const { between, pick } = random;
  const contract = makeContract(random, {
    right: pick("call", "put"),
    strike: between(88, 112),
    expiry: between(0.3, 2),
  });
  const several = ["spread", "basket", "rainbow"].includes(contract.type);
  const perAsset = (draw) => (several ? [draw(), draw()] : draw());
  const rate = between(-0.03, 0.12);
  return {
    market: {
      spot: several ? [100, between(90, 110)] : 100,
      rate,
      dividendYield: perAsset(() => pick(rate, between(-0.02, 0.08))),
    },
    model: {
      type: "black-scholes",
      volatility: perAsset(() => between(0.12, 0.45)),
      correlation: several ? pick(between(-0.9, 0.9), between(-0.9, 0.9), 1, -1) : undefined,
    },
    contract,
  };
}
