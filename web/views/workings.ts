import { nothing } from "lit";
import type { Workings } from "../../wasm/answers.js";
import { call } from "../engine.js";
import { brief } from "../format.js";
import { relay, type TextTable, type View } from "./view.js";

const shown = (value: number | null | undefined) => (typeof value === "number" ? brief(value, 6) : "");

function tablesOf({ lines, tables }: Workings): TextTable[] {
  const steps = {
    name: "Steps",
    caption: "",
    headings: ["Name", "How it is found", "Value"],
    rows: lines.map(({ name, arithmetic, value }) => [name, arithmetic, shown(value)]),
  };
  return [
    ...(lines.length > 0 ? [steps] : []),
    ...tables.map(({ caption, headings, rows }, i) => ({
      name: `Table ${i + 1}`,
      caption,
      headings,
      rows: rows.map((cells) => cells.map(shown)),
    })),
  ];
}

export const workingsView: View = {
  name: "workings",
  label: "Workings",
  controls: () => nothing,
  async compute({ request }, options) {
    const workings = await call("workings", request, relay(options));
    return { lead: workings.summary, tables: tablesOf(workings) };
  },
};
