import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { test } from "node:test";
import { createPool, load } from "../../dist/index.js";
import { assertNear, textbook, textbookCall } from "./support.mjs";

const engine = await load();
const endless = textbook({}, { type: "monte-carlo", paths: 1e10 });

function poolFor(context, workers) {
  const pool = createPool({ workers });
  context.after(() => pool.close());
  return pool;
}

test("one worker and several give the very digits of the engine", async (context) => {
  const request = {
    ...textbook(
      { type: "asian", fixings: 52 },
      { type: "monte-carlo", paths: 200_001, sampling: "sobol", controls: ["geometric"] },
    ),
    greeks: true,
  };
  const expected = engine.price(request);
  for (const workers of [1, 3]) assert.deepEqual(await poolFor(context, workers).price(request), expected);
});

test("auto's simulations give a first answer, and the same digits with any number of workers", async (context) => {
  const request = {
    ...textbook(
      { type: "custom", payoff: "max(maximum - average - 10, 0)", right: undefined, strike: undefined },
      { type: "auto", tolerance: 0.02 },
    ),
    model: { type: "garch", omega: 2e-5, alpha: 0.1, beta: 0.86, lambda: 0.4, h0: 8e-4, periodsPerYear: 52 },
    greeks: true,
  };
  const expected = engine.price(request);
  assert.equal(expected.method.type, "monte-carlo");
  const reports = [];
  assert.deepEqual(await poolFor(context, 3).price(request, { onProgress: (p) => reports.push(p) }), expected);
  const { price, standardError } = reports.find(({ partial }) => partial).partial;
  assertNear(price, expected.price, 0.1 * expected.price);
  assert.ok(standardError > expected.standardError);
});

test("progress rises, with ever better estimates", async (context) => {
  const reports = [];
  await poolFor(context, 2).price(textbook({}, { type: "monte-carlo", paths: 4e7 }), {
    onProgress: (p) => reports.push(p),
  });
  assert.ok(reports.length > 2);
  assert.ok(reports.every((report, i) => i === 0 || report.fraction > reports[i - 1].fraction));
  assert.ok(reports.at(-1).partial.standardError < reports[0].partial.standardError);
});

test("a signal stops a run, other calls get through meanwhile, and the pool goes on", async (context) => {
  for (const workers of [1, 2]) {
    const pool = poolFor(context, workers);
    const controller = new AbortController();
    const running = pool.price(endless, { signal: controller.signal });
    assertNear((await pool.price(textbook())).price, textbookCall, 1e-12);
    controller.abort();
    await assert.rejects(running, { name: "AbortError" });
    await assert.rejects(pool.price(textbook(), { signal: controller.signal }), { name: "AbortError" });
    assert.deepEqual(await pool.catalog(), engine.catalog());
  }
});

test("refusals cross from the worker whole", async (context) => {
  await assert.rejects(poolFor(context).price(textbook({ expiry: -1 })), { code: "invalid", field: "contract.expiry" });
  assert.throws(() => createPool({ workers: 0 }), { code: "invalid", field: "workers" });
});

test("closing rejects what is running and what comes later", async () => {
  const pool = createPool({ workers: 2 });
  await assert.rejects(
    pool.price(endless, { onProgress: ({ fraction }) => fraction > 0.002 && pool.close() }),
    /closed/,
  );
  await assert.rejects(pool.price(textbook()), /closed/);
});

test("a pool that is never closed lets Node exit", () => {
  const program = `import { createPool } from "optionscope";
    console.log((await createPool().price(${JSON.stringify(textbook())})).price);`;
  const output = execFileSync(process.execPath, ["--input-type=module", "--eval", program], { timeout: 60_000 });
  assertNear(Number(output), textbookCall, 1e-12);
});

test("a refusal that comes late in a shared run reaches the caller", async (context) => {
  const contract = { type: "custom", expiry: 1, payoff: "sqrt(300 - S)" }; // one path in 40 million ends above 300
  const request = { ...textbook({}, { type: "monte-carlo", paths: 1e10 }), contract };
  await assert.rejects(poolFor(context, 2).price(request), { code: "invalid", field: "contract.payoff" });
});
