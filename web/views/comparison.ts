// Every method that applies, at ever larger sizes: its error against its time.

import { OptionscopeError } from "../../wasm/error.js";
import type { MethodVerdict, Result } from "../../wasm/generated/answers.js";
import type { Method } from "../../wasm/generated/request.js";
import type { RunOptions } from "../../wasm/scheduler.js";
import { holdsTermSheet, mayExerciseEarly } from "../capabilities.js";
import { type Chart, type Line, seriesLook } from "../charts/chart.js";
import { methodName } from "../describe.js";
import { call } from "../engine.js";
import { priceText, significant, withError } from "../format.js";
import { timed } from "./timed.js";
import type { Scene, ViewInput } from "./view.js";

const rungs = 6;
/** A size is tried if the one before took less than this. Three are needed to see a trend, on a slow device too. */
const patienceMilliseconds = (rung: number) => (rung < 3 ? 1000 : 40);
/** The first size pays for compiling the method, so it is repeated for longer. */
const budgetMilliseconds = (rung: number) => (rung === 0 ? 200 : 15);

const paths = (rung: number) => ({ paths: 256 * 4 ** rung });
/** The settings of each rung. A method that is not listed has one size. */
const ladders: Partial<Record<Method["type"], (rung: number) => object>> = {
  fourier: (rung) => ({ points: 128 << rung, dates: 8 << rung }),
  "integral-equation": (rung) => ({ tolerance: 0.1 ** (2 + rung) }),
  "basket-quadrature": (rung) => ({ nodes: 2 + rung }),
  binomial: (rung) => ({ steps: 12 * 4 ** rung }),
  trinomial: (rung) => ({ steps: 12 * 4 ** rung }),
  "implied-tree": (rung) => ({ steps: 12 << rung }),
  "binary-tree": (rung) => ({ steps: [4, 8, 12, 16, 20, 24][rung] }),
  "path-tree": (rung) => ({ steps: 12 << rung }),
  "two-asset-tree": (rung) => ({ steps: 24 << rung }),
  "finite-difference": (rung) => ({ timeSteps: 12 << rung, spaceSteps: 32 << rung, extrapolate: true }),
  "monte-carlo": paths,
  "least-squares": paths,
  "exercise-boundary": paths,
  "random-tree": (rung) => ({ branches: 2 << rung, trees: 32 }),
};

interface Entry {
  verdict: MethodVerdict;
  runs: Awaited<ReturnType<typeof timed>>[];
  refusal?: string;
}

function powersAround(values: number[]): [number, number] {
  return [10 ** Math.floor(Math.log10(Math.min(...values))), 10 ** Math.ceil(Math.log10(Math.max(...values)) + 0.05)];
}

function errorChart(entries: Entry[], best: Result): Chart {
  const floor = Math.max(best.errorEstimate ?? 0, 1e-12 * Math.abs(best.price), 1e-15);
  const lines = entries.map(
    ({ verdict: { label }, runs }, i): Line => ({
      name: label,
      label,
      ...seriesLook(i),
      marked: true,
      points: runs.map(({ result }, rung) => [
        // A size that took longer than a larger one was held up by something else.
        Math.min(...runs.slice(rung).map((run) => run.milliseconds)),
        Math.max(Math.abs(result.price - best.price), result.standardError ?? 0, floor),
      ]),
    }),
  );
  const points = lines.flatMap((line) => line.points);
  return {
    caption:
      "Each method at ever larger sizes, timed on this device. Lower and farther left is better. The error is the distance from the best value, but no less than that value's own error or a simulation's standard error.",
    x: { label: "Time (ms)", domain: powersAround([0.05, 5, ...points.map(([x]) => x)]), log: true },
    y: { label: "Error", domain: powersAround([floor / 2, 100 * floor, ...points.map(([, y]) => y)]), log: true },
    lines,
    readout: "nearest",
    listsPoints: true,
  };
}

/**
 * Without early exercise, its methods only repeat simpler ones. The reader's own method stays, and so does auto's.
 * Only the core can tell whether a term sheet has choices, so there they all stay.
 */
function isLeftOut({ type, isForEarlyExercise }: MethodVerdict, input: ViewInput, best: Result): boolean {
  const isWanted = input.settings["early-methods"] === true || mayExerciseEarly(input) || holdsTermSheet(input);
  return isForEarlyExercise && !isWanted && type !== input.request.method?.type && type !== best.method.type;
}

export async function everyMethod(input: ViewInput, { signal, onProgress }: RunOptions<Scene>): Promise<Scene> {
  const { request, catalog, quiet } = input;
  const bare = { ...request, greeks: false, method: undefined };
  const verdicts = await call("methodsFor", bare, { signal });
  await quiet();
  const best = await call("price", bare, { signal });
  // A method that is too large in its usual settings may still take smaller ones.
  const entries = verdicts
    .filter(({ type, code }) => type !== "auto" && code !== "unsupported")
    .filter((verdict) => !isLeftOut(verdict, input, best))
    .map((verdict): Entry => ({ verdict, runs: [] }));

  const rowOf = ({ verdict, runs, refusal }: Entry) => {
    const last = runs.at(-1);
    if (!last) return [verdict.label, refusal ?? "…"];
    const { price, method } = last.result;
    const { value, error } = priceText(last.result, 7);
    return [
      methodName(method, catalog, { sizesOnly: true }),
      error ? `${value} ± ${error}` : value,
      significant(price - best.price, 2),
      significant(last.milliseconds, 2),
    ];
  };
  const { value, error } = withError(best.price, best.errorEstimate, 7);
  const scene = (): Scene => ({
    chart: errorChart(
      entries.filter(({ runs }) => runs.length > 0),
      best,
    ),
    tables: [
      {
        name: "Methods",
        caption: `Each method at the largest size tried. The best value is auto's: ${value}${error ? ` ± ${error}` : ""}.`,
        headings: ["Method", "Price", "From the best", "Time (ms)"],
        rows: entries.map(rowOf),
      },
    ],
  });

  for (const [i, entry] of entries.entries()) {
    const { type } = entry.verdict;
    const ladder = ladders[type];
    for (
      let rung = 0;
      rung < (ladder ? rungs : 1) && (entry.runs.at(-1)?.milliseconds ?? 0) < patienceMilliseconds(rung);
      rung++
    ) {
      try {
        const run = await timed(
          { ...bare, method: { type, ...ladder?.(rung) } as Method },
          signal,
          budgetMilliseconds(rung),
        );
        if (run.result.price !== entry.runs.at(-1)?.result.price) entry.runs.push(run);
      } catch (refusal) {
        if (!(refusal instanceof OptionscopeError)) throw refusal;
        entry.refusal = refusal.message;
      }
    }
    onProgress?.({ fraction: (i + 1) / entries.length, partial: scene() });
  }
  return scene();
}
