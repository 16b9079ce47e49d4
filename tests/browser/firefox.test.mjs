// Playwright cannot drive Debian's Firefox, so the page reports back by itself.

import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { assertNear } from "../api/support.mjs";
import { scratchFolder } from "../packages/support.mjs";
import { findProgram, serveDist } from "./harness.mjs";

const html = `<!doctype html><option-scope lesson="geometric-control" view="distribution"></option-scope>
  <script>
    const report = (data) => fetch("/report?" + encodeURIComponent(JSON.stringify(data)));
    addEventListener("error", ({ message }) => report({ message }));
    const timer = setInterval(() => {
      const { result, shadowRoot } = document.querySelector("option-scope");
      const drawn = shadowRoot?.querySelector(".plot svg")?.getBBox().width;
      if (!result || !drawn) return;
      clearInterval(timer);
      report({ result, drawn, formula: shadowRoot.querySelector("math").getBoundingClientRect().height });
    }, 50);
  </script>
  <script src="/site/optionscope.js"></script>`;

const program = findProgram(process.env.FIREFOX || "firefox-esr");
const skip = !program && "There is no firefox-esr. Set FIREFOX to the path of a Firefox.";

test("Firefox prices a simulation, and draws a chart and a formula", { skip, timeout: 180_000 }, async (context) => {
  const server = await serveDist(new Map([["/smoke", { html }]]));
  const reported = new Promise((resolve) =>
    server.on("request", ({ url }) => url.startsWith("/report?") && resolve(url.slice("/report?".length))),
  );
  let firefox;
  context.after(async () => {
    if (firefox?.kill()) await once(firefox, "exit");
    server.close().closeAllConnections();
  });
  const profile = scratchFolder(context);
  // With our own server for a proxy, its background requests never leave this machine.
  const settings = {
    "network.proxy.type": 1,
    "network.proxy.http": "127.0.0.1",
    "network.proxy.ssl": "127.0.0.1",
    "network.proxy.http_port": server.address().port,
    "network.proxy.ssl_port": server.address().port,
    "network.proxy.failover_direct": false,
    "network.proxy.allow_bypass": false,
  };
  writeFileSync(
    join(profile, "user.js"),
    Object.entries(settings)
      .map((pair) => `user_pref(${JSON.stringify(pair).slice(1, -1)});`)
      .join("\n"),
  );
  firefox = spawn(program, ["--headless", "--no-remote", "--profile", profile, `${server.origin}/smoke`], {
    stdio: "ignore",
    env: { ...process.env, HOME: profile },
  });

  const { result, drawn, formula, message } = JSON.parse(decodeURIComponent(await reported));
  assert.equal(message, undefined);
  assertNear(result.price, 5.20535, 4 * result.standardError);
  assert.ok(drawn > 200 && formula > 10);
});
