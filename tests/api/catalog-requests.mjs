// Seeded requests drawn from the catalog, so that whatever is added to it is tested too.

import { exampleOf } from "./support.mjs";

const payoffs = [
  "max(S - 100, 0)^2 / 20",
  "min(max(S - 95, 0), 15)",
  "if(S > 104, 10, 0)",
  "abs(S - 100) * exp(-t)",
  "max(maximum - average, 0)",
  "max(maximum - 105, 0)",
  "max(100 - geometricAverage, 0)",
];

const sheets = [
  "every 2m until 6m { if S >= strike { pay 100 + coupon; stop } }\nat 6m { pay min(S, 100) }",
  "at 0 { first = S }\nat life { pay max(S - first, 0) + if(S < strike, coupon, 0) }",
  "every 3m until 1y { total = total + S }\nat 1y { pay max(total / 4 - strike, 0) }",
  "every 3m until 9m { pay coupon; issuer may { pay 100; stop } }\nat 1y { pay min(100, 100 * S / strike) }",
  "every 3m until 1y { if used < 2 { holder may { pay strike - S; used = used + 1 } } }",
];
const worstOfSheet = "at life { if min(S1, S2) < strike { pay coupon } else { pay S1 - strike } }";

function drawNumber({ between }, field, example) {
  if (field.name === "expiry") return between(0.1, 2);
  if (field.name === "lower") return between(70, 98);
  if (field.name === "upper") return between(102, 150);
  if (field.name === "periodsPerYear") return example;
  if (!field.usual) return (example ?? 100) * between(0.85, 1.15);
  // Halfway from the example, which keeps most models clear of their limits.
  const drawn = between(...field.usual) * (field.unit === "money" ? 100 : 1);
  return typeof example === "number" ? (drawn + example) / 2 : drawn;
}

function drawValue(random, field, context) {
  const { between, pick } = random;
  const example = field.example ?? field.default;
  switch (field.kind) {
    case "number": {
      if (field.list) return example;
      const one = () => drawNumber(random, field, example);
      const curve = () => (field.curve && between(0, 1) < 0.08 ? { until: [0.3, 1], values: [one(), one()] } : one());
      return field.perAsset && context.assets > 1 ? Array.from({ length: context.assets }, curve) : curve();
    }
    case "integer":
      return pick(1, 5);
    case "choice":
      return pick(...field.choices).name;
    case "correlation":
      return between(-0.3, 0.9);
    case "schedule":
      return pick(...(field.required ? [] : ["continuous", "continuous"]), 3, 12, [
        0,
        context.expiry * 0.37,
        context.expiry * 0.8,
      ]);
    case "named-numbers":
      return { strike: between(90, 110), coupon: between(1, 5), life: between(0.3, 1.5) };
    case "text":
      if (field.name === "text") return context.assets > 1 ? worstOfSheet : pick(...sheets);
      return context.assets > 1 ? "max(S1, S2) - min(S1, 100)" : pick(...payoffs);
    case "contract":
      return drawType(
        random,
        pick(...context.catalog.contracts.filter((type) => type.type !== "portfolio" && takes(type, context.assets))),
        context,
      );
    case "record": {
      // A table of numbers is sound only as a whole.
      if (field.fields.some(({ kind }) => kind === "rows")) return example;
      const one = () => ({ type: field.type, ...drawFields(random, field.fields, context) });
      return field.list ? Array.from({ length: pick(1, 2) }, one) : one();
    }
    default:
      return example;
  }
}

function drawFields(random, fields, outer) {
  const context = { ...outer };
  const record = {};
  for (const field of fields) {
    const matters =
      (!field.when || record[field.when.field] === field.when.is) &&
      (!field.unless || record[field.unless.field] !== field.unless.is) &&
      (!field.severalAssets || context.assets > 1);
    const isLeftOut =
      !field.required &&
      !field.severalAssets &&
      field.kind !== "choice" &&
      field.example === undefined &&
      random.between(0, 1) < (field.list ? 0.8 : 0.4);
    if (!matters || isLeftOut) continue;
    record[field.name] = drawValue(random, field, context);
    if (field.name === "expiry") context.expiry = record.expiry;
  }
  return record;
}

const takes = ({ assets: [least, most] }, count) => count >= least && count <= most;
const drawType = (random, type, context) => ({ ...exampleOf(type), ...drawFields(random, type.fields, context) });

/** Valid and priced by auto, with a spot near 100. `wanted` may turn a draft down. */
export function catalogRequest(engine, catalog, random, wanted = () => true) {
  for (;;) {
    const contractType = random.pick(...catalog.contracts);
    const assets = Math.min(Math.max(random.pick(1, 1, 1, 2, 3), contractType.assets[0]), contractType.assets[1]);
    const models = catalog.models.filter((type) => takes(type, assets));
    const context = { catalog, assets, expiry: 1 };
    const request = {
      market: drawFields(random, catalog.market, context),
      // Black-Scholes has the most methods to compare.
      model: drawType(random, random.pick(models[0], random.pick(...models)), context),
      contract: drawType(random, contractType, context),
    };
    if (assets === 1) request.market.spot = 100;
    // CEV's and SABR's scale is the volatility at a price of 1.
    if (request.model.type === "cev")
      request.model.sigma = random.between(0.15, 0.4) * 100 ** (1 - request.model.alpha);
    if (request.model.type === "sabr")
      request.model.alpha = random.between(0.15, 0.4) * 100 ** (1 - request.model.beta);
    try {
      if (wanted(request) && engine.methodsFor(request)[0].applies) return JSON.parse(JSON.stringify(request));
    } catch (error) {
      if (error.code !== "invalid" && !(error.code === "unsupported" && error.field.startsWith("market"))) throw error;
    }
  }
}

/** Calls visit(record, field) for each number of a request that the catalog declares. */
export function forEachNumber(catalog, request, visit) {
  const walk = (record, fields) => {
    for (const field of fields) {
      const value = record[field.name];
      if (value === undefined) continue;
      if (["number", "correlation"].includes(field.kind) && !field.list) visit(record, field);
      if (field.kind === "record") for (const item of [value].flat()) walk(item, field.fields);
      if (field.kind === "contract") walk(value, catalog.contracts.find(({ type }) => type === value.type).fields);
    }
  };
  walk(request.market, catalog.market);
  walk(request.model, catalog.models.find(({ type }) => type === request.model.type).fields);
  walk(request.contract, catalog.contracts.find(({ type }) => type === request.contract.type).fields);
}

/** The same request with one or two of its numbers at an edge. It may no longer be valid. */
export function withEdges(catalog, { pick }, request) {
  const edgy = structuredClone(request);
  const places = [];
  forEachNumber(catalog, edgy, (record, field) => places.push([record, field]));
  for (const [record, field] of [pick(...places), pick(...places)].slice(pick(0, 1))) {
    const now = [record[field.name]].flat()[0];
    const near = typeof now === "number" ? [now * 1e-9, now * 1e-3, now * 15, -now] : [];
    const edge = pick(0, 0, field.range.min ?? 0, field.range.max ?? (field.unit === "money" ? 100 : 1), ...near);
    record[field.name] = Array.isArray(record[field.name]) ? [edge, ...record[field.name].slice(1)] : edge;
  }
  return edgy;
}

/** Settings that take a few milliseconds, for each method that has any. */
export const quickSettings = {
  auto: { tolerance: 0.5 },
  "monte-carlo": { paths: 8192 },
  "least-squares": { paths: 8192 },
  "exercise-boundary": { paths: 8192 },
  "random-tree": { branches: 8, trees: 32 },
  "binary-tree": { steps: 12 },
  "path-tree": { steps: 60 },
  "two-asset-tree": { steps: 60 },
};
