// The program and the two CMake recipes are those of docs/api.md.

import { writeFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { assertNear, samplesIn } from "../api/support.mjs";
import { freshRepository, run, scratchFolder } from "./support.mjs";

const [program] = samplesIn("docs/api.md", "cpp");
const [installed, fetched] = samplesIn("docs/api.md", "cmake");

function checkRecipe(context, recipe, ...settings) {
  const project = scratchFolder(context);
  writeFileSync(join(project, "main.cpp"), program);
  writeFileSync(
    join(project, "CMakeLists.txt"),
    `cmake_minimum_required(VERSION 3.25)\nproject(User CXX)\nadd_executable(app main.cpp)\n${recipe}`,
  );
  run(project, "cmake", "-B", "build", ...settings);
  run(project, "cmake", "--build", "build", "--parallel", String(availableParallelism()));
  // Clewlow and Strickland's call, as printed.
  assertNear(Number(run(project, "build/app")), 9.1352, 5e-5);
}

test("find_package, after an install", (context) => {
  const prefix = scratchFolder(context);
  run(".", "cmake", "--install", "build/native", "--prefix", prefix);
  checkRecipe(context, installed, `-DCMAKE_PREFIX_PATH=${prefix}`);
});

test("FetchContent", (context) => checkRecipe(context, fetched.replace("<repository>", freshRepository(context))));
