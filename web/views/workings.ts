import { html, nothing } from "lit";
import type { Workings } from "../../wasm/generated/answers.js";
import { chartOfPlot } from "../charts/from-plot.js";
import { call } from "../engine.js";
import { brief } from "../format.js";
import { withInputs } from "./levels.js";
import { traceTable } from "./trace.js";
import { expectedReturn } from "./typed-setting.js";
import { relay, Setting, type TextTable, type View } from "./view.js";

const shown = (value: number | null | undefined) => (typeof value === "number" ? brief(value, 6) : "");
const trueReturn = expectedReturn({ name: "true-return", byDefault: "15" });

function tablesOf({ lines, tables, tree, trace }: Workings): TextTable[] {
  if (trace) return [traceTable(trace)];
  const steps = {
    name: "Steps",
    caption: "",
    headings: ["Name", "How it is found", "Value"],
    rows: lines.map(({ name, arithmetic, value }) => [name, arithmetic, shown(value)]),
  };
  return [
    ...(lines.length > 0 && !tree ? [steps] : []),
    ...tables.map(({ caption, headings, rows, rowNames }, i) => {
      const texts = rows.map((cells, row) => [...rowNames.slice(row, row + 1), ...cells.map(shown)]);
      const isFilled = (_: string, column: number) => texts.some((cells) => cells[column]);
      return {
        name: `Table ${i + 1}`,
        caption,
        headings: headings.filter(isFilled),
        rows: texts.map((cells) => cells.filter(isFilled)),
      };
    }),
  ];
}

export const workingsView: View = {
  name: "workings",
  label: "Workings",

  controls: (input, set, scene, failure) =>
    html`${scene?.menus?.map(({ name, label, options, chosen }) => new Setting(name, label, options, chosen).menu(input.settings, set))}
    ${scene?.menus?.some(({ chosen }) => chosen === "true") ? trueReturn.control(input, set, failure) : nothing}`,

  async compute(input, options) {
    const { request, settings, catalog } = input;
    const focus = Object.fromEntries(
      ["page", "leg", "date", "node", "path"].map((name) => [name, String(settings[name] ?? "")]),
    );
    const drift = focus.page === "true" ? trueReturn.in(input) : undefined;
    const workings = await call("workings", { ...request, ...focus, drift }, relay(options));
    const { summary, plot, tree, menus } = workings;
    const chart = plot && withInputs(chartOfPlot(plot), { request, catalog });
    return { lead: summary, chart, tree, arithmetic: tree && workings.lines, tables: tablesOf(workings), menus };
  },
};
