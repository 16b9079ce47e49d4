import { html, nothing, type TemplateResult } from "lit";
import { live } from "lit/directives/live.js";
import type { Catalog } from "../../wasm/catalog.js";
import type { Menu, TreePicture, WorkingLine } from "../../wasm/generated/answers.js";
import type { Request } from "../../wasm/generated/request.js";
import type { RunOptions } from "../../wasm/scheduler.js";
import type { Chart } from "../charts/chart.js";
import { menu, type Option, optionsOf } from "../controls.js";
import { fractionHint, readPercent } from "../form/reading.js";
import { assetCountOf, isDateInLife } from "../form/shapes.js";
import { grouped } from "../format.js";
import type { Levers } from "../levers.js";
import { type Data, valueAt } from "../paths.js";
import type { QuoteDesk } from "../quotes/desk.js";
import type { ViewSettings } from "../state.js";

export interface ViewInput {
  request: Request;
  settings: ViewSettings;
  catalog: Catalog;
  /** Resolves once the price is no longer being worked on, for a view that takes times. */
  quiet(): Promise<void>;
  desk: QuoteDesk;
  levers: Levers;
  /** Replaces these parts of the request. */
  edit(sections: Data): void;
}

export interface TextTable {
  /** For a screen reader. */
  name: string;
  caption: string;
  headings: string[];
  /** A row with fewer cells ends in a remark that spans the rest. */
  rows: (string | TemplateResult)[][];
}

/** What a view has to show for one request. */
export interface Scene {
  /** A sentence before all else. */
  lead?: string;
  chart?: Chart;
  tree?: TreePicture;
  /** That of the tree's chosen node. */
  arithmetic?: WorkingLine[];
  tables?: TextTable[];
  /** Figures that stand beside the chart, as label and text. */
  facts?: [string, string][];
  /** For a menu of the view's whose options only the core knows. */
  options?: Option[];
  /** Whole menus that the core offers. */
  menus?: Menu[];
}

export type SetSettings = (changes: ViewSettings) => void;

export interface View {
  name: string;
  label: string;
  /** They show the settings as they now stand, which may be ahead of the scene. */
  controls(input: ViewInput, set: SetSettings, scene: Scene | undefined): unknown;
  /** Stands above the scene, and stays in use when the scene fails. */
  tools?(input: ViewInput, set: SetSettings, failure: Error | undefined): unknown;
  compute(input: ViewInput, options: RunOptions<Scene>): Promise<Scene>;
}

/** The options for a call into the core, whose partial answers `toScene` draws. */
export function relay<Answer>(options: RunOptions<Scene>, toScene?: (answer: Answer) => Scene): RunOptions<Answer> {
  return {
    signal: options.signal,
    onProgress: ({ fraction, partial }) => options.onProgress?.({ fraction, partial: partial && toScene?.(partial) }),
  };
}

/** One view setting that is a choice. A value that is not among the options reads as the default, or the first. */
export class Setting {
  readonly #name: string;
  readonly #label: string;
  readonly #options: Option[];
  readonly #byDefault: string | undefined;

  constructor(name: string, label: string, options: Option[] | Record<string, string>, byDefault?: string) {
    this.#byDefault = byDefault;
    this.#name = name;
    this.#label = label;
    this.#options = Array.isArray(options) ? options : optionsOf(options);
  }

  in(settings: ViewSettings): string {
    return (
      this.#options.find(({ name }) => name === settings[this.#name])?.name ??
      this.#byDefault ??
      this.#options[0]?.name ??
      ""
    );
  }

  menu(settings: ViewSettings, set: SetSettings): TemplateResult | typeof nothing {
    if (this.#options.length < 2) return nothing;
    const picker = {
      id: this.#name,
      options: this.#options,
      value: this.in(settings),
      pick: (name: string) => set({ [this.#name]: name }),
    };
    return html`<span class="setting"><label for=${this.#name}>${this.#label}</label>${menu(picker)}</span>`;
  }
}

export const numbered = (values: number[], label = (value: number) => grouped(String(value))): Option[] =>
  values.map((value) => ({ name: String(value), label: label(value) }));

export function assetSetting(request: Request): Setting {
  return new Setting(
    "asset",
    "Asset",
    numbered([...Array(assetCountOf(request)).keys()], (asset) => `${asset + 1}`),
  );
}

/** An expected return, whose setting holds the text as it was typed. */
export function returnBox(name: string, text: string, set: SetSettings): TemplateResult {
  const hint = fractionHint(text);
  return html`<span class="box"><input type="text" id=${name} name=${name} aria-label="Expected return, percent a year" .value=${live(text)}
    @input=${(event: Event) => set({ [name]: (event.target as HTMLInputElement).value })} /><span class="unit">%</span></span>
    ${hint ? html`<span class="note">${hint}</span>` : nothing}`;
}

export function returnIn(text: string): number {
  const reading = readPercent(text.trim());
  if ("problem" in reading) throw new Error(`Expected return: ${reading.problem}`);
  return reading.value;
}

/** The contract's single dates before its expiry. */
export const dateFieldsOf = (request: Request, catalog: Catalog) =>
  catalog.contracts.find(({ type }) => type === request.contract.type)?.fields.filter(isDateInLife) ?? [];

/** The size of the request's prices, against which rounding errors are judged. */
export const priceSizeOf = (request: Request) => Number([request.market.spot].flat()[0]);

export const hasGivenFactors = (request: Request) => valueAt(request, "method.tree") === "custom";

/** For a picture that only the model can draw. */
export const givenFactorsNote = (request: Request): string | undefined =>
  hasGivenFactors(request)
    ? "This follows the model's volatility. The contract's price does not: it is from the tree's given up and down factors."
    : undefined;

export const sentences = (...parts: unknown[]) => parts.filter(Boolean).join(" ");
