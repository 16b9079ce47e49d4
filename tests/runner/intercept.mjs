// Node's own name filter cannot list tests, reports each one that it skips, and succeeds when it skips them all.

import { createRequire } from "node:module";
import { pathToFileURL } from "node:url";

// A module that imports node:test gets the members as they are at the first such import, so they are replaced before it.
export const nodeTest = createRequire(import.meta.url)("node:test");
export const realTest = nodeTest.test;

const groups = [];
let found = [];
nodeTest.test = (name, ...rest) => found.push([[...groups, name].join(": "), ...rest]);
nodeTest.it = nodeTest.test;
nodeTest.describe = (name, ...rest) => {
  groups.push(name);
  rest.at(-1)();
  groups.pop();
};

/** Loads a file, and gives the arguments of each of its tests unrun. A test's name starts with those of its groups. */
export async function testsIn(file) {
  found = [];
  await import(pathToFileURL(file));
  if (found.length === 0) throw new Error(`No test was found in ${file}.`);
  return found;
}
