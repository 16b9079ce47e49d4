// The arithmetic that Workings prints for each closed form, redone here from the printed numbers alone.

import assert from "node:assert/strict";
import test from "node:test";
import { assertNear, textbook, viewCalls } from "./support.mjs";

const call = await viewCalls();

/** The normal distribution function, by Simpson's rule over the nearer tail. */
function N(x) {
  if (x > 0) return 1 - N(-x);
  const [count, step] = [4000, 10 / 4000];
  let sum = 0;
  for (let i = 0; i <= count; i++)
    sum += (i % count === 0 ? 1 : 2 + 2 * (i % 2)) * Math.exp(-((x - i * step) ** 2) / 2);
  return (sum * step) / 3 / Math.sqrt(2 * Math.PI);
}

/** The value of the numbers that end a line, or undefined if it ends in words. */
function redone({ arithmetic }) {
  const numbers = arithmetic
    .split(/ = |: /)
    .slice(1)
    .at(-1);
  if (!numbers || !/^(?:[\d\s.()+−×/√²^]|e[+-]|exp|ln|N)+$/.test(numbers)) return undefined;
  const code = numbers
    .replaceAll("−", "-")
    .replaceAll("×", "*")
    .replaceAll("²", "**2")
    .replaceAll("^", "**")
    .replaceAll("√(", "Math.sqrt(")
    .replace(/√([\d.e-]+)/g, "Math.sqrt($1)");
  return new Function("N", "exp", "ln", `return ${code}`)(N, Math.exp, Math.log);
}

const requestFor = (contract, changes) => ({
  ...textbook(),
  contract: { expiry: 1, ...contract },
  method: { type: "formula" },
  ...changes,
});

/** Six digits are printed, so each of two terms near 100 may be out by 0.0005. */
const printed = (value) => 2e-5 * Math.abs(value) + 1e-3;

function assertAddsUp(request, leastSums) {
  const { summary, lines, tables } = call("workings", request);
  const what = JSON.stringify(request);
  assert.doesNotMatch(JSON.stringify([summary, lines]), /not shown|nan|inf\b|null/i, what);
  assert.equal(lines.at(-1).name, "Price");
  assertNear(lines.at(-1).value, call("price", request).price, 1e-12, what);
  const sums = lines.filter((line) => redone(line) !== undefined);
  assert.ok(sums.length >= leastSums && (leastSums === 0 || sums.includes(lines.at(-1))), what);
  for (const line of sums) assertNear(redone(line), line.value, printed(line.value), `${line.name} of ${what}`);

  for (const { caption, rows } of tables.filter(({ headings }) => headings[1] === "Factor")) {
    let sum = 0;
    for (const [, factor, w, a, b, term] of rows) {
      const mass = a > 0 ? N(-a) - (b === null ? 0 : N(-b)) : (b === null ? 1 : N(b)) - (a === null ? 0 : N(a));
      if (w !== null) assertNear(factor * Math.exp(w) * mass, term, 1e-6, what);
      sum += term;
    }
    assertNear(sum, lines.find(({ name }) => caption.startsWith(`The terms of ${name}`)).value, 1e-8, what);
  }
}

const rights = [{ right: "call" }, { right: "put" }];
const levels = [{ lower: 85 }, { upper: 120 }, { lower: 85, upper: 120 }];
const crossed = (...lists) => lists.reduce((all, list) => all.flatMap((a) => list.map((b) => ({ ...a, ...b }))), [{}]);
const each = (name, values) => values.map((value) => ({ [name]: value }));

const contracts = {
  gap: crossed(rights, each("strike", [0, 100]), each("trigger", [90, 100, 110])),
  touch: crossed(levels, each("pays", ["on-touch", "at-expiry", "if-untouched"]), [{ cash: 50 }]),
  chooser: crossed([{ strike: 105 }], each("choice", [0, 0.4, 1])),
  "forward-start": crossed(rights, each("start", [0, 0.4, 1]), each("moneyness", [0, 1.1])),
  digital: crossed(rights, [{ strike: 105 }], [{ cash: 50 }, { pays: "asset" }]),
  barrier: crossed(
    rights,
    levels,
    each("knock", ["in", "out"]),
    each("strike", [80, 100, 125]),
    each("rebate", [0, 3]),
  ),
  lookback: crossed(rights, [{}, { style: "fixed", strike: 90 }, { style: "fixed", strike: 110 }]),
  asian: crossed(rights, [{ average: "geometric" }], [{ strike: 100 }, { style: "strike" }], [{}, { fixings: 4 }]),
  compound: crossed(rights, [{ strike: 5, underlying: { right: "put", strike: 100, expiry: 2 } }]),
  vanilla: crossed(rights, each("strike", [0, 100])),
  forward: [{ strike: 95 }],
};
const markets = [
  { spot: 100, rate: 0.06, dividendYield: 0.03 },
  { spot: 100, rate: 0.12 },
  { spot: 100, rate: 0.03, dividendYield: 0.03 },
  // A first passage has no real closed form here.
  { spot: 100, rate: -0.03, dividendYield: -0.05 },
];

for (const [type, variants] of Object.entries(contracts)) {
  test(`the terms of a ${type} add up to its price`, () => {
    for (const terms of variants)
      for (const market of markets) assertAddsUp(requestFor({ type, ...terms }, { market }), 3);
  });
}

test("the terms of a gap and a digital add up under the other laws", () => {
  const models = [
    { type: "cev", sigma: 2, alpha: 0.5 },
    { type: "variance-gamma", sigma: 0.2, theta: -0.1, nu: 0.3 },
  ];
  for (const type of ["gap", "digital", "vanilla", "forward"])
    for (const model of models)
      for (const terms of contracts[type]) assertAddsUp(requestFor({ type, ...terms }, { model }), 2);
});

test("the terms of the American approximations add up, whether the holder waits or exercises", () => {
  const oneBoundary = [...markets.slice(0, 3), { spot: 100, rate: 0, dividendYield: 0.04 }, { spot: 100, rate: -0.01 }];
  for (const type of ["barone-adesi-whaley", "bjerksund-stensland"])
    for (const terms of crossed(rights, each("strike", [50, 100, 200])))
      for (const market of oneBoundary) {
        const neverEarly = terms.right === "call" ? !market.dividendYield && market.rate > 0 : market.rate <= 0;
        const request = requestFor({ type: "vanilla", exercise: "american", ...terms }, { market, method: { type } });
        assertAddsUp(request, neverEarly ? 0 : 4);
      }
});

test("a chooser's and a forward start's terms add up when rates vary with time", () => {
  const market = {
    spot: 100,
    rate: { until: [0.5, 1], values: [0.02, 0.08] },
    dividendYield: { until: [0.3, 1], values: [0.04, 0] },
  };
  for (const type of ["chooser", "forward-start"])
    for (const terms of contracts[type]) assertAddsUp(requestFor({ type, ...terms }, { market }), 6);
});

test("a formula whose outcome is already known prints no infinite term", () => {
  const calm = { model: { type: "black-scholes", volatility: 0 } };
  for (const [type, variants] of Object.entries(contracts))
    assertAddsUp(requestFor({ type, ...variants.at(-1) }, calm), 0);
  for (const pays of ["on-touch", "at-expiry", "if-untouched"])
    for (const levels of [{ upper: 90 }, { lower: 99, upper: 101 }])
      assertAddsUp(requestFor({ type: "touch", pays, ...levels }), 0);
});

test("a compound's integrand has the area that gives its price", () => {
  const { lines, tables } = call("workings", requestFor({ type: "compound", ...contracts.compound[0] }));
  const area = tables[0].rows.reduce((sum, row) => sum + row.at(-1) / 2, 0);
  // The rows are half a deviation apart, across a kink.
  assertNear(area / lines.find(({ name }) => name === "M").value, 1, 0.02);
});

test("a portfolio shows each leg's own terms", () => {
  const chooser = { type: "chooser", strike: 100, expiry: 1, choice: 0.5 };
  const legs = [textbook().contract, chooser].map((contract) => ({ quantity: 2, contract }));
  const request = { ...requestFor({}), contract: { type: "portfolio", legs } };
  assert.deepEqual(call("workings", { ...request, leg: "2" }).lines, call("workings", requestFor(chooser)).lines);
});
