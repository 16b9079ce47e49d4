// A term sheet's words, for colouring and completion. Only the core decides whether a sheet is valid.

export type WordKind = "comment" | "number" | "keyword" | "function" | "price" | "term" | "variable";

export interface Word {
  text: string;
  /** Its place in the text, in UTF-16 units. */
  from: number;
  kind: WordKind;
}

export const keywords = "at every from until pay stop if else holder issuer may and or not".split(" ");

/** With their arguments. */
export const functions = new Map([
  ["abs", "x"],
  ["exp", "x"],
  ["log", "x"],
  ["sqrt", "x"],
  ["max", "x, y, …"],
  ["min", "x, y, …"],
  ["if", "test, then, otherwise"],
]);

function kindOf(word: string, terms: string[]): WordKind {
  if (word.startsWith("#")) return "comment";
  if (/^[\d.]/.test(word)) return "number";
  if (terms.includes(word)) return "term";
  if (keywords.includes(word)) return "keyword";
  if (functions.has(word)) return "function";
  return /^(S\d*|t)$/.test(word) ? "price" : "variable";
}

/** Signs and spaces are left out. */
export const wordsIn = (text: string, terms: string[]): Word[] =>
  Array.from(text.matchAll(/#[^\n]*|(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?(?:%|[ymwd]\b)?|[A-Za-z_]\w*/g), (match) => ({
    text: match[0],
    from: match.index,
    kind: kindOf(match[0], terms),
  }));
