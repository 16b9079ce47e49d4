// The quotes' smile, and the models fitted to it.

import { html, type TemplateResult } from "lit";
import type { Menu } from "../../wasm/pictures.js";
import type { RunOptions } from "../../wasm/scheduler.js";
import { extent, type Figure, type Line, type Point, type Tone } from "../charts/figure.js";
import { figureOfPlot } from "../charts/from-plot.js";
import { call } from "../engine.js";
import { brief, plural, significant } from "../format.js";
import { valueAt } from "../paths.js";
import { underFit } from "../quotes/adopt.js";
import type { Chain, Expiry, ReadQuote } from "../quotes/chain.js";
import { candidatesIn, type Fit, type FitChoices, fitOne, fittedIn, preferred } from "../quotes/fits.js";
import type { ViewSettings } from "../state.js";
import { type Scene, Setting, sentences, type TextTable, type ViewInput } from "./view.js";

const onSetting = new Setting("fit-on", "Fit", { volatility: "Volatilities", price: "Prices" });
const rangeSetting = new Setting("fit-range", "Strikes", { near: "Near the money", all: "All" });
export const fitSettings = [onSetting, rangeSetting];

const choicesIn = (settings: ViewSettings): FitChoices => ({
  on: onSetting.in(settings) as FitChoices["on"],
  everyStrike: rangeSetting.in(settings) === "all",
});

export type Attempt = Awaited<ReturnType<typeof fitOne>>;
export const isFit = (attempt: Attempt | undefined): attempt is Fit => attempt !== undefined && "found" in attempt;

/** Shows each as it comes. */
export async function everyFit(
  { desk, catalog, settings }: ViewInput,
  chain: Chain,
  { signal, onProgress }: RunOptions<Scene>,
  sceneOf?: (attempts: Attempt[]) => Scene,
): Promise<Attempt[]> {
  const candidates = candidatesIn(catalog);
  const attempts: Attempt[] = [];
  for (const candidate of candidates) {
    attempts.push(await fitOne(desk, chain, candidate, choicesIn(settings), signal));
    onProgress?.({ fraction: attempts.length / candidates.length, partial: sceneOf?.(attempts) });
  }
  return attempts;
}

export function adoptButton(
  { request, catalog, edit }: ViewInput,
  chain: Chain,
  { label, found }: Fit,
): TemplateResult {
  const adopt = () => edit({ ...underFit(request, chain, found.model, catalog), method: { type: "auto" } });
  return html`<button type="button" aria-label="Use ${label}" @click=${adopt}>Use</button>`;
}

export const fitError = ({ found }: Fit) => significant(100 * found.rmsVolatilityError, 2);

function menuOf(name: string, label: string, options: Menu["options"], settings: ViewSettings, usual: string): Menu {
  return { name, label, options, chosen: new Setting(name, label, options, usual).in(settings) };
}

/** At first, the one nearest the contract's. */
function chosenExpiry({ request, settings }: ViewInput, { expiries }: Chain): [Expiry, Menu] {
  const wanted = Number(valueAt(request, "contract.expiry")) || 1;
  const nearest = expiries.reduce((best, each) =>
    Math.abs(each.expiry - wanted) < Math.abs(best.expiry - wanted) ? each : best,
  );
  const menu = menuOf(
    "quoted-expiry",
    "Expiry",
    expiries.map(({ name }) => ({ name, label: name })),
    settings,
    nearest.name,
  );
  return [expiries.find(({ name }) => name === menu.chosen) ?? nearest, menu];
}

const tones: Tone[] = ["neutral", "accent-medium", "contrast", "ink", "accent"];
const inPercent = (strike: number, volatility: number | undefined): Point => [strike, 100 * (volatility ?? Number.NaN)];

function flagCounts(quotes: ReadQuote[]): string {
  const counts = new Map<string, number>();
  for (const { flag } of quotes) if (flag) counts.set(flag, (counts.get(flag) ?? 0) + 1);
  return [...counts].map(([flag, count]) => `${count} ${flag}`).join(", ");
}

function smileFigure(expiry: Expiry, used: ReadQuote[], fits: Fit[], isSample: boolean): Figure {
  const [least, most] = extent(
    (used.length > 0 ? used : expiry.quotes).map(({ strike }) => strike),
    0.08,
  );
  const shown = preferred(expiry).filter(({ strike }) => strike >= least && strike <= most);
  const mids = (quotes: ReadQuote[]) => quotes.map(({ strike, volatility }) => inPercent(strike, volatility));
  const sound = shown.filter(({ flag }) => !flag);
  const lines = fits.map(
    ({ label, volatilities }, i): Line => ({
      name: label,
      label,
      tone: tones[i % tones.length] ?? "ink",
      dashed: i >= tones.length,
      points: used.map((quote) => inPercent(quote.strike, volatilities.get(quote))),
    }),
  );
  const spreads = sound.flatMap(({ strike, bidVolatility = 0, askVolatility }): [number, number, number][] =>
    askVolatility ? [[strike, 100 * bidVolatility, 100 * askVolatility]] : [],
  );
  const flags = flagCounts(expiry.quotes);
  return {
    caption: sentences(
      `Implied volatilities of ${isSample ? "made-up " : ""}quotes that expire ${/^\d{4}-/.test(expiry.name) ? "on" : "in"} ${expiry.name}, out of the money, with each model fitted to all the expiries at once.`,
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
      { name: "Mid, with bid and ask", tone: "ink" as const, points: mids(sound) },
      {
        name: "Flagged",
        tone: "contrast" as const,
        points: mids(shown.filter(({ flag, volatility }) => flag && volatility)),
      },
    ].filter(({ points }) => points.length > 0),
    rules: [{ axis: "x", at: expiry.forward, label: `Forward ${brief(expiry.forward, 6)}` }],
    readout: "nearest",
    listsPoints: true,
  };
}

function fitTable(input: ViewInput, chain: Chain, attempts: Attempt[]): TextTable {
  const describe = ({ found: { parameters, warnings } }: Fit) =>
    html`${parameters.map(({ name, value }) => `${name.replace(/^.*\./, "")}\u00a0${brief(value, 3)}`).join(", ") || "A table of implied volatilities"}
    ${warnings.length > 0 ? html`<details><summary>${plural(warnings.length, "warning")}</summary>${warnings.map((warning) => html`<p>${warning}</p>`)}</details>` : ""}`;
  const count = attempts.find(isFit)?.volatilities.size ?? 0;
  return {
    name: "Fits",
    headings: ["Model", "Error", "Adopt", "Parameters"],
    rows: attempts.map((attempt) =>
      isFit(attempt)
        ? [attempt.label, fitError(attempt), adoptButton(input, chain, attempt), describe(attempt)]
        : [attempt.label, attempt.refusal],
    ),
    caption: `The error is the root mean square over ${plural(count, "quote")}, in points of volatility. Use puts the model and the quotes' market in the form.`,
  };
}

export async function fittedSmile(input: ViewInput, chain: Chain, options: RunOptions<Scene>): Promise<Scene> {
  const [expiry, expiryMenu] = chosenExpiry(input, chain);
  const models = [{ name: "all", label: "All" }, ...candidatesIn(input.catalog)];
  const modelMenu = menuOf("fit-shown", "Models", models, input.settings, "all");
  const used = fittedIn(expiry, choicesIn(input.settings));
  const sceneOf = (attempts: Attempt[]): Scene => ({
    figure: smileFigure(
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

async function fitNamed(
  name: string,
  { desk, catalog, settings }: ViewInput,
  chain: Chain,
  signal: AbortSignal | undefined,
): Promise<Fit> {
  const candidate = candidatesIn(catalog).find((each) => each.name === name);
  const attempt = candidate && (await fitOne(desk, chain, candidate, choicesIn(settings), signal));
  if (!isFit(attempt)) throw new Error(attempt?.refusal);
  return attempt;
}

export async function residuals(input: ViewInput, chain: Chain, { signal }: RunOptions<Scene>): Promise<Scene> {
  const [expiry, expiryMenu] = chosenExpiry(input, chain);
  const modelMenu = menuOf("fit-model", "Model", candidatesIn(input.catalog), input.settings, "heston");
  const fit = await fitNamed(modelMenu.chosen, input, chain, signal);
  const missesOf = (isChosen: boolean) =>
    [...fit.volatilities]
      .filter(([quote]) => (quote.expiry === expiry.expiry) === isChosen)
      .map(([{ strike, volatility = 0 }, fitted]) => inPercent(strike, (fitted ?? Number.NaN) - volatility));
  const scatters = [
    { name: expiry.name, tone: "accent" as const, points: missesOf(true) },
    { name: "Other expiries", tone: "neutral" as const, points: missesOf(false) },
  ].filter(({ points }) => points.length > 0);
  const points = scatters.flatMap((each) => each.points);
  return {
    figure: {
      caption: `${fit.label} less the quotes, in implied volatility. A pattern shows what the model cannot do; a scatter is the quotes' own noise. The root mean square is ${fitError(fit)} points.`,
      x: {
        label: "Strike",
        domain: extent(
          points.map(([x]) => x),
          0.03,
        ),
      },
      y: { label: "Model less quote (points)", domain: extent([-0.05, 0.05, ...points.map(([, y]) => y)], 0.08) },
      lines: [],
      scatters,
      rules: [{ axis: "y", at: 0, label: "" }],
      readout: "nearest",
      listsPoints: true,
    },
    menus: [expiryMenu, modelMenu],
  };
}

export async function surfacePicture(
  input: ViewInput,
  chain: Chain,
  { signal }: RunOptions<Scene>,
  density: boolean,
): Promise<Scene> {
  const [{ expiry, forward }, expiryMenu] = chosenExpiry(input, chain);
  const { model } = (await fitNamed("local-volatility", input, chain, signal)).found;
  const contract = { type: "vanilla", right: "call", strike: forward, expiry } as const;
  return {
    figure: figureOfPlot(await call("localPlot", { market: chain.market, model, contract, density }, { signal })),
    menus: [expiryMenu],
  };
}
