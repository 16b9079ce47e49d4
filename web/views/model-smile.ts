// The smile of the model in the form.

import type { Smile } from "../../wasm/generated/answers.js";
import type { RunOptions } from "../../wasm/scheduler.js";
import { type Chart, extent, type Line, type Rule, type Tone, zip } from "../charts/chart.js";
import { call } from "../engine.js";
import { brief, plural, timeSpan } from "../format.js";
import { spotRules } from "./levels.js";
import { assetSetting, givenFactorsNote, relay, type Scene, sentences, type ViewInput } from "./view.js";

const inPercent = (values: (number | null | undefined)[] = []) =>
  values.map((value) => (typeof value === "number" ? 100 * value : null));

/** The first is the bold one. */
function curves(names: string[], xs: number[], rows: (number | null)[][], tones: Tone[]): Line[] {
  return rows.map((row, i) => ({
    name: names[i] ?? "",
    label: names[i],
    points: zip(xs, row),
    tone: tones[i] ?? "neutral",
    smooth: true,
    weight: i === 0 ? "bold" : undefined,
  }));
}

function byStrike({ strikes, expiries, volatilities, expiry }: Smile): Line[] {
  const rows = [1, 0.25, 0.5, 2]
    .map((share) => expiries.findIndex((time) => Math.abs(time / expiry - share) < 1e-9))
    .filter((row) => row >= 0);
  return curves(
    rows.map((row) => timeSpan(expiries[row] ?? 0)),
    strikes,
    rows.map((row) => inPercent(volatilities[row])),
    ["accent", "contrast", "green", "purple"],
  );
}

function byExpiry({ strikes, expiries, volatilities }: Smile): Line[] {
  const columns = [2, 1, 3].map((quarters) => (quarters * (strikes.length - 1)) / 4);
  return curves(
    columns.map((column) => `Strike ${brief(strikes[column] ?? 0)}`),
    expiries,
    columns.map((column) => inPercent(volatilities.map((row) => row[column]))),
    ["accent", "contrast", "green"],
  );
}

function smileChart(smile: Smile, againstStrike: boolean, spot: Rule[]): Chart {
  const all = againstStrike ? byStrike(smile) : byExpiry(smile);
  const heights = all.flatMap(({ points }) => points.map(([, y]) => y)).filter(Number.isFinite);
  if (heights.length === 0) throw new Error("No option here is worth enough to imply a volatility.");
  const isFlat = Math.max(...heights) - Math.min(...heights) < 1e-3;
  const lines = isFlat ? all.slice(0, 1) : all;
  const [least, most] = extent(heights, 0.1);
  // Some room at the least, so that a smile that is nearly flat looks it.
  const room = Math.max(0, 0.1 * (least + most) - (most - least)) / 2;
  return {
    caption: sentences(
      "The volatility at which Black-Scholes gives this model's price for a European option.",
      isFlat && "It is the same at every strike and expiry here. Choose another model to see it bend.",
      smile.paths > 0 && `The prices are from ${plural(smile.paths, "simulated path")}.`,
      lines.some(({ points }) => points.some(([, y]) => Number.isNaN(y))) &&
        "A curve stops where the option is worth too little to tell.",
    ),
    x: againstStrike
      ? { label: "Strike", domain: extent(smile.strikes) }
      : { label: "Expiry (years)", domain: [0, smile.expiries.at(-1) ?? 1] },
    y: { label: "Implied volatility (%)", domain: [Math.max(least - room, 0), most + room] },
    lines,
    rules: againstStrike ? spot : [{ axis: "x", at: smile.expiry, label: "This contract" }],
  };
}

export async function modelSmile(
  { request, settings, catalog }: ViewInput,
  options: RunOptions<Scene>,
  againstStrike: boolean,
): Promise<Scene> {
  const asset = Number(assetSetting(request).in(settings));
  const smile = await call("smile", { ...request, asset }, relay(options));
  const spot = spotRules({ request, catalog }, "x", asset);
  return { lead: givenFactorsNote(request), chart: smileChart(smile, againstStrike, spot) };
}
