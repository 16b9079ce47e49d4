// What a worker is asked and what it replies. It never works unasked, so a call is stopped by asking no more.

import type { CallName } from "./calls.js";

export interface CallSpec {
  id: number;
  name: CallName;
  argument: string;
}

export type Command =
  | { do: "load"; packed: string }
  | { do: "open"; call: CallSpec }
  | { do: "advance"; id: number; milliseconds: number }
  | { do: "compute"; id: number; first: number; count: number }
  | { do: "absorb"; id: number; summaries: Float64Array; count: number }
  | { do: "close"; id: number };

export interface Outcomes {
  load: undefined;
  open: { milliseconds: number };
  /** The call's state is JSON text. */
  advance: { state: string; milliseconds: number };
  /** A refusal leaves the summaries empty, and then comes with the state that holds it. */
  compute: { summaries: Float64Array; milliseconds: number; state?: string };
  absorb: string;
  close: undefined;
}

/** One for each command, in order. */
export type Reply = { outcome: Outcomes[keyof Outcomes] } | { crash: string };
