// The draws and the expected figures are those printed in Clewlow and Strickland's chapter 4, to their four decimals.

import assert from "node:assert/strict";
import { test } from "node:test";
import { load } from "../../dist/index.js";
import { assertNear, textbook, viewCalls } from "./support.mjs";

const engine = await load();
const view = await viewCalls();
const discount = Math.exp(-0.06);
const given = (givenNormals, settings = {}) => ({ type: "monte-carlo", givenNormals, ...settings });

function column({ headings, rows }, heading) {
  assert.ok(headings.includes(heading), `no ${heading} among ${headings}`);
  return rows.map((row) => row[headings.indexOf(heading)]).filter((cell) => cell !== null);
}

function assertAllNear(actual, expected, tolerance, what) {
  assert.equal(actual.length, expected.length, what);
  for (const [i, value] of expected.entries()) assertNear(actual[i], value, tolerance, `${what} ${i}`);
}

test("Figure 4.3: three paths of ten steps, which the rows imply", () => {
  const request = textbook(
    {},
    given([
      [-0.0497, 0.3425, 0.7442, -0.3723, 0.2277, -1.6708, 0.3709, -0.5581, -1.0924, 2.6422],
      [1.266, -0.1948, -2.1717, -1.029, -0.3296, 0.5444, 0.4668, -0.3777, -0.5831, 0.5763],
      [0.5818, -0.4677, 0.0476, 0.911, 0.7042, 0.4014, -0.1541, 0.151, -0.3833, 1.1032],
    ]),
  );
  const { price, method } = engine.price(request);
  assertNear(price, (discount * (4.807 + 0 + 21.2996)) / 3, 1e-3);
  assert.deepEqual([method.paths, method.steps], [3, 10]);
  assert.equal(engine.price({ ...request, method }).price, price);

  const { tables } = view("workings", { ...request, path: "3" });
  assertAllNear(column(tables[0], "Price at 1"), [104.81, 89.95, 121.3], 0.006, "final price");
  assert.deepEqual(column(tables.at(-1), "Draw"), request.method.givenNormals[2]);
  const logs = [4.6052, 4.643, 4.6144, 4.6184, 4.677, 4.7225, 4.7489, 4.7402, 4.7507, 4.7275, 4.7983];
  assertAllNear(column(tables.at(-1), "Price").map(Math.log), logs, 1e-4, "log price");
});

test("Figure 4.6: antithetic twins", () => {
  const [paths] = view("workings", textbook({}, given([[-0.8265], [2.4056]], { antithetic: true }))).tables;
  assertAllNear(column(paths, "Price at 1"), [85.62, 163.41], 0.006, "price");
  assertAllNear(column(paths, "Twin's price"), [119.16, 62.43], 0.006, "twin");
  assertAllNear(column(paths, "Pair's mean"), [discount * 9.5807, discount * 31.7067], 1e-3, "pair");
});

test("Figure 4.10: a delta hedge's running sum", () => {
  const draws = [0.3766, 0.443, 0.3302, 0.2286, -0.6488, 1.2, -1.0518, -0.8125, 1.0052, -1.1513];
  const path = view("workings", textbook({}, given([draws], { controls: ["delta"] }))).tables.at(-1);
  const sums = [0, 1.2853, 2.983, 4.3621, 5.3525, 1.7938, 7.4153, 0.8576, -3.3255, 0.505, -6.5133];
  assertAllNear(column(path, "Σ delta × surprise"), sums, 0.01, "cv");
});

test("Figure 4.14: the deltas, gammas and hedge terms of a path and its twin", () => {
  const draws = [-0.0944, -1.4005, -1.0658, 0.4191, -0.9075, 2.9757, 0.0462, -0.5343, -1.3023, -0.7867];
  const settings = { antithetic: true, controls: ["delta", "gamma"], coefficients: [1, 1] };
  const [path, twin] = view("workings", textbook({}, given([draws], settings))).tables.slice(-2);
  const prices = [100, 99.5, 91.16, 85.3, 87.68, 82.87, 100.14, 100.53, 97.29, 89.68, 85.42];
  assertAllNear(column(path, "Price"), prices, 0.006, "price");
  assertNear(column(twin, "Price").at(-1), 119.44, 0.006);
  // The hedge reads its Greeks from a table, which costs the fourth decimal.
  const later = (table, heading) => column(table, heading).slice(2);
  assertNear(column(path, "Delta")[0], 0.581012, 1e-3);
  assertAllNear(later(path, "Delta"), [0.3754, 0.2246, 0.2517, 0.1229, 0.5603, 0.5683, 0.4198, 0.0501], 1e-3, "delta");
  assertAllNear(later(twin, "Delta"), [0.7589, 0.8656, 0.8476, 0.9284, 0.5886, 0.5805, 0.7208, 0.9785], 1e-3, "twin");
  assertAllNear(later(path, "Gamma"), [0.0229, 0.0208, 0.0233, 0.0173, 0.0307, 0.0353, 0.0447, 0.0182], 2e-4, "gamma");

  // Their cv1 is the sum over both twins.
  const sums = [0, -0.2308, 0.2653, 3.6309, 1.2304, 5.5206, -12.0463, -12.2874, -12.4048, -9.3998, -4.1767];
  const [own, twins] = [path, twin].map((table) => column(table, "Σ delta × surprise"));
  assertAllNear(
    own.map((sum, i) => sum + twins[i]),
    sums,
    0.01,
    "cv1",
  );

  // The caption's account of the gains that are subtracted.
  const deltas = column(path, "Delta");
  const terms = column(path, "Surprise").map((surprise, i) => deltas[i] * surprise * Math.exp(0.003 - 0.006 * (i + 1)));
  assertNear(
    column(path, "Delta hedge").at(-1),
    terms.reduce((sum, term) => sum + term),
    1e-10,
  );
});

test("Figure 4.16: pathwise delta", () => {
  const { greeks } = engine.price({ ...textbook({}, given([[-0.8265], [2.4056], [1.9226]])), greeks: true });
  assertNear(greeks.delta, (discount * (0 + 1.6341 + 1.4837)) / 3, 1e-4);
});

test("Figure 4.18: a row holds each asset's independent draw", () => {
  const request = {
    market: { spot: [100, 110], rate: 0.06, dividendYield: [0.03, 0.04] },
    model: { type: "black-scholes", volatility: [0.2, 0.3], correlation: 0.5 },
    contract: { type: "spread", right: "call", strike: 1, expiry: 1 },
    method: given([[-0.9527, -1.3859]]),
  };
  const { price, standardError, warningCodes } = engine.price(request);
  assertNear(price, discount * 17.6036, 2e-3);
  assert.equal(standardError, undefined);
  assert.deepEqual(warningCodes, ["no-standard-error"]);
  const steps = view("workings", request).tables.at(-1);
  assertAllNear(column(steps, "Correlated 2"), [-1.6766], 1e-4, "z2");
  assertAllNear(column(steps, "Price 2"), [110, 64.878], 2e-3, "price");
});

test("Figure 4.22: a path that crosses a barrier on a date pays nothing", () => {
  const draws = [0.5087, 1.2242, -0.3409, -1.8043, -0.3742, 1.6139, -0.7529, -0.1701, 0.6688, -0.9505];
  // Struck lower than theirs, so that only the barrier can stop the payment.
  const priceWith = (lower) =>
    engine.price(textbook({ type: "barrier", knock: "out", strike: 90, lower, monitoring: 10 }, given([draws]))).price;
  assert.equal(priceWith(99), 0);
  assertNear(priceWith(95), discount * (98.62 - 90), 0.006);
});

test("Figure 4.25: an Asian with the geometric control", () => {
  const draws = [2.1493, 0.043, 0.3294, 0.4444, -0.0765, -0.2008, 1.6842, -0.0302, 0.3285, 0.0913];
  const method = given([draws], { controls: ["geometric"], coefficients: [1] });
  const request = textbook({ type: "asian", fixings: 10 }, method);
  assertNear(engine.price(request).price, discount * 0.27303 + 5.3426, 1e-4);
  const { lines, tables } = view("workings", request);
  assertAllNear(column(tables[0], "Average"), [124.599], 2e-3, "average");
  assertNear(lines.find(({ arithmetic }) => arithmetic === "its exact price").value, 5.3426, 1e-4);
});

test("rows beyond the first block are all priced, whatever the seed", () => {
  const draws = Array.from({ length: 700 }, (_, i) => 2 * Math.sin(i));
  const pays = (z) => discount * Math.max(100 * Math.exp(0.01 + 0.2 * z) - 100, 0);
  for (const [seed, antithetic] of [
    [1, false],
    [2, true],
  ]) {
    const sum = draws.reduce((total, z) => total + (antithetic ? (pays(z) + pays(-z)) / 2 : pays(z)), 0);
    const rows = draws.map((z) => [z]);
    assertNear(engine.price(textbook({}, given(rows, { seed, antithetic }))).price, sum / 700, 1e-10);
  }
});

test("what given normals cannot honour is refused at its field", () => {
  const rows = [[0.1], [0.2]];
  const merton = engine.catalog().models.find(({ type }) => type === "merton");
  const jumps = merton.fields.find(({ name }) => name === "jumps").example;
  const refusals = [
    [textbook({}, given([[0.1], [0.2, 0.3]])), "invalid", "method.givenNormals.1", /has 2 normals, and needs 1/],
    [textbook({}, given([[], []])), "invalid", "method.givenNormals.0", /has 0 normals/],
    [textbook({}, given(rows, { steps: 4 })), "invalid", "method.givenNormals.0", /takes 4 steps/],
    [textbook({ type: "asian", fixings: 12 }, given(rows)), "invalid", "method.givenNormals.0", /needs 12/],
    [textbook({}, given([[0.1], [85]])), "limit", "method.givenNormals.1.0", /at most 10/],
    [textbook({}, given(rows, { sampling: "sobol" })), "unsupported", "method.sampling", /given normals/],
    [textbook({}, given(rows, { normals: "polar" })), "unsupported", "method.normals", /Given normals/],
    [textbook({}, given(rows, { importance: true })), "unsupported", "method.importance", /given normals/],
    [
      { ...textbook({}, given(rows)), model: { type: "merton", volatility: 0.2, jumps } },
      "unsupported",
      "method.givenNormals",
      /This model/,
    ],
    [
      textbook({ type: "lookback", style: "fixed", monitoring: "continuous" }, given(rows)),
      "unsupported",
      "method.givenNormals",
      /between the steps/,
    ],
    [textbook({}, { type: "least-squares", givenNormals: rows }), "invalid", "method.givenNormals", /./],
  ];
  for (const [request, code, field, message] of refusals) {
    for (const call of ["price", "workings"]) assert.throws(() => view(call, request), { code, field, message });
  }
  assert.throws(() => view("repeatedEstimates", textbook({}, given(rows))), { field: "method.givenNormals" });
});
