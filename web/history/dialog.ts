// From a price history to a model in the form.

import { html, nothing, type TemplateResult } from "lit";
import { live } from "lit/directives/live.js";
import { ref } from "lit/directives/ref.js";
import { OptionscopeError } from "../../wasm/error.js";
import type { HistoryFit } from "../../wasm/generated/answers.js";
import type { Model } from "../../wasm/generated/request.js";
import type { PriceFile, PriceOptions } from "../../wasm/quotes/prices.js";
import { fileButton, menu, type Option, optionsOf, showModal } from "../controls.js";
import type { Draft } from "../form/draft.js";
import { brief, percent, plural } from "../format.js";
import { type PriceHistory, tradingDays } from "./history.js";

/** Six digits keep GARCH's persistence, which is near 1, and can be read in the form. */
const rounded = (model: Model, digits = 6): Model =>
  JSON.parse(JSON.stringify(model), (_, value) =>
    typeof value === "number" ? Number(value.toPrecision(digits)) : value,
  );

/** Returns are data, and lose only the binary dust of their division. */
const returnDigits = 10;

const setting = (id: string, label: string, control: unknown) =>
  html`<span class="setting"><label for=${id}>${label}</label>${control}</span>`;

function settings(history: PriceHistory, fault: string | undefined): TemplateResult {
  const { file, options, columns } = history;
  const question = (name: keyof PriceOptions, label: string, choices: Option[], value = options[name]) =>
    value === undefined && fault !== name
      ? nothing
      : setting(
          `history:${name}`,
          label,
          menu({
            id: `history:${name}`,
            options: choices,
            value,
            fault: fault === name ? "history-fault" : undefined,
            pick: (chosen) => history.readWith({ [name]: chosen }),
          }),
        );
  const periods = html`<span class="box"><input type="text" id="history:periods" name="history:periods" autocomplete="off" placeholder=${file?.periodsPerYear ?? tradingDays}
    aria-invalid=${fault === "periodsPerYear" ? "true" : nothing} .value=${live(history.periods)} @input=${({ target }: Event) => history.typePeriods((target as HTMLInputElement).value)} /></span>`;
  return html`<div class="history-settings">
    ${question(
      "column",
      "Prices",
      columns.map((name) => ({ name, label: name })),
      options.column ?? file?.column,
    )}
    ${question("dateOrder", "Dates have", optionsOf({ "day-first": "The day first", "month-first": "The month first" }))}
    ${question("decimal", "Decimal mark", optionsOf({ point: "Point", comma: "Comma" }))}
    ${file ? setting("history:periods", "Periods a year", periods) : nothing}
  </div>`;
}

function summary({ prices, dates, skipped, warnings }: PriceFile): TemplateResult {
  const end = (at: number) => `${brief(prices.at(at) ?? 0, 7)}${dates ? ` on ${dates.at(at)}` : ""}`;
  const [first] = skipped;
  return html`<p>${plural(prices.length, "price")}, from ${end(0)} to ${end(-1)}. ${warnings.join(" ")}
    ${first ? `Skipped: ${plural(skipped.length, "row")}. Line ${first.line}: ${first.reason}` : nothing}</p>`;
}

function estimates(fit: HistoryFit, isStale: boolean, use: (model: Model) => void): TemplateResult {
  const { volatility, volatilityStandardError, garch, count, resampling } = fit;
  const estimate = (title: string, text: string, label: string, model: Model | undefined) =>
    html`<div class="estimate"><div><h3>${title}</h3><p>${text}</p></div>
      ${model ? html`<button type="button" ?disabled=${isStale} @click=${() => use(model)}>${label}</button>` : nothing}</div>`;
  return html`${estimate(
    "Historical volatility",
    `${percent(volatility, 4)} a year, with a standard error of ${brief(100 * volatilityStandardError, 2)} points.`,
    "Use in Black-Scholes",
    rounded({ type: "black-scholes", volatility }),
  )}
  ${estimate(
    "GARCH, by maximum likelihood",
    garch
      ? `Volatility is ${percent(garch.nextVolatility)} a year for the next period, and ${percent(garch.longRunVolatility)} in the long run. Persistence is ${brief(garch.persistence)}.`
      : "It needs at least 100 returns that vary.",
    "Use this GARCH",
    garch && rounded(garch.model),
  )}
  ${estimate("Resampling", `Each simulated period draws one of these ${plural(count, "return")}.`, "Use these returns", rounded(resampling, returnDigits))}
  ${fit.warnings.map((warning) => html`<p class="warning">${warning}</p>`)}`;
}

export function historyDialog(history: PriceHistory, draft: Draft): TemplateResult | typeof nothing {
  if (!history.isShown) return nothing;
  const { name, file, fit } = history;
  const close = ({ target }: Event) => (target as Element).closest("dialog")?.close();
  const use = (model: Model) => {
    draft.replaceSections({ model });
    history.show(false);
  };
  const paste = (event: ClipboardEvent) => {
    const text = event.clipboardData?.getData("text/plain") ?? "";
    if (!text.trim().includes("\n")) return;
    event.preventDefault();
    event.stopPropagation();
    void history.open(text);
  };
  return html`<dialog class="history" aria-labelledby="history-title" ${ref(showModal)} @close=${() => history.show(false)} @paste=${paste}>
    <div class="item-heading"><h2 id="history-title">Price history</h2><button type="button" @click=${close}>Close</button></div>
    <div class="file-bar">
      ${fileButton("history", "Open prices…", ([chosen]) => chosen && void history.open(chosen), { isMultiple: false })}
      ${name ? html`<strong>${name}</strong>` : html`<span class="note">Or drop or paste dates and closes here. They stay in your browser.</span>`}
    </div>
    ${name ? settings(history, fit.error instanceof OptionscopeError ? fit.error.field : undefined) : nothing}
    ${file ? summary(file) : nothing}
    ${fit.error ? html`<p class="warning" id="history-fault" role="alert">${fit.error.message}</p>` : fit.answer ? estimates(fit.answer, fit.stale, use) : name ? html`<p role="status">Fitting…</p>` : nothing}
  </dialog>`;
}
