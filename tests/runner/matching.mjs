// Which tests there are, and which of them a filter matches.

import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { namedCases } from "../api/reference-cases.mjs";

const filesIn = (folder) =>
  readdirSync(folder, { withFileTypes: true })
    .flatMap((entry) => (entry.isDirectory() ? filesIn(`${folder}/${entry.name}`) : `${folder}/${entry.name}`))
    .sort();

export const nativeFiles = filesIn("tests/core").filter((file) => file.endsWith("_test.cpp"));
export const nodeFiles = ["tests/api", "tests/browser", "tests/packages"]
  .flatMap(filesIn)
  .filter((file) => file.endsWith(".test.mjs"));

const contains = (text, part) => text.toLowerCase().includes(part.toLowerCase());

/** A word with a slash or a dot, which is part of a test file's path, is a path and is not looked for in names. */
export function readFilter(word) {
  // A reference case's name starts with its file's path from tests/.
  const text = word.replace(/^\.\//, "").replace(/^tests\/(?=cases)/, "");
  return { text, isPath: /[/.]/.test(text) && [...nativeFiles, ...nodeFiles].some((file) => contains(file, text)) };
}

/** Whether any test of the file could match, whatever its name. */
export const mayMatch = (filters, file) => filters.every(({ text, isPath }) => !isPath || contains(file, text));

/** Of a list of files with their tests' names, the tests that match every filter. */
export function matching(filters, listed) {
  const matches = (file, name) => filters.every(({ text }) => contains(file, text) || contains(name, text));
  return listed
    .filter(({ file }) => mayMatch(filters, file))
    .map(({ file, names }) => ({ file, names: names.filter((name) => matches(file, name)) }))
    .filter(({ names }) => names.length > 0);
}

/** Read from the sources, so that nothing is compiled in vain. */
export function nativeNames(files) {
  return files.map((file) => {
    const source = readFileSync(file, "utf8");
    // The formatter parts a long name into several literals.
    const names = [...source.matchAll(/TEST_CASE\(((?:\s*"(?:[^"\\]|\\.)*")+)/g)].map(([, literals]) =>
      JSON.parse(literals.replace(/"\s*\n\s*"/g, "")),
    );
    if (source.includes("OPTIONSCOPE_CASES")) names.push(...namedCases().map(([name]) => name));
    return { file, names };
  });
}

/** Many are computed, so the files are loaded to learn them. */
export const nodeNames = (files) =>
  JSON.parse(execFileSync(process.execPath, ["tests/runner/list.mjs", ...files], { encoding: "utf8" }));
