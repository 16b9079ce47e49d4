// The controls of the solver: fields that take a target, the choice of input, and the solutions.

import { html, nothing, type TemplateResult } from "lit";
import { live } from "lit/directives/live.js";
import { menu } from "../controls.js";
import { brief, withError } from "../format.js";
import { workStatus } from "../work-status.js";
import type { Solved, Solver, Target } from "./solver.js";

const groupLabels: Record<string, string> = { model: "Model", contract: "Contract", market: "Market" };
const unitSuffixes = { none: "", money: "", years: " years", fraction: "%" };

const faultOf = (solver: Solver) => solver.problem ?? solver.work?.error?.message;

/** A number of the result, which the user may type over. */
export function targetField(solver: Solver, target: Target, label: string, shown: string): TemplateResult {
  const typed = solver.textIn(target);
  const text = typed ?? shown;
  const isFixed = typed === undefined && (shown === "—" || solver.unknown === undefined);
  const press = (event: KeyboardEvent) => {
    if (typed === undefined) return;
    if (event.key === "Enter" && solver.work?.status !== "done") solver.start();
    if (event.key === "Escape") solver.undo();
  };
  return html`<input
    class="value"
    type="text"
    name=${target.greek?.name ?? "price"}
    aria-label=${label}
    title=${isFixed ? nothing : "Type a value, to solve for an input"}
    autocomplete="off"
    autocapitalize="off"
    spellcheck="false"
    size=${Math.max(text.length, 1)}
    ?readonly=${isFixed}
    aria-invalid=${typed !== undefined && faultOf(solver) ? "true" : nothing}
    aria-describedby=${typed === undefined ? nothing : "solutions"}
    .value=${live(text)}
    @focus=${(event: Event) => (event.target as HTMLInputElement).select()}
    @input=${(event: Event) => solver.type(target, (event.target as HTMLInputElement).value)}
    @keydown=${press}
    @blur=${() => typed?.trim() === "" && solver.undo()}
  />`;
}

export function unknownMenu(solver: Solver): TemplateResult | typeof nothing {
  const options = solver.choices.map(({ path, label }) => ({
    name: path,
    label,
    group: groupLabels[path.split(".")[0] ?? ""],
  }));
  if (options.length === 0) return nothing;
  return html`<span class="unknown">
    <label for="solve-for">solve for</label>
    ${menu({ id: "solve-for", options, value: solver.unknown, pick: (path) => solver.choose(path) })}
  </span>`;
}

/** In the form's units, with digits enough to tell them apart, and with any error that reaches those digits. */
function solutionTexts({ values, errors, input }: Solved, inFull: boolean): string[] {
  const scale = input.unit === "fraction" ? 100 : 1;
  let digits = inFull ? 8 : input.unit === "money" ? 5 : 4;
  const textsAt = (count: number) => values.map((value) => brief(value * scale, count));
  while (digits < 12 && new Set(textsAt(digits)).size < values.length) digits++;
  const suffix = unitSuffixes[input.unit];
  return textsAt(digits).map((text, i) => {
    const [value, error] = [(values[i] ?? 0) * scale, (errors[i] ?? 0) * scale];
    if (error <= Math.abs(value) * 10 ** -digits) return text + suffix;
    const shown = withError(value, error, digits);
    return shown.error ? `${shown.value} ± ${shown.error}${suffix}` : text + suffix;
  });
}

function solutions(solver: Solver, solved: Solved, inFull: boolean): TemplateResult {
  const texts = solutionTexts(solved, inFull);
  const buttons = texts.map(
    (text, i) =>
      html`<button type="button" aria-pressed=${i === solver.picked} @click=${() => solver.pick(i)}>${text}</button>`,
  );
  const notes = solved.warnings.filter((_, i) => /^(target|search)-/.test(solved.warningCodes[i] ?? ""));
  return html`${
    texts.length === 1
      ? html`<span>${solved.input.label} is now <b>${texts[0]}</b></span>`
      : html`<span>${solved.input.label} can be</span> ${buttons}`
  }
    <button type="button" @click=${() => solver.undo()}>Undo</button>
    ${notes.map((note) => html`<p>${note}</p>`)}`;
}

/** `present` is the typed field's own value, which the typed text hides. */
export function solvingStatus(solver: Solver, present: string, inFull: boolean): TemplateResult {
  const { work } = solver;
  const fault = faultOf(solver);
  const said = fault
    ? html`<span><span class="refusal">${fault}</span> With these inputs it is ${present}.</span>`
    : work?.status === "done" && work.answer
      ? solutions(solver, work.answer, inFull)
      : work && (workStatus(work, "search", () => solver.start()) ?? html`<span>Solving…</span>`);
  return html`<div class="solutions" id="solutions" role="status" aria-busy=${solver.isBusy}>${said ?? nothing}</div>`;
}
