import { readdirSync, readFileSync } from "node:fs";

const folder = new URL("../cases/", import.meta.url);

/** Each case of tests/cases/, after the name that its test has both here and natively. */
export const namedCases = () =>
  readdirSync(folder)
    .filter((file) => file.endsWith(".json"))
    .flatMap((file) =>
      JSON.parse(readFileSync(new URL(file, folder), "utf8")).map((each) => [`cases/${file}: ${each.name}`, each]),
    );
