// How Workings draws choices and touches on lattices.

import assert from "node:assert/strict";
import test from "node:test";
import { assertNear, textbook, viewCalls } from "./support.mjs";

const call = await viewCalls();
const workingsOf = (contract, method, focus) =>
  call("workings", { ...textbook(), contract: { expiry: 1, ...contract }, method, ...focus });
const chooser = { type: "chooser", strike: 100, choice: 0.5 };

test("a chooser's map is one strip at its choice, from the price at which call and put are level", () => {
  for (const type of ["binomial", "trinomial", "finite-difference", "fourier"]) {
    const { plot } = workingsOf(chooser, { type }, { page: "map" });
    const [[from, to, lowest], ...others] = plot.regions[0].boxes;
    assert.deepEqual(others, [], type);
    assertNear((from + to) / 2, 0.5, 0.01, type);
    // Parity gives the level, and a lattice finds it to within its spacing.
    assertNear(lowest, 100 * Math.exp(-0.03 * 0.5), 1.5, type);
  }
});

test("a chooser's node at the choice compares the put with the call", () => {
  for (const type of ["binomial", "binary-tree"]) {
    const { lines } = workingsOf(chooser, { type, steps: 4 }, { page: "tree", node: "2.1" });
    const [, put, taken, value] = lines;
    assert.deepEqual([put.name, taken.name], ["Keeping the put", "Taking the call"]);
    assertNear(taken.value - put.value, 100 * (Math.exp(-0.015) - Math.exp(-0.03)), 1e-9, type);
    assert.equal(value.value, taken.value);
  }
});

test("on the tree of all paths, a path that a touch has ended pays nothing later", () => {
  for (const pays of ["on-touch", "if-untouched"]) {
    const { nodes } = workingsOf({ type: "touch", upper: 105, pays }, { type: "binary-tree", steps: 3 }).tree;
    const ended = nodes.filter(({ price }) => price >= 105).flatMap(({ next }) => next.map((i) => nodes[i]));
    assert.ok(ended.length > 0 && ended.every(({ state, value }) => state === "knocked" && value === 0), pays);
  }
});

test("a forward start that ends on its strike is not drawn as paying", () => {
  const { nodes } = workingsOf(
    { type: "forward-start", right: "call", start: 0.5 },
    { type: "binary-tree", steps: 4 },
  ).tree;
  // Only two up moves after the start end above it.
  assert.equal(nodes.filter(({ state }) => state === "exercised").length, 4);
});
