// Writes the fuzzers' first inputs, from the reference cases, and their words, from the catalog.

import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { load } from "../../dist/index.js";

const requests = readdirSync("tests/cases")
  .filter((name) => name.endsWith(".json"))
  .flatMap((name) => JSON.parse(readFileSync(`tests/cases/${name}`, "utf8")))
  .filter(({ call }) => !call)
  .map(({ request }) => request);
const catalogText = JSON.stringify((await load()).catalog());
const names = new Set([...catalogText.matchAll(/"(?:name|type)":("[\w-]+")/g)].map(([, name]) => name));

const targets = {
  request: {
    inputs: requests.map((request) => JSON.stringify(request)),
    words: [...names, "1e-300", "1e300", "null", "[]", "true"],
  },
  payoff: {
    inputs: ["if(S1 > S2, average, -t) ^ 2", ...requests.flatMap(({ contract }) => contract.payoff ?? [])],
    words: "S1 S2 average geometricAverage maximum minimum if( max( min( abs( exp( log( sqrt( <= >= == != 1e308".split(
      " ",
    ),
  },
  sheet: {
    inputs: [
      "at 0 { a = S }\nevery 1w from 0 until life { if not a < S and t > 5% { pay a } else if a { stop } }",
      "every 3m until 1y { holder may { n = n + 1; issuer may { pay coupon * n; stop } } }\nat 1y { pay S - strike }",
      ...requests.flatMap(({ contract }) => contract.text ?? []),
    ],
    words:
      "at every from until pay stop if else holder issuer may and or not strike coupon life max( log( 1e308 % # ; { }".split(
        " ",
      ),
  },
};
for (const [name, { inputs, words }] of Object.entries(targets)) {
  mkdirSync(`build/fuzz/${name}`, { recursive: true });
  for (const [i, input] of inputs.entries()) writeFileSync(`build/fuzz/${name}/seed-${i}`, input);
  writeFileSync(`build/fuzz/${name}.dict`, words.map((word) => `${JSON.stringify(word)}\n`).join(""));
}
