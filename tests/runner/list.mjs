// Takes test files, and prints their tests' names as JSON without running any.

import { nodeTest, testsIn } from "./intercept.mjs";

for (const hook of ["before", "after", "beforeEach", "afterEach"]) nodeTest[hook] = () => {};

const listed = [];
for (const file of process.argv.slice(2)) listed.push({ file, names: (await testsIn(file)).map(([name]) => name) });
// The files' servers are still listening, since no hook closes them.
process.stdout.write(JSON.stringify(listed), () => process.exit());
