// The headings of the contract menu.

import type { Option } from "../controls.js";

const groups: Record<string, string[]> = {
  "On one price": ["vanilla", "digital", "gap", "forward"],
  "On several assets": ["spread", "basket", "rainbow"],
  "On the path": ["barrier", "touch", "asian", "lookback", "forward-start"],
  "With a decision": ["compound", "chooser", "shout"],
};

/** A contract that is in no group comes last. */
export function inContractGroups(options: Option[]): Option[] {
  const grouped = Object.entries(groups).flatMap(([group, names]) =>
    names.flatMap((name) => options.filter((option) => option.name === name).map((option) => ({ ...option, group }))),
  );
  const others = options.filter(({ name }) => !grouped.some((option) => option.name === name));
  return [...grouped, ...others.map((option) => ({ ...option, group: "More" }))];
}
