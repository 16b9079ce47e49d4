// Files and pasted text: a scenario, quotes, or a price history.

import { OptionscopeError } from "../wasm/error.js";
import type { Request } from "../wasm/generated/request.js";
import { holdsOptions } from "../wasm/quotes/files.js";
import { isHistory, pricesIn } from "../wasm/quotes/prices.js";
import { sheetsIn } from "../wasm/quotes/sheets.js";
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
  // The refusal of an earlier file is no longer news.
  calculator.notice = undefined;
  const [file] = files;
  if (!file || files.length > 1) return calculator.desk.open(files);
  if (calculator.history.isShown) return calculator.history.open(file);
  if (await isScenario(file)) return openScenario(calculator, file);
  try {
    const sheets = await sheetsOfFile(file);
    const sources = sourcesOfFile(file, sheets);
    if (sources.some(holdsOptions)) calculator.desk.take(file.name, sources);
    else if (isHistory(sheets)) calculator.history.take(file.name, sheets);
    else if (await isJsonFile(file)) await openScenario(calculator, file);
    // The user may yet name its columns.
    else calculator.desk.take(file.name, sources);
  } catch (refusal) {
    calculator.tell(`${file.name} was not opened. ${(refusal as Error).message}`);
  }
}

/** Whether pasted text is a history of prices, and not of returns. */
function holdsPrices(text: string): boolean {
  try {
    const { dates, prices } = pricesIn(sheetsIn(text), {});
    // Returns are not all above 100%.
    return dates !== undefined || prices.every((price) => price > 1);
  } catch (refusal) {
    return refusal instanceof OptionscopeError && refusal.field !== "bytes" && /\d[-/.]\d+[-/.]\d/.test(text);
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
      if ((event.target as Element).id === "model.returns" && holdsPrices(text)) {
        event.preventDefault();
        void calculator.history.open(text);
        return;
      }
      // A term sheet's editor has taken the text already.
      const isInField = event.defaultPrevented || (event.target as Element).matches("input[type=text], textarea");
      if (calculator.view?.name !== "smile" || !text.includes("\n") || isInField) return;
      event.preventDefault();
      void calculator.desk.open(text);
    },
  };
}
