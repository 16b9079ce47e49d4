import type { PathPicture } from "../../wasm/answers.js";
import { type Band, type Dot, extent, type Figure, type Line, zip } from "../charts/figure.js";
import { call } from "../engine.js";
import { brief } from "../format.js";
import type { View } from "./view.js";

function figure({ times, paths, fan, dates, levels, statisticName }: PathPicture): Figure {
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
  const dots = paths.map(
    (path): Dot => ({ point: [expiry, path.statistic ?? path.prices.at(-1) ?? 0], tone: toneOf(path) }),
  );
  const heights = [...paths.flatMap((path) => path.prices), ...quantile(0.05), ...quantile(0.95)];
  const [least, most] = extent([...heights, ...levels.map((level) => level.price)], 0.08);
  const paying = paths.filter((path) => path.presentValue > 0).length;

  const sentences = [
    `${paths.length} risk-neutral paths, over bands that hold the middle 50% and 90% of all paths.`,
    `Held to expiry, ${paying} of them ${paying === 1 ? "pays" : "pay"} (in blue).`,
    statisticName && `Each dot is a path's ${statisticName.toLowerCase()}.`,
    dates.length > 0 && "Ticks mark the contract's dates.",
  ];
  return {
    caption: sentences.filter(Boolean).join(" "),
    x: { label: "Time (years)", domain: [0, expiry * 1.01 || 1] },
    y: { label: "Asset price", domain: [Math.max(least, 0), most] },
    lines: [
      ...lines,
      { name: "Median", points: zip(times, quantile(0.5)), tone: "ink", dashed: true, label: "Median" },
    ],
    bands: [band(0.05, 0.95), band(0.25, 0.75)],
    rules: levels.map(({ label, price }) => ({ axis: "y", at: price, label: `${label} ${brief(price, 6)}` })),
    dots,
    ticks: dates,
    readout: "nearest",
  };
}

export const pathsView: View = {
  name: "paths",
  label: "Paths",
  compute: async ({ request }, { signal }) => ({ figure: figure(await call("paths", request, { signal })) }),
};
