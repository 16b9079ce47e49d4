import type { AnswerOf, ArgumentOf, CallName } from "../wasm/calls.js";
import type { Catalog } from "../wasm/catalog.js";
import { type RunOptions, Scheduler } from "../wasm/scheduler.js";

/** Every element on a page shares these workers. */
const scheduler = new Scheduler();

export function call<Name extends CallName>(
  name: Name,
  argument: ArgumentOf<Name>,
  options?: RunOptions<AnswerOf<Name>>,
): Promise<AnswerOf<Name>> {
  return scheduler.run(name, argument, options);
}

let catalogCall: Promise<Catalog> | undefined;

export function sharedCatalog(): Promise<Catalog> {
  catalogCall ??= call("catalog", undefined).catch((error) => {
    catalogCall = undefined;
    throw error;
  });
  return catalogCall;
}
