import { html } from "lit";
import type { ValueCurves } from "../../wasm/answers.js";
import { OptionscopeError } from "../../wasm/error.js";
import { type Dot, extent, type Figure, heightAt, type Line, type Tone, zip } from "../charts/figure.js";
import { menu } from "../controls.js";
import { methodName } from "../describe.js";
import { call } from "../engine.js";
import { brief, timeSpan } from "../format.js";
import { type GreekDisplay, greekDisplays } from "../greeks.js";
import { relay, type Scene, type View, type ViewInput } from "./view.js";

const tones: Tone[] = ["accent", "accent-medium", "accent-light"];
const unitSuffix = { none: "", money: "", years: " (years)", fraction: " (%)" };

function figure(plot: ValueCurves, greek: GreekDisplay | undefined, { catalog }: ViewInput): Figure {
  const xScale = plot.input.unit === "fraction" ? 100 : 1;
  const xs = plot.x.map((x) => x * xScale);
  const quantity = greek ? `${greek.label} ${greek.per}`.trim() : "Price";
  const againstExpiry = plot.input.path === "contract.expiry";

  const lines = plot.curves.map(({ expiry, y }, i): Line => {
    const name = againstExpiry ? quantity : `${timeSpan(expiry)} to expiry`;
    const ys = y.map((value) => (value === null ? null : value * (greek?.scale ?? 1)));
    const label = againstExpiry ? undefined : timeSpan(expiry);
    return { name, label, points: zip(xs, ys), tone: tones[i] ?? "neutral", weight: i === 0 ? "bold" : undefined };
  });
  const now = plot.input.value * xScale;
  const dots: Dot[] = [{ point: [now, heightAt(lines[0]?.points ?? [], now)], tone: "accent", label: "Today" }];
  if (plot.payoff.length > 0) {
    const payoff = zip(xs, plot.payoff);
    lines.push({ name: "Payoff", label: "Payoff", points: payoff, tone: "contrast", dashed: true });
    for (const x of plot.breakEven) {
      dots.push({ point: [x, heightAt(payoff, x)], tone: "contrast", label: `Break-even ${brief(x, 4)}` });
    }
  }

  const sentences = [
    `${greek?.label ?? "The price"} as the ${plot.input.label.toLowerCase()} varies${plot.curves.length > 1 ? ", with less and less time to expiry" : ""}.`,
    plot.breakEven.length > 0 && "At break-even the payoff repays today's price, interest aside.",
    plot.method.type !== "formula" && `Drawn with: ${methodName(plot.method, catalog)}.`,
  ];
  return {
    caption: sentences.filter(Boolean).join(" "),
    x: { label: plot.input.label + unitSuffix[plot.input.unit], domain: extent(xs) },
    y: { label: quantity, domain: extent([0, ...lines.flatMap((line) => line.points.map(([, y]) => y))], 0.08) },
    lines,
    dots,
    rules: plot.levels.map(({ label, price }) => ({ axis: "x", at: price, label: `${label} ${brief(price, 6)}` })),
  };
}

function scene(plot: ValueCurves, greek: GreekDisplay | undefined, input: ViewInput): Scene {
  const inputs = plot.inputs.map(({ path, label }) => ({ name: path, label }));
  return {
    figure: figure(plot, greek, input),
    controls: (settings, set) =>
      html`<label for="quantity">Show</label>
        ${menu({
          id: "quantity",
          options: [{ name: "price", label: "Price" }, ...greekDisplays],
          value: greekDisplays.find(({ name }) => name === settings.quantity)?.name ?? "price",
          pick: (quantity) => set({ quantity }),
        })}
        <label for="against">against</label>
        ${menu({
          id: "against",
          options: inputs,
          value: inputs.find(({ name }) => name === settings.against)?.name ?? plot.input.path,
          pick: (against) => set({ against }),
        })}`,
  };
}

export const valueView: View = {
  name: "value",
  label: "Value",
  async compute(input, options) {
    const greek = greekDisplays.find(({ name }) => name === input.settings.quantity);
    const toScene = (plot: ValueCurves) => scene(plot, greek, input);
    const plotAgainst = (path: string | undefined) =>
      call("valueCurves", { ...input.request, input: path, greek: greek?.name }, relay(options, toScene));
    const { against } = input.settings;
    try {
      return toScene(await plotAgainst(typeof against === "string" ? against : undefined));
    } catch (error) {
      // The chosen input may belong to a contract or model that has since been changed.
      if (error instanceof OptionscopeError && error.field === "input") return toScene(await plotAgainst(undefined));
      throw error;
    }
  },
};
