// The strategies, their sketches, and the naming of positions.

import assert from "node:assert/strict";
import { test } from "node:test";
import { load } from "../../dist/index.js";
import { importSource, textbook } from "./support.mjs";

const engine = await load();
const strategies = engine.strategies({ spot: 100, expiry: 1 });
const recognise = (await importSource("web/positions/strategy-names.ts")).recogniser(strategies);

const option =
  (right) =>
  (quantity, strike, expiry = 0.25) => ({
    quantity,
    contract: { type: "vanilla", right, strike, expiry },
  });
const [call, put] = [option("call"), option("put")];
const nameOf = (...legs) => recognise({ contract: { type: "portfolio", legs } })?.label;

test("the released strategies keep their names and their places", () => {
  assert.equal(
    strategies
      .slice(0, 14)
      .map(({ name }) => name)
      .join(" "),
    "bull-spread bear-spread straddle strangle strip strap butterfly iron-condor risk-reversal box calendar-spread covered-call protective-put collar",
  );
});

test("each strategy has the Greeks of its outlook", () => {
  for (const { name, outlook, contract } of strategies) {
    const { delta, gamma } = engine.price({
      ...textbook(),
      market: { spot: 100, rate: 0 },
      contract,
      greeks: true,
    }).greeks;
    const holds = {
      bullish: delta > 0.2,
      bearish: delta < -0.2,
      neutral: gamma < 0,
      volatile: gamma > 0,
      "locked-in": Math.abs(delta) + Math.abs(gamma) < 1e-12,
    };
    assert.ok(holds[outlook], `${name} has a delta of ${delta} and a gamma of ${gamma}`);
  }
});

test("each strategy is known again at another spot, in another order and in any multiple", () => {
  for (const { label, contract } of engine.strategies({ spot: 4321, expiry: 0.1 })) {
    const legs = contract.legs.map((leg) => ({ ...leg, quantity: 0.7 * leg.quantity })).reverse();
    assert.equal(nameOf(...legs), label);
  }
});

test("a hand-built position is named by its shape", () => {
  assert.equal(nameOf(call(3, 114), put(-3, 93), put(3, 80), call(-3, 107)), "Iron condor");
  assert.equal(nameOf(call(1, 95), call(-1, 100), call(-1, 100), call(1, 105)), "Butterfly");
  assert.equal(nameOf(call(1, 95), call(-2, 100), call(1, 110)), "Butterfly, broken wing");
  assert.equal(nameOf(call(-1, 100), put(-2, 100)), "Strip, reversed");
  assert.equal(nameOf(call(-1, 95), call(1, 105, 1)), "Call diagonal spread");
  assert.equal(nameOf(call(1, 100), call(-1, 100, 1)), "Calendar spread, reversed");
  assert.equal(
    nameOf({ quantity: 1, contract: { type: "forward", strike: 0, expiry: 0.25 } }, call(-1, 110)),
    "Covered call",
  );
});

test("a leg that is added at a premium starts a portfolio, and its premium counts as typed", async () => {
  const [{ Draft }, { addLeg }] = await Promise.all(["web/form/draft.ts", "web/positions/legs.ts"].map(importSource));
  const draft = new Draft(textbook(), () => {});
  const legs = [put(1, 90), { ...call(-1, 110), premium: 1.25 }];
  for (const leg of legs) addLeg(draft, leg);
  assert.deepEqual(draft.request.contract, { type: "portfolio", legs });
  assert.equal(draft.entryAt("contract.legs.1.premium").text, "1.25");
});

test("a near miss has no name", () => {
  assert.equal(nameOf(call(1, 100), put(1, 100, 1)), undefined);
  assert.equal(nameOf(call(1, 95), call(-3, 100), call(1, 105)), undefined);
  assert.equal(nameOf(call(1, 100), call(-1, 100)), undefined);
  assert.equal(
    nameOf(call(1, 100), { quantity: 1, contract: { ...put(1, 100).contract, type: "digital" } }),
    undefined,
  );
  assert.equal(nameOf(null, 3), undefined);
});
