import { html } from "lit";
import { OptionscopeError } from "../../wasm/error.js";
import type { ValueCurves } from "../../wasm/generated/answers.js";
import type { Method } from "../../wasm/generated/request.js";
import {
  type Axis,
  type Band,
  type Chart,
  type Dot,
  extent,
  hasPoints,
  heightAt,
  type Line,
  levelRule,
  type Point,
  type Tone,
  withoutNoise,
  zip,
} from "../charts/chart.js";
import { methodName } from "../describe.js";
import { call } from "../engine.js";
import { significant, timeSpan } from "../format.js";
import { type GreekDisplay, greekDisplays, vegaHelp } from "../greeks.js";
import { levelRules } from "./levels.js";
import { dateFieldsOf, priceSizeOf, relay, Setting, sentences, type View, type ViewInput } from "./view.js";

const tones: Tone[] = ["accent", "green", "purple"];
const unitSuffix = { none: "", money: "", years: " (years)", fraction: " (%)" };

/** Money has room to be zoomed out into. Any other input's span is already all that is usual. */
function inputAxis({ input, span: [from, to] }: ValueCurves): Axis {
  const scale = input.unit === "fraction" ? 100 : 1;
  const domain = extent([from * scale, to * scale]);
  const limits: Axis["limits"] = input.unit === "money" && from > 0 ? [from / 10, 3 * to] : domain;
  return { label: input.label + unitSuffix[input.unit], domain, limits, scale, input: input.path };
}

/** An error below this share of the chart's height is hidden by its line. */
const leastVisibleError = 0.01;

/** Around each line whose error could be seen somewhere. */
function errorBands(lines: Line[], [bottom, top]: Axis["domain"]): Band[] {
  return lines.flatMap(({ points, errors = [], tone }): Band[] => {
    if (!errors.some(([, error]) => error > leastVisibleError * (top - bottom))) return [];
    const around = ([x, y]: Point, i: number): Band["points"][number] => {
      const error = errors[i]?.[1] ?? Number.NaN;
      return [x, y - error, y + error];
    };
    return [{ points: points.map(around), tone }];
  });
}

/** A term keeps its author's spelling. */
const inputName = ({ input: { path, label } }: ValueCurves) =>
  path.includes(".terms.") ? `“${label}”` : label.toLowerCase();

function chart(plot: ValueCurves, greek: GreekDisplay | undefined, { request, catalog }: ViewInput): Chart {
  const x = inputAxis(plot);
  const xScale = x.scale ?? 1;
  const xs = plot.x.map((each) => each * xScale);
  // The core has already cleared the Greeks of their rounding errors.
  const size = greek ? 0 : priceSizeOf(request);
  const quantity = greek ? `${greek.label} ${greek.per}`.trim() : "Price";
  const againstExpiry = plot.curves.length === 1;

  const lines = plot.curves.map(({ expiry, y, errors }, i): Line => {
    const name = againstExpiry ? quantity : `${timeSpan(expiry)} to expiry`;
    const ys = y.map((value) => (value === null ? null : withoutNoise(value, size) * (greek?.scale ?? 1)));
    const label = againstExpiry ? undefined : timeSpan(expiry);
    return {
      name,
      label,
      points: zip(xs, ys),
      errors:
        errors &&
        zip(
          xs,
          errors.map((error) => error && error * (greek?.scale ?? 1)),
        ),
      tone: tones[i] ?? "neutral",
      weight: i === 0 ? "bold" : undefined,
    };
  });
  if (!hasPoints(lines))
    throw new Error(`This method gives no ${greek?.label.toLowerCase() ?? "price"} for this contract.`);
  const heights = lines.flatMap(({ points }) => points.map(([, y]) => y));
  const now = plot.input.value * xScale;
  const dots: Dot[] = [{ point: [now, heightAt(lines[0]?.points ?? [], now)], tone: "accent" }];
  if (plot.payoff.length > 0) {
    const payoff = zip(
      xs,
      plot.payoff.map((amount) => withoutNoise(amount, size)),
    );
    lines.push({ name: "Payoff", label: "Payoff", points: payoff, tone: "contrast", dashed: true });
    const label = `Break-even ${plot.breakEven.map((at) => significant(at, 4)).join(", ")}`;
    for (const at of plot.breakEven) dots.push({ point: [at, heightAt(payoff, at)], tone: "contrast", label });
  }

  const inView = lines.flatMap(({ points }) => points.filter(([at]) => at >= x.domain[0] && at <= x.domain[1]));
  const domain = extent([0, ...inView.map(([, y]) => y)], 0.08);
  const bands = errorBands(lines, domain);
  const isSimulated = "seed" in plot.method;
  const caption = sentences(
    `${greek?.label ?? "The price"} against ${inputName(plot)}${plot.curves.length > 1 ? ", with less and less time to expiry" : ""}.`,
    ...dateFieldsOf(request, catalog).map(
      ({ name, label }) =>
        plot.input.path !== `contract.${name}` &&
        (!againstExpiry || plot.input.path === "contract.expiry") &&
        `The ${label.toLowerCase()} keeps its share of that time.`,
    ),
    heights.every((y) => y === 0) && "It is 0 throughout.",
    heights.some(Number.isNaN) && "A curve is left out where the inputs are refused, or it has no value.",
    greek?.name === "vega" && vegaHelp(request, catalog),
    plot.breakEven.length > 0 && "At break-even the payoff crosses today's price, interest aside.",
    plot.method.type !== "formula" && `Drawn with: ${methodName(plot.method, catalog)}.`,
    bands.length > 0 && `Shading shows its ${isSimulated ? "noise, to three standard errors" : "likely error"}.`,
  );
  return {
    caption,
    x,
    y: { label: quantity, domain },
    lines,
    bands,
    dots,
    rules: [...levelRules(plot.levels, { request, catalog }), levelRule("x", plot.input.label, now, plot.input.path)],
  };
}

/** These are drawn beside the price that they approximate. */
const approximations: Method["type"][] = [
  "moment-matching",
  "kirk",
  "barrier-shift",
  "hull-white-series",
  "hagan",
  "barone-adesi-whaley",
  "bjerksund-stensland",
];

/** Today's curve by an approximation, and by the method that auto would choose. */
function besideExact(plot: ValueCurves, exact: ValueCurves, greek: GreekDisplay | undefined, input: ViewInput): Chart {
  const today = (each: ValueCurves) =>
    chart({ ...each, curves: each.curves.slice(0, 1), payoff: [], breakEven: [] }, greek, input);
  const [own, other] = [today(plot), today(exact)];
  const lines = [
    ...own.lines.map((line): Line => ({ ...line, name: "Approximation", label: "Approximation" })),
    ...other.lines.map(
      ({ points, errors }): Line => ({ name: "Exact", label: "Exact", points, errors, tone: "contrast", dashed: true }),
    ),
  ];
  const domain = extent([...own.y.domain, ...other.y.domain]);
  const bands = errorBands(lines, domain);
  return {
    ...own,
    caption: `${own.caption} The exact curve is by: ${methodName(exact.method, input.catalog)}.${bands.length > 0 ? " Shading shows its likely error." : ""}`,
    y: { ...own.y, domain },
    lines,
    bands,
  };
}

const quantitySetting = new Setting("quantity", "Show", [{ name: "price", label: "Price" }, ...greekDisplays]);

export const valueView: View = {
  name: "value",
  label: "Value",

  controls: ({ settings }, set, scene) =>
    html`${quantitySetting.menu(settings, set)} ${new Setting("against", "against", scene?.options ?? []).menu(settings, set)}`,

  async compute(input, options) {
    const greek = greekDisplays.find(({ name }) => name === input.settings.quantity);
    const toScene = (plot: ValueCurves) => ({
      chart: chart(plot, greek, input),
      options: plot.inputs.map(({ path, label }) => ({ name: path, label })),
    });
    const sceneAgainst = async (path: string | undefined) => {
      const { window } = input.levers;
      const isInWindow = path ? window?.input === path : /^market\.spot(\.0)?$/.test(window?.input ?? "");
      const detail = isInWindow ? { from: window?.from, to: window?.to } : {};
      const asked = { ...input.request, input: path, greek: greek?.name, ...detail };
      if (!approximations.includes(asked.method?.type ?? "auto"))
        return toScene(await call("valueCurves", asked, relay(options, toScene)));
      const [plot, exact] = await Promise.all([
        call("valueCurves", asked, { signal: options.signal }),
        call("valueCurves", { ...asked, method: undefined }, relay(options)),
      ]);
      return { ...toScene(plot), chart: besideExact(plot, exact, greek, input) };
    };
    const { against } = input.settings;
    try {
      return await sceneAgainst(typeof against === "string" ? against : undefined);
    } catch (error) {
      // The chosen input may belong to a contract or model that has since been changed.
      if (error instanceof OptionscopeError && error.field === "input") return sceneAgainst(undefined);
      throw error;
    }
  },
};
