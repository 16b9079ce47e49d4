import assert from "node:assert/strict";
import { test } from "node:test";
import { oversizedRequests } from "./oversized-requests.mjs";
import { assertNear, textbook, watchedEngine } from "./support.mjs";

const put = { right: "put", exercise: "american" };

test("100,000 calls, refusals among them, do not grow the module's memory", async () => {
  const { engine, bytes } = await watchedEngine();
  const before = bytes();
  const requests = [
    textbook(),
    textbook(put),
    textbook(put, { type: "binomial", steps: 10 }),
    textbook({ type: "asian", fixings: 2 }, { type: "monte-carlo", paths: 8 }),
    textbook({ strike: -1 }),
    textbook({ strke: 1 }),
    textbook(put, { type: "binomial", steps: 1e9 }),
    { ...textbook(), contract: { type: "custom", expiry: 1, payoff: "max(S," } },
    // This one is refused from deep within a running job.
    {
      ...textbook(),
      contract: { type: "custom", expiry: 1, payoff: "log(S - 100)" },
      method: { type: "monte-carlo", paths: 8 },
    },
    "no request",
  ];
  let refusals = 0;
  for (let call = 0; call < 100_000; call++) {
    try {
      engine.price(requests[call % requests.length]);
    } catch (error) {
      assert.ok(error.code, error.message);
      refusals++;
    }
  }
  assert.equal(refusals, 60_000);
  // The module starts with about 10 MB free, which a leak of 100 bytes a call would use up.
  assert.equal(bytes(), before);
});

test("a million paths with 50 exercise dates price within 256 MB", async () => {
  const { engine, bytes } = await watchedEngine();
  // So deep in the money that nearly every path is kept on every date.
  const request = textbook({ right: "put", strike: 160, exercise: "bermudan", exerciseDates: 50 });
  const { price, standardError } = engine.price({ ...request, method: { type: "least-squares", paths: 1e6 } });
  assertNear(price, engine.price(request).price, 4 * standardError + 0.002);
  assert.ok(bytes() < 256e6, `${bytes()} bytes`);
});

test("a term sheet's memory does not grow with the paths that are priced", async () => {
  const { engine, bytes } = await watchedEngine();
  const asian = "every 1m until 1y { sum = sum + S }\nat 1y { pay max(sum / 12 - 100, 0) }";
  const callable = "at 6m { issuer may { pay 100; stop } }\nat 1y { pay S }";
  const bytesAfter = (paths) => {
    for (const [text, method] of [
      [asian, { type: "monte-carlo", paths }],
      [callable, { type: "least-squares", paths, fitPaths: 10_000 }],
    ]) {
      engine.price({ ...textbook(), contract: { type: "term-sheet", text }, method });
    }
    return bytes();
  };
  // One number kept for each path would come to 24 MB.
  assert.equal(bytesAfter(10_000), bytesAfter(3e6));
});

test("a tree of a million steps holds only a slice", async () => {
  const { engine, bytes } = await watchedEngine();
  engine.price(textbook({ ...put, exercise: "bermudan", exerciseDates: 2 }, { type: "binomial", steps: 50_000 }));
  engine.price(textbook({}, { type: "binomial", steps: 1e6 }));
  assert.ok(bytes() < 40e6, `${bytes()} bytes`);
});

test("work past every limit is refused, not begun", async () => {
  const { engine } = await watchedEngine();
  for (const request of oversizedRequests) {
    assert.throws(() => engine.price(request), { code: "limit" }, JSON.stringify(request).slice(0, 300));
  }
});
