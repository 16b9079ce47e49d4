import { type Chart, heightAt } from "./chart.js";

export interface Table {
  headings: string[];
  /** NaN where there is no value. */
  rows: (number | string)[][];
  /** In the shape of the rows, where a value's error is known. */
  errors?: number[][];
}

/** Every line, at the first line's values of x. */
export function tableOf(chart: Chart): Table {
  if (chart.listsPoints) {
    const { lines, scatters = [], patches = [] } = chart;
    return {
      headings: ["Series", chart.x.label, chart.y.label],
      rows: [
        ...[...lines, ...scatters].flatMap(({ name, points }) => points.map((point) => [name, ...point])),
        ...(chart.whiskers?.names ?? []).flatMap((name, side) =>
          (chart.whiskers?.points ?? []).map(([x, ...ends]) => [name, x, ends[side] ?? Number.NaN]),
        ),
        ...patches.flatMap(({ name, boxes }) =>
          name
            ? boxes.flatMap(([left, right, bottom, top]) => [
                [`${name}, from`, (left + right) / 2, bottom],
                [`${name}, to`, (left + right) / 2, top],
              ])
            : [],
        ),
      ],
    };
  }
  if (chart.cloud) return { headings: [chart.x.label, chart.cloud.name], rows: chart.cloud.points };
  const xs = new Set(chart.lines[0]?.points.map(([x]) => x));
  return {
    headings: [chart.x.label, ...chart.lines.map((line) => line.name)],
    rows: [...xs].map((x) => [x, ...chart.lines.map((line) => heightAt(line.points, x))]),
    errors: [...xs].map((x) => [0, ...chart.lines.map((line) => heightAt(line.errors ?? [], x))]),
  };
}

/** A file keeps every digit, so the errors follow in columns of their own. */
function withErrorColumns({ headings, rows, errors = [] }: Table): Table {
  const columns = [...headings.keys()].filter((column) => errors.some((row) => row[column]));
  return {
    headings: [...headings, ...columns.map((column) => `${headings[column]}: likely error`)],
    rows: rows.map((row, i) => [...row, ...columns.map((column) => errors[i]?.[column] ?? Number.NaN)]),
  };
}

export function toCsv(table: Table): string {
  const { headings, rows } = withErrorColumns(table);
  // A leading apostrophe keeps a spreadsheet from running text as a formula.
  const text = (cell: string) => `"${cell.replace(/^[=+\-@\t\r]/, "'$&").replaceAll('"', '""')}"`;
  const lines = [
    headings.map(text),
    ...rows.map((row) =>
      row.map((value) => (typeof value === "string" ? text(value) : Number.isFinite(value) ? value : "")),
    ),
  ];
  // Without the byte-order mark, Excel reads UTF-8 as Windows-1252.
  return `\ufeff${lines.map((line) => line.join(",")).join("\r\n")}\r\n`;
}

/** With the theme's colours written in, since the file leaves the page's styles behind. */
export function toSvg(svg: SVGSVGElement, leftOut = ".readout"): string {
  const style = getComputedStyle(svg);
  const copy = svg.cloneNode(true) as SVGSVGElement;
  for (const part of copy.querySelectorAll(leftOut)) part.remove();
  copy.style.fontVariantNumeric = style.fontVariantNumeric;
  copy.style.fontFamily = style.fontFamily;
  copy.style.color = "var(--ink)";
  copy.style.background = "var(--paper)";
  return new XMLSerializer()
    .serializeToString(copy)
    .replace(/<!--.*?-->/g, "")
    .replace(/var\((--[\w-]+)\)/g, (whole, name) => style.getPropertyValue(name).trim() || whole);
}

export function download(fileName: string, type: string, content: string): void {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([content], { type }));
  link.download = fileName;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 10_000);
}
