// The Methods view's pictures of simulation.

import { OptionscopeError } from "../../wasm/error.js";
import type { RepeatedEstimates, Result } from "../../wasm/generated/answers.js";
import type { RunOptions } from "../../wasm/scheduler.js";
import { hasPoints, type Line, logExtent, withoutNoise } from "../charts/chart.js";
import { call } from "../engine.js";
import { brief, percent, plural, significant, withStandardError } from "../format.js";
import { densityAxes, densityLine } from "./densities.js";
import { plain, requestWith, type Technique, techniquesFor } from "./techniques.js";
import { timed } from "./timed.js";
import { relay, type Scene, Setting, sentences, type ViewInput } from "./view.js";

const tablePaths = 16_384;
const pathCounts = [256, 1024, 4096, 16_384, 65_536, 262_144];
const repeats = { paths: 4096, runs: 200 };

export function techniqueSetting(input: ViewInput): Setting {
  const others = techniquesFor(input).filter((technique) => technique !== plain);
  return new Setting("technique", "Plain against", others, others.at(-1)?.name);
}

/** An error that is only rounding: the control is the contract itself. */
const isExact = ({ price, standardError = 0 }: Result) => standardError <= 1e-12 * Math.abs(price);

export async function varianceTable(
  { request, catalog, quiet }: ViewInput,
  { signal, onProgress }: RunOptions<Scene>,
): Promise<Scene> {
  const techniques = techniquesFor({ request, catalog });
  const rows = techniques.map(({ label }) => [label, "…"]);
  const scene = (): Scene => ({
    tables: [
      {
        name: "Comparison",
        caption: `Each way to simulate this contract, on ${plural(tablePaths, "path")}, of which an antithetic pair is two. Efficiency is how many times sooner than plain simulation it reaches the same error, on this device.`,
        headings: ["Technique", "Price", "Standard error", "Time (ms)", "Efficiency"],
        rows: [...rows],
      },
    ],
  });
  onProgress?.({ fraction: 0, partial: scene() });
  await quiet();
  let plainCost = 0;
  for (const [i, technique] of techniques.entries()) {
    try {
      const { result, milliseconds } = await timed(requestWith(request, technique, tablePaths), signal);
      const error = result.standardError ?? 0;
      const cost = error * error * milliseconds;
      if (technique === plain) plainCost = cost;
      const efficiency = plainCost > 0 && !isExact(result) ? brief(Number((plainCost / cost).toPrecision(2))) : "—";
      rows[i] = [
        technique.label,
        withStandardError(result.price, error, 6).value,
        isExact(result) ? "0" : significant(error, 2),
        significant(milliseconds, 2),
        efficiency,
      ];
    } catch (error) {
      if (technique === plain || !(error instanceof OptionscopeError)) throw error;
      rows[i] = [technique.label, error.message];
    }
    onProgress?.({ fraction: (i + 1) / techniques.length, partial: scene() });
  }
  return scene();
}

export async function convergence(
  { request }: ViewInput,
  technique: Technique,
  { signal, onProgress }: RunOptions<Scene>,
): Promise<Scene> {
  const by = (type: "formula" | "fourier") =>
    call("price", { ...request, greeks: false, method: { type } }, { signal });
  const exact = await by("formula")
    .catch(() => by("fourier"))
    .catch(() => undefined);
  const runs: { paths: number; results: Result[] }[] = [];
  const scene = (): Scene => {
    const line = (name: string, which: number, error: (result: Result) => number): Line => ({
      name,
      label: name,
      tone: which === 0 ? "green" : "accent",
      marked: true,
      points: runs.map(({ paths, results }) => [
        paths,
        isExact(results[which] as Result) ? Number.NaN : error(results[which] as Result),
      ]),
    });
    const lines = [plain, technique].map(({ label }, which) =>
      line(label, which, (result) => result.standardError ?? 0),
    );
    if (exact)
      lines.push({
        ...line("Its real error", 1, ({ price }) => Math.abs(price - exact.price)),
        tone: "contrast",
        dashed: true,
      });
    if (!hasPoints(lines)) throw new Error("Every path gives the same value, so there is no error to draw.");
    const isPerfect = !hasPoints(lines.slice(1, 2));
    return {
      chart: {
        caption: sentences(
          "The standard error as paths are added. For independent paths it falls as 1/√n: a hundred times the work for one more digit.",
          isPerfect && `${technique.label} is exact here, so it has no line.`,
          exact &&
            !isPerfect &&
            `The real error is one run's distance from the exact price, ${significant(exact.price, 6)}.`,
        ),
        x: { label: "Paths", domain: [200, 330_000], log: true },
        y: { label: "Error", domain: logExtent(lines), log: true },
        lines,
      },
    };
  };
  for (const paths of pathCounts) {
    const results = await Promise.all(
      [plain, technique].map((each) => call("price", requestWith(request, each, paths), { signal })),
    );
    runs.push({ paths, results });
    onProgress?.({
      fraction: Math.sqrt(paths / (pathCounts.at(-1) ?? 1)),
      partial: runs.length > 2 ? scene() : undefined,
    });
  }
  return scene();
}

export async function repeatedEstimates(
  { request }: ViewInput,
  technique: Technique,
  options: RunOptions<Scene>,
): Promise<Scene> {
  const repeat = (each: Technique, runOptions: RunOptions<RepeatedEstimates>) =>
    call("repeatedEstimates", { ...requestWith(request, each, repeats.paths), runs: repeats.runs }, runOptions);
  const [base, reduced] = await Promise.all([
    repeat(plain, { signal: options.signal }),
    repeat(technique, relay(options)),
  ]);
  const line = ({ estimates }: RepeatedEstimates, { label }: Technique) => ({
    ...densityLine(estimates),
    name: label,
    label,
  });
  const facts = (run: RepeatedEstimates, { label }: Technique): [string, string] => [
    label,
    `spread ${significant(withoutNoise(run.estimates.standardDeviation ?? 0, run.estimates.mean), 2)}, reported ${significant(withoutNoise(run.typicalStandardError, run.estimates.mean), 2)}; 95% intervals hold ${percent(run.coverage)}`,
  ];
  if (base.estimates.x.length === 0) throw new Error("Every seed gives the same price, so there is no spread to draw.");
  const { x, y } = densityAxes(base.estimates);
  const peak = Math.max(...reduced.estimates.density, ...base.estimates.density, 0) || 1;
  return {
    chart: {
      caption: `The price from each of ${repeats.runs} seeds, on ${plural(repeats.paths, "path")}${technique.settings.antithetic ? ", of which a pair is two" : ""}. If the standard error is honest, it matches the spread of these estimates, and 95% intervals hold the ${base.exact === undefined ? "mean of them all" : "exact price"} about 95% of the time.${reduced.estimates.x.length === 0 ? ` ${technique.label} gives one price from every seed, so it has no curve.` : ""}`,
      x,
      y: { ...y, domain: [0, Math.min(1.15 * peak, 8 * y.domain[1])] },
      lines: [
        { ...line(base, plain), tone: "green" },
        { ...line(reduced, technique), tone: "accent", weight: "bold" },
      ],
      rules:
        base.exact === undefined ? [] : [{ axis: "x", at: base.exact, label: `Exact ${significant(base.exact, 6)}` }],
    },
    facts: [facts(base, plain), facts(reduced, technique)],
  };
}
