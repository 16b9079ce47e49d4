// The boundary with the compiled core: JSON text in, JSON text out.

import type { AnswerOf, CallName } from "./calls.js";
import { OptionscopeError } from "./error.js";
import type { Frozen } from "./frozen.js";
import type { Answers } from "./generated/answers.js";
import type { ImpliedVolatilitiesRequest } from "./quote-requests.js";

/** optionscope::json::Call. It must be deleted. */
export interface CoreCall {
  step(): boolean;
  state(): string;
  computeParts(first: number, count: number): Float64Array;
  absorbParts(summaries: Float64Array, count: number): void;
  delete(): void;
}

export interface Core {
  Call: new (name: string, argument: string) => CoreCall;
  /** Gives the final state. */
  callToEnd(name: string, argument: string): string;
  /** The same, with numbers beside the text. In its argument, `{attached: [first, count]}` stands for a list of the numbers. */
  callWithNumbers(name: string, argument: string, numbers: Float64Array): { state: string; numbers: Float64Array };
}

export interface CallState<Answer> {
  done: boolean;
  progress: number;
  answer?: Answer;
  parts?: Parts;
}

/** The pieces of work that any worker can compute. */
export interface Parts {
  absorbed: number;
  count: number;
  /** For one of auto's runs: the fields that turn the request into that run alone. */
  settings?: object;
}

/** Keeps the values that JSON would turn into null or an object, so that the core can name them in its refusal. */
function keepMeaning(_key: string, value: unknown): unknown {
  if (typeof value === "number") return Number.isFinite(value) ? value : String(value);
  if (typeof value === "bigint") return Number(value);
  if (typeof value === "function" || typeof value === "symbol") return `a ${typeof value}`;
  if (ArrayBuffer.isView(value) && "length" in value) return Array.from(value as Float64Array);
  return value;
}

export function encode(argument: unknown): string {
  try {
    return JSON.stringify(argument ?? null, keepMeaning);
  } catch (cause) {
    throw cause instanceof RangeError
      ? new OptionscopeError("limit", "", "The request is too large or too deeply nested.")
      : new OptionscopeError("invalid", "", "The request must be plain data that does not contain itself.");
  }
}

type Converters = { [Name in keyof Answers]?: (answer: Answers[Name]) => AnswerOf<Name> };

/** JSON has no typed arrays, so the answers of these calls are converted. */
const converters: Partial<Record<CallName, (answer: never) => unknown>> = {
  chain: (answer) => ({ ...answer, prices: Float64Array.from(answer.prices) }),
  impliedVolatilities: ({ numbers = [] }) => Float64Array.from(numbers),
} satisfies Converters;

/** The state of a call of this name. Throws the refusal, if it holds one. */
export function decode<Answer>(name: CallName, text: string): CallState<Answer> {
  const state: CallState<Answer> & { error?: OptionscopeError } = JSON.parse(text);
  if (state.error) {
    const { code, field, message, ...details } = state.error;
    throw new OptionscopeError(code, field, message, details);
  }
  const convert = converters[name];
  if (convert && state.answer !== undefined) state.answer = convert(state.answer as never) as Answer;
  return state;
}

export function callNow<Name extends CallName>(core: Core, name: Name, argument: unknown): AnswerOf<Name> {
  return decode(name, core.callToEnd(name, encode(argument))).answer as AnswerOf<Name>;
}

const areNumbers = (list: unknown): list is ArrayLike<number> =>
  (Array.isArray(list) || list instanceof Float64Array) && list.every(Number.isFinite);

/** Writing the lists as text would take far longer than the arithmetic. Text serves to name what is wrong with them. */
export function impliedVolatilitiesNow(core: Core, request: Frozen<ImpliedVolatilitiesRequest>): Float64Array {
  const { strikes, prices } = request ?? {};
  if (!areNumbers(strikes) || !areNumbers(prices)) return callNow(core, "impliedVolatilities", request);
  const attached = new Float64Array(strikes.length + prices.length);
  attached.set(strikes);
  attached.set(prices, strikes.length);
  const argument = {
    ...request,
    strikes: { attached: [0, strikes.length] },
    prices: { attached: [strikes.length, prices.length] },
  };
  const { state, numbers } = core.callWithNumbers("impliedVolatilities", encode(argument), attached);
  decode("impliedVolatilities", state);
  return numbers;
}
