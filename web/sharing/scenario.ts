// The state as a file.

import { decodeBytes } from "../../wasm/quotes/decode.js";
import { valueAt } from "../paths.js";
import type { Opened, PageState } from "../state.js";
import { failure, parsed, stateIn, version, whyTooLarge } from "./format.js";

const format = "optionscope-scenario";

export const toScenario = (state: PageState) => `${JSON.stringify({ format, version, ...state }, null, 2)}\n`;

/** Undefined if it cannot be read, as a folder or a file since deleted cannot. */
const bytesOf = (file: Blob) =>
  file.arrayBuffer().then(
    (buffer) => new Uint8Array(buffer),
    () => undefined,
  );

/** By its name or its first character. */
export async function isJsonFile(file: File): Promise<boolean> {
  if (/\.json$/i.test(file.name)) return true;
  const start = await bytesOf(file.slice(0, 200));
  return start !== undefined && /^\s*\{/.test(decodeBytes(start, { isPart: true }));
}

/** Whether it is meant as a scenario, and not as a broker's JSON. A bare request is, since it too has a strike. */
export async function isScenario(file: File): Promise<boolean> {
  if (!(await isJsonFile(file))) return false;
  const start = await bytesOf(file.slice(0, 1_000_000));
  const text = start ? decodeBytes(start, { isPart: true }) : "";
  return (
    text.includes(format) || ["market", "contract"].every((name) => new RegExp(`"${name}"\\s*:\\s*\\{`).test(text))
  );
}

export async function fromScenario(file: Blob): Promise<Opened> {
  const excess = whyTooLarge(file.size, "This file");
  if (excess) return failure(excess);
  const bytes = await bytesOf(file);
  if (!bytes) return failure("The browser could not read this file.");
  // Trimming removes a second byte-order mark too. Old Windows programs end a file with Ctrl-Z.
  const { data, fault } = parsed(decodeBytes(bytes).trim().replace(/\cZ$/, ""), "This file");
  if (fault) return failure(fault);
  if (valueAt(data, "format") !== format)
    return failure(
      `This file is JSON, but not a scenario: it lacks "format": "${format}". No quotes or prices were found in it either.`,
    );
  return stateIn(data, Number(valueAt(data, "version")), "This file");
}
