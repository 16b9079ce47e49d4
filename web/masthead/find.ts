// What the search box finds: lessons, strategies, contracts, term sheets and comparisons.

import type { CatalogType } from "../../wasm/catalog.js";
import type { Strategy } from "../../wasm/generated/answers.js";
import type { Request } from "../../wasm/generated/request.js";
import type { Calculator } from "../calculator.js";
import { contractName } from "../describe.js";
import { topics } from "../lessons/all.js";
import { type Lesson, stateOf } from "../lessons/lesson.js";
import { takeStrategy } from "../positions/legs.js";
import { sketch } from "../positions/sketch.js";
import { byOutlook } from "../positions/strategies.js";
import { examples } from "../term-sheets/examples.js";
import { takeExample } from "../term-sheets/gallery.js";

export interface Found {
  label: string;
  /** Tells it from others of the same name. */
  remark?: string;
  picture?: unknown;
  open(): void;
}

export interface Shelf {
  title: string;
  items: Found[];
}

const searchable = (text: string) => text.toLowerCase().replaceAll("-", " ");
const hasAll = (text: string, words: string[]) => words.every((word) => searchable(text).includes(word));
const beginsAWord = (text: string, word: string) => ` ${searchable(text)}`.includes(` ${word}`);

const wordsOf = ({ name, title, text, source, request }: Lesson) =>
  [name, title, ...text, source, request.model.type, request.method?.type, request.contract.type].join(" ");

function lessonShelves(calculator: Calculator, words: string[]): Shelf[] {
  const found = (lesson: Lesson, remark?: string): Found => ({
    label: lesson.title,
    remark,
    open: () => calculator.open({ state: stateOf(lesson) }),
  });
  if (words.length === 0)
    return topics.map(({ title, lessons }) => ({
      title: `Lessons: ${title}`,
      items: lessons.map((lesson) => found(lesson)),
    }));
  const items = topics.flatMap(({ title, lessons }) =>
    lessons.filter((lesson) => hasAll(`${title} ${wordsOf(lesson)}`, words)).map((lesson) => found(lesson, title)),
  );
  const rank = ({ label }: Found) => (hasAll(label, words) ? 0 : 1);
  return [{ title: "Lessons", items: items.sort((a, b) => rank(a) - rank(b)) }];
}

/** A lesson hides most inputs, and its method may not suit another contract. */
function leaveLesson(calculator: Calculator): void {
  if (!calculator.lesson) return;
  calculator.leaveLesson();
  calculator.draft.replaceSections({ method: { type: "auto" }, greeks: true });
}

function strategyShelf(calculator: Calculator, strategies: Strategy[], words: string[]): Shelf {
  const items = strategies
    .filter(({ name, label, outlook }) =>
      words.every((word) => beginsAWord(`${label} ${name} ${outlook} strategy strategies`, word)),
    )
    .map(({ name, label, contract }) => ({
      label,
      picture: sketch(name),
      open() {
        leaveLesson(calculator);
        calculator.draft.setAssetCount(1, calculator.catalog);
        takeStrategy(calculator.draft, contract);
      },
    }));
  return { title: "Strategies", items };
}

function sheetShelf(calculator: Calculator, words: string[]): Shelf {
  const items = examples
    .filter(({ label }) => words.every((word) => beginsAWord(`${label} term sheets gallery examples`, word)))
    .map((example) => ({
      label: example.label,
      remark: words.length > 0 ? example.sentence : undefined,
      open() {
        leaveLesson(calculator);
        takeExample(calculator.draft, example);
      },
    }));
  return { title: "Term sheets", items };
}

/** The choices that go into a contract's name, as in "American put". */
const namingFields = ["exercise", "right"];

/** Each way to make the choices that the words name. With no words left to explain, it is the one way that makes none. */
function choicesNamed(type: CatalogType, words: string[]): Record<string, string>[] {
  const rest = words.filter((word) => !beginsAWord(`${type.label} ${type.type} options contracts`, word));
  if (rest.length === 0) return [{}];
  let ways: Record<string, string>[] = [{}];
  const unexplained = new Set(rest);
  for (const field of type.fields.filter(({ name }) => namingFields.includes(name))) {
    const all = field.choices ?? [];
    const named = all.filter(({ label }) => rest.some((word) => beginsAWord(label, word)));
    for (const word of rest) if (named.some(({ label }) => beginsAWord(label, word))) unexplained.delete(word);
    const usual = all.filter(({ name }) => field.default === undefined || name === field.default);
    ways = ways.flatMap((way) =>
      (named.length > 0 ? named : usual).map(({ name }) => ({ ...way, [field.name]: name })),
    );
  }
  return unexplained.size === 0 ? ways : [];
}

function contractShelf(calculator: Calculator, words: string[]): Shelf {
  const { catalog } = calculator;
  const found = (type: CatalogType, choices: Record<string, string>): Found => ({
    label:
      Object.keys(choices).length === 0
        ? type.label
        : contractName({ contract: { type: type.type, ...choices } } as unknown as Request, catalog),
    remark: words.length > 0 ? type.help : undefined,
    open() {
      leaveLesson(calculator);
      const { draft } = calculator;
      const current = catalog.contracts.find((each) => each.type === draft.valueAt("contract.type"));
      draft.changeType("contract", current, type, catalog);
      for (const [name, value] of Object.entries(choices)) draft.choose("contract", name, value, type.fields, catalog);
    },
  });
  const items = catalog.contracts.flatMap((type) => choicesNamed(type, words).map((choices) => found(type, choices)));
  return { title: "Contracts", items };
}

/** The pictures that a tab's name does not give away. */
const comparisons = [
  { label: "Across models", remark: "This contract under every model, at the same volatility", smile: "across" },
  { label: "Across fitted models", remark: "Model risk: this contract under each fit to the quotes", smile: "risk" },
];

function comparisonShelf(calculator: Calculator, words: string[]): Shelf {
  const items = comparisons
    .filter(({ label, remark }) =>
      words.every((word) => beginsAWord(`${label} ${remark} compare comparisons prices`, word)),
    )
    .map(({ label, remark, smile }) => ({
      label,
      remark,
      open() {
        leaveLesson(calculator);
        calculator.show("smile", { smile });
      },
    }));
  return { title: "Comparisons", items };
}

/** With no words it is a table of contents. With some, names come before the lessons that merely mention them. */
export function find(calculator: Calculator, strategies: Strategy[], query: string): Shelf[] {
  const words = searchable(query).split(/\s+/).filter(Boolean);
  const lessons = lessonShelves(calculator, words);
  const groups =
    words.length > 0
      ? [strategyShelf(calculator, strategies, words)]
      : byOutlook(strategies).map(({ title, members }) => ({
          ...strategyShelf(calculator, members, words),
          title: `Strategies: ${title}`,
        }));
  const named = [
    contractShelf(calculator, words),
    ...groups,
    sheetShelf(calculator, words),
    comparisonShelf(calculator, words),
  ];
  return (words.length === 0 ? [...lessons, ...named] : [...named, ...lessons]).filter(({ items }) => items.length > 0);
}
