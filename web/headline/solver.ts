// A typed price or Greek, and the search for the input that gives it.

import type { ReactiveControllerHost } from "lit";
import type { CatalogField } from "../../wasm/catalog.js";
import type { Input, Solutions } from "../../wasm/generated/answers.js";
import type { Request } from "../../wasm/generated/request.js";
import type { RunOptions } from "../../wasm/scheduler.js";
import { Computation } from "../computation.js";
import { call } from "../engine.js";
import type { Draft } from "../form/draft.js";
import { read } from "../form/reading.js";
import type { GreekDisplay } from "../greeks.js";
import { type Data, isWithin, valueAt } from "../paths.js";
import { editsBetween } from "./edits.js";

/** The price, or one asset's Greek. */
export interface Target {
  greek?: GreekDisplay;
  asset?: number;
}

export interface Solved extends Solutions {
  input: Input;
  /** For each value, the changes that put it in the form. */
  edits: Data[];
}

/** What the solver needs of its calculator. */
interface Form {
  readonly draft: Draft;
  /** The paths of the inputs that are shown, if not all. */
  readonly controls: string[] | undefined;
  readonly display: { locked?: string[] };
}

/** The first digits of a number are seldom meant as a target. */
const pauseMilliseconds = 300;

/** Enough for the form's value to give the target to every digit that is shown by default. */
const formDigits = 8;

const sections = ["model", "contract", "market"];

const isSame = (a: Target, b: Target) => a.greek === b.greek && a.asset === b.asset;

export class Solver {
  readonly #host: ReactiveControllerHost;
  readonly #form: Form;
  readonly #inputs: Computation<Input[]>;
  #shape = "";
  #chosen: string | undefined;
  /** Every search for one goal starts from `origin`, so that a change of mind leaves nothing behind. */
  #goal: (Target & { text: string; origin: Request }) | undefined;
  #applied: Data = {};
  #isApplying = false;

  work: Computation<Solved> | undefined;
  /** Why the typed text cannot be read. */
  problem: string | undefined;
  /** The place of the solution that is in the form. */
  picked = 0;

  constructor(host: ReactiveControllerHost, form: Form) {
    this.#host = host;
    this.#form = form;
    this.#inputs = new Computation(host);
  }

  /** The inputs that the user can see and change, the model's first. */
  get choices(): Input[] {
    const { controls, display } = this.#form;
    const isAmong = (path: string, paths: string[]) => paths.some((each) => isWithin(path, each));
    const free = (this.#inputs.answer ?? []).filter(
      ({ path }) => (!controls || isAmong(path, controls)) && !isAmong(path, display.locked ?? []),
    );
    return sections.flatMap((section) => free.filter(({ path }) => isWithin(path, section)));
  }

  /** The path to solve for. Until the user chooses, a price gives the volatility and a Greek the strike. */
  get unknown(): string | undefined {
    const paths = this.choices.map(({ path }) => path);
    const strike = this.#goal?.greek && paths.find((path) => path.endsWith(".strike"));
    return paths.find((path) => path === this.#chosen) ?? strike ?? paths[0];
  }

  get target(): Target | undefined {
    return this.#goal;
  }

  get isBusy(): boolean {
    return this.work?.status === "running" || (this.#shape !== "" && this.#inputs.status === "running");
  }

  /** What was typed in this field, while it is the goal. */
  textIn(target: Target): string | undefined {
    return this.#goal && isSame(this.#goal, target) ? this.#goal.text : undefined;
  }

  /** A change of the request that is not the solver's own ends its goal. */
  noticeChange(): void {
    if (!this.#isApplying) this.forget();
  }

  /** Asks again only if more than the numbers has changed, so that a slider costs nothing. */
  listInputs(request: Request): void {
    const shape = JSON.stringify({ ...request, method: undefined }, (_, value) =>
      typeof value === "number" ? 0 : value,
    );
    if (shape === this.#shape && this.#inputs.status !== "failed") return;
    this.#shape = shape;
    this.#inputs.ask(({ signal }) => call("inputs", request, { signal }));
  }

  type(target: Target, text: string): void {
    if (!this.#goal || !isSame(this.#goal, target)) this.forget();
    this.#goal = { ...target, text, origin: this.#goal?.origin ?? this.#form.draft.request };
    this.start(pauseMilliseconds);
  }

  choose(path: string): void {
    this.#chosen = path;
    this.start();
  }

  start(pause = 0): void {
    this.#drop();
    const goal = this.#goal;
    const path = this.unknown;
    if (!goal || !path) return;
    if (goal.text.trim() === "") {
      this.#apply({});
      return;
    }
    const field = { kind: "number", unit: goal.greek ? "none" : "money", required: true } as CatalogField;
    const reading = read(goal.text, field);
    if ("problem" in reading) {
      this.problem = reading.problem;
      this.#apply({});
      return;
    }
    const asked = {
      ...goal.origin,
      input: path,
      target: Number(reading.value) / (goal.greek?.scale ?? 1),
      of: goal.greek?.name,
      asset: goal.asset,
    };
    this.work = new Computation(this.#host, (solved) => this.pick(nearestIn(solved)));
    this.work.ask(async (options) => {
      await new Promise((resolve) => setTimeout(resolve, pause));
      try {
        const { signal, onProgress } = options;
        const solutions = await call("solve", asked, {
          signal,
          onProgress: ({ fraction }) => onProgress?.({ fraction }),
        });
        return await withEdits(solutions, goal.origin, path, options);
      } catch (error) {
        if (!options.signal?.aborted) this.#apply({});
        throw error;
      }
    });
  }

  pick(place: number): void {
    this.picked = place;
    this.#apply(this.work?.answer?.edits[place] ?? {});
  }

  /** Puts the form back as it was before the goal was typed. */
  undo(): void {
    this.#apply({});
    this.forget();
  }

  /** Ends the goal, and leaves the form as it is. */
  forget(): void {
    this.#drop();
    this.#goal = undefined;
    this.#applied = {};
  }

  #drop(): void {
    this.work?.stop();
    this.work = this.problem = undefined;
    this.#host.requestUpdate();
  }

  /** In place of the last edits. */
  #apply(edits: Data): void {
    const undoing = Object.keys(this.#applied).map((path) => [path, valueAt(this.#goal?.origin, path)]);
    const changes = { ...Object.fromEntries(undoing), ...edits };
    this.#applied = edits;
    if (Object.keys(changes).length === 0) return;
    this.#isApplying = true;
    this.#form.draft.replaceSections(changes);
    this.#isApplying = false;
  }
}

function nearestIn({ values, input }: Solved): number {
  const distances = values.map((value) => Math.abs(value - input.value));
  return distances.indexOf(Math.min(...distances));
}

/** One input may move others, as an expiry does the dates before it, so the core says what changes. */
async function withEdits(
  solutions: Solutions,
  request: Request,
  path: string,
  { signal }: RunOptions<Solved>,
): Promise<Solved> {
  const input = (await call("inputs", request, { signal })).find((each) => each.path === path) as Input;
  const values = [input.value, ...solutions.values.map((value) => Number(value.toPrecision(formDigits)))];
  const [before, ...afters] = await call("sweptInputs", { ...request, input: path, values }, { signal });
  return { ...solutions, input, edits: afters.map((after) => editsBetween(request, before, after)) };
}
