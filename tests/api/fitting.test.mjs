import assert from "node:assert/strict";
import { test } from "node:test";
import { createPool, load } from "../../dist/index.js";
import { assertNear, textbook } from "./support.mjs";

const engine = await load();
const { market, model } = textbook();
const strikes = Float64Array.from({ length: 50 }, (_, i) => 60 + 2 * i);
const terms = { market, right: "put", expiry: 2, strikes };
const { prices } = engine.chain({ ...terms, model });

test("a chain's implied volatilities come as a typed array, directly and from a worker", async () => {
  const volatilities = engine.impliedVolatilities({ ...terms, prices });
  assert.ok(volatilities instanceof Float64Array && volatilities.length === 50);
  for (const volatility of volatilities) assertNear(volatility, 0.2, 1e-13);
  const pool = createPool({ workers: 1 });
  assert.deepEqual(await pool.impliedVolatilities({ ...terms, prices }), volatilities);
  pool.close();
});

test("a chain's bad price is named by its place", () => {
  const withThird = (price) => ({ ...terms, prices: [...prices].map((each, i) => (i === 2 ? price : each)) });
  for (const price of [1000, -1, Number.NaN, "2"])
    assert.throws(() => engine.impliedVolatilities(withThird(price)), { field: "prices.2" });
  assert.throws(() => engine.impliedVolatilities({ ...terms, prices: [1] }), { field: "prices" });
  assert.throws(() => engine.impliedVolatilities(), { code: "invalid" });
});

test("every model that the catalog says fits recovers prices of its own", () => {
  for (const { type, fields } of engine.catalog().models.filter(({ fits }) => fits)) {
    const own = { type, ...Object.fromEntries(fields.map(({ name, example }) => [name, example])) };
    const quotes = [0.25, 1].flatMap((expiry) =>
      [85, 92, 100, 108, 115].map((strike) => ({
        right: "call",
        strike,
        expiry,
        price: engine.price({ ...textbook({ strike, expiry }), model: own }).price,
      })),
    );
    const fitted = engine.calibrate({ market, model: { type }, quotes });
    const { price } = engine.price({ ...textbook({ strike: 108 }), model: fitted.model });
    // A surface is smoothed by a tenth of a point of volatility.
    assertNear(price, quotes[8].price, type === "local-volatility" ? 0.04 : 1e-3, type);
  }
});

test("a fit that cannot be made says why", () => {
  const quotes = [{ right: "call", strike: 100, expiry: 1, price: 9 }];
  const refused = (changes, code, field) =>
    assert.throws(() => engine.calibrate({ market, model, quotes, ...changes }), { code, field });
  refused({ quotes: [] }, "invalid", "quotes");
  refused({ quotes: [{ ...quotes[0], price: 200 }] }, "invalid", "quotes");
  refused({ quotes: [{ right: "call", strike: 100, expiry: 1 }] }, "invalid", "quotes.0.price");
  refused({ model: { type: "garch" } }, "unsupported", "model.type");
});
