import type { ErrorCode } from "./generated/answers.js";

/** A refusal. The message says what is wrong and what would work. */
export class OptionscopeError extends Error {
  override readonly name = "OptionscopeError";
  readonly code: ErrorCode;
  /** The path of the field at fault, such as "contract.strike"; empty for the request as a whole. */
  readonly field: string;

  /** For a fault in a typed payoff or a term sheet, the number of characters before it. */
  declare readonly position?: number;
  /** For a name in a term sheet that a new term would give a value, that name. */
  declare readonly unknownName?: string;
  /** For an impossible correlation matrix, the nearest valid one. */
  declare readonly suggestion?: number[][];

  constructor(
    code: ErrorCode,
    field: string,
    message: string,
    details: Pick<OptionscopeError, "position" | "unknownName" | "suggestion"> = {},
  ) {
    super(message);
    Object.assign(this, details);
    this.code = code;
    this.field = field;
  }
}
