// The script of each worker.

import { serve } from "./serve.js";

/** In Node, spawn.ts declares this ahead of the script. */
declare const parentPort: MessagePort | undefined;

serve(typeof parentPort === "undefined" ? (self as unknown as MessagePort) : parentPort);
