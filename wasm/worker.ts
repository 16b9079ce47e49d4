// The script of each worker.

import { serve } from "./serve.js";

/** In Node, spawn.ts declares this ahead of the script. */
declare const parentPort: MessagePort | undefined;

if (typeof parentPort === "undefined") {
  serve(self as unknown as MessagePort);
  self.postMessage("started");
} else {
  serve(parentPort);
}
