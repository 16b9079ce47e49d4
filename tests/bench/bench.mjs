// The benchmark: docs/performance.md describes it. Its arguments name the parts to run, if not all.

import { cpus } from "node:os";
import { pageFigures } from "./page.mjs";
import { accurateWorks, mainWorks, payoffs, positions, quotes } from "./peers.mjs";
import { autoTimes, refusalTimes, sizes, solvingTimes, workers } from "./scaling.mjs";
import { limits, onOneCore, races } from "./timing.mjs";
import { waits } from "./waits.mjs";

const parts = {
  main: onOneCore(mainWorks),
  accurate: onOneCore(accurateWorks),
  payoffs: onOneCore(payoffs),
  positions: onOneCore(positions),
  quotes: onOneCore(quotes),
  workers,
  sizes,
  auto: autoTimes,
  waits,
  solving: solvingTimes,
  refusals: refusalTimes,
  page: pageFigures,
};
const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(parts);
const tables = [races, limits];
for (const name of chosen) {
  if (!Object.hasOwn(parts, name))
    throw new Error(`There is no part "${name}". There are ${Object.keys(parts).join(", ")}.`);
  tables.push((await parts[name]()) ?? {});
}

console.log(`${cpus()[0].model}, Node ${process.version}`);
for (const table of tables) if (Object.keys(table).length > 0) console.table(table);
