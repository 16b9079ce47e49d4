// A position's profit by price and date, as coloured numbers.

import { html, nothing, type TemplateResult } from "lit";
import { ref } from "lit/directives/ref.js";
import type { ProfitTable } from "../../wasm/generated/answers.js";
import { download, toCsv } from "../charts/export.js";
import { saveButton } from "../charts/tools.js";
import { brief } from "../format.js";
import { dateLabel, expiriesOf, expiryName, laterLegsNote, timesUntil } from "./horizon.js";
import { assumptionsNote, decimalsFor, errorNote, money, shiftNote, signed, sizeNote } from "./position.js";
import { priceSizeOf, sentences, type ViewInput } from "./view.js";

export const tableRows = 21;
const mostColumns = 12;

/** The chosen date takes the place of the one nearest to it, but never of today or the expiry. */
export function tableTimes(expiry: number, chosen: number): number[] {
  const times = timesUntil(expiry, mostColumns);
  const step = times[1] ?? 0;
  const isDisplaced = (time: number) => time > 0 && time < expiry && Math.abs(time - chosen) < step / 2;
  return [...new Set([...times.filter((time) => !isDisplaced(time)), chosen])].sort((a, b) => a - b);
}

interface Look {
  chosen: number;
  size: number;
  shift: number;
  asShare: boolean;
  /** The worst profit at the first expiry, or null if there is no limit to the loss. */
  worst: number | null;
}

/** The table scrolls in its own box, and opens on the spot. scrollIntoView would scroll a host page too. */
const centre = (box: Element | undefined) =>
  box &&
  requestAnimationFrame(() => {
    const row = box.querySelector<HTMLElement>(".at-spot");
    if (row) box.scrollTop = row.offsetTop - box.clientHeight / 2;
  });

export function profitTable(table: ProfitTable, look: Look, input: ViewInput): TemplateResult {
  const { chosen, size, shift, asShare, worst } = look;
  const { request } = input;
  const spot = priceSizeOf(request);
  const risk = asShare && worst !== null && worst < -1e-9 * spot ? -worst : undefined;
  const scale = risk ? 100 / risk : size;
  // The highest price is on top, as on a price chart.
  const rows = table.spots
    .map((price, i) => ({ price, amounts: table.profits.map((profits) => scale * (profits[i] ?? Number.NaN)) }))
    .reverse();
  const all = rows.flatMap(({ amounts }) => amounts);
  const [least, most] = [Math.min(0, ...all), Math.max(0, ...all)];
  const largest = Math.max(-least, most);
  const decimals = risk ? 0 : decimalsFor(largest);
  const distance = Math.min(...table.spots.map((price) => Math.abs(price - spot)));
  const [expiry] = expiriesOf(request);
  const headings = table.times.map((time) => (time === expiry && time > 0 ? "Expiry" : dateLabel(time, input)));

  const cell = (amount: number, column: number) => {
    const text = money(amount, decimals);
    // Gains and losses each use the whole range of their colour. The root tells small amounts apart.
    const depth = /[1-9]/.test(text) ? Math.sqrt(amount / (amount > 0 ? most : least)) : 0;
    return html`<td class="${amount > 0 ? "gain" : "loss"} ${table.times[column] === chosen ? "chosen" : ""}" .style=${`--depth: ${depth.toFixed(2)}`}>${text}${risk ? "%" : nothing}</td>`;
  };
  const save = () => {
    const lines = rows.map(({ price, amounts }) => [price, ...amounts]);
    const names = headings.map((heading) => (risk ? `${heading} (% of risk)` : heading));
    download("optionscope-profit.csv", "text/csv", toCsv({ headings: ["Price", ...names], rows: lines }));
  };
  const caption = sentences(
    "The position's value less its cost, interest aside, by the price of the underlying and the date.",
    risk && `It is a share of the risk: ${money(size * risk)}, the worst loss at ${expiryName(request)}.`,
    asShare &&
      !risk &&
      `It is in money, because ${worst === null ? "the risk is unlimited" : `nothing can be lost at ${expiryName(request)}`}.`,
    laterLegsNote(input),
    shiftNote(shift),
    sizeNote(size),
    errorNote(size * (table.errorEstimate ?? 0), risk ? -Math.log10((size * risk) / 100) : decimals),
    assumptionsNote(table.assumptions),
  );
  return html`<div class="table profit-table" tabindex="0" role="group" aria-label="Profit by price and date" ${ref(centre)}>
      <table>
        <thead>
          <tr>
            <th scope="col">Price</th>
            ${headings.map((heading, i) => html`<th scope="col" aria-current=${table.times[i] === chosen ? "date" : nothing}>${heading}</th>`)}
          </tr>
        </thead>
        <tbody>
          ${rows.map(
            ({ price, amounts }) => html`<tr class=${Math.abs(price - spot) === distance ? "at-spot" : ""}>
              <th scope="row">${brief(price, 8)} <small>${signed(100 * (price / spot - 1), 1)}%</small></th>
              ${amounts.map(cell)}
            </tr>`,
          )}
        </tbody>
      </table>
    </div>
    <p class="caption">${caption}</p>
    <div class="chart-tools">${saveButton("CSV", save)}</div>`;
}
