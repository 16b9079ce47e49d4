// What the editor offers to finish a word with.

import {
  type Completion,
  type CompletionContext,
  type CompletionResult,
  snippetCompletion,
} from "@codemirror/autocomplete";
import { functions, keywords, wordsIn } from "./words.js";

/** Each #{…} is a place that Tab moves to. */
const blocks = [
  ["at", "1y { … }", "at #{1y} {\n\t#{}\n}"],
  ["every", "3m until 1y { … }", "every #{3m} until #{1y} {\n\t#{}\n}"],
  ["if", "… { … }", "if #{S > 100} { #{} }"],
  ["else", "{ … }", "else { #{} }"],
  ["holder may", "{ … }", "holder may { #{} }"],
  ["issuer may", "{ … }", "issuer may { #{} }"],
] as const;

const language: Completion[] = [
  ...blocks.map(([label, detail, template]) => snippetCompletion(template, { label, detail })),
  ...keywords.filter((word) => !blocks.some(([label]) => label.split(" ")[0] === word)).map((label) => ({ label })),
  ...[...functions].map(([label, takes]) => snippetCompletion(`${label}(#{})`, { label, detail: `(${takes})` })),
  { label: "t", detail: "the time, in years" },
];

const pricesOf = (assetCount: number): Completion[] =>
  assetCount === 1
    ? [{ label: "S", detail: "the price" }]
    : Array.from({ length: assetCount }, (_, i) => ({ label: `S${i + 1}`, detail: `the price of asset ${i + 1}` }));

export function completions(context: CompletionContext, terms: string[], assetCount: number): CompletionResult | null {
  const { state, pos, explicit } = context;
  const words = wordsIn(state.doc.toString(), terms);
  const typed = words.find(({ from, text }) => from < pos && pos <= from + text.length);
  if (typed ? typed.kind === "comment" || typed.kind === "number" : !explicit) return null;
  const variables = new Set(words.filter((word) => word.kind === "variable" && word !== typed).map(({ text }) => text));
  return {
    from: typed?.from ?? pos,
    options: [
      ...terms.map((label) => ({ label, detail: "term", boost: 1 })),
      ...[...variables].map((label) => ({ label, detail: "variable", boost: 1 })),
      ...pricesOf(assetCount),
      ...language,
    ],
    validFor: /^[A-Za-z_]\w*$/,
  };
}
