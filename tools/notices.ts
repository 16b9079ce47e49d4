import { readdirSync, readFileSync } from "node:fs";

/** The licences of what is compiled into the core, and of each npm package among a bundle's inputs. */
export function notices(inputs: string[]): string {
  const folders = new Set(inputs.flatMap((input) => input.match(/^.*node_modules\/(?:@[^/]+\/)?[^/]+/) ?? []));
  const packages = [...folders].sort().map((folder) => {
    const licence = readdirSync(folder).find((name) => /^licen[cs]e/i.test(name));
    if (!licence) throw new Error(`${folder} has no licence file.`);
    return `${folder.replace(/^.*node_modules\//, "")}\n\n${readFileSync(`${folder}/${licence}`, "utf8")}`;
  });
  return [readFileSync("NOTICES.txt", "utf8"), ...packages].join(`\n${"=".repeat(80)}\n`);
}
