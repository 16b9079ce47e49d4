import { html, nothing, type TemplateResult } from "lit";
import type { Catalog } from "../../wasm/catalog.js";
import type { Menu, TreePicture, WorkingLine } from "../../wasm/generated/answers.js";
import type { Request } from "../../wasm/generated/request.js";
import type { RunOptions } from "../../wasm/scheduler.js";
import type { RequestInCatalog } from "../capabilities.js";
import type { Chart } from "../charts/chart.js";
import { menu, type Option, optionsOf, segments } from "../controls.js";
import type { Draft } from "../form/draft.js";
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
  /** As 2031-06-20, if it is set or some time is typed as a date. */
  valuationDate: string | undefined;
  desk: QuoteDesk;
  levers: Levers;
  /** Replaces these parts of the request, and perhaps the valuation date. */
  edit(sections: Data, valuationDate?: string): void;
  /** Makes any edit of the form, and keeps the view as it is. */
  amend(change: (draft: Draft) => void): void;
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
  /** The few figures that head it, each with any end of its label that a narrow box can do without. */
  figures?: [label: string, text: string, labelEnd?: string][];
  chart?: Chart;
  /** A picture that is neither a chart nor a tree, with its caption. */
  body?: TemplateResult;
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
  /** If it is not offered for every contract. */
  isFor?(input: RequestInCatalog): boolean;
  /** They show the settings as they now stand, which may be ahead of the scene. */
  controls(input: ViewInput, set: SetSettings, scene: Scene | undefined, failure: Error | undefined): unknown;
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

  #picker(settings: ViewSettings, set: SetSettings) {
    return {
      id: this.#name,
      options: this.#options,
      value: this.in(settings),
      pick: (name: string) => set({ [this.#name]: name }),
    };
  }

  menu(settings: ViewSettings, set: SetSettings): TemplateResult | typeof nothing {
    if (this.#options.length < 2) return nothing;
    return html`<span class="setting"><label for=${this.#name}>${this.#label}</label>${menu(this.#picker(settings, set))}</span>`;
  }

  segments(settings: ViewSettings, set: SetSettings): TemplateResult {
    return segments({ ...this.#picker(settings, set), ariaLabel: this.#label });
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

/** The contract's single dates before its expiry. */
export const dateFieldsOf = (request: Request, catalog: Catalog) =>
  catalog.contracts.find(({ type }) => type === valueAt(request, "contract.type"))?.fields.filter(isDateInLife) ?? [];

/** The size of the request's prices, against which rounding errors are judged. */
export const priceSizeOf = (request: Request) => Number([request.market.spot].flat()[0]);

export const hasGivenFactors = (request: Request) => valueAt(request, "method.tree") === "custom";

/** For a picture that only the model can draw. */
export const givenFactorsNote = (request: Request): string | undefined =>
  hasGivenFactors(request)
    ? "This follows the model's volatility. The contract's price does not: it is from the tree's given up and down factors."
    : undefined;

export const fittedChoicesNote =
  "The sheet's choices follow a rule fitted by least squares, which can fall a little short of the best.";

export const capitalised = (text: string) => text.charAt(0).toUpperCase() + text.slice(1);

export const sentences = (...parts: unknown[]) => parts.filter(Boolean).join(" ");
