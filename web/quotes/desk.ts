// The quotes in hand: a file, how it is read, and the user's corrections. None of it goes into a link.

import type { CatalogField } from "../../wasm/catalog.js";
import { OptionscopeError } from "../../wasm/error.js";
import { checkSize } from "../../wasm/quotes/decode.js";
import { leadingSource, quotesInAll, type Source, sourcesOf } from "../../wasm/quotes/files.js";
import type { Sheet } from "../../wasm/quotes/grid.js";
import type { QuoteFile, ReadOptions } from "../../wasm/quotes/read.js";
import { sheetsIn } from "../../wasm/quotes/sheets.js";
import { read } from "../form/reading.js";
import { plural } from "../format.js";
import type { Chain } from "./chain.js";
import sampleText from "./sample.csv";

/** What is open, and the table of it that the user sees. */
export interface OpenQuotes extends Pick<Source, "table" | "layout"> {
  name: string;
  isSample: boolean;
  sources: Source[];
}

function openQuotesOf(name: string, sources: Source[], isSample = false): OpenQuotes {
  const { table, layout } = leadingSource(sources);
  return { name, isSample, sources, table, layout };
}

const sourcesOfText = (text: string) => sourcesOf(sheetsIn(text), "Pasted quotes", {});

export async function sheetsOfFile(file: File): Promise<Sheet[]> {
  checkSize(file.size);
  return sheetsIn(await file.arrayBuffer());
}

export const sourcesOfFile = ({ name }: File, sheets: Sheet[]) => sourcesOf(sheets, name, { fileName: name });

export class QuoteDesk {
  #source: OpenQuotes | undefined;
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

  get source(): OpenQuotes {
    this.#source ??= openQuotesOf("Made-up sample chain", sourcesOfText(sampleText), true);
    return this.#source;
  }

  get options(): ReadOptions {
    return this.#options;
  }

  get reading(): QuoteFile | OptionscopeError {
    try {
      this.#reading ??= quotesInAll(this.source.sources, this.#options);
    } catch (refusal) {
      if (!(refusal instanceof OptionscopeError)) throw refusal;
      this.#reading = refusal;
    }
    return this.#reading;
  }

  /** Pasted text, or files that make one chain. */
  async open(given: File[] | string): Promise<void> {
    const files = typeof given === "string" ? [] : given;
    const name = files.length > 1 ? plural(files.length, "file") : (files[0]?.name ?? "Pasted quotes");
    let subject = files.length > 1 ? `The ${name} were` : `${files[0]?.name ?? "The pasted text"} was`;
    try {
      checkSize(files.reduce((sum, { size }) => sum + size, 0));
      let sources = typeof given === "string" ? sourcesOfText(given) : [];
      for (const file of files) {
        subject = `${file.name} was`;
        sources = sources.concat(sourcesOfFile(file, await sheetsOfFile(file)));
      }
      this.take(name, sources);
    } catch (refusal) {
      this.refusal = `${subject} not opened. ${(refusal as Error).message}`;
      this.#changed(true);
    }
  }

  take(name: string, sources: Source[]): void {
    this.#replace(openQuotesOf(name, sources));
    this.#changed(true);
  }

  close(): void {
    this.#replace(undefined);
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

  #replace(source: OpenQuotes | undefined): void {
    this.#source = source;
    this.#options = {};
    this.#reading = undefined;
    this.#typed = new Map();
    this.#found = new Map();
    this.refusal = undefined;
    this.lastChain = undefined;
  }
}
