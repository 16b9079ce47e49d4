// Opening a file, and checking how it was read.

import { html, nothing, type TemplateResult } from "lit";
import { live } from "lit/directives/live.js";
import { OptionscopeError } from "../../wasm/error.js";
import { type ColumnName, type Role, roles, valueRoles } from "../../wasm/quotes/columns.js";
import { chosenFrom } from "../../wasm/quotes/prepare.js";
import type { QuoteFile, ReadOptions } from "../../wasm/quotes/read.js";
import { holdsFigures } from "../../wasm/quotes/sections.js";
import { Nonsense } from "../../wasm/quotes/sense.js";
import { download, toCsv } from "../charts/export.js";
import { checkbox, fileButton, menu, type Option, optionsOf } from "../controls.js";
import { fractionHint } from "../form/reading.js";
import { brief, plural } from "../format.js";
import type { QuoteDesk } from "./desk.js";
import { choicesOn, defaultRate } from "./imply-chain.js";

const roleLabels: Record<Role, string> = {
  strike: "Strike",
  expiry: "Expiry",
  days: "Days to expiry",
  right: "Call or put",
  symbol: "Symbol",
  underlying: "Underlying",
  bid: "Bid",
  ask: "Ask",
  price: "Price",
  last: "Last",
  volatility: "Volatility",
  exercise: "Exercise",
  settles: "Morning settlement",
  spot: "Spot",
  quoted: "Quote date",
  time: "Quote time",
  traded: "Last trade date",
};

function columnLabel(name: ColumnName): string {
  const [first = "", second] = name.split(" ");
  if (second) return `${first === "call" ? "Call" : "Put"} ${roleLabels[second as Role].toLowerCase()}`;
  return roleLabels[first as Role] ?? "—";
}

const usualColumns: ColumnName[] = [
  "ignore",
  ...roles,
  ...(["call", "put"] as const).flatMap((side) => valueRoles.map((role) => `${side} ${role}` as const)),
];

export function fileBar(desk: QuoteDesk, showsSource: boolean): TemplateResult {
  const source = showsSource ? desk.source : undefined;
  return html`<div class="file-bar">
      ${fileButton("quotes", "Open quotes…", (file) => void desk.open(file))}
      ${source ? html`<strong>${source.name}</strong>` : nothing}
      ${source && !source.isSample ? html`<button type="button" @click=${() => desk.close()}>Close</button>` : html`<span class="note">Or drop CSV, JSON or .xlsx files here, or paste from a spreadsheet. Nothing leaves your browser.</span>`}
    </div>
    ${desk.refusal ? html`<p class="warning" role="alert">${desk.refusal}</p>` : nothing}`;
}

function columnTable(desk: QuoteDesk): TemplateResult | typeof nothing {
  const [section] = desk.source.layout.sections;
  if (!section || section.rows.length === 0) return nothing;
  const columns = desk.options.columns ?? section.columns;
  const picker = (name: ColumnName, at: number) =>
    menu({
      id: `column ${at}`,
      ariaLabel: `Column ${at + 1} holds`,
      options: [...new Set([...usualColumns, name])].map((each) => ({ name: each, label: columnLabel(each) })),
      value: name,
      // No two columns hold the same thing.
      pick: (chosen) =>
        desk.readWith({
          columns: columns.map((each, i) => (i === at ? (chosen as ColumnName) : each === chosen ? "ignore" : each)),
        }),
    });
  const shown = columns.slice(0, 100);
  const unused = (name: ColumnName) => (name === "ignore" ? "unused" : nothing);
  return html`<div class="table preview" tabindex="0" role="group" aria-label="The file's columns"><table>
    <thead><tr><th scope="col">Line</th>${shown.map((name, at) => html`<th scope="col" class=${unused(name)}>${section.header[at]}${picker(name, at)}</th>`)}</tr></thead>
    <tbody>${section.rows
      .slice(0, 50)
      .filter(holdsFigures)
      .slice(0, 5)
      .map(
        ({ line, cells }) =>
          html`<tr><th scope="row">${line}</th>${shown.map((name, at) => html`<td class=${unused(name)}>${cells[at]}</td>`)}</tr>`,
      )}</tbody>
  </table></div>`;
}

const usualRates: [number, number] = [-0.02, 0.15];

/** `fault` is the name of the field that is refused. */
export function typedBox(
  desk: QuoteDesk,
  name: string,
  label: string,
  placeholder: string,
  fault: string | undefined,
  unit = "",
): TemplateResult {
  const hint = unit === "%" && fractionHint(desk.typed(name), usualRates);
  return html`<span class="box"><input type="text" id=${name} name=${name} aria-label=${label} placeholder=${placeholder} autocomplete="off" aria-invalid=${fault === name ? "true" : nothing}
    .value=${live(desk.typed(name))} @input=${({ target }: Event) => desk.type(name, (target as HTMLInputElement).value)} /><span class="unit">${unit}</span></span>
    ${hint ? html`<span class="note">${hint}</span>` : nothing}`;
}

const labelled = (id: string, label: string, control: unknown) =>
  html`<span class="setting"><label for=${id}>${label}</label>${control}</span>`;

function dateBox(
  id: string,
  label: string,
  value: string | undefined,
  fault: string | undefined,
  set: (date: string) => void,
): TemplateResult {
  return labelled(
    id,
    label,
    html`<input type="date" id=${id} name=${id} max="2199-12-31" .value=${value ?? ""} aria-invalid=${fault === id ? "true" : nothing} @change=${({ target }: Event) => set((target as HTMLInputElement).value)} />`,
  );
}

const divisors = [0.001, 0.01, 0.1, 1, 10, 100, 1000, 10_000].map((each) => ({ name: `${each}`, label: `${each}` }));

const openQuestions: [keyof ReadOptions, string, Option[]][] = [
  ["dateOrder", "Dates have", optionsOf({ "day-first": "The day first", "month-first": "The month first" })],
  ["decimal", "Decimal mark", optionsOf({ point: "Point", comma: "Comma" })],
  ["right", "These are", optionsOf({ call: "Calls", put: "Puts" })],
  ["strikeDivisor", "Divide strikes by", divisors],
  ["priceDivisor", "Divide prices by", divisors],
];

/** Each appears once the file has raised it. */
function questions(desk: QuoteDesk, fault: string | undefined): unknown[] {
  const isRaised = (name: keyof ReadOptions) => fault === name || desk.options[name] !== undefined;
  return [
    ...openQuestions
      .filter(([name]) => isRaised(name))
      .map(([id, label, options]) =>
        labelled(
          id,
          label,
          menu({
            id,
            options,
            value: desk.options[id]?.toString(),
            fault: fault === id ? "view-fault" : undefined,
            pick: (value) => desk.readWith({ [id]: options === divisors ? Number(value) : value }),
          }),
        ),
      ),
    isRaised("expiryDate")
      ? dateBox("expiryDate", "Expiry", desk.options.expiryDate, fault, (date) =>
          desk.readWith({ expiryDate: date || undefined }),
        )
      : nothing,
    desk.reading instanceof Nonsense || isRaised("checkSense")
      ? checkbox("checkSense", "Check of sense", desk.options.checkSense ?? true, (checkSense) =>
          desk.readWith({ checkSense }),
        )
      : nothing,
  ];
}

const lastChosen = new WeakMap<QuoteFile, { key: string; found: ReturnType<typeof chosenFrom> }>();

/** Kept between drawings, since it passes over every quote. */
function chosenOn(desk: QuoteDesk, file: QuoteFile): ReturnType<typeof chosenFrom> {
  const given = choicesOn(desk);
  const key = JSON.stringify(given);
  const last = lastChosen.get(file);
  const found = last?.key === key ? last.found : chosenFrom(file, given);
  lastChosen.set(file, { key, found });
  return found;
}

function terms(desk: QuoteDesk, file: QuoteFile, fault: string | undefined): unknown[] {
  const { choices, underlyings } = chosenOn(desk, file);
  const { underlying, exercise, unit, asOf, spot } = choices;
  const choice = (id: string, label: string, options: Option[], value: unknown) =>
    labelled(id, label, menu({ id, options, value, pick: (name) => desk.type(id, name) }));
  return [
    underlyings.length > 1
      ? choice(
          "underlying",
          "Underlying",
          [...underlyings].sort().map((name) => ({ name, label: name })),
          underlying,
        )
      : nothing,
    file.quotes.some(({ expiryDate }) => expiryDate)
      ? dateBox("asOf", "Quoted on", asOf, fault, (date) => desk.type("asOf", date))
      : nothing,
    labelled("spot", "Spot", typedBox(desk, "spot", "Spot of the quotes", spot ? brief(spot, 8) : "by parity", fault)),
    labelled(
      "rate",
      "Rate, if parity gives none",
      typedBox(desk, "rate", "Rate, if parity gives none", String(100 * defaultRate), fault, "%"),
    ),
    choice("exercise", "Exercise", optionsOf({ european: "European", american: "American" }), exercise),
    choice("unit", "Prices in", optionsOf({ money: "Money", underlying: "The underlying" }), unit),
  ];
}

/** A long list is cut on the page only. */
const mostListed = 500;

function skippedRows({ skipped }: QuoteFile, save: () => void): TemplateResult {
  if (skipped.length === 0) return html`<p class="caption">No row was skipped.</p>`;
  return html`<p class="caption">Skipped: ${plural(skipped.length, "row")}${skipped.length > mostListed ? `, of which these are the first ${mostListed}` : ""}. <button type="button" @click=${save}>Save the list</button></p>
    <div class="table results-table skipped" tabindex="0" role="group" aria-label="Skipped rows"><table>
      <thead><tr><th scope="col">Line</th><th scope="col">Reason</th></tr></thead>
      <tbody>${skipped.slice(0, mostListed).map(({ line, reason }) => html`<tr><th scope="row">${line}</th><td>${reason}</td></tr>`)}</tbody>
    </table></div>`;
}

export function importPreview(desk: QuoteDesk, fault: string | undefined, showSmile: () => void): TemplateResult {
  const file = desk.reading instanceof OptionscopeError ? undefined : desk.reading;
  const notes = (fault === undefined && desk.lastChain?.notes) || [];
  const saveSkipped = () =>
    download(
      "optionscope-skipped.csv",
      "text/csv",
      toCsv({ headings: ["Line", "Reason"], rows: file?.skipped.map(({ line, reason }) => [line, reason]) ?? [] }),
    );
  return html`<div class="import">
    ${file ? html`<p class="lead">${plural(file.quotes.length, "quote")} read. ${[...file.warnings, ...notes].join(" ")} <button type="button" class="primary" ?disabled=${fault !== undefined} @click=${showSmile}>Show the smile</button></p>` : nothing}
    <div class="view-controls">${questions(desk, fault)} ${file ? terms(desk, file, fault) : nothing}</div>
    ${columnTable(desk)}
    ${file ? skippedRows(file, saveSkipped) : nothing}
    <textarea name="paste" rows="2" aria-label="Paste quotes here" placeholder="Paste quotes here, with their header row" @paste=${(
      event: ClipboardEvent,
    ) => {
      event.preventDefault();
      void desk.open(event.clipboardData?.getData("text/plain") ?? "");
    }}></textarea>
  </div>`;
}
