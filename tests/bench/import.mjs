// Reads a made-up chain with this many rows, in the format named next, and prints the time and the memory that it took.
// Run with --expose-gc.

import assert from "node:assert/strict";
import { readQuotes } from "../../dist/index.js";
import { workbookOf } from "../api/workbooks.mjs";

const header = ["Expiry", "Bid", "Ask", "Volume", "Strike", "Bid", "Ask", "Volume"];
const writers = {
  CSV: (lines) => Buffer.from([header, ...lines].join("\n")),
  JSON: (lines) =>
    Buffer.from(
      JSON.stringify(
        lines.map(([expiry, bid, ask, volume, strike, ...put]) => ({
          expiry,
          strike,
          call: { bid, ask, volume },
          put: { bid: put[0], ask: put[1], volume },
        })),
      ),
    ),
  ".xlsx": (lines) => workbookOf({ Chain: [header, ...lines] }),
};

function chainOf(rows) {
  const lines = Array.from({ length: rows }, (_, i) => {
    const expiry = new Date(Date.UTC(2031, 0, 1 + Math.floor(i / 500))).toISOString().slice(0, 10);
    // Intrinsic values about a spot of 750, and a little more.
    const strike = 500 + (i % 500);
    const [call, put] = [750 - strike, strike - 750].map((gain) => Math.max(gain, 0) + (i % 7));
    return [expiry, call + 0.25, call + 0.5, i, strike, put + 0.25, put + 0.5, i];
  });
  return writers[process.argv[3] ?? "CSV"](lines);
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
