// Measures how often auto's error estimates, of the price and of each Greek, cover the real errors. Half of the requests
// are drawn from the catalog, and half are twins. Usage: coverage.mjs [requests] [seed]. Fails below 99%.

import { load } from "../../dist/index.js";
import { catalogRequest } from "../api/catalog-requests.mjs";
import { generator } from "../api/random-requests.mjs";
import { asStated, quantities, references, statedErrorIn, valueIn } from "./references.mjs";
import { drawTwins } from "./twins.mjs";

const engine = await load();
const catalog = engine.catalog();
const [count = 200, seed = 1] = process.argv.slice(2).map(Number);
const random = generator(seed);

/** A reference counts if its own error is at most this share of the estimate. */
const fineEnough = 1 / 3;
/** It shows an overstatement of ten times only if it is finer still. */
const veryFine = 1 / 20;

const methodsThatApply = (request) =>
  engine.methodsFor(request).flatMap(({ type, applies }) => (applies ? [type] : []));

function routeOf({ market, model, contract }, { method }) {
  const followsPath = ["asian", "lookback", "term-sheet"].includes(contract.type);
  if (method.type === "fourier") return method.points ? `fourier, ${followsPath ? "paths" : "rollback"}` : "fourier";
  if (method.type !== "finite-difference") return method.type;
  if (market.spot.length === 2) return "grid, two assets";
  return `grid, ${["heston", "sabr"].includes(model.type) ? "two factors" : followsPath ? "paths" : "one factor"}`;
}

/** The references to try, those from another method first. Each is computed only when it is reached. */
function* referencesFor({ request, twin, shares = quantities }, result) {
  const own = result.method.type;
  if (twin) {
    const finer = engine.price({ ...twin, greeks: true });
    const shared = Object.entries(asStated(finer)).filter(([name]) => shares.includes(name));
    if (finer.method.type !== own) return yield { isIndependent: true, answer: Object.fromEntries(shared) };
  }
  const applies = methodsThatApply(request);
  // Neither a simulation nor a tree comes near a small estimate.
  const isUsable = (type) => !/carlo|tree/.test(type) || result.errorEstimate > 2e-3;
  const others = Object.keys(references).filter((type) => type !== own && applies.includes(type) && isUsable(type));
  for (const type of own in references ? [...others, own] : others) {
    try {
      const price = (method) => engine.price({ ...request, method, greeks: true });
      yield { isIndependent: type !== own, answer: references[type](price, result, request) };
    } catch (error) {
      if (!error.code) throw error;
    }
  }
}

/** One check for each quantity that has a fine enough reference. */
function checksOf(drawn, result) {
  const open = new Set(quantities.filter((name) => statedErrorIn(result, name) > 1e-9));
  const checks = [];
  for (const { isIndependent, answer } of open.size > 0 ? referencesFor(drawn, result) : []) {
    for (const name of open) {
      const stated = statedErrorIn(result, name);
      if (!(answer[name]?.error <= fineEnough * stated)) continue;
      const real = Math.abs(valueIn(result, name) - answer[name].value);
      checks.push({ name, isIndependent, stated, real, own: answer[name].error, value: valueIn(result, name) });
      open.delete(name);
    }
    // A further reference costs seconds, which one or two Greeks are not worth.
    if (!open.has("price") && open.size <= 2) break;
  }
  return checks;
}

function drawFromCatalog() {
  for (;;) {
    const request = catalogRequest(engine, catalog, random, ({ contract }) => contract.type !== "portfolio");
    const applies = methodsThatApply(request);
    // A formula's only error is rounding, and nothing is finer. The twins stand for what only a simulation can price.
    if (applies.includes("formula") || !applies.some((type) => /^(fourier|finite|basket|path-|two-)/.test(type)))
      continue;
    return { request, tolerance: random.pick(0.02, 2e-3, undefined) };
  }
}

const checks = [];
for (let index = 0; index < count; index++) {
  const drawn =
    index % 2 === 0
      ? drawFromCatalog()
      : { ...drawTwins(engine, catalog, random, index >> 1), tolerance: random.pick(0.05, 0.02) };
  if (!methodsThatApply(drawn.request).includes("auto")) continue;
  const request = { ...drawn.request, method: { type: "auto", tolerance: drawn.tolerance }, greeks: true };
  const result = engine.price(request);
  for (const check of checksOf(drawn, result)) {
    checks.push({ ...check, route: routeOf(request, result) });
    if (check.real > check.stated + check.own) console.log("Missed:", JSON.stringify({ ...checks.at(-1), request }));
  }
}

function summaryOf(some) {
  const ratios = some.filter(({ own, stated }) => own <= veryFine * stated).map(({ stated, real }) => stated / real);
  return {
    checks: some.length,
    "by another method": some.filter(({ isIndependent }) => isIndependent).length,
    missed: some.filter(({ real, stated, own }) => real > stated + own).length,
    "median overstatement": Number(ratios.sort((a, b) => a - b)[ratios.length >> 1]?.toPrecision(2)),
  };
}

for (const key of ["route", "name"]) {
  const groups = [...new Set(checks.map((check) => check[key]))].sort();
  console.table(Object.fromEntries(groups.map((group) => [group, summaryOf(checks.filter((c) => c[key] === group))])));
}
const all = summaryOf(checks);
const share = 1 - all.missed / all.checks;
console.log(
  `The estimate covered the error in ${all.checks - all.missed} of ${all.checks} checks: ${(100 * share).toFixed(1)}%.`,
  `At the median it overstated the error ${all["median overstatement"]} times.`,
);
if (!(share >= 0.99)) process.exitCode = 1;
