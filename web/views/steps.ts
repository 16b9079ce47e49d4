// A tree's price as its steps grow, beside the remedies for its swings.

import { OptionscopeError } from "../../wasm/error.js";
import type { Method } from "../../wasm/generated/request.js";
import type { RunOptions } from "../../wasm/scheduler.js";
import { contractCapabilities, mayExerciseEarly } from "../capabilities.js";
import { type Chart, type Line, type Tone, withoutNoise } from "../charts/chart.js";
import { call } from "../engine.js";
import { significant } from "../format.js";
import { valueAt } from "../paths.js";
import { dateFieldsOf, priceSizeOf, type Scene, sentences, type ViewInput } from "./view.js";

interface Family {
  remark: string;
  steps: number[];
  /** By name. The first is the plain one. */
  variants: Record<string, Method>;
}

const counting = (from: number, to: number, stride = 1) =>
  Array.from({ length: (to - from) / stride + 1 }, (_, i) => from + i * stride);
const tones: Tone[] = ["neutral", "accent", "contrast", "purple", "green"];

function familyFor(input: ViewInput, applies: (type: Method["type"]) => boolean): Family {
  const { hasBarriers, tracksExtreme } = contractCapabilities(input);
  if (applies("two-asset-tree")) {
    return {
      remark: "The three constructions near the same limit.",
      steps: counting(4, 60),
      variants: {
        Transformed: { type: "two-asset-tree", construction: "transform" },
        Nonrectangular: { type: "two-asset-tree", construction: "nonrectangular" },
        "Adjusted probabilities": { type: "two-asset-tree", construction: "adjusted-probabilities" },
      },
    };
  }
  if (applies("path-tree")) {
    const onAverages: Record<string, Method> = {
      "40 even averages, linear": { type: "path-tree", spacing: "even", interpolation: "linear", points: 40 },
      "40 even averages, quadratic": { type: "path-tree", spacing: "even", points: 40 },
    };
    return {
      remark:
        tracksExtreme === undefined
          ? "The tree carries a list of averages or extremes at each node."
          : tracksExtreme
            ? "A tree sees the extreme only on its steps, and so nears the limit slowly."
            : "A fixed number of evenly spaced averages drifts away as their range widens.",
      steps: counting(4, 64, 2),
      variants: {
        ...(tracksExtreme === false ? onAverages : {}),
        "Path tree": { type: "path-tree" },
        Extrapolated: { type: "path-tree", extrapolate: true },
      },
    };
  }
  if (applies("trinomial") && hasBarriers) {
    return {
      remark:
        "The naive tree's error jumps each time that a row of nodes crosses a barrier, and the next row takes over.",
      steps: counting(10, 200, 2),
      variants: {
        Naive: { type: "trinomial", barrier: "naive" },
        "On nodes": { type: "trinomial", barrier: "on-nodes" },
        Interpolated: { type: "trinomial", barrier: "interpolate" },
        "Adaptive mesh": { type: "trinomial", barrier: "adaptive-mesh" },
      },
    };
  }
  if (!applies("binomial") && applies("binary-tree")) {
    return {
      remark:
        "Only the tree of all paths remembers enough, and each step doubles its work. A date between steps moves to the nearest.",
      steps: counting(2, 18),
      variants: { "Tree of all paths": { type: "binary-tree" } },
    };
  }
  if (!applies("binomial")) throw new Error("No tree takes this contract under this model.");
  const level = ["trigger", "strike"].find((name) => valueAt(input.request, `contract.${name}`) !== undefined);
  const swings = level
    ? `The plain tree swings as the ${level} moves between its nodes. Leisen-Reimer keeps the ${level} in the middle.`
    : "A tree swings as any corner of the payoff moves between its nodes.";
  const hasDate = dateFieldsOf(input.request, input.catalog).length > 0;
  return {
    remark: `${swings}${hasDate ? " Each tree also swings as a date between its steps moves to the nearest." : ""}`,
    steps: counting(8, 80),
    variants: {
      "Cox-Ross-Rubinstein": { type: "binomial" },
      "Leisen-Reimer": { type: "binomial", tree: "leisen-reimer" },
      "Geometric mean": { type: "binomial", acceleration: "geometric-mean" },
      "Leisen-Reimer, Richardson": { type: "binomial", tree: "leisen-reimer", acceleration: "richardson" },
      ...(mayExerciseEarly(input) ? { "Control variate": { type: "binomial", acceleration: "control-variate" } } : {}),
    },
  };
}

/** Around the limit, and wide enough for nearly all of the points. */
function domainAround(limit: number, lines: Line[], size: number): [number, number] {
  const misses = lines
    .flatMap(({ points }) => points.map(([, price]) => withoutNoise(price - limit, size)))
    .sort((a, b) => a - b);
  const low = Math.min(misses[Math.floor(0.02 * misses.length)] ?? 0, 0);
  const high = Math.max(misses[Math.floor(0.98 * misses.length)] ?? 0, 0);
  const margin = 0.15 * (high - low) || 0.01 * Math.abs(limit) || 1;
  return [limit + low - margin, limit + high + margin];
}

export async function priceAgainstSteps(input: ViewInput, { signal, onProgress }: RunOptions<Scene>): Promise<Scene> {
  const bare = { ...input.request, greeks: false, method: undefined };
  const verdicts = await call("methodsFor", bare, { signal });
  const { remark, steps, variants } = familyFor(input, (wanted) =>
    verdicts.some(({ type, code }) => type === wanted && code !== "unsupported"),
  );
  // Rounding errors add up over a tree's steps.
  const size = 100 * priceSizeOf(input.request);
  const limit = withoutNoise((await call("price", bare, { signal })).price, size);
  // A tree may refuse a number of steps, such as an even one.
  const pointAt = (method: Method, count: number) =>
    call("price", { ...bare, method: { ...method, steps: count } as Method }, { signal }).then(
      ({ price }): Line["points"] => [[count, withoutNoise(price, size)]],
      (error) => (error instanceof OptionscopeError ? [] : Promise.reject(error)),
    );

  const lines: Line[] = [];
  for (const [i, [name, method]] of Object.entries(variants).entries()) {
    const points = (await Promise.all(steps.map((count) => pointAt(method, count)))).flat();
    if (points.length > 0)
      lines.push({
        name,
        label: name,
        points,
        tone: tones[i] ?? "ink",
        weight: i === 1 ? "bold" : undefined,
        dashed: i === 3,
      });
    onProgress?.({ fraction: (i + 1) / Object.keys(variants).length });
  }
  if (lines.length === 0) throw new Error("No tree takes these inputs with so few steps.");
  const isExact = lines[0]?.points.every(([, price]) => withoutNoise(price - limit, size) === 0);
  const missing = Object.keys(variants).filter((name) => !lines.some((line) => line.name === name));
  const chart: Chart = {
    caption: sentences(
      "The price on trees of more and more steps.",
      isExact ? `${lines[0]?.name} gives the limit, however few its steps.` : remark,
      missing.length > 0 && `These refuse the inputs, and are not drawn: ${missing.join("; ")}.`,
    ),
    x: { label: "Steps", domain: [steps[0] ?? 0, steps.at(-1) ?? 1], whole: true },
    y: { label: "Price", domain: domainAround(limit, lines, size) },
    lines,
    rules: [{ axis: "y", at: limit, label: `Limit ${significant(limit, 5)}` }],
    listsPoints: true,
  };
  return { chart };
}
