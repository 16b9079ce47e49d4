import temml from "temml";
import { lessons } from "../web/lessons/all.js";
import { pieces } from "../web/lessons/lesson.js";

/** The lessons' formulas as MathML, by their TeX. Typesetting them here keeps Temml out of the page. */
export function formulas(): Record<string, string> {
  const typeset = lessons
    .flatMap(({ text, tryThis, answer }) => [...text, tryThis, answer])
    .flatMap((paragraph) =>
      pieces(paragraph)
        .filter((piece) => piece.startsWith("$"))
        .map((piece) => {
          const mathml = temml.renderToString(piece.slice(1, -1), {
            displayMode: piece === paragraph,
            throwOnError: true,
          });
          // The classes are for a style sheet that we do not ship, and a strict policy refuses style attributes.
          return [piece, mathml.replace(/ (class|style)="[^"]*"/g, "")];
        }),
    );
  return Object.fromEntries(typeset);
}
