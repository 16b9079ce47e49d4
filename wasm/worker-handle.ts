import { packedCore } from "./binary.js";
import type { Command, Outcomes, Reply } from "./messages.js";
import { spawn, type Thread } from "./spawn.js";

/** A worker seen from outside: commands go in, and promises of their outcomes come back in order. */
export class WorkerHandle {
  /** The calls open on it. */
  load = 0;
  /** Those of them that have taken several slices. */
  longCalls = 0;
  #failure: Error | undefined;
  readonly #waiting: { resolve(outcome: never): void; reject(error: Error): void }[] = [];
  readonly #thread: Promise<Thread>;

  constructor() {
    this.#waiting.push({ resolve: () => {}, reject: () => {} });
    this.#thread = this.#start();
    this.#thread.catch((error) => this.#die(String(error)));
  }

  get alive(): boolean {
    return !this.#failure;
  }

  ask<C extends Command>(command: C): Promise<Outcomes[C["do"]]> {
    if (this.#failure) return Promise.reject(this.#failure);
    return new Promise((resolve, reject) => {
      this.#waiting.push({ resolve, reject });
      this.#withThread((thread) => {
        thread.setBusy(true);
        thread.post(command);
      });
    });
  }

  /** For a command with no outcome. If it fails, so does the next one asked. */
  tell(command: Command): void {
    this.ask(command).catch(() => {});
  }

  end(reason: Error): void {
    this.#failure ??= reason;
    for (const { reject } of this.#waiting.splice(0)) reject(this.#failure);
    this.#withThread((thread) => thread.end());
  }

  async #start(): Promise<Thread> {
    const packed = packedCore();
    const thread = await spawn({ reply: (reply) => this.#receive(reply), death: (reason) => this.#die(reason) });
    thread.post({ do: "load", packed });
    return thread;
  }

  #withThread(action: (thread: Thread) => void): void {
    this.#thread.then(action, () => {}); // the constructor reports a failed start
  }

  #receive(reply: Reply): void {
    if ("crash" in reply) {
      this.#die(reply.crash);
      return;
    }
    this.#waiting.shift()?.resolve(reply.outcome as never);
    this.#withThread((thread) => thread.setBusy(this.#waiting.length > 0));
  }

  #die(reason: string): void {
    const remedy = /Content.Security|CSP/i.test(reason)
      ? "The page's Content-Security-Policy must allow 'wasm-unsafe-eval'."
      : "The next call starts another.";
    this.end(new Error(`The pricing worker stopped (${reason}). ${remedy}`));
  }
}
