// A term sheet's paths, each with its events, as far as it runs.

import type { PathPicture, SheetEvent, SheetMarks } from "../../wasm/generated/answers.js";
import type { RequestInCatalog } from "../capabilities.js";
import { type Chart, type Dot, extent, type Line, type Point, type Rule, zip } from "../charts/chart.js";
import { assetCountOf } from "../form/shapes.js";
import { levelRules } from "./levels.js";
import { fanOf, mostMarks, timeAxis } from "./path-parts.js";
import { fittedChoicesNote, sentences } from "./view.js";

type Look = Omit<Dot, "point">;

/** Larger marks come first, so that those of one date all show. */
function looksOf({ holderChooses, issuerChooses, stops, flags, paid = 0 }: SheetEvent, flagLabel: string): Look[] {
  const endsItself = stops && !holderChooses && !issuerChooses;
  const looks: [boolean, Look][] = [
    [holderChooses, { label: "Holder chooses", tone: "purple", diamond: true }],
    [issuerChooses, { label: "Issuer chooses", tone: "ink", diamond: true }],
    [flags.length > 0, { label: flagLabel, tone: "contrast", cross: true }],
    [endsItself, { label: paid > 0 ? "Pays and stops" : "Stops", tone: "accent" }],
    [paid > 0 && !endsItself, { label: "Pays", tone: "green", small: true }],
    [paid < 0, { label: "Holder pays", tone: "contrast", small: true }],
  ];
  return looks.filter(([applies]) => applies).map(([, look]) => look);
}

/** A kind of mark that would hide the paths is left out, and named. */
function marksOf({ paths }: SheetMarks, pointAt: (path: number, at: number) => Point): [Dot[], string[]] {
  const flags = new Set(paths.flatMap(({ events }) => events.flatMap((event) => event.flags)));
  const flagLabel = flags.size === 1 ? `${[...flags][0]} becomes 1` : "A flag becomes 1";
  const dots = paths.flatMap(({ events }, path) =>
    events.flatMap((event) =>
      looksOf(event, flagLabel).map((look): Dot => ({ ...look, point: pointAt(path, event.at) })),
    ),
  );
  const crowded = [...new Set(dots.map(({ label = "" }) => label))].filter(
    (label) => dots.filter((dot) => dot.label === label).length > mostMarks,
  );
  return [dots.filter(({ label = "" }) => !crowded.includes(label)), crowded];
}

export function sheetPathsChart(picture: PathPicture, sheet: SheetMarks, spot: Rule[], given: RequestInCatalog): Chart {
  const { times, dates, followsRule } = picture;
  const { variable, levels } = sheet;
  const heightsOf = (path: number) => (variable ? sheet.paths[path]?.values : picture.paths[path]?.prices) ?? [];
  const ends = sheet.paths.map(({ events }) => events.find(({ stops }) => stops)?.at ?? times.length - 1);
  const early = ends.filter((end) => end < times.length - 1).length;
  const lines = ends.map(
    (end, path): Line => ({
      name: `Path ${path + 1}`,
      points: zip(times.slice(0, end + 1), heightsOf(path)).filter(([, height]) => Number.isFinite(height)),
      tone: end < times.length - 1 ? "accent" : "neutral",
      weight: "thin",
    }),
  );
  const [dots, crowded] = marksOf(sheet, (path, at) => [times[at] ?? 0, heightsOf(path)[at] ?? Number.NaN]);
  const fan = variable ? undefined : fanOf(picture);
  const heights = lines.flatMap(({ points }) => points.map(([, height]) => height));
  const [least, most] = extent([...heights, ...(fan?.heights ?? []), ...levels.map(({ price }) => price)], 0.08);
  const isOneOfSeveral = !variable && assetCountOf(given.request) > 1;

  return {
    caption: sentences(
      variable
        ? `The variable “${variable}” after each of the sheet's dates, on ${lines.length} risk-neutral paths.`
        : `${lines.length} risk-neutral paths, over bands that hold the middle 50% and 90% of all prices, whether or not the contract has stopped.`,
      isOneOfSeveral && "They are one asset's, and the events may be due to another.",
      early === 0 ? "None stops early." : `${early} ${early === 1 ? "stops" : "stop"} early (in blue).`,
      followsRule && fittedChoicesNote,
      crowded.length > 0 && `Too many to mark: ${crowded.map((label) => `“${label}”`).join(", ")}.`,
      dates.length > 0 && "Ticks mark the sheet's dates.",
    ),
    x: timeAxis(times),
    y: { label: variable ?? "Asset price", domain: [variable ? least : Math.max(least, 0), most] },
    lines: fan ? [...lines, fan.median] : lines,
    bands: fan?.bands,
    rules: [...levelRules(levels, given, "y"), ...(variable ? [] : spot)],
    dots,
    ticks: dates,
    readout: "nearest",
    // Paths stop at different times.
    listsPoints: true,
  };
}
