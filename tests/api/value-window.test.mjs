import assert from "node:assert/strict";
import { test } from "node:test";
import { assertNear, textbook, textbookCall, viewCalls } from "./support.mjs";

const call = await viewCalls();

test("a window of the value curves is drawn in full detail, and the rest is kept", () => {
  const whole = call("valueCurves", textbook());
  const { x, span, curves, breakEven } = call("valueCurves", { ...textbook(), from: 80, to: 81 });
  assert.ok(x.filter((spot) => spot >= 80 && spot <= 81).length > 100);
  assert.deepEqual(span, [whole.x[0], whole.x.at(-1)]);
  assert.deepEqual([x[0], x.at(-1)], span);
  assertNear(curves[0].y[x.indexOf(100)], textbookCall, 1e-12);
  assertNear(breakEven[0], 100 + textbookCall, 1e-9);
});

test("a window must run upwards, within the input's range", () => {
  assert.throws(() => call("valueCurves", { ...textbook(), from: 90, to: 80 }), { field: "to" });
  assert.throws(() => call("valueCurves", { ...textbook(), from: -1, to: 80 }), { field: "from" });
});
