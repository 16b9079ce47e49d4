// Takes the README's picture.

import { settled, singleFile, startBrowser, type } from "./harness.mjs";

const browser = await startBrowser();
const page = await browser.open(singleFile, { viewport: { width: 1360, height: 820 } });
await settled(page);
await type(page, "contract.strike", "110");
await page.locator("h1").click();
await page.screenshot({ path: "docs/screenshot.png" });
await browser.close();
