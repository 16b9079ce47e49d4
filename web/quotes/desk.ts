// The quotes in hand: a file, how it is read, and the user's corrections. None of it goes into a link.

import type { CatalogField } from "../../wasm/catalog.js";
import { OptionscopeError } from "../../wasm/error.js";
import { checkSize, textOf } from "../../wasm/quotes/decode.js";
import { type QuoteFile, quotesIn, type ReadOptions } from "../../wasm/quotes/read.js";
import { type Table, tableOf } from "../../wasm/quotes/rows.js";
import { type Layout, layoutOf } from "../../wasm/quotes/sections.js";
import { read } from "../form/reading.js";
import type { Chain } from "./chain.js";
import sampleText from "./sample.csv";

export interface Source {
  name: string;
  isSample: boolean;
  table: Table;
  layout: Layout;
}

function sourceOf(name: string, content: ArrayBuffer | string): Source {
  const table = tableOf(textOf(content));
  return { name, isSample: content === sampleText, table, layout: layoutOf(table.rows) };
}

export class QuoteDesk {
  #source: Source | undefined;
  #options: ReadOptions = {};
  #reading: QuoteFile | OptionscopeError | undefined;
  /** By name, as typed: "spot", "asOf", "forward 2030-01-18". */
  #typed = new Map<string, string>();
  #found = new Map<string, unknown>();
  readonly #changed: (isNewFile: boolean) => void;
  /** Why the last file could not be opened. The one before it stays. */
  refusal: string | undefined;
  /** The last that these quotes gave. It outlives a faulty correction, so that the correction stays on the page. */
  lastChain: Chain | undefined;

  constructor(changed: (isNewFile: boolean) => void) {
    this.#changed = changed;
  }

  get source(): Source {
    this.#source ??= sourceOf("Made-up sample chain", sampleText);
    return this.#source;
  }

  get options(): ReadOptions {
    return this.#options;
  }

  get reading(): QuoteFile | OptionscopeError {
    try {
      this.#reading ??= quotesIn(this.source.table, this.source.layout, this.#options);
    } catch (refusal) {
      if (!(refusal instanceof OptionscopeError)) throw refusal;
      this.#reading = refusal;
    }
    return this.#reading;
  }

  /** A file, or pasted text. */
  async open(given: File | string): Promise<void> {
    try {
      if (typeof given !== "string") checkSize(given.size);
      const source =
        typeof given === "string" ? sourceOf("Pasted quotes", given) : sourceOf(given.name, await given.arrayBuffer());
      this.#replace(source, typeof given === "string" ? {} : { fileName: given.name });
    } catch (refusal) {
      this.refusal = `${typeof given === "string" ? "The pasted text" : given.name} was not opened. ${(refusal as Error).message}`;
    }
    this.#changed(true);
  }

  close(): void {
    this.#replace(undefined, {});
    this.#changed(false);
  }

  readWith(changes: ReadOptions): void {
    this.#options = { ...this.#options, ...changes };
    this.#reading = undefined;
    this.#found = new Map();
    this.#changed(false);
  }

  typed(name: string): string {
    return this.#typed.get(name) ?? "";
  }

  type(name: string, text: string): void {
    this.#typed.set(name, text);
    this.#found = new Map();
    this.#changed(false);
  }

  /** Undefined if nothing is typed. */
  number(name: string, label: string, unit: CatalogField["unit"] = "none"): number | undefined {
    const reading = read(this.typed(name), { kind: "number", unit, label, required: false } as CatalogField);
    if ("problem" in reading) throw new OptionscopeError("invalid", name, `${label}: ${reading.problem}`);
    return reading.value as number | undefined;
  }

  /** Finished work is kept until the quotes change. */
  async kept<Answer>(key: string, work: () => Promise<Answer>): Promise<Answer> {
    const found = this.#found;
    if (!found.has(key)) found.set(key, await work());
    return found.get(key) as Answer;
  }

  #replace(source: Source | undefined, options: ReadOptions): void {
    this.#source = source;
    this.#options = options;
    this.#reading = undefined;
    this.#typed = new Map();
    this.#found = new Map();
    this.refusal = undefined;
    this.lastChain = undefined;
  }
}
