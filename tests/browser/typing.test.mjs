import assert from "node:assert/strict";
import { after, test } from "node:test";
import { choose, field, requestOf, settled, startBrowser, type } from "./harness.mjs";

const browser = await startBrowser();
after(() => browser.close());

test("arithmetic says what it came to, and dates follow a valuation date that a link keeps", async (context) => {
  const page = await browser.openFor(context);
  await type(page, "market.rate", "ln(1.05)");
  assert.equal(await page.locator('[id="market.rate:note"]').innerText(), "= 4.87902%");

  await choose(page, "contract.type", "asian");
  await choose(page, "contract.fixings:form", "list");
  await type(page, "contract.fixings", "30 dates from 4m to 5m");
  await page.getByRole("button", { name: /valuation date/i }).click();
  await type(page, "market.valuationDate", "1 Jan 2020");
  await type(page, "contract.expiry", "2020-12-31");
  assert.equal((await requestOf(page)).contract.expiry, 1);

  await page.waitForFunction(() => {
    const state = new URLSearchParams(location.hash).get("state") ?? "";
    return atob(state.replaceAll("-", "+").replaceAll("_", "/")).includes("2020-12-31");
  });
  await page.reload();
  await settled(page);
  const texts = ["market.valuationDate", "contract.expiry", "contract.fixings"].map((path) =>
    field(page, path).inputValue(),
  );
  assert.deepEqual(await Promise.all(texts), ["2020-01-01", "2020-12-31", "30 dates from 4m to 5m"]);
  await type(page, "market.valuationDate", "2020-07-01");
  const { contract } = await requestOf(page);
  assert.deepEqual([contract.expiry, contract.fixings[0]], [183 / 365, 4 / 12]);
});
