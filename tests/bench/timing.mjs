// Timing, checking and reporting. A wrong answer or a missed target fails the run.

import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";

export const median = (items, sizeOf = (item) => item) =>
  [...items].sort((a, b) => sizeOf(a) - sizeOf(b))[items.length >> 1];

/** A way to get an answer with its time: the median of several runs, and of more if they are short. */
export const timed =
  (work, leastRuns = 9) =>
  () => {
    const runs = [];
    for (const first = performance.now(); runs.length < leastRuns || performance.now() - first < 300; ) {
      const started = performance.now();
      const result = work();
      runs.push({ ...result, milliseconds: performance.now() - started });
    }
    return median(runs, (run) => run.milliseconds);
  };

const program = (name) => (task, input) => () =>
  JSON.parse(execFileSync(`build/bench/tests/bench/${name}`, [task], { input }));
export const quantLib = program("quantlib_peer");
export const native = program("native_peer");

export const checked = (run, reference, tolerance) => () => {
  const answer = run();
  const allowed = tolerance + 4 * (answer.standardError ?? 0);
  assert.ok(Math.abs(answer.price - reference) <= allowed, `${answer.price} is not within ${allowed} of ${reference}`);
  return answer;
};

/** Virtual cores slow down separately, and a peer would start on the idle one. Needs taskset, or does nothing. */
export const onOneCore = (part) => () => {
  const taskset = (...cores) => spawnSync("taskset", ["-acp", ...cores, process.pid], { encoding: "utf8" }).stdout;
  const allowed = taskset()?.match(/: (\S+)/)?.[1];
  if (allowed) taskset(Number.parseInt(allowed, 10));
  part();
  if (allowed) taskset(allowed);
};

export const roundCount = Number(process.env.ROUNDS ?? 7);

/** Other work on a machine only ever adds time, so each side's quickest round counts. */
export function quickestOf(rounds) {
  const quickest = (side) => rounds.map((round) => round[side]).sort((a, b) => a.milliseconds - b.milliseconds)[0];
  return { own: quickest("own"), peer: quickest("peer") };
}

/** The two take turns, because a machine's speed drifts. */
export const race = (own, peer) => quickestOf(Array.from({ length: roundCount }, () => ({ own: own(), peer: peer() })));

export const races = {};
export const limits = {};
const rounded = (value) => Number(value.toPrecision(3));

export function report(work, { own, peer }, target, peerName = `QuantLib ${peer.version}`) {
  const ratio = peer.milliseconds / own.milliseconds;
  races[work] = {
    ms: rounded(own.milliseconds),
    peer: peerName,
    "peer's ms": rounded(peer.milliseconds),
    "times as fast": rounded(ratio),
    "at least": rounded(target),
    met: ratio >= target,
  };
  if (ratio < target) process.exitCode = 1;
}

export function atMost(figure, measured, limit) {
  limits[figure] = { measured: rounded(measured), "at most": limit, met: measured <= limit };
  if (measured > limit) process.exitCode = 1;
}
