// Prices seeded requests by every method on this build and on an earlier one, and lists what differs.
// node tests/accuracy/compare-builds.mjs EARLIER/dist/index.js [requests] [seed]

import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { load } from "../../dist/index.js";
import { catalogRequest, quickSettings } from "../api/catalog-requests.mjs";
import { generator } from "../api/random-requests.mjs";

const [path, count = 200, seed = 1] = process.argv.slice(2);
const engines = [await (await import(pathToFileURL(resolve(path)))).load(), await load()];
// The earlier catalog holds only what both builds know.
const catalog = engines[0].catalog();
const random = generator(Number(seed));

function outcomeOf(engine, request) {
  try {
    const { price, greeks } = engine.price(request);
    return {
      price,
      ...Object.fromEntries(Object.entries(greeks ?? {}).map(([name, value]) => [name, [value].flat()[0]])),
    };
  } catch (error) {
    return { refused: error.code };
  }
}

/** Greeks are differences of prices, so rounding shows in them sooner. */
function differences(before, after) {
  return Object.keys({ ...before, ...after }).filter((name) => {
    const allowed = (name === "price" ? 1e-9 : 1e-5) * (1 + Math.abs(before[name]));
    return before[name] !== after[name] && !(Math.abs(before[name] - after[name]) <= allowed);
  });
}

let compared = 0;
let differing = 0;
for (let i = 0; i < Number(count); i++) {
  const drawn = catalogRequest(engines[0], catalog, random);
  for (const { type } of catalog.methods) {
    const request = { ...drawn, method: { type, ...quickSettings[type] }, greeks: i % 4 === 0 && type !== "auto" };
    const [before, after] = engines.map((engine) => outcomeOf(engine, request));
    if (before.refused && after.refused) continue;
    compared++;
    const names = differences(before, after);
    if (names.length === 0) continue;
    differing++;
    console.log(names.map((name) => `${name} ${before[name]} → ${after[name]}`).join(", "), JSON.stringify(request));
  }
}
console.log(`${differing} of ${compared} valuations differ`);
