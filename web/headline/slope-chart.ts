// The price's slope to every input, as bars.

import { html, nothing, type TemplateResult } from "lit";
import type { Input, Sensitivities } from "../../wasm/generated/answers.js";
import { brief, significant, withStandardError } from "../format.js";

/** A small rise in an input, in its own unit, and in words. Slopes per 1.00 could not share an axis. */
export function riseOf({ unit, value }: Input): { size: number; text: string } {
  if (unit === "fraction") return { size: 0.01, text: "+1 point" };
  const size = Math.abs(value) / 100 || 0.01;
  return { size, text: unit === "years" ? `+${brief(365 * size, 3)} days` : `+${brief(size, 3)}` };
}

export function slopeChart({ slopes, errors }: Sensitivities, inputs: Input[], digits: number): TemplateResult {
  const rows = inputs.map((input, i) => {
    const { size, text } = riseOf(input);
    const slope = slopes[i] ?? undefined;
    const [change, error] = [(slope ?? 0) * size, (errors[i] ?? 0) * size];
    const shown =
      slope === undefined
        ? { value: "—" }
        : error > Math.abs(change) * 10 ** (1 - digits) * 0.5
          ? withStandardError(change, error, digits)
          : { value: significant(change, digits) };
    return { label: input.label, text, change, shown };
  });
  const changes = rows.map(({ change }) => change);
  const least = Math.min(0, ...changes);
  const span = Math.max(0, ...changes) - least || 1;
  const place = (value: number) => `${(100 * (value - least)) / span}%`;
  return html`<table class="slopes">
    <caption>
      What a small rise in each input adds to the price. Percentages rise by one point, and other inputs by 1% of their size (0.01 from zero).
    </caption>
    <thead class="unseen"><tr><th scope="col">Input and its rise</th><th scope="col" colspan="2">Change in the price</th></tr></thead>
    <tbody>
      ${rows.map(
        ({ label, text, change, shown }) => html`<tr>
          <th scope="row">${label} <small>${text}</small></th>
          <td>${shown.value}${shown.error ? html` <small>± ${shown.error}</small>` : nothing}</td>
          <td class="bar">
            <svg aria-hidden="true">
              <rect class=${change < 0 ? "falls" : "rises"} x=${place(Math.min(change, 0))} y="15%" width=${place(least + Math.abs(change))} height="70%"></rect>
              <line x1=${place(0)} x2=${place(0)} y1="0" y2="100%"></line>
            </svg>
          </td>
        </tr>`,
      )}
    </tbody>
  </table>`;
}
