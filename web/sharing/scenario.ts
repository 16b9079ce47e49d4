// The state as a file.

import { valueAt } from "../paths.js";
import type { Opened, PageState } from "../state.js";
import { parsed, stateIn, version } from "./format.js";

const format = "optionscope-scenario";

export const toScenario = (state: PageState) => `${JSON.stringify({ format, version, ...state }, null, 2)}\n`;

export function fromScenario(text: string): Opened {
  const data = parsed(text);
  return stateIn(data, valueAt(data, "format") === format ? Number(valueAt(data, "version")) : 0, "file");
}
