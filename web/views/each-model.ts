// One contract priced under many models: the quick ones at once, and the slow ones side by side.

import { html, type TemplateResult } from "lit";
import { OptionscopeError } from "../../wasm/error.js";
import type { Result } from "../../wasm/generated/answers.js";
import type { Request } from "../../wasm/generated/request.js";
import type { RunOptions } from "../../wasm/scheduler.js";
import { call } from "../engine.js";
import { brief, percent, quotedPrice } from "../format.js";
import { priceSizeOf, type Scene, type ViewInput } from "./view.js";

// Each price is found to this share of itself, or else of the spot. Finer would keep a simulation going for long.
const shareOfPrice = 0.01;
const shareOfSpot = 1e-5;
/** A share of the spot, for the run that only finds the price's size. */
const roughShareOfSpot = 1e-3;
/** As a share of the price: a match or a fit is no closer than this. */
const leastGap = 5e-4;
/** A model that takes longer goes to the back of the queue. */
const slowMilliseconds = 25;

export interface Contender {
  name: string;
  /** Or why there is none. */
  request(): Promise<Request | string>;
}

export interface Outcome {
  request?: Request;
  result?: Result;
  refusal?: string;
  /** Otherwise the result is a first answer, or is left from the inputs before. */
  isFinal?: boolean;
  isSlow?: boolean;
}

export type Outcomes = ReadonlyMap<string, Outcome>;

/** By calculator, so that a slider's move neither blanks the rows nor puts a slow model ahead of a quick one. */
const remembered = new WeakMap<object, { topic: string; outcomes: Outcomes }>();

function refusalOf(error: unknown): string {
  if (error instanceof OptionscopeError) return error.message;
  throw error;
}

const within = (tolerance: number, request: Request): Request => ({
  ...request,
  method: { type: "auto", tolerance },
  greeks: false,
  moreGreeks: false,
});

/** Undefined if the model refuses. */
async function roughPrice(contender: Contender | undefined, signal: AbortSignal | undefined) {
  const request = await contender?.request();
  if (typeof request !== "object") return undefined;
  return (await call("price", within(roughShareOfSpot * priceSizeOf(request), request), { signal })).price;
}

/** The first contender should be quick, since its price sets the tolerance. Prices linger only within a `topic`. */
export async function underEachModel(
  { desk }: ViewInput,
  topic: string,
  contenders: Contender[],
  { signal, onProgress }: RunOptions<Scene>,
  sceneOf: (outcomes: Outcomes) => Scene,
): Promise<Scene> {
  const before = remembered.get(desk);
  const outcomes = new Map<string, Outcome>();
  for (const [name, { result, isSlow }] of before?.topic === topic ? before.outcomes : [])
    outcomes.set(name, { result, isSlow });
  remembered.set(desk, { topic, outcomes });

  const note = (name: string, outcome: Outcome) => {
    outcomes.set(name, outcome);
    const finished = [...outcomes.values()].filter(({ isFinal }) => isFinal).length;
    onProgress?.({ fraction: finished / contenders.length, partial: sceneOf(outcomes) });
  };
  const size = Math.abs((await roughPrice(contenders[0], signal).catch((error) => void refusalOf(error))) ?? 0);

  /** Calls `giveWay` if the price takes more than one slice of work. */
  async function price({ name, request: make }: Contender, giveWay: () => void): Promise<void> {
    try {
      const started = performance.now();
      const request = await make();
      if (typeof request === "string") return note(name, { refusal: request, isFinal: true });
      let isSlow = performance.now() - started > slowMilliseconds;
      const tolerance = Math.max(shareOfPrice * size, shareOfSpot * priceSizeOf(request));
      const result = await call("price", within(tolerance, request), {
        signal,
        onProgress({ partial }) {
          isSlow = true;
          note(name, { request, result: partial ?? outcomes.get(name)?.result, isSlow });
          giveWay();
        },
      });
      note(name, { request, result, isSlow, isFinal: true });
    } catch (error) {
      note(name, { refusal: refusalOf(error), isFinal: true });
    }
  }

  const slowness = ({ name }: Contender) => Number(outcomes.get(name)?.isSlow ?? false);
  const running: Promise<void>[] = [];
  for (const contender of [...contenders].sort((a, b) => slowness(a) - slowness(b))) {
    await new Promise<void>((next, fail) => {
      const pricing = price(contender, next);
      running.push(pricing);
      pricing.then(next, fail);
    });
  }
  await Promise.all(running);
  return sceneOf(outcomes);
}

/** Greyed until it is final. */
export function priceCell(result: Result, isFinal: boolean | undefined): TemplateResult {
  const { value, error } = quotedPrice(result, false);
  return html`<span class=${isFinal ? "" : "pending"}>${value}${error ? ` ± ${error}` : ""}</span>`;
}

/** As a share of the base. A gap that the two errors could explain is not given a size. */
export function gapText(result: Result, base: Result): string {
  const gap = result.price - base.price;
  const errors = (result.errorEstimate ?? 0) + (base.errorEstimate ?? 0) + leastGap * Math.abs(base.price);
  if (Math.abs(gap) <= errors) return "≈";
  const sign = gap > 0 ? "+" : "";
  // Beside a price of almost nothing, a share would say little.
  return sign + (Math.abs(gap) < 10 * Math.abs(base.price) ? percent(gap / Math.abs(base.price), 2) : brief(gap, 2));
}
