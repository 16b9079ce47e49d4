import { html, nothing } from "lit";
import { holdsTermSheet, mayExerciseEarly } from "../capabilities.js";
import { checkbox } from "../controls.js";
import { everyMethod } from "./comparison.js";
import { priceAgainstSteps } from "./steps.js";
import { plain, techniquesFor } from "./techniques.js";
import { convergence, repeatedEstimates, techniqueSetting, varianceTable } from "./variance.js";
import { Setting, type View } from "./view.js";

const pictureSetting = new Setting("methods", "Show", {
  every: "Every method",
  steps: "Price against steps",
  table: "Variance reductions",
  convergence: "Error against paths",
  repeats: "Repeated estimates",
});

export const methodsView: View = {
  name: "methods",
  label: "Methods",

  controls: (input, set) =>
    html`${pictureSetting.menu(input.settings, set)}
    ${["convergence", "repeats"].includes(pictureSetting.in(input.settings)) ? techniqueSetting(input).menu(input.settings, set) : nothing}
    ${pictureSetting.in(input.settings) === "every" && !mayExerciseEarly(input) && !holdsTermSheet(input) ? checkbox("early-methods", "Early-exercise methods too", input.settings["early-methods"] === true, (on) => set({ "early-methods": on || undefined })) : nothing}`,

  compute(input, options) {
    const { settings } = input;
    const picture = pictureSetting.in(settings);
    if (picture === "every") return everyMethod(input, options);
    if (picture === "steps") return priceAgainstSteps(input, options);
    if (picture === "table") return varianceTable(input, options);
    const technique = techniquesFor(input).find(({ name }) => name === techniqueSetting(input).in(settings)) ?? plain;
    return (picture === "convergence" ? convergence : repeatedEstimates)(input, technique, options);
  },
};
