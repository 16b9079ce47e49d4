// Files and pasted text: a scenario, or quotes.

import { OptionscopeError } from "../wasm/error.js";
import type { Request } from "../wasm/generated/request.js";
import type { Calculator } from "./calculator.js";
import { call } from "./engine.js";
import { valueAt } from "./paths.js";
import { fromScenario, isScenario } from "./sharing/scenario.js";

/** The core's refusal of the request's size, or of a list's. Any other fault can be mended in the form. */
async function whyOversized(request: Request): Promise<string | undefined> {
  const refusal = await call("methodsFor", request).catch((error: unknown) => error);
  if (!(refusal instanceof OptionscopeError) || refusal.code !== "limit") return undefined;
  return refusal.field === "" || typeof valueAt(request, refusal.field) === "object" ? refusal.message : undefined;
}

export async function openFile(calculator: Calculator, file: File): Promise<void> {
  if (!(await isScenario(file))) return calculator.desk.open(file);
  const opened = await fromScenario(file);
  const fault = opened.fault ?? (await whyOversized(opened.state.request));
  // A bad file should not cost the user what is in the form.
  if (fault) calculator.tell(`${file.name} was not opened. ${fault}`);
  else calculator.open(opened);
}

/** A file may be dropped anywhere. In the Smile view, a table may be pasted anywhere but in a field. */
export function listenersFor(calculator: Calculator) {
  return {
    dragover(event: DragEvent): void {
      if (event.dataTransfer?.types.includes("Files")) event.preventDefault();
    },
    drop(event: DragEvent): void {
      const file = event.dataTransfer?.files[0];
      if (!file) return;
      event.preventDefault();
      void openFile(calculator, file);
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
