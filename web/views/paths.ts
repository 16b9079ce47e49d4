import { html, nothing } from "lit";
import type { Menu, PathPicture, UniformScatter } from "../../wasm/generated/answers.js";
import type { Request } from "../../wasm/generated/request.js";
import { hasJumps, modelCapabilities, type RequestInCatalog } from "../capabilities.js";
import { type Chart, type Dot, extent, type Line, type Rule, zip } from "../charts/chart.js";
import { call } from "../engine.js";
import { plural } from "../format.js";
import { levelRules, spotRules } from "./levels.js";
import { fanOf, mostMarks, timeAxis } from "./path-parts.js";
import { sheetPathsChart } from "./sheet-paths.js";
import { assetSetting, givenFactorsNote, numbered, relay, Setting, sentences, type View } from "./view.js";

function pictureSetting(input: RequestInCatalog): Setting {
  const { state } = modelCapabilities(input);
  return new Setting("picture", "Show", {
    paths: "Price paths",
    ...(hasJumps(input) ? { jumps: "With and without jumps" } : {}),
    ...(state === "variance" ? { state: "Volatility paths" } : {}),
    ...(state === "short-rate" ? { state: "Interest rate paths" } : {}),
    uniforms: "The simulation's uniforms",
  });
}

const dimensionSetting = new Setting(
  "dimension",
  "Dimensions",
  numbered([1, 2, 3, 5, 10, 20, 50, 100], (d) => `${d} and ${d + 1}`),
);

const jumpDots = (times: number[], paths: PathPicture["paths"]): Dot[] =>
  paths.flatMap(({ jumpsAt, prices }) =>
    jumpsAt.map((at): Dot => ({ point: [times[at] ?? 0, prices[at] ?? 0], tone: "contrast", small: true })),
  );

function jumpsCaption(shown: PathPicture["paths"]): string {
  const jumps = shown.flatMap(({ jumpsAt }) => jumpsAt).length;
  const driftsApart = shown.some(({ prices, withoutJumps, jumpsAt }) =>
    prices.slice(0, jumpsAt[0]).some((price, i) => Math.abs(price - (withoutJumps[i] ?? price)) > 1e-3 * price),
  );
  return sentences(
    jumps === 0
      ? "None of the paths drawn has a jump. Here are two, each with the one that the same normal draws give in a model without jumps."
      : "The two paths with the largest jumps, each beside the one that the same normal draws give without jumps.",
    jumps > 0 && `Dots mark ${jumps > mostMarks ? `${mostMarks} of the ${jumps}` : "the"} jumps.`,
    driftsApart && "They part even between jumps, because the drift makes up for the mean jump.",
  );
}

function jumpsChart({ times, paths }: PathPicture, spot: Rule[]): Chart {
  const largestJump = ({ jumpsAt, prices }: PathPicture["paths"][number]) =>
    Math.max(0, ...jumpsAt.map((at) => Math.abs((prices[at] ?? 0) - (prices[at - 1] ?? 0))));
  const shown = [...paths].sort((a, b) => largestJump(b) - largestJump(a)).slice(0, 2);
  const lines = shown.flatMap(({ prices, withoutJumps }, i): Line[] => {
    const tone = i === 0 ? "accent" : "purple";
    return [
      { name: `Path ${i + 1}`, label: `Path ${i + 1}`, points: zip(times, prices), tone },
      {
        name: `Path ${i + 1} without jumps`,
        label: `${i + 1} without`,
        points: zip(times, withoutJumps),
        tone: i === 0 ? "green" : "neutral",
        weight: "thin",
      },
    ];
  });
  return {
    caption: jumpsCaption(shown),
    x: timeAxis(times),
    y: {
      label: "Asset price",
      domain: extent(
        shown.flatMap((path) => [...path.prices, ...path.withoutJumps]),
        0.08,
      ),
    },
    lines,
    rules: spot,
    dots: jumpDots(times, shown).slice(0, mostMarks),
  };
}

function stateChart({ times, paths, stateName }: PathPicture): Chart {
  const shown = paths.slice(0, 8).map(({ states }) => states.map((state) => 100 * state));
  return {
    caption: `The ${stateName.toLowerCase()} along the first ${shown.length} of the price paths.`,
    x: timeAxis(times),
    y: { label: `${stateName} (%)`, domain: extent(shown.flat(), 0.08) },
    lines: shown.map(
      (states, i): Line => ({
        name: `Path ${i + 1}`,
        points: zip(times, states),
        tone: i === 0 ? "accent" : "neutral",
        weight: i === 0 ? undefined : "thin",
      }),
    ),
    readout: "nearest",
  };
}

/** How the holder acts, and on how many paths that ends in a payment each way. */
function tallyOf({ paths, act, followsRule, choosesExactly, goesOnAfterAct }: PathPicture): string {
  const paying = paths.filter((path) => path.presentValue > 0).length;
  const owing = paths.filter((path) => path.presentValue < 0).length;
  const holder = choosesExactly
    ? "With the holder's best choice"
    : followsRule
      ? `Under a fitted ${goesOnAfterAct ? "" : "exercise "}rule`
      : act && act !== "exercises"
        ? `If the holder never ${act}`
        : "Held to expiry";
  const pay = paying === 0 ? "none of them pays" : `${paying} of them ${paying === 1 ? "pays" : "pay"} (in blue)`;
  return `${holder}, ${pay}${owing > 0 ? `, and on ${owing} the holder owes money (in orange)` : ""}.`;
}

function pathsChart(picture: PathPicture, spot: Rule[], given: RequestInCatalog): Chart {
  if (picture.sheet) return sheetPathsChart(picture, picture.sheet, spot, given);
  const { times, paths, dates, levels, statisticName, act, goesOnAfterAct, notedAt } = picture;
  const endOf = ({ exercisedAt }: PathPicture["paths"][number]) => (goesOnAfterAct ? undefined : exercisedAt);
  const fan = fanOf(picture);
  const toneOf = (path: PathPicture["paths"][number]) =>
    path.presentValue > 0 ? "accent" : path.presentValue < 0 ? "contrast" : "neutral";
  const lines = paths.map(
    (path, i): Line => ({
      name: `Path ${i + 1}`,
      points: zip(times, path.prices).slice(0, (endOf(path) ?? times.length) + 1),
      tone: toneOf(path),
      weight: "thin",
    }),
  );
  const expiry = times.at(-1) ?? 0;
  const pointOn = ({ prices }: PathPicture["paths"][number], at: number): Dot["point"] => [
    times[at] ?? 0,
    prices[at] ?? 0,
  ];
  const ends = paths
    .filter((path) => endOf(path) === undefined)
    .map((path): Dot => ({ point: [expiry, path.statistic ?? path.prices.at(-1) ?? 0], tone: toneOf(path) }));
  const acts = paths.flatMap((path): Dot[] =>
    path.exercisedAt === undefined
      ? []
      : [{ point: pointOn(path, path.exercisedAt), tone: toneOf(path), diamond: true }],
  );
  const noted = paths.flatMap((path): Dot[] =>
    notedAt === undefined ? [] : [{ point: pointOn(path, notedAt), tone: toneOf(path), small: true }],
  );
  const touches = paths.flatMap(({ touchedAt, exercisedAt = times.length, prices }): Dot[] =>
    touchedAt === undefined || touchedAt > exercisedAt
      ? []
      : [{ point: [times[touchedAt] ?? 0, prices[touchedAt] ?? 0], tone: "contrast", cross: true }],
  );
  const heights = [...paths.flatMap((path) => path.prices), ...fan.heights];
  const [least, most] = extent([...heights, ...levels.map((level) => level.price).filter((price) => price > 0)], 0.08);
  const jumps = jumpDots(times, paths);
  const marksJumps = jumps.length > 0 && jumps.length <= mostMarks;

  return {
    caption: sentences(
      `${paths.length} risk-neutral paths, over bands that hold the middle 50% and 90% of all paths.`,
      tallyOf(picture),
      acts.length > 0 && (goesOnAfterAct ? `Diamonds mark where the holder ${act}.` : "Diamonds mark early exercise."),
      noted.length > 0 && `Small dots mark each path's ${picture.notedName.toLowerCase()}.`,
      statisticName && `Each dot is a path's ${statisticName.toLowerCase()}.`,
      touches.length > 0 &&
        `Crosses mark the ${touches.length === 1 ? "one that touches" : `${touches.length} that touch`} a barrier${picture.watchesAlways ? ", perhaps between the points drawn" : " on a date when it is watched"}.`,
      marksJumps && "Orange dots mark jumps.",
      jumps.length > mostMarks && "The jumps are too many to mark.",
      dates.length > 0 && "Ticks mark the contract's dates.",
    ),
    x: timeAxis(times),
    y: { label: "Asset price", domain: [Math.max(least, 0), most] },
    lines: [...lines, fan.median],
    bands: fan.bands,
    rules: [...levelRules(levels, given, "y"), ...spot],
    dots: [...ends, ...acts, ...noted, ...touches, ...(marksJumps ? jumps : [])],
    ticks: dates,
    readout: "nearest",
  };
}

const remarks: Record<UniformScatter["sampling"], string> = {
  pseudo: "Pseudo-random points clump and leave gaps. Choose Monte Carlo with another sampling to compare.",
  stratified:
    "Dimension 1, which does most to set where a path ends, has one point in each equal slice. The rest is left to chance.",
  "latin-hypercube": "Each set is a Latin hypercube: even in every dimension on its own, but paired at random.",
  sobol: "Each set of Sobol points fills the square evenly, best of all in the first dimensions.",
  faure:
    "A set of Faure points fills the square evenly once it has as many as the square of its base, a prime no less than the number of dimensions.",
};

function uniformsCaption(scatter: UniformScatter, { method }: Request): string {
  const { x, sampling, dimensions, pricedDimensions, points, replicates } = scatter;
  const own = method?.type === "monte-carlo" ? method : undefined;
  const whole = plural(points, "point");
  const some =
    sampling === "stratified"
      ? `${x.length} of the ${whole}, from evenly spaced slices`
      : `The first ${x.length} of ${whole}`;
  return sentences(
    `${x.length === points ? `All ${whole}` : some}, in ${dimensions === 2 ? "both" : `two of ${dimensions}`} dimensions.`,
    pricedDimensions < dimensions && `The price uses only ${pricedDimensions}, so steps were added for this picture.`,
    replicates > 1 &&
      `They form ${replicates} separate sets of about ${plural(Math.round(points / replicates), "point")}, whose scatter gives the standard error.`,
    own?.givenNormals?.length ? "Each coordinate is the chance of a normal below the given one." : remarks[sampling],
    own?.antithetic && "Each point's antithetic twin lies opposite it, through the centre.",
    own?.importance && "Importance sampling is left out here.",
  );
}

function uniformsChart(scatter: UniformScatter, request: Request, first: number): Chart {
  return {
    caption: uniformsCaption(scatter, request),
    x: { label: `Dimension ${first}`, domain: [0, 1] },
    y: { label: `Dimension ${first + 1}`, domain: [0, 1] },
    lines: [],
    cloud: { name: `Dimension ${first + 1}`, points: zip(scatter.x, scatter.y) },
    square: true,
  };
}

/** No variable can have this name. */
const price = "S";

const variableMenus = ({ sheet }: PathPicture): Menu[] =>
  sheet
    ? [
        {
          name: "variable",
          label: "Of",
          options: [{ name: price, label: "The price" }, ...sheet.variables.map((name) => ({ name, label: name }))],
          chosen: sheet.variable ?? price,
        },
      ]
    : [];

export const pathsView: View = {
  name: "paths",
  label: "Paths",

  controls({ request, settings, catalog }, set, scene) {
    const picture = pictureSetting({ request, catalog });
    const variables = scene?.menus?.map(
      ({ name, label, options, chosen }) => new Setting(name, label, options, chosen),
    )[0];
    const detail = picture.in(settings) === "uniforms" ? dimensionSetting : assetSetting(request);
    return html`${picture.menu(settings, set)} ${variables?.menu(settings, set)}
      ${(variables?.in(settings) ?? price) === price ? detail.menu(settings, set) : nothing}`;
  },

  async compute({ request, settings, catalog }, options) {
    const draw = { paths: pathsChart, jumps: jumpsChart, state: stateChart }[
      pictureSetting({ request, catalog }).in(settings)
    ];
    if (draw) {
      const [given, asset] = [{ request, catalog }, Number(assetSetting(request).in(settings))];
      const variable = settings.variable === undefined ? undefined : String(settings.variable);
      const picture = await call("paths", { ...request, asset, variable }, relay(options));
      return {
        lead: givenFactorsNote(request),
        chart: draw(picture, spotRules(given, "y", asset), given),
        menus: draw === pathsChart ? variableMenus(picture) : undefined,
      };
    }
    const dimension = Number(dimensionSetting.in(settings));
    return {
      chart: uniformsChart(await call("uniforms", { ...request, dimension }, relay(options)), request, dimension),
    };
  },
};
