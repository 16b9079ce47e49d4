// The TypeScript types of the core's answers, written from its description of them (json/answer_types.hpp).

interface Documented {
  name: string;
  help: string;
}

type Choices = { kind: "choice"; choices: Documented[] };
type Shape = { kind: "named"; name: string } | { kind: "list" | "optional" | "perAsset"; item: Shape } | Choices;
type Member = Documented & { shape: Shape; mayBeNaN: boolean };
type Definition = Choices | { kind: "record"; help: string; members: Member[] };

export interface AnswerTypes {
  calls: Record<string, Shape>;
  definitions: Record<string, Definition>;
}

function typeOf(shape: Shape, mayBeNaN = false): string {
  if (shape.kind === "named") return mayBeNaN ? `${shape.name} | null` : shape.name;
  if (shape.kind === "choice") return shape.choices.map(({ name }) => `"${name}"`).join(" | ");
  const item = typeOf(shape.item, mayBeNaN);
  const list = item.includes("|") && shape.item.kind !== "list" ? `(${item})[]` : `${item}[]`;
  return { list, optional: `${item} | null`, perAsset: `${item} | ${list}` }[shape.kind];
}

const comment = (help: string, indent = "") => (help ? `${indent}/** ${help} */\n` : "");

function member({ name, help, shape, mayBeNaN }: Member): string {
  const [mark, held] = shape.kind === "optional" ? ["?", shape.item] : ["", shape];
  return `${comment(help, "  ")}  ${name}${mark}: ${typeOf(held, mayBeNaN)};\n`;
}

function declaration([name, definition]: [string, Definition]): string {
  if (definition.kind === "record") {
    return `${comment(definition.help)}export interface ${name} {\n${definition.members.map(member).join("")}}\n`;
  }
  const meanings = definition.choices.map((choice) => ` * - \`${choice.name}\`: ${choice.help}\n`);
  return `/**\n${meanings.join("")} */\nexport type ${name} = ${typeOf(definition)};\n`;
}

export function answerTypes({ calls, definitions }: AnswerTypes): string {
  const answers = Object.entries(calls).map(([name, shape]) => `  ${name}: ${typeOf(shape)};\n`);
  return `// Written by tools/answer-types.ts from the core's declarations.

import type { Contract, Market, Method, Model, PortfolioContract } from "./request.js";

${Object.entries(definitions).map(declaration).join("\n")}
/** The JSON that each call answers with. */
export interface Answers {
${answers.join("")}}
`;
}
