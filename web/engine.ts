import type { AnswerOf, ArgumentOf, CallName } from "../wasm/calls.js";

import { type RunOptions, Scheduler } from "../wasm/scheduler.js";

/** Every element on a page shares these workers. */
const scheduler = new Scheduler(undefined, true);

export const prepareEngine = () => scheduler.prepare();

export function call<Name extends CallName>(
  name: Name,
  argument: ArgumentOf<Name>,
  options?: RunOptions<AnswerOf<Name>>,
): Promise<AnswerOf<Name>> {
  return scheduler.run(name, argument, options);
}
