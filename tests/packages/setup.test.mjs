// tools/setup.sh on a pretend system, whose apt only writes down what it is asked to install.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { findProgram } from "../browser/harness.mjs";
import { scratchFolder } from "./support.mjs";

const writeScript = (path, body) => writeFileSync(path, `#!/bin/sh\n${body}\n`, { mode: 0o755 });

function installOn(context, { offers, needs, settings }) {
  const bin = scratchFolder(context);
  for (const name of ["env", "getconf"]) symlinkSync(findProgram(name), join(bin, name));
  writeScript(join(bin, "sudo"), 'exec "$@"');
  writeScript(join(bin, "apt-cache"), "echo listed");
  writeScript(
    join(bin, "apt-get"),
    `for word; do case $word in install | update | -* | ${offers.join(" | ")}) ;; *) exit 100 ;; esac; done
    if [ "$2" = -y ]; then shift 4; echo "installed: $*"; fi`,
  );
  const script = `set -euo pipefail; source tools/setup.sh; install_missing ${needs}`;
  const { status, stdout, stderr } = spawnSync(findProgram("bash"), ["--norc", "-c", script], {
    env: { PATH: bin, ...settings },
    encoding: "utf8",
  });
  return { status, installed: /installed: (.*)/.exec(stdout)?.[1], stderr };
}

test("Debian gets all that it lacks", (context) => {
  const outcome = installOn(context, { offers: ["chromium", "firefox-esr", "git"], needs: "browser firefox git" });
  assert.deepEqual(outcome, { status: 0, installed: "chromium firefox-esr git", stderr: "" });
});

test("Ubuntu, which has no firefox-esr, gets the rest and is told", (context) => {
  const { status, installed, stderr } = installOn(context, {
    offers: ["chromium", "git"],
    needs: "browser firefox git",
  });
  assert.deepEqual([status, installed], [0, "chromium git"]);
  assert.match(stderr, /skipped.*set FIREFOX/);
});

test("any other package that is not on offer is named", (context) => {
  const { status, installed, stderr } = installOn(context, { offers: ["git"], needs: "browser git" });
  assert.deepEqual([status, installed], [1, "git"]);
  assert.match(stderr, /Please install.*: chromium\n/);
});

test("a browser's path may hold spaces, and a wrong one is named", (context) => {
  const folder = join(scratchFolder(context), "Google Chrome.app");
  mkdirSync(folder);
  const path = join(folder, "Google Chrome");
  const install = () =>
    installOn(context, { offers: ["chromium"], needs: "browser firefox", settings: { CHROMIUM: path, FIREFOX: path } });
  const wrong = install();
  assert.deepEqual([wrong.status, wrong.installed, wrong.stderr.includes(`"${path}"`)], [1, undefined, true]);
  writeScript(path, "");
  assert.deepEqual(install(), { status: 0, installed: undefined, stderr: "" });
});
