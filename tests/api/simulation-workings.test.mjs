import assert from "node:assert/strict";
import { test } from "node:test";
import { load } from "../../dist/index.js";
import { assertNear, textbook, viewCalls } from "./support.mjs";

const engine = await load();
const view = await viewCalls();
const sum = (values) => values.reduce((total, value) => total + value, 0);
const mixes = [
  {},
  { antithetic: true },
  { importance: true },
  { controls: ["european", "geometric", "delta", "gamma"] },
  { antithetic: true, importance: true, controls: ["geometric", "delta"] },
];

test("a simulation's workings add up to its price and standard error, under every mix of techniques", () => {
  for (const sampling of ["pseudo", "stratified", "latin-hypercube", "sobol"]) {
    for (const mix of mixes) {
      for (const paths of [7, 1000]) {
        const request = textbook({ type: "asian", fixings: 4 }, { type: "monte-carlo", paths, sampling, ...mix });
        const what = JSON.stringify(request.method);
        const { price, standardError } = engine.price(request);
        const { lines, tables } = view("workings", request);
        const line = (wanted) => lines.find(({ name }) => name === wanted).value;
        assertNear(line("Price"), price, 1e-10, what);
        assertNear(line("Standard error"), standardError, 1e-10, what);

        const shown = tables[0].rows.map((row) => row.at(-1));
        const totals = tables[1].rows.map((row) => row.at(-1));
        assertNear(totals.pop(), price, 1e-10, what);
        if (paths === 7) assertNear(sum(shown) / 7, price, 1e-10, what);
        else if (tables[1].headings[0] === "Set") assertNear(sum(totals) / totals.length, price, 1e-10, what);
        else assertNear((sum(shown) + totals[1]) / paths, price, 1e-10, what);
      }
    }
  }
});

test("each row's last cell follows from the others, and the chosen path from its draws", () => {
  const method = { type: "monte-carlo", paths: 500, steps: 3, ...mixes.at(-1), controls: ["delta"] };
  const { lines, tables } = view("workings", { ...textbook({}, method), path: "5" });
  const records = ({ headings, rows }) => rows.map((row) => Object.fromEntries(headings.map((h, i) => [h, row[i]])));
  const means = tables[1].rows.at(-1);
  const [forHedge, forWeight] = ["Delta hedge", "Weight less 1"].map(
    (control, i) => lines.find(({ name }) => name === control).value / means[i + 1],
  );
  const rows = records(tables[0]);
  for (const row of rows) {
    const weighted = (row.Weight * row["Present value"] + row["Twin's weight"] * row["Twin's value"]) / 2;
    const controls = forHedge * row["Delta hedge"] + forWeight * row["Weight less 1"];
    assertNear(row["After controls"], weighted - controls, 1e-9);
  }

  const [path, twin] = tables.slice(2).map(records);
  const end = 100 * Math.exp(0.01 + 0.2 * Math.sqrt(1 / 3) * sum(path.map(({ Draw }) => Draw ?? 0)));
  assertNear(rows[4]["Price at 1"], end, 1e-9);
  const gains = rows[4].Weight * path[3]["Delta hedge"] + rows[4]["Twin's weight"] * twin[3]["Delta hedge"];
  assertNear(rows[4]["Delta hedge"], gains / 2, 1e-9);
});

test("a very long simulation shows its first paths without being run again", () => {
  const { summary, lines, tables } = view("workings", textbook({}, { type: "monte-carlo", paths: 1e10 }));
  assert.match(summary, /too many to add up/);
  assert.deepEqual([lines.length, tables[0].rows.length], [0, 12]);
});
