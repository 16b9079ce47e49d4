import { html } from "lit";
import type { PathPicture, UniformScatter } from "../../wasm/answers.js";
import { type Band, type Dot, extent, type Figure, type Line, zip } from "../charts/figure.js";
import { call } from "../engine.js";
import { levelRules } from "./densities.js";
import { assetSetting, numbered, Setting, sentences, type View } from "./view.js";

const pictureSetting = new Setting("picture", "Show", { paths: "Price paths", uniforms: "The uniforms behind them" });
const dimensionSetting = new Setting(
  "dimension",
  "Dimensions",
  numbered([1, 2, 3, 5, 10, 20, 50, 100], (d) => `${d} and ${d + 1}`),
);

function pathsFigure({ times, paths, fan, dates, levels, statisticName }: PathPicture): Figure {
  const quantile = (probability: number) => fan.find((line) => line.probability === probability)?.prices ?? [];
  const band = (tail: number, rest: number): Band => ({
    points: times.map((time, i) => [time, quantile(tail)[i] ?? 0, quantile(rest)[i] ?? 0]),
    tone: "neutral",
  });
  const toneOf = (path: PathPicture["paths"][number]) => (path.presentValue > 0 ? "accent" : "neutral");
  const lines = paths.map(
    (path, i): Line => ({ name: `Path ${i + 1}`, points: zip(times, path.prices), tone: toneOf(path), weight: "thin" }),
  );
  const expiry = times.at(-1) ?? 0;
  const ends = paths.map(
    (path): Dot => ({ point: [expiry, path.statistic ?? path.prices.at(-1) ?? 0], tone: toneOf(path) }),
  );
  const touches = paths.flatMap(({ touchedAt, prices }): Dot[] =>
    touchedAt === undefined
      ? []
      : [{ point: [times[touchedAt] ?? 0, prices[touchedAt] ?? 0], tone: "contrast", cross: true }],
  );
  const heights = [...paths.flatMap((path) => path.prices), ...quantile(0.05), ...quantile(0.95)];
  const [least, most] = extent([...heights, ...levels.map((level) => level.price).filter((price) => price > 0)], 0.08);
  const paying = paths.filter((path) => path.presentValue > 0).length;

  return {
    caption: sentences(
      `${paths.length} risk-neutral paths, over bands that hold the middle 50% and 90% of all paths.`,
      `Held to expiry, ${paying} of them ${paying === 1 ? "pays" : "pay"} (in blue).`,
      statisticName && `Each dot is a path's ${statisticName.toLowerCase()}.`,
      touches.length > 0 &&
        `Crosses mark the ${touches.length === 1 ? "one that touches" : `${touches.length} that touch`} a barrier, perhaps between the points drawn.`,
      dates.length > 0 && "Ticks mark the contract's dates.",
    ),
    x: { label: "Time (years)", domain: [0, expiry * 1.01 || 1] },
    y: { label: "Asset price", domain: [Math.max(least, 0), most] },
    lines: [
      ...lines,
      { name: "Median", points: zip(times, quantile(0.5)), tone: "ink", dashed: true, label: "Median" },
    ],
    bands: [band(0.05, 0.95), band(0.25, 0.75)],
    rules: levelRules(levels, "y"),
    dots: [...ends, ...touches],
    ticks: dates,
    readout: "nearest",
  };
}

const remarks: Record<UniformScatter["sampling"], string> = {
  pseudo: "Pseudo-random points clump and leave gaps. Choose Monte Carlo with another sampling to compare.",
  stratified: "Stratified sampling spreads dimension 1 evenly, and leaves the others to chance.",
  "latin-hypercube": "A Latin hypercube spreads each dimension evenly on its own, but pairs them at random.",
  sobol: "Sobol points fill the square evenly, best of all in the first dimensions.",
  faure:
    "Faure points fill the square evenly once there are as many as the square of their base, a prime no less than the number of dimensions.",
};

function uniformsFigure({ x, y, sampling, dimensions }: UniformScatter, first: number): Figure {
  return {
    caption: `The first ${x.length} points, in two of ${dimensions} dimensions. ${remarks[sampling]}`,
    x: { label: `Dimension ${first}`, domain: [0, 1] },
    y: { label: `Dimension ${first + 1}`, domain: [0, 1] },
    lines: [],
    cloud: { name: `Dimension ${first + 1}`, points: zip(x, y) },
    square: true,
  };
}

export const pathsView: View = {
  name: "paths",
  label: "Paths",

  controls: ({ request, settings }, set) =>
    html`${pictureSetting.menu(settings, set)}
      ${(pictureSetting.in(settings) === "paths" ? assetSetting(request) : dimensionSetting).menu(settings, set)}`,

  async compute({ request, settings }, { signal }) {
    if (pictureSetting.in(settings) === "paths") {
      return {
        figure: pathsFigure(
          await call("paths", { ...request, asset: Number(assetSetting(request).in(settings)) }, { signal }),
        ),
      };
    }
    const dimension = Number(dimensionSetting.in(settings));
    return { figure: uniformsFigure(await call("uniforms", { ...request, dimension }, { signal }), dimension) };
  },
};
