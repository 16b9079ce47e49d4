// What the views of a position's profit share: their settings, and how they write money.

import { html, type TemplateResult } from "lit";
import type { CatalogField } from "../../wasm/catalog.js";
import { holdsTermSheet } from "../capabilities.js";
import { read, readPercent } from "../form/reading.js";
import { brief, fixed, plural } from "../format.js";
import { horizonSetting, horizonTrack } from "./horizon.js";
import { type Track, TypedSetting } from "./typed-setting.js";
import type { SetSettings, ViewInput } from "./view.js";

/** For a change in percent, of up to `reach` either way. */
export const percentTrack = (reach: number, step: number): Track => ({
  min: -reach / step,
  max: reach / step,
  positionOf: (fraction) => Math.round((100 * fraction) / step),
  textAt: (position) => `${position > 0 ? "+" : ""}${Number((position * step).toPrecision(6))}`,
});

/** A change of half a point is usual, so the reader's hint that 0.5 may mean 50% is left out. */
export function readChange(text: string): ReturnType<typeof readPercent> {
  const reading = readPercent(text);
  return "value" in reading ? { value: reading.value } : reading;
}

export const shiftSetting = new TypedSetting({
  name: "shift",
  label: "Volatility shift",
  shortLabel: "Vol. shift",
  help: "Points added to every leg's volatility, after the position is opened",
  unit: "%",
  byDefault: "+0",
  fields: ["volatilityShift"],
  read: readChange,
});

const sizeField = { kind: "number", unit: "none", required: true, label: "The size" } as CatalogField;
const sizes = { least: 1e-4, most: 1e9 };

export const sizeSetting = new TypedSetting({
  name: "size",
  label: "Contract size",
  shortLabel: "Size",
  help: "The units of the underlying in one contract, often 100. It multiplies the money of every leg",
  byDefault: "1",
  read(text) {
    const reading = read(text, sizeField);
    if ("problem" in reading) return reading;
    const value = Number(reading.value);
    if (value >= sizes.least && value <= sizes.most) return { value };
    return { problem: `Type a number from ${brief(sizes.least)} to ${brief(sizes.most)}, such as 100.` };
  },
});

export const shiftControl = (input: ViewInput, set: SetSettings, failure: Error | undefined) =>
  shiftSetting.control(input, set, failure, percentTrack(20, 1));

export function positionControls(input: ViewInput, set: SetSettings, failure: Error | undefined): TemplateResult {
  // A term sheet has no value on a later date.
  if (holdsTermSheet(input)) return html`${sizeSetting.control(input, set, failure)}`;
  return html`${horizonSetting.control(input, set, failure, horizonTrack(input))} ${shiftControl(input, set, failure)}
    ${sizeSetting.control(input, set, failure)}`;
}

/** "5 points higher". */
export const shiftText = (shift: number) =>
  `${plural(Math.abs(100 * shift), "point")} ${shift > 0 ? "higher" : "lower"}`;

export const shiftNote = (shift: number) =>
  shift !== 0 && `Legs that are still alive are valued with volatility ${shiftText(shift)}.`;

export const assumptionsNote = (assumptions: string[] = []) =>
  assumptions.length > 0 && `Assumed: ${[...new Set(assumptions)].join(" ")}`;

export const sizeNote = (size: number) => size !== 1 && `Amounts are for a contract size of ${brief(size, 10)}.`;

/** Cents, unless amounts of this size are too large to need them or too small to show in them. */
export function decimalsFor(size: number): number {
  if (size >= 100) return 0;
  return size >= 1 || size === 0 ? 2 : Math.min(2 - Math.floor(Math.log10(size)), 12);
}

export const money = (amount: number, decimals = decimalsFor(Math.abs(amount))) => fixed(amount, decimals);

/** With its sign, unless it rounds to nothing. */
export function signed(amount: number, decimals: number): string {
  const text = money(amount, decimals);
  return amount > 0 && /[1-9]/.test(text) ? `+${text}` : text;
}

/** Said only where the error reaches the digits shown. */
export const errorNote = (error: number | undefined, decimals: number) =>
  Number(error) > 0.5 * 10 ** -decimals && `Amounts are good to about ±${brief(Number(error), 1)}.`;
