// Reads a made-up chain with this many rows, and prints the time and the memory that it took. Run with --expose-gc.

import assert from "node:assert/strict";
import { readQuotes } from "../../dist/index.js";

function chainOf(rows) {
  const lines = Array.from({ length: rows }, (_, i) => {
    const expiry = new Date(Date.UTC(2031, 0, 1 + Math.floor(i / 500))).toISOString().slice(0, 10);
    return `${expiry},${(i % 97) + 1.25},${(i % 97) + 1.5},${i},${500 + (i % 500)},${(i % 89) + 0.05},${(i % 89) + 0.15},${i}`;
  });
  return Buffer.from(["Expiry,Bid,Ask,Volume,Strike,Bid,Ask,Volume", ...lines].join("\n"));
}

const rows = Number(process.argv[2]);
const bytes = chainOf(rows);
readQuotes(chainOf(3000));
globalThis.gc();
const before = process.memoryUsage().heapUsed;
const started = performance.now();
const { quotes } = readQuotes(bytes);
const milliseconds = performance.now() - started;
// Before any collection, so that what the reading itself needed is counted.
const megabytes = (process.memoryUsage().heapUsed - before) / 1e6;
assert.equal(quotes.length, 2 * rows);
console.log(JSON.stringify({ milliseconds, megabytes }));
