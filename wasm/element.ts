// The types of "optionscope/element". Importing that defines <option-scope>, and exports nothing else.

import type { Frozen } from "./frozen.js";
import type { Result } from "./generated/answers.js";
import type { Request } from "./generated/request.js";

interface Members {
  /** A copy of the request behind the form. Setting it replaces the form's contents, and prices. */
  get request(): Request;
  set request(request: Frozen<Request>);
  /** The finished result of the present request; null while there is none. */
  readonly result: Result | null;

  addEventListener(type: "result", listener: ResultListener, options?: boolean | AddEventListenerOptions): void;
  removeEventListener(type: "result", listener: ResultListener, options?: boolean | EventListenerOptions): void;
}

export type ResultListener = (this: OptionScopeElement, event: CustomEvent<Result>) => void;

export type OptionScopeElement = Members & HTMLElement;

declare global {
  interface HTMLElementTagNameMap {
    "option-scope": OptionScopeElement;
  }
}
