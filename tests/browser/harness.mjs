// A real Chromium, and dist/ on a loopback server.

import assert from "node:assert/strict";
import { existsSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { delimiter, extname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { chromium } from "playwright-core";

const dist = fileURLToPath(new URL("../../dist/", import.meta.url));
export const singleFile = new URL("../../dist/optionscope.html", import.meta.url).href;

/** The path of a program given by its path or its name; undefined if there is none. */
export const findProgram = (name) =>
  process.env.PATH.split(delimiter)
    .map((folder) => (name.includes("/") ? name : join(folder, name)))
    .find((path) => existsSync(path));

function findChromium() {
  const found = findProgram(process.env.CHROMIUM || "chromium");
  if (!found) throw new Error("Chromium is not on PATH. Install it, or set CHROMIUM to its path.");
  return found;
}

/** Serves dist/ at the root, and again under /deep/path/. `pages` adds to it: by path, the HTML and any headers. */
export async function serveDist(pages = new Map()) {
  const types = { ".html": "text/html", ".js": "text/javascript" };
  const server = createServer((request, response) => {
    const path = new URL(request.url, "http://localhost").pathname.replace("/deep/path", "");
    const file = join(dist, path.endsWith("/") ? `${path}index.html` : path);
    const { html, headers } = pages.get(path) ?? (path === "/blank" ? { html: "<!doctype html><body></body>" } : {});
    if (html) response.writeHead(200, { "content-type": "text/html; charset=utf-8", ...headers }).end(html);
    else if (!existsSync(file)) response.writeHead(path === "/favicon.ico" ? 204 : 404).end();
    else response.writeHead(200, { "content-type": types[extname(file)] ?? "text/plain" }).end(readFileSync(file));
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  return Object.assign(server, { origin: `http://127.0.0.1:${server.address().port}` });
}

export async function startBrowser() {
  const pages = new Map();
  const server = await serveDist(pages);
  // Chromium starts with the first page, so that a file's tests can be listed without it.
  let launched;
  const { origin } = server;
  return {
    origin,
    site: `${origin}/site/`,
    /** The address of a new page with this body. */
    host(body, headers = {}) {
      const path = `/host-${pages.size}`;
      pages.set(path, { html: `<!doctype html><html lang="en"><title>Host</title>${body}`, headers });
      return origin + path;
    },

    /** The page's `faults` collects whatever it throws or logs as an error, and `requests` whatever it fetches. */
    async open(address, options = {}) {
      launched ??= chromium.launch({ executablePath: findChromium(), args: ["--disable-gpu", "--disable-quic"] });
      const context = await (await launched).newContext({ viewport: { width: 1440, height: 900 }, ...options });
      const page = Object.assign(await context.newPage(), { faults: [], requests: [] });
      page.setDefaultTimeout(Number(process.env.PATIENCE ?? 60_000));
      page.on("pageerror", (error) => page.faults.push(String(error)));
      page.on(
        "console",
        (message) => ["error", "warning"].includes(message.type()) && page.faults.push(message.text()),
      );
      context.on("request", (request) => page.requests.push(request.url()));
      await page.goto(address);
      return page;
    },
    /** A settled calculator for one test, which fails if the page reports a fault. */
    async openFor(testContext, address = this.site, options = {}) {
      const page = await this.open(address, options);
      testContext.after(async () => {
        await page.context().close();
        assert.deepEqual(page.faults, []);
      });
      await settled(page);
      return page;
    },
    async close() {
      server.close();
      await (await launched)?.close();
    },
  };
}

/** Waits until the price and the chart both answer the present inputs, or have been refused. */
export async function settled(page) {
  await page.waitForFunction(() => {
    const element = document.querySelector("option-scope");
    const root = element?.shadowRoot;
    if (!root?.querySelector(".headline") || element.isUpdatePending) return false;
    const chart = root.querySelector("option-scope-chart");
    return (
      !root.querySelector('[aria-busy="true"]') &&
      !(root.querySelector(".lesson.waiting") && root.querySelector('[data-status="done"]')) &&
      (!chart || (!chart.isUpdatePending && chart.querySelector("svg")))
    );
  });
}

export const field = (page, path) => page.locator(`[name="${path}"]`);

export async function type(page, path, text) {
  await field(page, path).fill(text);
  await settled(page);
}

export async function choose(page, name, option) {
  await field(page, name).selectOption(option);
  await settled(page);
}

export async function chooseMethod(page, method) {
  for (const fold of await page.getByRole("button", { name: "Method:" }).all()) await fold.click();
  await choose(page, "method.type", method);
}

export async function setRequest(page, request) {
  await page.locator("option-scope").evaluate((element, value) => {
    element.request = value;
  }, request);
  await settled(page);
}

export const openMenu = (page, name) => page.getByRole("button", { name, exact: true }).click();

export async function showView(page, name) {
  await page.getByRole("tab", { name }).click();
  await settled(page);
}

export const shownPrice = (page) => page.locator(".price .value").inputValue();
export const resultOf = (page) => page.locator("option-scope").evaluate((element) => element.result);
export const requestOf = (page) => page.locator("option-scope").evaluate((element) => element.request);
export const chartOf = (page) => page.locator("option-scope-chart").evaluate((element) => element.chart);

/** The text of the file that a button saves. */
export async function downloaded(page, name) {
  const [download] = await Promise.all([
    page.waitForEvent("download"),
    page.getByRole("button", { name, exact: true }).click(),
  ]);
  return readFileSync(await download.path(), "utf8");
}
