// The tabs, and the scene of the chosen view.

import { html, nothing, type TemplateResult } from "lit";
import { cache } from "lit/directives/cache.js";
import { keyed } from "lit/directives/keyed.js";
import type { Computation } from "../computation.js";
import type { ViewSettings } from "../state.js";
import { workStatus } from "../work-status.js";
import { distributionView } from "./distribution.js";
import { hedgingView } from "./hedging.js";
import { methodsView } from "./methods.js";
import { pathsView } from "./paths.js";
import { smileView } from "./smile.js";
import { textTable } from "./table.js";
import { valueView } from "./value.js";
import type { Scene, View, ViewInput } from "./view.js";
import { workingsView } from "./workings.js";

/** The list of views. */
export const views = [distributionView, valueView, pathsView, methodsView, workingsView, hedgingView, smileView];

interface Panel {
  view: View;
  /** Those on offer. */
  views: View[];
  input: ViewInput;
  drawing: Computation<Scene>;
  /** The price's own failure, which need not be said twice. */
  knownFault: string | undefined;
  choose(view: string): void;
  set(changes: ViewSettings): void;
  redraw(): void;
}

function tabs({ view: chosen, views: offered, choose }: Panel): TemplateResult {
  const move = (event: KeyboardEvent) => {
    const at = offered.indexOf(chosen);
    const to = { ArrowLeft: at - 1, ArrowRight: (at + 1) % offered.length, Home: 0, End: -1 }[event.key];
    const next = to === undefined ? undefined : offered.at(to);
    if (!next) return;
    event.preventDefault();
    choose(next.name);
    (event.currentTarget as HTMLElement).querySelector<HTMLElement>(`#tab-${next.name}`)?.focus();
  };
  return html`<div class="tabs" role="tablist" aria-label="Views" @keydown=${move}>
    ${offered.map(
      (view) =>
        html`<button
          type="button"
          role="tab"
          id="tab-${view.name}"
          aria-controls="scene"
          aria-selected=${view === chosen}
          tabindex=${view === chosen ? 0 : -1}
          @click=${() => choose(view.name)}
        >
          ${view.label}
        </button>`,
    )}
  </div>`;
}

function facts(scene: Scene): TemplateResult | typeof nothing {
  if (!scene.facts) return nothing;
  return html`<dl class="facts">${scene.facts.map(([label, text]) => html`<div><dt>${label}</dt><dd>${text}</dd></div>`)}</dl>`;
}

export function viewPanel(panel: Panel): TemplateResult {
  const { view, input, drawing, knownFault, set, redraw } = panel;
  const scene = drawing.answer;
  const hasTabs = panel.views.length > 1;
  const fault = drawing.error?.message;
  const drawn = (chart: Scene["chart"]) =>
    keyed(view, html`<option-scope-chart .name=${view.name} .chart=${chart}></option-scope-chart>`);
  return html`<div class="views">
    <div class="view-bar">
      ${hasTabs ? tabs(panel) : nothing}
      <div class="view-controls">${view.controls(input, set, scene)}</div>
      <div class="status">${workStatus(drawing, "drawing", redraw)}</div>
    </div>
    <div id="scene" role=${hasTabs ? "tabpanel" : nothing} aria-labelledby=${hasTabs ? `tab-${view.name}` : nothing} aria-busy=${drawing.status === "running"}>
      ${fault && fault !== knownFault ? html`<p class="warning" id="view-fault" role="alert">${view.tools ? "" : "This view cannot be drawn. "}${fault}</p>` : nothing}
      ${view.tools?.(input, set, drawing.error)}
      ${cache(
        // The cache keeps a chart's pin through a refusal. The refused scene's menus stay, as a way out.
        scene && !drawing.refuted
          ? html`<div class=${drawing.stale ? "stale" : ""} ?inert=${drawing.status === "failed"}>
            ${scene.lead ? html`<p class="lead">${scene.lead}</p>` : nothing}
                ${scene.chart ? drawn(scene.chart) : nothing} ${scene.tree ? html`<option-scope-tree .picture=${scene.tree} @pick=${({ detail }: CustomEvent<string>) => set({ node: detail })}></option-scope-tree>` : nothing}
                ${scene.tables?.map(textTable)} ${facts(scene)}
          </div>`
          : nothing,
      )}
    </div>
  </div>`;
}
