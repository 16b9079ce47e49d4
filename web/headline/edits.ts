import { type Data, valueAt } from "../paths.js";

const isBranch = (value: unknown): value is Data => typeof value === "object" && value !== null;

/**
 * The smallest replacements, by path, that change `given` as `before` changed into `after`. Those two are written in
 * full by the core, while `given` may leave out a default or hold one number for several assets.
 */
export function editsBetween(given: unknown, before: unknown, after: unknown, path = ""): Data {
  if (JSON.stringify(before) === JSON.stringify(after)) return {};
  const isAlike =
    isBranch(given) &&
    isBranch(after) &&
    Array.isArray(given) === Array.isArray(after) &&
    (!Array.isArray(given) || given.length === after.length);
  if (!isAlike) return { [path]: after };
  const parts = Object.keys(after).map((key) =>
    editsBetween(given[key], valueAt(before, key), after[key], path ? `${path}.${key}` : key),
  );
  return Object.assign({}, ...parts);
}
