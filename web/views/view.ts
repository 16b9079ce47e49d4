import type { TemplateResult } from "lit";
import type { Catalog } from "../../wasm/catalog.js";
import type { Request } from "../../wasm/generated/request.js";
import type { RunOptions } from "../../wasm/scheduler.js";
import type { Figure } from "../charts/figure.js";
import type { ViewSettings } from "../state.js";

export interface ViewInput {
  request: Request;
  settings: ViewSettings;
  catalog: Catalog | undefined;
}

/** What a view has to show for one request. */
export interface Scene {
  figure: Figure;
  /** Figures that stand beside the chart, as label and text. */
  facts?: [string, string][];
  /** They show the settings as they now stand, which may be ahead of the figure. */
  controls?(settings: ViewSettings, set: (changes: ViewSettings) => void): TemplateResult;
}

export interface View {
  name: string;
  label: string;
  compute(input: ViewInput, options: RunOptions<Scene>): Promise<Scene>;
}

/** The options for a call into the core, whose partial answers `toScene` draws. */
export function relay<Answer>(options: RunOptions<Scene>, toScene: (answer: Answer) => Scene): RunOptions<Answer> {
  return {
    signal: options.signal,
    onProgress: ({ fraction, partial }) => options.onProgress?.({ fraction, partial: partial && toScene(partial) }),
  };
}
