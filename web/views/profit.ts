// What a position makes or loses: as a chart, as a table, or a day's worth explained.

import { html, nothing } from "lit";
import type { Request } from "../../wasm/generated/request.js";
import type { RunOptions } from "../../wasm/scheduler.js";
import { holdsTermSheet, isTermSheet } from "../capabilities.js";
import { call } from "../engine.js";
import { assetCountOf } from "../form/shapes.js";
import { valueAt } from "../paths.js";
import { expiriesOf, horizonSetting } from "./horizon.js";
import { positionControls, shiftSetting, sizeSetting } from "./position.js";
import { profitChart } from "./profit-chart.js";
import { explainControls, explanation } from "./profit-explained.js";
import { figuresOf, greeksOf } from "./profit-figures.js";
import { profitTable, tableRows, tableTimes } from "./profit-table.js";
import { driftControl, driftIn } from "./typed-setting.js";
import { relay, type Scene, Setting, type View, type ViewInput } from "./view.js";

const pictureSetting = new Setting("profit", "Picture", { chart: "Chart", table: "Table", explain: "Explain" });
const unitSetting = new Setting("profit-in", "In", { money: "Money", risk: "% of risk" });

async function outlook(input: ViewInput, options: RunOptions<Scene>): Promise<Scene> {
  const { request, settings, levers } = input;
  const [at, shift, size, drift] = [
    horizonSetting.in(input),
    shiftSetting.in(input),
    sizeSetting.in(input),
    driftIn(input),
  ];
  const [expiry = at] = expiriesOf(request);
  const isTable = pictureSetting.in(settings) === "table";
  const window = !isTable && levers.window?.input === "market.spot" ? levers.window : undefined;
  const { signal } = options;

  // At expiry there is little left of the Greeks, so today's are shown until an earlier date is chosen.
  const early = at < expiry ? at : 0;
  const repeatsHeadline = !isPosition(request) && early === 0 && shift === 0 && size === 1;
  const asked = { ...request, volatilityShift: shift, drift, from: window?.from, to: window?.to };
  const [before, atExpiry, table] = await Promise.all([
    early < expiry
      ? call("profit", { ...asked, at: early, greeks: !repeatsHeadline, moreGreeks: false }, relay(options))
      : undefined,
    call("profit", { ...asked, at: expiry, greeks: false }, { signal }),
    isTable
      ? call(
          "profitTable",
          { ...request, volatilityShift: shift, times: tableTimes(expiry, at), rows: tableRows },
          { signal },
        )
      : undefined,
  ]);
  const [chosen, other] = before && at < expiry ? [before, atExpiry] : [atExpiry, before];
  const around = { figures: figuresOf(chosen, size, input), facts: before && greeksOf(before, size, input) };
  if (!table) return { ...around, chart: profitChart({ chosen, other, size, shift, drift }, input) };
  const asShare = unitSetting.in(settings) === "risk";
  return { ...around, body: profitTable(table, { chosen: at, size, shift, asShare, worst: atExpiry.worst }, input) };
}

/** A portfolio on one asset, whose first view this is. */
export const isPosition = (request: Request) =>
  valueAt(request, "contract.type") === "portfolio" && assetCountOf(request) === 1;

export const profitView: View = {
  name: "profit",
  label: "Profit",
  isFor: (input) => !isTermSheet(input),

  controls(input, set, _scene, failure) {
    if (holdsTermSheet(input)) return nothing;
    const picture = pictureSetting.in(input.settings);
    return html`${pictureSetting.segments(input.settings, set)}
      ${picture === "table" ? unitSetting.menu(input.settings, set) : nothing}
      ${picture === "explain" ? explainControls(input, set, failure) : [positionControls(input, set, failure), driftControl(input, set, failure)]}`;
  },

  compute(input, options) {
    if (holdsTermSheet(input))
      throw new Error(
        "A term sheet cannot be valued on a later date. Distribution has the profit of holding it to its end.",
      );
    return (pictureSetting.in(input.settings) === "explain" ? explanation : outlook)(input, options);
  },
};
