import type { Request } from "../../wasm/generated/request.js";
import type { Data } from "../paths.js";
import type { PageState, ViewSettings } from "../state.js";

/**
 * In its texts, $…$ is TeX, and {…} is a live number: {price}, or the name of one of its values. After a colon comes
 * another part of the result, as in {price:standardError}; {price:bounds} is the bounds' confidence interval. A
 * simulated number is shown ± its standard error, unless the text gives that itself.
 */
export interface Lesson {
  /** Links hold it, so it never changes. */
  name: string;
  title: string;
  request: Request;
  view: string;
  settings?: ViewSettings;
  /** The paths of the inputs that matter. */
  controls: string[];
  /** Further prices, each the present request with these paths changed. With `call: "profit"`, that call's answer. */
  values?: Record<string, Data>;
  /** A paragraph that is all TeX is set on a line of its own. */
  text: string[];
  tryThis: string;
  /** Its numbers are {start}, the lesson as it opens, and those of `tried`. They do not follow the controls. */
  answer: string;
  /** Prices for the answer, each the lesson's own request with these paths changed. */
  tried?: Record<string, Data>;
  source: string;
}

export interface Topic {
  title: string;
  lessons: Lesson[];
}

/** A lesson leaves out the Greeks unless it asks for them. */
export const stateOf = ({ name, request, view, settings = {} }: Lesson): PageState => ({
  request: { greeks: false, ...request },
  view,
  settings,
  lesson: name,
});

/** Text, formulas and live numbers by turns. */
export const pieces = (text: string) => text.split(/(\$[^$]+\$|\{[\w:.]+\})/).filter(Boolean);
