// Made-up .xlsx workbooks, written as ECMA-376 lays them out.

import { strToU8, zipSync } from "fflate";

/** A number in a style: `{ date: 48019 }`, `{ percent: 0.25 }`, or `{ custom: 48019 }` for "dd/mm/yyyy". */
const styles = ["plain", "date", "percent", "custom", "money"];
const stylesXml = `<styleSheet><numFmts><numFmt numFmtId="164" formatCode="dd/mm/yyyy;@"/>
  <numFmt numFmtId="165" formatCode="[Red]0.00&quot; USD&quot;"/></numFmts><cellStyleXfs><xf numFmtId="14"/></cellStyleXfs>
  <cellXfs>${[0, 14, 10, 164, 165].map((id) => `<xf numFmtId="${id}"/>`).join("")}</cellXfs></styleSheet>`;

/** `sheets` has each sheet's rows by its name. A null is a blank cell. */
export function workbookOf(sheets, { hidden = [], date1904 = false } = {}) {
  const strings = new Map();
  const cellXml = (cell, reference) => {
    if (cell === null) return "";
    if (typeof cell === "string") {
      if (!strings.has(cell)) strings.set(cell, strings.size);
      return `<c r="${reference}" t="s"><v>${strings.get(cell)}</v></c>`;
    }
    const [[style, value]] = Object.entries(typeof cell === "number" ? { plain: cell } : cell);
    return `<c r="${reference}" s="${styles.indexOf(style)}"><v>${value}</v></c>`;
  };
  const rowXml = (cells, i) =>
    `<row r="${i + 1}">${cells.map((cell, at) => cellXml(cell, String.fromCharCode(65 + at) + (i + 1))).join("")}</row>`;
  const each = (write) => Object.keys(sheets).map(write).join("");
  const parts = Object.fromEntries(
    Object.values(sheets).map((rows, i) => [
      `xl/worksheets/sheet${i}.xml`,
      `<worksheet><sheetData>${rows.map(rowXml).join("")}</sheetData></worksheet>`,
    ]),
  );
  parts["xl/workbook.xml"] = `<workbook xmlns:r="relationships"><workbookPr date1904="${date1904}"/><sheets>${each(
    (name, i) =>
      `<sheet name="${name}" sheetId="9" r:id="s${i}" state="${hidden.includes(name) ? "hidden" : "visible"}"/>`,
  )}</sheets></workbook>`;
  parts["xl/_rels/workbook.xml.rels"] =
    `<Relationships>${each((_, i) => `<Relationship Id="s${i}" Target="worksheets/sheet${i}.xml"/>`)}</Relationships>`;
  parts["xl/styles.xml"] = stylesXml;
  parts["xl/sharedStrings.xml"] = `<sst>${[...strings.keys()].map((text) => `<si><t>${text}</t></si>`).join("")}</sst>`;
  return zipSync(Object.fromEntries(Object.entries(parts).map(([name, xml]) => [name, strToU8(xml)])), { level: 1 });
}
