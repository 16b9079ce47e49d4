import type { ErrorCode } from "./answers.js";

/** A refusal. The message says what is wrong and what would work. */
export class OptionscopeError extends Error {
  override readonly name = "OptionscopeError";
  readonly code: ErrorCode;
  /** The path of the field at fault, such as "contract.strike"; empty for the request as a whole. */
  readonly field: string;

  constructor(code: ErrorCode, field: string, message: string) {
    super(message);
    this.code = code;
    this.field = field;
  }
}
