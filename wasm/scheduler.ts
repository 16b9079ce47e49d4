import type { AnswerOf, ArgumentOf, CallName } from "./calls.js";
import { type CallState, decode, encode, type Parts } from "./core.js";
import { OptionscopeError } from "./error.js";
import type { CallSpec } from "./messages.js";
import { processorCount, workersAreForbidden } from "./spawn.js";
import { WorkerHandle } from "./worker-handle.js";

export interface Progress<Answer> {
  /** From 0 to 1. */
  fraction: number;
  /** The best answer so far, if there is one. */
  partial?: Answer;
}

export interface RunOptions<Answer> {
  /** Stops the work, and rejects the call with the signal's reason. */
  signal?: AbortSignal;
  onProgress?: (progress: Progress<Answer>) => void;
  /** @internal Is told of each stretch of work, which leaves out waiting for a worker. */
  onWork?: (milliseconds: number) => void;
  /** @internal Keeps the call on one worker, so that its time can be compared with another's. */
  alone?: boolean;
}

/** Short enough to stop or interleave within a frame, long enough that messages cost little. */
const sliceMilliseconds = 16;
const longSlices = 4;

/** Runs calls on workers, a slice at a time. */
export class Scheduler {
  #workers: WorkerHandle[] = [];
  #size: number | undefined;
  readonly #patient: boolean;
  #nextId = 0;
  #closed: Error | undefined;

  /** A `patient` one starts another worker only for long work, since starting one takes longer than a short call. */
  constructor(size?: number, patient = false) {
    if (size !== undefined && !(Number.isInteger(size) && size >= 1 && size <= 64)) {
      throw new OptionscopeError("invalid", "workers", `Workers must be a whole number from 1 to 64, but is ${size}.`);
    }
    this.#size = size;
    this.#patient = patient;
  }

  /** Starts the first worker ahead of any call. */
  prepare(): void {
    this.#leastBusy();
  }

  async run<Name extends CallName>(
    name: Name,
    argument: ArgumentOf<Name>,
    options: RunOptions<AnswerOf<Name>> = {},
  ): Promise<AnswerOf<Name>> {
    const call = { id: this.#nextId++, name, argument: encode(argument) };
    this.#size ??= Math.min(await processorCount(), 8);
    if (workersAreForbidden) this.#size = 1;
    options.signal?.throwIfAborted();
    if (this.#closed) throw this.#closed;

    const run = new Run(call, options);
    const leader = run.enlist(this.#leastBusy());
    let slices = 0;
    try {
      for (;;) {
        const slice = await leader.ask({ do: "advance", id: call.id, milliseconds: sliceMilliseconds });
        options.onWork?.(slice.milliseconds);
        const state = run.report(slice.state);
        if (state.done) return state.answer as AnswerOf<Name>;
        if (++slices === longSlices) leader.longCalls++;
        if (!state.parts || this.#size === 1 || options.alone) continue;
        const { settings } = state.parts;
        if (!settings) await run.share(leader, this.#everyWorker(), state.parts);
        // Auto's first runs are over before another worker could join them.
        else if (name === "price" && slices >= longSlices) {
          const argument = encode({ ...JSON.parse(call.argument), ...settings });
          const helping = new Run({ id: this.#nextId++, name, argument }, {});
          await run.share(leader, this.#everyWorker(), state.parts, helping).finally(() => helping.end());
        }
      }
    } finally {
      if (slices >= longSlices) leader.longCalls--;
      run.end();
    }
  }

  close(): void {
    this.#closed = new Error("The pool is closed.");
    for (const worker of this.#workers.splice(0)) worker.end(this.#closed);
  }

  #leastBusy(): WorkerHandle {
    this.#workers = this.#workers.filter((worker) => worker.alive);
    const hasRoom = this.#workers.length < (this.#size ?? 1);
    if (hasRoom && this.#workers.every((worker) => (this.#patient ? worker.longCalls : worker.load) > 0))
      this.#workers.push(new WorkerHandle());
    return this.#workers.reduce((best, worker) => (worker.load < best.load ? worker : best));
  }

  #everyWorker(): WorkerHandle[] {
    if (this.#closed) throw this.#closed;
    this.#workers = this.#workers.filter((worker) => worker.alive);
    while (this.#workers.length < (this.#size ?? 1)) this.#workers.push(new WorkerHandle());
    return [...this.#workers];
  }
}

/** One call, open on one or more workers. */
class Run<Answer> {
  readonly #call: CallSpec;
  readonly #options: RunOptions<Answer>;
  readonly #team = new Set<WorkerHandle>();
  #ended = false;

  constructor(call: CallSpec, options: RunOptions<Answer>) {
    this.#call = call;
    this.#options = options;
  }

  enlist(worker: WorkerHandle): WorkerHandle {
    if (this.#team.has(worker)) return worker;
    this.#team.add(worker);
    worker.load++;
    worker.ask({ do: "open", call: this.#call }).then(
      ({ milliseconds }) => this.#team.size === 1 && this.#options.onWork?.(milliseconds),
      () => {}, // the next command fails too
    );
    return worker;
  }

  /** Throws a refusal or the reason for an abort. */
  report(text: string): CallState<Answer> {
    this.#options.signal?.throwIfAborted();
    const state = decode<Answer>(this.#call.name, text);
    if (!state.done && !this.#ended) this.#options.onProgress?.({ fraction: state.progress, partial: state.answer });
    return state;
  }

  /** Every worker computes runs of parts; the leader also absorbs them, in order. The others work on `helping`. */
  async share(
    leader: WorkerHandle,
    workers: WorkerHandle[],
    parts: Parts,
    helping: Run<unknown> = this as Run<unknown>,
  ): Promise<void> {
    const { id } = this.#call;
    const computed = new Map<number, { summaries: Float64Array; count: number }>();
    let claimed = parts.absorbed;
    let absorbed = parts.absorbed;
    let failure: { reason: unknown } | undefined;

    let finish = () => {};
    const finished = new Promise<void>((resolve) => {
      finish = resolve;
    });

    const absorbWhatIsNext = () => {
      for (let next = computed.get(absorbed); next; next = computed.get(absorbed)) {
        computed.delete(absorbed);
        absorbed += next.count;
        // Not awaited: the reply waits behind the leader's own computing, and this worker should not.
        leader
          .ask({ do: "absorb", id, ...next })
          .then((text) => this.report(text))
          .catch((reason) => {
            failure ??= { reason };
          });
      }
      if (absorbed === parts.count) finish();
    };

    const work = async (worker: WorkerHandle) => {
      const own = worker === leader ? this : helping;
      const compute = (first: number, count: number) => worker.ask({ do: "compute", id: own.#call.id, first, count });
      own.enlist(worker);
      // Waits for the worker to load, so that it holds up no part meanwhile.
      await compute(0, 0);
      for (let size = 1; claimed < parts.count && !this.#ended; ) {
        const first = claimed;
        const count = Math.min(size, parts.count - first);
        claimed += count;
        const { summaries, milliseconds, state } = await compute(first, count);
        this.#options.signal?.throwIfAborted();
        if (state) decode(this.#call.name, state);
        if (failure) throw failure.reason;
        if (this.#ended) return;
        this.#options.onWork?.(milliseconds / workers.length);
        computed.set(first, { summaries, count });
        absorbWhatIsNext();
        size = Math.ceil(count * Math.min(sliceMilliseconds / Math.max(milliseconds, 1), 4));
      }
    };
    // A worker that is still loading when the parts run out is not waited for.
    await Promise.race([finished, Promise.all(workers.map(work))]);
  }

  end(): void {
    this.#ended = true;
    for (const worker of this.#team) {
      worker.load--;
      worker.tell({ do: "close", id: this.#call.id });
    }
  }
}
