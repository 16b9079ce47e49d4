// Files and pasted text: a scenario, or quotes.

import type { Calculator } from "./calculator.js";
import { fromScenario } from "./sharing/scenario.js";

/** More than the core would take as a request. */
const scenarioLimit = 20_000_000;

export async function openFile(calculator: Calculator, file: File): Promise<void> {
  const textOf = (bytes: number) =>
    file
      .slice(0, bytes)
      .text()
      .catch(() => "");
  if (!/\.json$/i.test(file.name) && !/^\s*\{/.test(await textOf(100))) return calculator.desk.open(file);
  const opened = fromScenario(await textOf(scenarioLimit));
  // A bad file should not cost the user what is in the form.
  if (opened.fault) calculator.tell(`${file.name} was not opened. ${opened.fault}`);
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
