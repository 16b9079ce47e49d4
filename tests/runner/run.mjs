// ./run test: builds what the matching tests need, and runs them. docs/testing.md describes the filters.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { closeSync, openSync, readFileSync } from "node:fs";
import { basename, dirname } from "node:path";
import { matching, mayMatch, nativeFiles, nativeNames, nodeFiles, nodeNames, readFilter } from "./matching.mjs";

const failures = [];

/** Whether the command succeeded. A failure is remembered under the title. */
async function step(title, [command, ...words], output = "inherit") {
  const [status] = await once(spawn(command, words, { stdio: ["inherit", output, output] }), "close");
  if (status !== 0) failures.push(title);
  return status === 0;
}

const shell = (line) => ["bash", "-euo", "pipefail", "-c", `source tools/build.sh; ${line}`];

async function mustRun(line) {
  if (!(await step(line, shell(line)))) process.exit(1);
}

const isIn = (suite) => (file) => file.startsWith(`tests/${suite}/`);
const programOf = (file) => `${basename(dirname(file))}_tests`;
/** These look at what is published, so a quickly linked core will not do. */
const checksTheBuild = (file) => isIn("packages")(file) || file.endsWith("/built-files.test.mjs");
const installsTheLibrary = (file) => file.endsWith("/cmake.test.mjs");

function requirementsOf(files) {
  const needs = {
    native: (file) => isIn("core")(file) || installsTheLibrary(file),
    browser: (file) => isIn("browser")(file) || file.endsWith("/npm.test.mjs"),
    firefox: (file) => file.endsWith("/firefox.test.mjs"),
    git: isIn("packages"),
  };
  return Object.keys(needs).filter((group) => files.some(needs[group]));
}

async function runNative(chosen) {
  const programs = new Set(chosen.map(({ file }) => programOf(file)));
  if (programs.size > 0) await mustRun(`compile native ${[...programs].join(" ")}`);
  for (const { file, names } of chosen) {
    // To doctest a comma parts two patterns, and a question mark stands for any character.
    const patterns = names.map((name) => name.replace(/[,*\\]/g, "?")).join();
    const options = [`--source-file=*${file}`, `--test-case=${patterns}`, "--duration", "--no-intro"];
    await step(file, [`build/native/tests/${programOf(file)}`, ...options]);
  }
}

/** One file at a time, since the page's workers need the cores. With no names, a file runs whole. */
async function runInNode(chosen) {
  for (const { file, names } of chosen) {
    const words = names ? ["tests/runner/only.mjs", file, ...names] : ["--test", file];
    await step(file, [process.execPath, "--test-reporter=spec", ...words]);
  }
}

async function runMatching(words) {
  const filters = words.map(readFilter);
  const native = matching(filters, nativeNames(nativeFiles));
  // Node's tests can only be listed with dist/ in place, so it is built only if some file there may match.
  const candidates = nodeFiles.filter((file) => mayMatch(filters, file));
  const needsNames = filters.some(({ isPath }) => !isPath);
  if (candidates.length > 0) await mustRun("build_quickly");
  const inNode = needsNames ? matching(filters, nodeNames(candidates)) : candidates.map((file) => ({ file }));

  const files = [...native, ...inNode].map(({ file }) => file);
  if (files.length === 0) {
    console.error(`No test's file or name matches ${words.map((word) => `"${word}"`).join(" and ")}.`);
    process.exit(1);
  }
  await mustRun(`install_missing ${requirementsOf(files).join(" ")}`);
  if (files.some(checksTheBuild)) await mustRun("build");
  if (files.some(installsTheLibrary)) await mustRun("compile native optionscope");
  await runNative(native);
  await runInNode(inNode);
}

/** The tests of the packages build everything again from a clone, so they run only when a filter asks for them. */
async function runAll() {
  const files = nodeFiles.filter((file) => !isIn("packages")(file));
  await mustRun(`install_missing ${requirementsOf([...nativeFiles, ...files]).join(" ")}`);
  await mustRun("build");

  // The tests in Node and in browsers leave much of a core idle. At a low priority, the native build takes that up.
  const logPath = "build/native-tests.log";
  const log = openSync(logPath, "w");
  console.log(`The native tests are built and run meanwhile. Their output is in ${logPath}.`);
  const native = step("tests/core", ["nice", "-n", "19", ...shell("test_natively native")], log);
  await step("tests/api", [process.execPath, "--test-reporter=spec", "--test", ...files.filter(isIn("api"))]);
  await runInNode(files.filter(isIn("browser")).map((file) => ({ file })));
  await native;
  closeSync(log);
  process.stdout.write(readFileSync(logPath));
}

const words = process.argv.slice(2);
await (words.length > 0 ? runMatching(words) : runAll());
console.log(failures.length > 0 ? `Failed: ${failures.join(", ")}` : "Every test that ran passed.");
process.exitCode = failures.length > 0 ? 1 : 0;
