import type { ReactiveControllerHost } from "lit";
import type { RunOptions } from "../wasm/scheduler.js";

export type Work<Answer> = (options: RunOptions<Answer>) => Promise<Answer>;

/** While a slider is dragged, work this young may finish first. Otherwise nothing would be drawn until it rested. */
const graceMilliseconds = 60;

const patienceMilliseconds = 300;

/** The answer to the newest question asked of the workers. */
export class Computation<Answer> {
  /** Partial while running or stopped. */
  answer: Answer | undefined;
  error: Error | undefined;
  status: "running" | "done" | "stopped" | "failed" = "running";
  /** The answer belongs to an older question. */
  stale = false;
  /** A later question was refused, so the answer is no longer even a stand-in. */
  refuted = false;
  fraction = 0;
  /** It has run long enough for a progress bar to be read. */
  slow = false;
  /** Of work, not of waiting. */
  milliseconds = 0;

  readonly #host: ReactiveControllerHost;
  readonly #onDone: ((answer: Answer) => void) | undefined;
  readonly #awaitingRest: (() => void)[] = [];
  #newest: Work<Answer> | undefined;
  #running: { controller: AbortController; started: number } | undefined;
  #timer: number | undefined;

  constructor(host: ReactiveControllerHost, onDone?: (answer: Answer) => void) {
    this.#host = host;
    this.#onDone = onDone;
  }

  ask(work: Work<Answer>): void {
    this.#newest = work;
    this.#change({ status: "running", stale: true, fraction: 0, slow: false, error: undefined });
    clearTimeout(this.#timer);
    const wait = this.#running ? this.#running.started + graceMilliseconds - performance.now() : 0;
    if (wait > 0) this.#timer = window.setTimeout(() => this.#start(work), wait);
    else void this.#start(work);
  }

  /** Resolves when it is next not running. */
  async rest(): Promise<void> {
    if (this.status === "running") await new Promise<void>((resolve) => this.#awaitingRest.push(resolve));
  }

  /** Keeps whatever answer there is. */
  stop(): void {
    this.#cancel();
    if (this.status === "running") this.#change({ status: "stopped" });
  }

  /** For when the question has changed, and will be asked later. */
  expire(): void {
    this.#cancel();
    this.#change({ status: "running", stale: true, error: undefined });
  }

  /** For when the inputs no longer make a question. */
  withdraw(): void {
    this.#cancel();
    this.#change({ status: "failed", stale: true, error: undefined });
  }

  #cancel(): void {
    clearTimeout(this.#timer);
    this.#running?.controller.abort();
    this.#running = undefined;
  }

  async #start(work: Work<Answer>): Promise<void> {
    this.#cancel();
    const run = { controller: new AbortController(), started: performance.now() };
    this.#running = run;
    const isNewest = () => this.#newest === work;
    let worked = 0;

    const outcome = await work({
      signal: run.controller.signal,
      onWork: (milliseconds) => {
        worked += milliseconds;
      },
      onProgress: ({ fraction, partial }) => {
        if (run.controller.signal.aborted) return;
        if (partial !== undefined) this.#change({ answer: partial, stale: !isNewest() });
        if (isNewest()) this.#change({ fraction, slow: performance.now() - run.started > patienceMilliseconds });
      },
    }).then(
      (answer) => ({ answer }),
      (error: Error) => ({ error }),
    );
    if (run.controller.signal.aborted) return;
    this.#cancel(); // ends any call that a failed piece of work left running

    if (this.#newest && !isNewest()) {
      if ("answer" in outcome) this.#change(outcome);
      void this.#start(this.#newest);
    } else if ("answer" in outcome) {
      this.#change({ ...outcome, status: "done", stale: false, fraction: 1, milliseconds: worked });
      this.#onDone?.(outcome.answer);
    } else {
      this.#change({ ...outcome, status: "failed", stale: true, refuted: true });
    }
  }

  #change(changes: Partial<Computation<Answer>>): void {
    Object.assign(this, changes);
    if ("answer" in changes) this.refuted = false;
    if (this.status !== "running") for (const resolve of this.#awaitingRest.splice(0)) resolve();
    this.#host.requestUpdate();
  }
}
