import assert from "node:assert/strict";
import { after, test } from "node:test";
import { assertNear, textbook } from "../api/support.mjs";
import { choose, field, requestOf, resultOf, setRequest, settled, showView, startBrowser, type } from "./harness.mjs";

const browser = await startBrowser();
after(() => browser.close());

test("normals are given through the menu of normals, and their paths are followed in Workings", async (context) => {
  const page = await browser.openFor(context);
  await setRequest(page, textbook({}, { type: "monte-carlo", sampling: "sobol" }));
  assert.equal(await field(page, "method.givenNormals").count(), 0);
  await choose(page, "method.normals", "given");
  assert.equal(await field(page, "method.paths").count(), 0);

  await type(page, "method.givenNormals", "0.5\n0.1 0.2");
  assert.match(await page.locator(".form .fault").innerText(), /Row 2 has 2 normals, and needs 1/);
  await type(page, "method.givenNormals", "");
  // Clewlow and Strickland's Figure 4.16 has these two paths end at 85.6152 and 163.4134.
  await type(page, "method.givenNormals", "-0.8265\n2.4056");
  assertNear((await resultOf(page)).price, (Math.exp(-0.06) * 63.4134) / 2, 1e-3);

  await page.getByRole("button", { name: "Open Clewlow and Strickland's paths" }).click();
  await settled(page);
  await showView(page, "Workings");
  await choose(page, "path", "5");
  assert.match(
    await page.locator("#scene").innerText(),
    /2\.4056\t163\.41\d\s+Path 5, step by step.*−2\.4056\t62\.43\d*\s+Its antithetic twin/s,
  );

  await choose(page, "method.normals", "polar");
  assert.equal((await requestOf(page)).method.givenNormals, undefined);
  assert.equal(await field(page, "method.paths").count(), 1);
});
