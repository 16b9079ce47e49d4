import type { Result } from "../../wasm/generated/answers.js";
import type { Request } from "../../wasm/generated/request.js";
import { call } from "../engine.js";

/** On one worker. A short run is repeated, because the first is slowed by compiling and the clock is coarse. */
export async function timed(
  request: Request,
  signal: AbortSignal | undefined,
  budgetMilliseconds = 200,
): Promise<{ result: Result; milliseconds: number }> {
  const times: number[] = [];
  for (let total = 0; ; ) {
    let milliseconds = 0;
    const onWork = (spent: number) => {
      milliseconds += spent;
    };
    const result = await call("price", request, { signal, onWork, alone: true });
    times.push(milliseconds);
    total += milliseconds;
    if (total < budgetMilliseconds && times.length < (total < 20 ? 12 : 3)) continue;
    const warm = times.slice(times.length >> 1);
    return { result, milliseconds: Math.max(warm.reduce((sum, time) => sum + time) / warm.length, 0.02) };
  }
}
