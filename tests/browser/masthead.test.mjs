import assert from "node:assert/strict";
import { after, test } from "node:test";
import { field, requestOf, resultOf, settled, startBrowser, type } from "./harness.mjs";

const browser = await startBrowser();
after(() => browser.close());

const found = (page) => page.getByRole("listbox").getByRole("option");

test("the search box finds a contract by its everyday name, and a strategy around the spot", async (context) => {
  const page = await browser.openFor(context, `${browser.site}#v=1&lesson=american-tree`);
  await field(page, "search").fill("american");
  await field(page, "search").press("ArrowDown");
  assert.match(await found(page).nth(1).innerText(), /^American put/);
  await field(page, "search").press("Enter");
  await type(page, "market.spot", "40");
  const { contract, method } = await requestOf(page);
  assert.deepEqual(
    [contract.type, contract.right, contract.exercise, method.type],
    ["vanilla", "put", "american", "auto"],
  );

  await field(page, "search").fill("strangle");
  await found(page).getByText("Strangle", { exact: true }).click();
  await settled(page);
  assert.deepEqual(
    (await requestOf(page)).contract.legs.map((leg) => leg.contract.strike),
    [36, 44],
  );
  assert.ok((await resultOf(page)).price > 0);

  await field(page, "search").fill("zebra");
  await page.getByText("Nothing has all of those words.").waitFor();
});

test("a menu works by keyboard, and gives the focus back", async (context) => {
  const page = await browser.openFor(context);
  await type(page, "contract.strike", "90");
  const file = page.getByRole("button", { name: "File", exact: true });
  await file.press("Enter");
  await page.keyboard.press("Escape");
  assert.equal(await page.getByRole("group", { name: "File" }).count(), 0);
  await file.press("Enter");
  for (const key of ["ArrowUp", "ArrowUp", "Enter"]) await page.keyboard.press(key);
  assert.equal((await requestOf(page)).contract.strike, 105);
  assert.deepEqual(await file.evaluate((button) => [button.matches(":focus"), button.ariaExpanded]), [true, "false"]);
});
