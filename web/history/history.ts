// A price history in hand: its file, the user's corrections, and the models fitted to it. None of it goes into a link.

import type { ReactiveControllerHost } from "lit";
import type { CatalogField } from "../../wasm/catalog.js";
import { OptionscopeError } from "../../wasm/error.js";
import type { HistoryFit } from "../../wasm/generated/answers.js";
import type { Sheet } from "../../wasm/quotes/grid.js";
import { historyAmong, type PriceFile, type PriceOptions, pricesIn } from "../../wasm/quotes/prices.js";
import { sheetsIn } from "../../wasm/quotes/sheets.js";
import { Computation } from "../computation.js";
import { call } from "../engine.js";
import { read } from "../form/reading.js";
import { sheetsOfFile } from "../quotes/desk.js";

export const tradingDays = 252;
const periodsField = { kind: "number", unit: "none", label: "Periods a year", required: false } as CatalogField;

export class PriceHistory {
  readonly #host: ReactiveControllerHost;
  #sheets: Sheet[] = [];
  isShown = false;
  /** Undefined until a file is opened. */
  name: string | undefined;
  /** The headings of the columns that could hold the prices. */
  columns: string[] = [];
  options: PriceOptions = {};
  /** As typed. When empty, the dates tell. */
  periods = "";
  /** Undefined if the file was refused. */
  file: PriceFile | undefined;
  readonly fit: Computation<HistoryFit>;

  constructor(host: ReactiveControllerHost) {
    this.#host = host;
    this.fit = new Computation(host);
  }

  show(isShown: boolean): void {
    this.isShown = isShown;
    this.#host.requestUpdate();
  }

  /** A file, or pasted text. */
  async open(given: File | string): Promise<void> {
    const name = typeof given === "string" ? "Pasted prices" : given.name;
    try {
      this.take(name, typeof given === "string" ? sheetsIn(given) : await sheetsOfFile(given));
    } catch (refusal) {
      this.take(name, []);
      this.fit.ask(() => Promise.reject(refusal));
    }
  }

  take(name: string, sheets: Sheet[]): void {
    this.#sheets = sheets;
    this.name = name;
    this.columns = historyAmong(sheets)?.found.candidates.map((column) => column.name) ?? [];
    this.options = {};
    this.periods = "";
    this.fit.answer = undefined;
    this.isShown = true;
    this.readWith({});
  }

  readWith(changes: PriceOptions): void {
    this.options = { ...this.options, ...changes };
    this.file = undefined;
    this.#refit();
  }

  typePeriods(text: string): void {
    this.periods = text;
    this.#refit();
  }

  #refit(): void {
    this.fit.ask(async ({ signal }) => {
      this.file ??= pricesIn(this.#sheets, this.options);
      const typed = read(this.periods, periodsField);
      if ("problem" in typed) throw new OptionscopeError("invalid", "periodsPerYear", typed.problem);
      const periodsPerYear = (typed.value as number | undefined) ?? this.file.periodsPerYear ?? tradingDays;
      return call("fitHistory", { prices: this.file.prices, periodsPerYear }, { signal });
    });
  }
}
