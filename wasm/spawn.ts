// The only place that knows a browser's workers from Node's.

import source from "built:worker";
import type { Command, Reply } from "./messages.js";
import { serve } from "./serve.js";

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

const inBrowser = typeof Worker !== "undefined" || typeof process === "undefined";
let scriptAddress: string | undefined;
/** By a Content-Security-Policy, say. Known once one has been tried. */
export let workersAreForbidden = false;

export async function processorCount(): Promise<number> {
  if (inBrowser) return navigator.hardwareConcurrency || 2;
  const os = await nodeModule<typeof import("node:os")>("os");
  // Node has availableParallelism from 18.14, and lists no processors on some systems.
  return os.availableParallelism?.() ?? (os.cpus().length || 1);
}

/** Each command is a task of its own, so the page stays alive between slices. */
function onThisThread(listeners: Listeners): Thread {
  const { port1, port2 } = new MessageChannel();
  serve(port2);
  port1.onmessage = (event) => listeners.reply(event.data);
  return { post: (command) => port1.postMessage(command), setBusy: () => {}, end: () => port1.close() };
}

/** A refusal may be thrown, or come later as an event. What was posted by then goes to this thread instead. */
function inWorker(listeners: Listeners): Thread {
  let unanswered: Command[] | undefined = [];
  let thread: Thread;
  const fallBack = () => {
    workersAreForbidden = true;
    thread = onThisThread(listeners);
    for (const command of unanswered ?? []) thread.post(command);
    unanswered = undefined;
    return thread;
  };
  try {
    // A classic script from a Blob is the one kind of worker that file:// and sandboxed frames allow.
    scriptAddress ??= URL.createObjectURL(new Blob([source], { type: "text/javascript" }));
    const worker = new Worker(scriptAddress);
    worker.onmessage = (event) => {
      unanswered = undefined;
      listeners.reply(event.data);
    };
    worker.onerror = (event) => (unanswered ? fallBack() : listeners.death(event.message));
    thread = { post: (command) => worker.postMessage(command), setBusy: () => {}, end: () => worker.terminate() };
  } catch {
    thread = fallBack();
  }
  const post = (command: Command) => {
    unanswered?.push(command);
    thread.post(command);
  };
  return { post, setBusy: () => {}, end: () => thread.end() };
}

export async function spawn(listeners: Listeners): Promise<Thread> {
  if (inBrowser) return workersAreForbidden ? onThisThread(listeners) : inWorker(listeners);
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
