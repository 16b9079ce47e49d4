// The only place that knows a browser's workers from Node's.

import source from "built:worker";
import type { Command, Reply } from "./messages.js";

export interface Thread {
  post(command: Command): void;
  /** An idle worker must not keep Node running. */
  setBusy(busy: boolean): void;
  end(): void;
}

export interface Listeners {
  reply(reply: Reply): void;
  death(reason: string): void;
}

// Named through a variable, so that a bundler for browsers does not try to resolve it.
const nodeModule = <Module>(name: string): Promise<Module> =>
  import(/* webpackIgnore: true */ /* @vite-ignore */ `${"node"}:${name}`.toString());

const inBrowser = typeof Worker !== "undefined";
let scriptAddress: string | undefined;

export async function processorCount(): Promise<number> {
  if (inBrowser) return navigator.hardwareConcurrency || 2;
  return (await nodeModule<typeof import("node:os")>("os")).availableParallelism();
}

export async function spawn(listeners: Listeners): Promise<Thread> {
  if (inBrowser) {
    // A classic script from a Blob is the one kind of worker that file:// and sandboxed frames allow.
    scriptAddress ??= URL.createObjectURL(new Blob([source], { type: "text/javascript" }));
    const worker = new Worker(scriptAddress);
    worker.onmessage = (event) => listeners.reply(event.data);
    worker.onerror = (event) => listeners.death(event.message ?? "it could not start");
    return { post: (command) => worker.postMessage(command), setBusy: () => {}, end: () => worker.terminate() };
  }
  const threads = await nodeModule<typeof import("node:worker_threads")>("worker_threads");
  const script = `const { parentPort } = require("node:worker_threads");\n${source}`;
  // The caller's own flags, such as --input-type, could change how the script is read.
  const worker = new threads.Worker(script, { eval: true, execArgv: [] });
  worker.on("message", listeners.reply);
  worker.on("error", (error) => listeners.death(error.message));
  return {
    post: (command) => worker.postMessage(command),
    setBusy: (busy) => (busy ? worker.ref() : worker.unref()),
    end: () => void worker.terminate(),
  };
}
