// The numbers behind the views of a term sheet.

import assert from "node:assert/strict";
import test from "node:test";
import { assertNear, viewCalls } from "./support.mjs";

const call = await viewCalls();
const [rate, volatility] = [0.05, 0.2];

const sheet = (text, terms = {}, spot = 100) => ({
  market: { spot, rate },
  model: { type: "black-scholes", volatility },
  contract: { type: "term-sheet", text, terms },
});

const assertWithinNoise = ({ mean, standardError }, expected, what) =>
  assertNear(mean, expected, 4 * standardError + 1e-9, what);

/** Its level is the median price after a year, so it stops then on half of all paths. */
const median = 100 * Math.exp(rate - volatility ** 2 / 2);
const note = sheet("at 1y { if S >= level { pay 110; stop } }\nat 18m { seen = 1 }\nat 3y { pay 90 }", {
  level: median,
});
const notePrice = 55 * Math.exp(-rate) + 45 * Math.exp(-3 * rate);

test("a note's expected flows, chances and life are those worked out by hand", () => {
  const { flows, life, endingEarly, presentValue, payment } = call("expectedFlows", note);
  assert.deepEqual(
    flows.map(({ to }) => to),
    [1, 3],
  );
  for (const [i, amount] of [55, 45].entries()) {
    assertWithinNoise(flows[i].payment, amount);
    assertWithinNoise(flows[i].presentValue, amount * Math.exp(-rate * flows[i].to));
    assertWithinNoise(flows[i].ending, 0.5);
  }
  assertNear(flows[0].ending.standardError, 0.5 / 256, 1e-5);
  assertWithinNoise(flows[0].running, 0.5);
  assert.equal(flows[1].running.mean, 0);
  assertWithinNoise(endingEarly, 0.5);
  assertWithinNoise(life, 2);
  assertWithinNoise(payment, 100);
  assertWithinNoise(presentValue, notePrice);
  assertNear(flows[0].presentValue.mean + flows[1].presentValue.mean, presentValue.mean, 1e-9);
});

test("daily dates are grouped by month, with today and the last date alone, and none is lost", () => {
  const { flows, period, payment } = call("expectedFlows", sheet("every 1d from 0 until 1y { pay 1 }"));
  assert.equal(period, 1 / 12);
  assert.deepEqual([flows.length, flows[0].dates, flows[1].dates, flows.at(-1).dates], [14, 1, 30, 1]);
  for (const flow of flows) assertNear(flow.payment.mean, flow.dates, 1e-9);
  assertNear(payment.mean, 366, 1e-9);
});

test("a sheet whose only date is today has one flow", () => {
  const { flows, life } = call("expectedFlows", sheet("at 0 { pay S - 1 }"));
  assert.deepEqual([flows.length, flows[0].presentValue.mean, flows[0].ending.mean, life.mean], [1, 99, 1, 0]);
});

test("what is paid is distributed with and without interest, and the final price says nothing of it", () => {
  const amounts = (of) => call("distribution", { ...note, of }).subject.atoms;
  const [late, early] = amounts("paid");
  assert.deepEqual([late.value, early.value], [90, 110]);
  assertNear(early.probability, 0.5, 0.01);
  assertNear(amounts("payoff")[1].value, 110 * Math.exp(2 * rate), 1e-9);
  const { subject, payingProbability } = call("distribution", note);
  assertNear(subject.mean, 100 * Math.exp(3 * rate), 1e-9);
  assert.equal(payingProbability, undefined);
});

test("each path's events follow from its prices, and its trace pays what the picture says", () => {
  const request = sheet(
    "every 1y until 3y {\n if S < low { hit = 1 }\n years = years + 1\n if S >= high { pay years; stop }\n}",
    { low: 95, high: 115 },
  );
  const { times, paths, sheet: marks } = call("paths", request);
  assert.deepEqual(
    marks.levels.map(({ label }) => label),
    ["low", "high"],
  );
  const dates = [1, 2, 3].map((year) => times.findIndex((time) => Math.abs(time - year) < 1e-9));
  for (const [i, { prices, presentValue }] of paths.entries()) {
    const stop = dates.find((at) => prices[at] >= 115);
    const hit = dates.find((at) => prices[at] < 95 && at < (stop ?? times.length));
    const { events } = marks.paths[i];
    assert.deepEqual(
      events.map(({ at, flags, paid, stops }) => [at, flags, paid, stops]),
      [
        ...(hit ? [[hit, ["hit"], undefined, false]] : []),
        ...(stop ? [[stop, [], dates.indexOf(stop) + 1, true]] : []),
      ],
    );
    const { trace } = call("workings", { ...request, path: String(i + 1) });
    assert.deepEqual(
      trace.map((date) => date.prices[0]),
      dates.filter((at) => at <= (stop ?? at)).map((at) => prices[at]),
    );
    assertNear(trace.at(-1).lines.at(-1).presentValue, presentValue, 1e-12);
    assertNear(presentValue, stop ? times[stop] * Math.exp(-rate * times[stop]) : 0, 1e-9);
  }
});

test("a worst-of is drawn by its worst price, and its barrier is a level of every asset", () => {
  const request = sheet("at 1y { worst = min(S1, S2); pay worst < barrier }", { barrier: 70 }, [100, 100]);
  request.model.correlation = 0.3;
  const [first, second] = [0, 1].map((asset) => call("paths", { ...request, asset, variable: "S" }));
  const { sheet: marks } = call("paths", request);
  assert.equal(marks.variable, "worst");
  assert.equal(marks.paths[3].values.at(-1), Math.min(first.paths[3].prices.at(-1), second.paths[3].prices.at(-1)));
  for (const { levels } of [marks, first.sheet, second.sheet])
    assert.deepEqual(levels, [{ label: "barrier", price: 70 }]);
});

test("a long trace comes in stretches, and its present value runs on through them", () => {
  const request = sheet("every 1d until 1y { pay 1; days = days + 1 }");
  const stretches = call("workings", request).menus.find(({ name }) => name === "date").options;
  const dates = stretches.flatMap(({ name }) => call("workings", { ...request, date: name }).trace);
  assert.deepEqual([stretches.length, dates.length, dates.at(-1).lines[1].value], [3, 365, 365]);
  const daily = Math.exp(-rate / 365);
  assertNear(dates.at(-1).lines[0].presentValue, (daily * (1 - daily ** 365)) / (1 - daily), 1e-9);
});

test("a rollback's workings name its layers and its axis", () => {
  const text =
    "every 3m until 1y { if S < 80 { hit = 1 }; sum = sum + S }\nat 1y { pay if(hit, max(sum / 4 - S, 0), 0) }";
  for (const type of ["fourier", "finite-difference"]) {
    const { summary } = call("workings", { ...sheet(text), method: { type }, page: "refinement" });
    assert.match(summary, /“hit” can be in: at most 2 layers.*Here that is “sum”\./);
  }
});

test("Value has one curve and no payoff, with a gap where a term cannot be priced", () => {
  const request = sheet("at when { pay S / parts }", { when: 1, parts: 2 });
  assert.deepEqual(call("valueCurves", request).payoff, []);
  const { x, curves } = call("valueCurves", { ...request, input: "contract.terms.parts" });
  assert.deepEqual([curves.length, x[0], curves[0].y[0]], [1, 0, null]);
  assertNear(curves[0].y.at(-1), 25, 1e-3);
  for (const price of call("valueCurves", { ...request, input: "contract.terms.when" }).curves[0].y)
    assertNear(price, 50, 1e-3);
});

test("calls that need a later value or a hedge refuse a sheet, alone or as a leg", () => {
  const position = { ...note, contract: { type: "portfolio", legs: [{ quantity: 2, contract: note.contract }] } };
  for (const name of ["profit", "profitTable", "attribution", "hedging"]) {
    for (const request of [note, position])
      assert.throws(() => call(name, request), { code: "unsupported", message: /term sheet/ });
  }
  assert.throws(() => call("expectedFlows", position), { code: "unsupported", field: "contract.type" });
  assert.throws(() => call("distribution", { ...position, of: "paid" }), { code: "unsupported", field: "of" });
});

test("every picture follows the holder's and the issuer's choices", () => {
  // The holder takes 10 where the price is above its median. The issuer pays 50 at once, rather than 80 later.
  const text =
    "at 1y { holder may { pay if(S > level, 10, -10) } }\nat 2y { issuer may { pay 50; stop } }\nat 3y { pay 80 }";
  const request = sheet(text, { level: median });
  const { flows, life, fitsChoices } = call("expectedFlows", request);
  assert.ok(fitsChoices);
  for (const [i, amount] of [5, 50, 0].entries()) assertWithinNoise(flows[i].payment, amount);
  assertWithinNoise(life, 2);

  const amounts = (contract, of) =>
    call("distribution", { ...request, contract, of }).subject.atoms.map(({ value }) => value);
  assert.deepEqual(amounts(request.contract, "paid"), [50, 60]);
  const [least, most] = amounts({ type: "portfolio", legs: [{ quantity: 2, contract: request.contract }] }, "payoff");
  assertNear(least, 100 * Math.exp(rate), 1e-9);
  assertNear(most - least, 20 * Math.exp(2 * rate), 1e-9);

  const { times, paths, sheet: marks } = call("paths", request);
  const takes = paths.map(({ prices }) => prices[times.indexOf(1)] > median);
  assert.deepEqual(
    marks.paths.map(({ events }) => events[0].holderChooses),
    takes,
  );
  assert.ok(marks.paths.every(({ events }) => events.at(-1).issuerChooses && times[events.at(-1).at] === 2));
  const { trace } = call("workings", { ...request, path: String(takes.indexOf(false) + 1) });
  assert.deepEqual(
    trace.flatMap(({ lines }) => lines.map(({ result }) => result)),
    ["declined", "taken", "pays", "stops"],
  );
  const regressions = call("workings", {
    ...request,
    method: { type: "least-squares", fitPaths: 256 },
    page: "choices",
  });
  assert.equal(regressions.tables[0].rows.length, 2);
});
