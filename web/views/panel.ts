// The tabs, and the scene of the chosen view.

import { html, nothing, type TemplateResult } from "lit";
import { cache } from "lit/directives/cache.js";
import { keyed } from "lit/directives/keyed.js";
import { ref } from "lit/directives/ref.js";
import { holdsTermSheet, isTermSheet, type RequestInCatalog } from "../capabilities.js";
import type { Computation } from "../computation.js";
import type { ViewSettings } from "../state.js";
import { workStatus } from "../work-status.js";
import { cashFlowsView } from "./cash-flows.js";
import { distributionView } from "./distribution.js";
import { hedgingView } from "./hedging.js";
import { methodsView } from "./methods.js";
import { pathsView } from "./paths.js";
import { isPosition, profitView } from "./profit.js";
import { smileView } from "./smile.js";
import { textTable } from "./table.js";
import { valueView } from "./value.js";
import type { Scene, View, ViewInput } from "./view.js";
import { workingsView } from "./workings.js";

/** The list of views. */
export const views = [
  profitView,
  cashFlowsView,
  valueView,
  distributionView,
  pathsView,
  hedgingView,
  smileView,
  workingsView,
  methodsView,
];

/** Those of `named` that suit the contract. If none does they all stay, and each gives its reason. */
export function viewsFor(input: RequestInCatalog, named?: string[]): View[] {
  const asked = views.filter(({ name }) => named?.includes(name) ?? true);
  const suited = asked.filter((view) => view.isFor?.(input) ?? true);
  return suited.length > 0 ? suited : asked;
}

/** The view that a contract of its own kind opens on. */
export function homeViewOf(input: RequestInCatalog): View | undefined {
  if (isPosition(input.request)) return holdsTermSheet(input) ? undefined : profitView;
  return isTermSheet(input) ? cashFlowsView : undefined;
}

interface Panel {
  view: View;
  /** Those on offer. */
  views: View[];
  input: ViewInput;
  drawing: Computation<Scene>;
  /** The price's own failure, which need not be said twice. */
  knownFault: string | undefined;
  /** On a phone, whether the view has taken the inputs' room. */
  isEnlarged: boolean;
  enlarge(on: boolean): void;
  choose(view: string): void;
  set(changes: ViewSettings): void;
  redraw(): void;
}

/** On a narrow screen the tabs scroll. scrollIntoView would scroll a host page too. */
const reveal = (tab: Element | undefined) =>
  tab &&
  requestAnimationFrame(() => {
    const { offsetLeft, offsetWidth, parentElement: row } = tab as HTMLElement;
    if (row) row.scrollLeft = offsetLeft + offsetWidth / 2 - row.clientWidth / 2;
  });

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
          ${ref(view === chosen ? reveal : undefined)}
        >
          ${view.label}
        </button>`,
    )}
  </div>`;
}

function labelled(scene: Scene, part: "figures" | "facts"): TemplateResult | typeof nothing {
  const items = scene[part]?.map(
    ([label, text, end]) =>
      html`<div><dt>${label}${end ? html` <span>${end}</span>` : nothing}</dt><dd>${text}</dd></div>`,
  );
  return items ? html`<dl class=${part}>${items}</dl>` : nothing;
}

function enlarger({ isEnlarged, enlarge }: Panel): TemplateResult {
  return html`<button type="button" class="enlarge" aria-label="Enlarge the view" title="Enlarge the view" aria-pressed=${isEnlarged} @click=${() => enlarge(!isEnlarged)}>
    <svg viewBox="0 0 16 16" aria-hidden="true"><path d="M9 1h6v6M15 1 10 6M7 15H1V9M1 15l5-5" /></svg>
  </button>`;
}

export function viewPanel(panel: Panel): TemplateResult {
  const { view, input, drawing, knownFault, set, redraw } = panel;
  const scene = drawing.answer;
  const hasTabs = panel.views.length > 1;
  const fault = drawing.error?.message;
  const drawn = (chart: Scene["chart"]) =>
    keyed(
      view,
      html`<option-scope-chart .name=${view.name} .chart=${chart} .levers=${input.levers}></option-scope-chart>`,
    );
  const isInHand = input.levers.inHand !== undefined;
  const shown = drawing.refuted && !isInHand ? undefined : scene;
  const staleness = drawing.stale ? "stale" : "";
  const isInert = drawing.status === "failed" && !isInHand;
  return html`<div class="views">
    <div class="view-bar">
      ${hasTabs ? tabs(panel) : nothing}
      <div class="view-controls">${view.controls(input, set, scene, drawing.error)}</div>
      ${enlarger(panel)}
    </div>
    <div class="status">${workStatus(drawing, "drawing", redraw)}</div>
    <div id="scene" tabindex="0" role=${hasTabs ? "tabpanel" : "group"} aria-label=${view.label} aria-busy=${drawing.status === "running"}>
      <div class="stage">
        ${fault && fault !== knownFault ? html`<p class="warning" id="view-fault" role="alert">${view.tools ? "" : "This view cannot be drawn. "}${fault}</p>` : nothing}
        ${view.tools?.(input, set, drawing.error)}
        ${cache(
          // The cache keeps a chart's pin through a refusal. The refused scene's menus stay, as a way out.
          shown
            ? html`<div class="shown ${staleness}" ?inert=${isInert}>
                ${shown.lead ? html`<p class="lead">${shown.lead}</p>` : nothing}
                ${labelled(shown, "figures")}
                ${shown.chart ? drawn(shown.chart) : nothing}
                ${shown.tree ? html`<option-scope-tree .picture=${shown.tree} .arithmetic=${shown.arithmetic} @pick=${({ detail }: CustomEvent<string>) => set({ node: detail })}></option-scope-tree>` : nothing}
                ${shown.body} ${labelled(shown, "facts")}
              </div>`
            : nothing,
        )}
      </div>
      ${shown?.tables?.length ? html`<div class="tables ${staleness}" ?inert=${isInert}>${shown.tables.map(textTable)}</div>` : nothing}
    </div>
  </div>`;
}
