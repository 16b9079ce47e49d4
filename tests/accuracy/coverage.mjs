// Measures how often auto's error estimate covers its real error, on requests drawn from the catalog.
// Usage: coverage.mjs [requests] [seed]. Fails below 99%.

import { load } from "../../dist/index.js";
import { catalogRequest } from "../api/catalog-requests.mjs";
import { generator } from "../api/random-requests.mjs";
import { references } from "./references.mjs";

const engine = await load();
const catalog = engine.catalog();
const [count = 600, seed = 1] = process.argv.slice(2).map(Number);
const random = generator(seed);

/** One whose own error is at most a third of auto's estimate: from another method if there is one so fine. */
function referenceFor(request, result) {
  const applies = engine
    .methodsFor(request)
    .filter((verdict) => verdict.applies)
    .map(({ type }) => type);
  const own = result.method.type;
  const isSimulation = (type) => ["monte-carlo", "least-squares"].includes(type);
  const others = Object.keys(references).filter((type) => type !== own && applies.includes(type));
  // Least squares only bounds from below, and no simulation comes near an estimate under 0.002.
  const usable = others.filter(
    (type) =>
      type !== "least-squares" &&
      (!isSimulation(type) || result.errorEstimate > 2e-3) &&
      (type !== "trinomial" || result.errorEstimate > 2e-4),
  );
  for (const type of [...usable, own]) {
    try {
      const found = references[type]((method) => engine.price({ ...request, method }), result, request);
      if (found.error <= result.errorEstimate / 3) return { ...found, type };
    } catch (error) {
      if (!error.code) throw error;
    }
  }
}

const rows = {};
for (let drawn = 0; drawn < count; ) {
  const request = catalogRequest(engine, catalog, random, ({ contract }) => contract.type !== "portfolio");
  const rough = engine.methodsFor(request);
  // A formula's only error is rounding, and nothing is finer.
  if (rough.find(({ type }) => type === "formula").applies) continue;
  const isSimulated = !rough.some(({ type, applies }) => applies && /^(fourier|finite|basket|path-|two-)/.test(type));
  // Simulations take most of the time, so half of them are passed over.
  if (isSimulated && random.pick(true, false)) continue;
  const tolerance = isSimulated ? random.pick(0.3, 0.05) : random.pick(0.02, 2e-3, undefined);
  const result = engine.price({ ...request, method: { type: "auto", tolerance } });
  if (result.errorEstimate < 1e-8) continue;
  drawn++;
  rows[result.method.type] ??= {
    requests: 0,
    "by another method": 0,
    "by a finer run": 0,
    missed: 0,
    "short of tolerance": 0,
  };
  const row = rows[result.method.type];
  row.requests++;
  if (result.warningCodes.includes("tolerance-missed")) row["short of tolerance"]++;
  const reference = referenceFor(request, result);
  if (!reference) continue;
  row[reference.type === result.method.type ? "by a finer run" : "by another method"]++;
  // Two prices by least squares are both biased low, so only a higher one shows an error.
  const error =
    reference.type === "least-squares" ? reference.price - result.price : Math.abs(result.price - reference.price);
  if (error <= result.errorEstimate) continue;
  row.missed++;
  console.log(
    "Missed:",
    JSON.stringify({
      request,
      price: result.price,
      errorEstimate: result.errorEstimate,
      method: result.method,
      reference,
    }),
  );
}

console.table(rows);
const total = (column) => Object.values(rows).reduce((sum, row) => sum + row[column], 0);
const checked = total("by another method") + total("by a finer run");
const share = 1 - total("missed") / checked;
console.log(
  `The estimate covered the error in ${checked - total("missed")} of ${checked} requests: ${(100 * share).toFixed(1)}%.`,
);
if (!(share >= 0.99)) process.exitCode = 1;
