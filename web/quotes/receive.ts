import type { QuoteDesk } from "./desk.js";

/** A file may be dropped anywhere. A table may be pasted anywhere but in a field. */
export function quoteListeners(desk: QuoteDesk, takesPaste: boolean) {
  return {
    dragover(event: DragEvent): void {
      if (event.dataTransfer?.types.includes("Files")) event.preventDefault();
    },
    drop(event: DragEvent): void {
      const file = event.dataTransfer?.files[0];
      if (!file) return;
      event.preventDefault();
      void desk.open(file);
    },
    paste(event: ClipboardEvent): void {
      const text = event.clipboardData?.getData("text/plain") ?? "";
      if (!takesPaste || !text.includes("\n") || (event.target as Element).matches("input[type=text], textarea"))
        return;
      event.preventDefault();
      void desk.open(text);
    },
  };
}
