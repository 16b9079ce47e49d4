// The quotes' smile, with the models fitted to it.

import { html } from "lit";
import type { RunOptions } from "../../wasm/scheduler.js";
import { type Chart, extent, type Line, seriesLook } from "../charts/chart.js";
import { brief, percent, plural } from "../format.js";
import { forwardMissNote } from "../quotes/adopt.js";
import type { Chain, Expiry, ReadQuote } from "../quotes/chain.js";
import { candidatesIn, type Fit } from "../quotes/fits.js";
import { fittedIn, preferred } from "../quotes/fitted-quotes.js";
import { labelledWarnings, parameterTexts } from "../quotes/parameters.js";
import { quotedText } from "./chain-table.js";
import {
  type Attempt,
  adoptButton,
  choicesIn,
  chosenExpiry,
  everyFit,
  fitError,
  inPercent,
  isFit,
  menuOf,
} from "./fitting.js";
import { type Scene, sentences, type TextTable, type ViewInput } from "./view.js";

function flagCounts(quotes: ReadQuote[]): string {
  const counts = new Map<string, number>();
  for (const { flag } of quotes) if (flag) counts.set(flag, (counts.get(flag) ?? 0) + 1);
  return [...counts].map(([flag, count]) => `${count} ${flag}`).join(", ");
}

function quoteNote(quote: ReadQuote): string[] {
  const { given, right, flag } = quote;
  const sides = (["bid", "ask"] as const).flatMap((side) => {
    const [price, volatility] = [given[side], quote[`${side}Volatility`]];
    if (price === undefined) return [];
    return `${side === "bid" ? "Bid" : "Ask"} for the ${right}: ${quotedText(price)}${volatility ? ` (${percent(volatility)})` : ""}`;
  });
  const price = given.price === undefined ? [] : [`Price of the ${right}: ${quotedText(given.price)}`];
  return [...sides, ...price, ...(flag ? [`Left out: ${flag}`] : [])];
}

function smileChart(expiry: Expiry, used: ReadQuote[], fits: Fit[], isSample: boolean): Chart {
  const [least, most] = extent(
    (used.length > 0 ? used : expiry.quotes).map(({ strike }) => strike),
    0.08,
  );
  const shown = preferred(expiry).filter(({ strike }) => strike >= least && strike <= most);
  const mids = (quotes: ReadQuote[]) => quotes.map(({ strike, volatility }) => inPercent(strike, volatility));
  const sound = shown.filter(({ flag }) => !flag);
  const flagged = shown.filter(({ flag, volatility }) => flag && volatility);
  const lines = fits.map(
    ({ label, volatilities }, i): Line => ({
      name: label,
      label,
      ...seriesLook(i),
      smooth: true,
      points: used.map((quote) => inPercent(quote.strike, volatilities.get(quote))),
    }),
  );
  const spreads = sound.flatMap(({ strike, bidVolatility = 0, askVolatility }): [number, number, number][] =>
    askVolatility ? [[strike, 100 * bidVolatility, 100 * askVolatility]] : [],
  );
  const flags = flagCounts(expiry.quotes);
  return {
    caption: sentences(
      `Implied volatilities of ${isSample ? "made-up " : ""}quotes that expire ${/^\d{4}-/.test(expiry.name) ? "on" : "in"} ${expiry.name}, out of the money${fits.length > 0 ? `, with ${fits.length > 1 ? "each" : "the"} model fitted to all the expiries at once` : ""}.`,
      flags && `Flagged at this expiry, and left out: ${flags}.`,
    ),
    x: { label: "Strike", domain: [least, most] },
    y: {
      label: "Implied volatility (%)",
      domain: extent(
        [...mids(sound), ...lines.flatMap(({ points }) => points)].map(([, y]) => y),
        0.12,
      ),
    },
    lines,
    whiskers: { names: ["Bid", "Ask"], points: spreads.filter(([, bid, ask]) => ask > bid) },
    scatters: [
      { name: "Mid, with bid and ask", tone: "ink" as const, points: mids(sound), notes: sound.map(quoteNote) },
      { name: "Flagged", tone: "contrast" as const, points: mids(flagged), notes: flagged.map(quoteNote) },
    ].filter(({ points }) => points.length > 0),
    rules: [{ axis: "x", at: expiry.forward, label: `Forward ${brief(expiry.forward, 6)}` }],
    readout: "nearest",
    listsPoints: true,
  };
}

function fitTable(input: ViewInput, chain: Chain, attempts: Attempt[]): TextTable {
  const describe = ({ found }: Fit) => {
    const parameters = parameterTexts(found, input.catalog);
    const warnings = labelledWarnings(found, input.catalog);
    return html`${parameters.join(", ") || "A table of implied volatilities"}
    ${warnings.length > 0 ? html`<details><summary>${plural(warnings.length, "warning")}</summary>${warnings.map((warning) => html`<p>${warning}</p>`)}</details>` : ""}`;
  };
  const count = attempts.find(isFit)?.volatilities.size ?? 0;
  return {
    name: "Fits",
    headings: ["Model", "Error", "Adopt", "Parameters"],
    rows: attempts.map((attempt) =>
      isFit(attempt)
        ? [attempt.label, fitError(attempt), adoptButton(input, chain, attempt), describe(attempt)]
        : [attempt.label, attempt.refusal],
    ),
    caption: sentences(
      `The error is the root mean square over ${plural(count, "quote")}, in points of volatility. Use puts the model and the quotes' market and date in the form.`,
      forwardMissNote(chain),
    ),
  };
}

export async function fittedSmile(input: ViewInput, chain: Chain, options: RunOptions<Scene>): Promise<Scene> {
  const [expiry, expiryMenu] = chosenExpiry(input, chain);
  const models = [{ name: "all", label: "All" }, ...candidatesIn(input.catalog)];
  const modelMenu = menuOf("fit-shown", "Models", models, input.settings, "all");
  const used = fittedIn(chain, expiry, choicesIn(input.settings));
  const sceneOf = (attempts: Attempt[]): Scene => ({
    chart: smileChart(
      expiry,
      used,
      attempts.filter(isFit).filter(({ name }) => ["all", name].includes(modelMenu.chosen)),
      input.desk.source.isSample,
    ),
    tables: [fitTable(input, chain, attempts)],
    menus: [expiryMenu, modelMenu],
  });
  return sceneOf(await everyFit(input, chain, options, sceneOf));
}
