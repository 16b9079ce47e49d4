// Strikes, barriers and the spot as rules across a chart, each tied to the input that sets it.

import type { Level } from "../../wasm/generated/answers.js";
import type { RequestInCatalog } from "../capabilities.js";
import { type Chart, levelRule, type Rule } from "../charts/chart.js";
import { numberInputsOf } from "../form/inputs.js";
import { assetCountOf } from "../form/shapes.js";

/**
 * A level's inputs are the amounts of money that have its price and whose label ends in its name, as "Lower barrier"
 * does in "Barrier", or a term of that name. Legs that share a strike get a rule each, so that they can be moved apart.
 */
export function levelRules(levels: Level[], given: RequestInCatalog, axis: Rule["axis"] = "x"): Rule[] {
  const inputs = numberInputsOf(given);
  return levels
    .filter(({ price }) => price !== 0)
    .flatMap(({ label: name, price }) => {
      const own = inputs.filter(
        ({ path, field, label, value }) =>
          value === price &&
          (path.endsWith(`.terms.${name}`) ||
            (field.unit === "money" && label.toLowerCase().endsWith(name.toLowerCase()))),
      );
      return own.length > 0
        ? own.map(({ path }) => levelRule(axis, name, price, path))
        : [levelRule(axis, name, price)];
    });
}

export function spotRules(given: RequestInCatalog, axis: Rule["axis"] = "x", asset = 0): Rule[] {
  const spots = numberInputsOf(given).filter(({ path }) => path.startsWith("market.spot"));
  const colon = assetCountOf(given.request) > 1 ? ":" : "";
  return spots.slice(asset, asset + 1).map(({ path, label, value }) => levelRule(axis, label + colon, value, path));
}

/** For a chart that the core has laid out, whose markers are labelled as "Barrier 90". */
export function withInputs(chart: Chart, given: RequestInCatalog): Chart {
  const rules = chart.rules?.flatMap((rule) => {
    const tied = levelRules([{ label: rule.label.replace(/ \S+$/, ""), price: rule.at }], given, rule.axis);
    return tied[0]?.input ? tied : [rule];
  });
  return { ...chart, rules };
}
