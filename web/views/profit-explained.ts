// A day's profit, split among the Greeks and set beside the exact change.

import { html, type TemplateResult } from "lit";
import type { Attribution } from "../../wasm/generated/answers.js";
import type { RunOptions } from "../../wasm/scheduler.js";
import { call } from "../engine.js";
import { brief, percent } from "../format.js";
import { lapse, readTime } from "./horizon.js";
import {
  decimalsFor,
  percentTrack,
  readChange,
  shiftControl,
  shiftSetting,
  shiftText,
  signed,
  sizeNote,
  sizeSetting,
} from "./position.js";
import { TypedSetting } from "./typed-setting.js";
import { priceSizeOf, relay, type Scene, type SetSettings, sentences, type ViewInput } from "./view.js";

const lapseSetting = new TypedSetting({
  name: "over",
  label: "Over",
  help: "The time that passes, such as 1d or 2w",
  byDefault: "1d",
  fields: ["at"],
  read: readTime,
});

const moveSetting = new TypedSetting({
  name: "move",
  label: "Price move",
  help: "The change in the underlying's price",
  unit: "%",
  byDefault: "+1",
  fields: ["spot"],
  read(text) {
    const reading = readChange(text);
    return "value" in reading && reading.value <= -1 ? { problem: "The price must fall by less than 100%." } : reading;
  },
});

export const explainControls = (input: ViewInput, set: SetSettings, failure: Error | undefined) =>
  html`${moveSetting.control(input, set, failure, percentTrack(10, 0.25))} ${shiftControl(input, set, failure)}
    ${lapseSetting.control(input, set, failure)} ${sizeSetting.control(input, set, failure)}`;

interface Step {
  label: string;
  cause: string;
  amount: number;
  /** A total's bar starts from zero, and a part's from the end of the one before. */
  isTotal?: boolean;
}

function stepsOf(split: Attribution, spot: number, shift: number): Step[] {
  const isStill = split.spot === spot;
  const move = `${brief(spot, 6)} to ${brief(split.spot, 6)}`;
  return [
    { label: "Delta", cause: isStill ? "the price stands still" : `the price goes from ${move}`, amount: split.delta },
    { label: "Gamma", cause: isStill ? "so delta does too" : "delta changes on the way", amount: split.gamma },
    { label: "Vega", cause: `volatility is ${shift === 0 ? "unchanged" : shiftText(shift)}`, amount: split.vega },
    { label: "Theta", cause: split.at === 0 ? "no time passes" : `${lapse(split.at)} later`, amount: split.theta },
    ...(split.income === 0 ? [] : [{ label: "Income", cause: "paid on the underlying", amount: split.income }]),
    { label: "Explained", cause: "the sum of those", amount: split.explained, isTotal: true },
    { label: "Unexplained", cause: "what the Greeks miss", amount: split.unexplained },
    { label: "Exact change", cause: "from pricing again", amount: split.exact, isTotal: true },
  ];
}

function waterfall(steps: Step[], size: number): TemplateResult {
  let reached = 0;
  const bars = steps.map((step) => {
    const from = step.isTotal ? 0 : reached;
    reached = from + step.amount;
    return { ...step, left: Math.min(from, reached), right: Math.max(from, reached) };
  });
  const least = Math.min(0, ...bars.map(({ left }) => left));
  const span = Math.max(0, ...bars.map(({ right }) => right)) - least || 1;
  const share = (length: number) => `${(100 * length) / span}%`;
  // One more digit than money usually has, since the small parts are the interesting ones.
  const decimals = decimalsFor((size * span) / 10);
  return html`<table class="waterfall">
    <thead class="unseen"><tr><th scope="col">Part</th><th scope="col" colspan="2">Profit</th></tr></thead>
    <tbody>
      ${bars.map(
        ({ label, cause, amount, isTotal, left, right }) => html`<tr class=${isTotal ? "total" : ""}>
          <th scope="row">${label} <small>${cause}</small></th>
          <td>${signed(size * amount, decimals)}</td>
          <td class="bar">
            <svg aria-hidden="true">
              <rect class=${amount < 0 ? "loss" : "gain"} x=${share(left - least)} y="20%" width=${share(right - left)} height="60%"></rect>
              <line x1=${share(-least)} x2=${share(-least)} y1="0" y2="100%"></line>
            </svg>
          </td>
        </tr>`,
      )}
    </tbody>
  </table>`;
}

export async function explanation(input: ViewInput, options: RunOptions<Scene>): Promise<Scene> {
  const spot = priceSizeOf(input.request);
  const [move, shift, size] = [moveSetting.in(input), shiftSetting.in(input), sizeSetting.in(input)];
  // The core's own default stops at an expiry that is less than a day away.
  const at = input.settings.over ? lapseSetting.in(input) : undefined;
  const asked = { ...input.request, at, spot: spot * (1 + move), volatilityShift: shift };
  const split = await call("attribution", asked, relay(options));
  const caption = sentences(
    `The change in the position's value from today's, if the price ${move === 0 ? "stands still" : `${move > 0 ? "rises" : "falls"} by ${percent(Math.abs(move), 4)}`}.`,
    "Each part is today's Greek times its change; gamma's is half of gamma times the square of the move.",
    sizeNote(size),
  );
  return { body: html`${waterfall(stepsOf(split, spot, shift), size)}<p class="caption">${caption}</p>` };
}
