import { html, type TemplateResult } from "lit";
import type { Computation } from "./computation.js";
import { percent } from "./format.js";

/** Progress and Stop for long work, and a way back from a stop. Undefined when there is nothing to say. */
export function workStatus<Answer>(
  work: Computation<Answer>,
  what: "calculation" | "drawing" | "search" | "further results",
  restart: () => void,
): TemplateResult | undefined {
  const isPrice = what === "calculation";
  if (work.status === "stopped") {
    const hasEstimate = isPrice && work.answer && !work.stale;
    return html`<span>Stopped at ${percent(work.fraction, 2)}${hasEstimate ? "; this is the estimate so far." : "."}</span>
      <button type="button" @click=${restart}>${what === "drawing" ? "Draw again" : "Run again"}</button>`;
  }
  if (work.status !== "running" || !work.slow) return undefined;
  return html`<progress aria-label="Progress of the ${what}" .value=${work.fraction}></progress>
    <span class="fraction">${Math.floor(100 * work.fraction)}%</span>
    <button type="button" @click=${() => work.stop()}>${isPrice || what === "search" ? "Stop" : "Cancel"}</button>`;
}
