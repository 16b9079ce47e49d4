// What the pictures of fitted models share.

import { html, type TemplateResult } from "lit";
import type { Menu } from "../../wasm/generated/answers.js";
import type { RunOptions } from "../../wasm/scheduler.js";
import type { Point } from "../charts/chart.js";
import { significant } from "../format.js";
import { valueAt } from "../paths.js";
import { underFit } from "../quotes/adopt.js";
import type { Chain, Expiry } from "../quotes/chain.js";
import { candidatesIn, type Fit, type FitChoices, fitOne } from "../quotes/fits.js";
import type { ViewSettings } from "../state.js";
import { type Scene, Setting, type ViewInput } from "./view.js";

const onSetting = new Setting("fit-on", "Fit", { volatility: "Volatilities", price: "Prices" });
export const rangeSetting = new Setting("fit-range", "Strikes", { near: "Near the money", all: "All" });
export const fitSettings = [onSetting, rangeSetting];

export const choicesIn = (settings: ViewSettings): FitChoices => ({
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
  const adopt = () => edit({ ...underFit(request, chain, found.model, catalog), method: { type: "auto" } }, chain.asOf);
  return html`<button type="button" aria-label="Use ${label}" @click=${adopt}>Use</button>`;
}

export const fitError = ({ found }: Fit) => significant(100 * found.rmsVolatilityError, 2);

export function menuOf(
  name: string,
  label: string,
  options: Menu["options"],
  settings: ViewSettings,
  usual: string,
): Menu {
  return { name, label, options, chosen: new Setting(name, label, options, usual).in(settings) };
}

/** At first, the one nearest the contract's. */
export function chosenExpiry({ request, settings }: ViewInput, { expiries }: Chain): [Expiry, Menu] {
  const wanted =
    Number(valueAt(request, "contract.expiry") ?? valueAt(request, "contract.legs.0.contract.expiry")) || 1;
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

export const inPercent = (strike: number, volatility: number | undefined): Point => [
  strike,
  100 * (volatility ?? Number.NaN),
];

export async function fitNamed(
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
