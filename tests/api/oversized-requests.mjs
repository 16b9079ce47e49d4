// One request past each limit. A test checks that they are refused, and the benchmark how soon.

import { textbook } from "./support.mjs";

const put = { right: "put", exercise: "american" };
const nested = Array.from({ length: 40 }).reduce((inner) => ({ inner }), {});

export const oversizedRequests = [
  textbook(put, { type: "trinomial", steps: 1e7 }),
  textbook(put, { type: "finite-difference", timeSteps: 1e6, spaceSteps: 1e5 }),
  textbook(put, { type: "least-squares", paths: 1e10 }),
  textbook(put, { type: "least-squares", steps: 1e5 }),
  textbook({ ...put, exercise: "bermudan", exerciseDates: 1e5 }, { type: "fourier", points: 2 ** 20 }),
  textbook({ ...put, exercise: "bermudan", exerciseDates: 50 }, { type: "random-tree" }),
  textbook({ type: "asian", fixings: 1e6 }),
  { ...textbook(), market: { spot: Array(51).fill(100), rate: 0 } },
  { ...textbook(), contract: { type: "custom", expiry: 1, payoff: "S+".repeat(3000) } },
  { ...textbook(), contract: { type: "custom", expiry: 1, payoff: `${"(".repeat(1500)}S${")".repeat(1500)}` } },
  { ...textbook(), market: nested },
];
