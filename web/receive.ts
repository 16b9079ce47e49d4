// Files and pasted text: a scenario, or quotes.

import { OptionscopeError } from "../wasm/error.js";
import type { Request } from "../wasm/generated/request.js";
import { holdsOptions } from "../wasm/quotes/files.js";
import type { Calculator } from "./calculator.js";
import { call } from "./engine.js";
import { valueAt } from "./paths.js";
import { sheetsOfFile, sourcesOfFile } from "./quotes/desk.js";
import { fromScenario, isJsonFile, isScenario } from "./sharing/scenario.js";

/** The core's refusal of the request's size, or of a list's. Any other fault can be mended in the form. */
async function whyOversized(request: Request): Promise<string | undefined> {
  const refusal = await call("methodsFor", request).catch((error: unknown) => error);
  if (!(refusal instanceof OptionscopeError) || refusal.code !== "limit") return undefined;
  return refusal.field === "" || typeof valueAt(request, refusal.field) === "object" ? refusal.message : undefined;
}

async function openScenario(calculator: Calculator, file: File): Promise<void> {
  const opened = await fromScenario(file);
  const fault = opened.fault ?? (await whyOversized(opened.state.request));
  // A bad file should not cost the user what is in the form.
  if (fault) calculator.tell(`${file.name} was not opened. ${fault}`);
  else calculator.open(opened);
}

/** A file is told by what it holds. Several files can only be one chain. */
export async function openFiles(calculator: Calculator, files: File[]): Promise<void> {
  const [file] = files;
  if (!file || files.length > 1) return calculator.desk.open(files);
  if (await isScenario(file)) return openScenario(calculator, file);
  try {
    const sheets = await sheetsOfFile(file);
    const sources = sourcesOfFile(file, sheets);
    if (sources.some(holdsOptions) || !(await isJsonFile(file))) calculator.desk.take(file.name, sources);
    else await openScenario(calculator, file);
  } catch (refusal) {
    calculator.tell(`${file.name} was not opened. ${(refusal as Error).message}`);
  }
}

/** A file may be dropped anywhere. In the Smile view, a table may be pasted anywhere but in a field. */
export function listenersFor(calculator: Calculator) {
  return {
    dragover(event: DragEvent): void {
      if (event.dataTransfer?.types.includes("Files")) event.preventDefault();
    },
    drop(event: DragEvent): void {
      const files = [...(event.dataTransfer?.files ?? [])];
      if (files.length === 0) return;
      event.preventDefault();
      void openFiles(calculator, files);
    },
    paste(event: ClipboardEvent): void {
      const text = event.clipboardData?.getData("text/plain") ?? "";
      const isInField = (event.target as Element).matches("input[type=text], textarea");
      if (calculator.view?.name !== "smile" || !text.includes("\n") || isInField) return;
      event.preventDefault();
      void calculator.desk.open(text);
    },
  };
}
