import assert from "node:assert/strict";
import { test } from "node:test";
import { load } from "../../dist/index.js";
import { terms, textbook } from "./support.mjs";

const engine = await load();
const { market, model, contract } = textbook();
const inPercent = { spot: 100, rate: 5 };
const rateHint = /Interest rate is 5 \(500%\), which is unusually large\. Check the unit\./;

test("a refusal repeats the hints about units, once", () => {
  const quotes = [{ ...terms, price: 10 }];
  for (const call of [
    () => engine.impliedVolatility({ market: inPercent, contract, price: 10 }),
    () => engine.impliedVolatility({ market: inPercent, contract: { ...contract, exercise: "american" }, price: 10 }),
    () => engine.impliedVolatility({ market: inPercent, contract: { ...contract, expiry: 30 }, price: 10 }),
    () => engine.impliedVolatilities({ market: inPercent, right: "call", expiry: 1, strikes: [100], prices: [10] }),
    () => engine.calibrate({ market: inPercent, model, quotes }),
    () => engine.price({ market: inPercent, model, contract, method: { type: "binomial" } }),
  ]) {
    assert.throws(call, ({ message }) => message.split(rateHint).length === 2);
  }
  const inDays = { market, contract: { ...contract, expiry: 365 }, price: 10 };
  assert.throws(() => engine.impliedVolatility(inDays), { field: "price", message: /Expiry is 365 years/ });
  assert.throws(
    () => engine.impliedVolatility({ market, contract, price: 200 }),
    ({ message }) => !/unit/.test(message),
  );
});

test("calls on quotes warn of units, a few times at most", () => {
  const quotes = Array.from({ length: 20 }, (_, i) => ({ ...terms, expiry: 60 + i, volatility: 0.2 }));
  for (const { warningCodes } of [
    engine.calibrate({ market, model, quotes }),
    engine.impliedMarket({ quotes, spot: 100, rate: 0.05 }),
  ]) {
    assert.equal(warningCodes[0], "unusual-size");
    assert.ok(warningCodes.length < 8);
  }
  const { warningCodes } = engine.impliedMarket({ quotes: [{ ...terms, volatility: 20 }], spot: 100, rate: 0.05 });
  assert.deepEqual(warningCodes, ["unusual-size"]);
});

test("a distribution comes with the warnings that the price has", () => {
  const request = { market: inPercent, model, contract };
  assert.deepEqual(engine.distribution(request).warningCodes, ["unusual-size"]);
  assert.deepEqual(engine.distribution(request).warnings, engine.price(request).warnings);
  assert.deepEqual(engine.distribution(textbook()).warnings, []);
});
