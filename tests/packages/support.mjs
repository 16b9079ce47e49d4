import { execFileSync } from "node:child_process";
import { cpSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

export const run = (folder, command, ...words) =>
  execFileSync(command, words, { cwd: folder, encoding: "utf8", stdio: ["ignore", "pipe", "inherit"] });

/** An empty folder outside the checkout, for as long as the test. */
export function scratchFolder(context) {
  const folder = mkdtempSync(join(tmpdir(), "optionscope-"));
  context.after(() => rmSync(folder, { recursive: true, force: true, maxRetries: 5 }));
  return folder;
}

/** A repository of the working tree's sources, with nothing built. */
export function freshRepository(context) {
  const folder = scratchFolder(context);
  const isBuilt = /^(\.git|build|dist|node_modules|wasm\/generated)$/;
  cpSync(".", folder, { recursive: true, filter: (path) => !isBuilt.test(path) });
  run(folder, "git", "init", "--quiet", "--initial-branch=main");
  run(folder, "git", "add", ".");
  run(
    folder,
    "git",
    "-c",
    "user.name=Test",
    "-c",
    "user.email=test@example.invalid",
    "commit",
    "--quiet",
    "--message=Sources",
  );
  return folder;
}
