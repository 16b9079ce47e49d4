// How the work scales: with workers, with size, and over the reference cases.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { createPool, load } from "../../dist/index.js";
import { oversizedRequests } from "../api/oversized-requests.mjs";
import { textbook, watchedEngine } from "../api/support.mjs";
import { atMost, checked, median, quickestOf, report, roundCount, timed } from "./timing.mjs";
import { works } from "./works.mjs";

const enlarged = (request, factor) => {
  const size = request.method.type === "binomial" ? "steps" : "paths";
  return { ...request, method: { ...request.method, [size]: factor * request.method[size] } };
};

export async function workers() {
  const request = enlarged(works.asian.request, 50);
  const pools = [createPool({ workers: 2 }), createPool({ workers: 1 })];
  const rounds = [];
  for (let round = 0; round < roundCount; round++) {
    const runs = [];
    for (const pool of pools) {
      const started = performance.now();
      runs.push({ result: await pool.price(request), milliseconds: performance.now() - started });
    }
    assert.deepEqual(runs[0].result, runs[1].result);
    rounds.push({ own: runs[0], peer: runs[1] });
  }
  for (const pool of pools) pool.close();
  report("Two workers, 5 million paths, same digits", quickestOf(rounds), 1.7, "one worker");
}

export async function sizes() {
  const rows = {};
  for (const { name, request, value, bias } of Object.values(works)) {
    const { engine, bytes } = await watchedEngine();
    const [usual, tenfold] = [1, 10].map((factor) => ({
      ...checked(
        timed(() => engine.price(enlarged(request, factor)), 3),
        value,
        bias,
      )(),
      bytes: bytes(),
    }));
    rows[name] = {
      ms: Number(usual.milliseconds.toPrecision(3)),
      "ms, tenfold": Number(tenfold.milliseconds.toPrecision(3)),
      MB: Math.round(usual.bytes / 1e6),
      "MB, tenfold": Math.round(tenfold.bytes / 1e6),
    };
  }
  for (const format of ["CSV", "JSON", ".xlsx"]) {
    const imported = (count) =>
      JSON.parse(execFileSync(process.execPath, ["--expose-gc", "tests/bench/import.mjs", count, format]));
    const [small, large] = [10_000, 100_000].map((count) =>
      median(
        [1, 2, 3].map(() => imported(count)),
        (run) => run.milliseconds,
      ),
    );
    rows[`Import of ${format}, 10,000 rows`] = {
      ms: Math.round(small.milliseconds),
      "ms, tenfold": Math.round(large.milliseconds),
      MB: Math.round(small.megabytes),
      "MB, tenfold": Math.round(large.megabytes),
    };
    atMost(`Import of ${format}, tenfold: ratio of times`, large.milliseconds / small.milliseconds, 13);
    atMost(`Import of ${format}, tenfold: ratio of memory`, large.megabytes / small.megabytes, 13);
  }
  return rows;
}

export async function autoTimes() {
  const engine = await load();
  const times = JSON.parse(readFileSync("tests/cases/auto.json", "utf8"))
    .map(({ request }) => {
      const started = performance.now();
      engine.price({ ...request, method: { type: "auto" } });
      return performance.now() - started;
    })
    .sort((a, b) => a - b);
  atMost("Auto on nine in ten of tests/cases/auto.json (ms)", times[Math.ceil(0.9 * times.length) - 1], 100);
}

/** Each vanilla's own price gives back each of its inputs, from a start that is half as large again. */
export async function solvingTimes() {
  const engine = await load();
  for (const exercise of ["european", "american"]) {
    const request = textbook({ right: "put", exercise });
    const target = engine.price(request).price;
    const times = engine.sensitivities(request).inputs.map((input) => {
      const [section, name] = input.split(".");
      const value = request[section][name];
      const asked = { ...request, [section]: { ...request[section], [name]: 1.5 * value }, input, target };
      const { values, milliseconds } = timed(() => engine.solve(asked))();
      assert.ok(
        values.some((found) => Math.abs(found / value - 1) < 1e-4),
        input,
      );
      return milliseconds;
    });
    atMost(`Solving a vanilla for its slowest input, ${exercise} (ms)`, Math.max(...times), 16);
    const refuse = () => assert.throws(() => engine.solve({ ...request, input: "model.volatility", target: 120 }));
    atMost(`Refusing a price out of reach, ${exercise} (ms)`, timed(refuse)().milliseconds, 1000);
  }
}

export async function refusalTimes() {
  const engine = await load();
  const times = oversizedRequests.map((request) => {
    const started = performance.now();
    assert.throws(() => engine.price(request), { code: "limit" });
    return performance.now() - started;
  });
  atMost("Slowest refusal of work past a limit (ms)", Math.max(...times), 1000);
}
