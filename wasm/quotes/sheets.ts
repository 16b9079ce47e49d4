// A file's tables, whatever its format. The format is told by the content, and not by the name.

import { type Bytes, bytesOf, checkSize, textOf } from "./decode.js";
import type { Sheet } from "./grid.js";
import { optionsInJson } from "./json.js";
import { largestTableIn } from "./json-table.js";
import { isJson, parseJson } from "./json-values.js";
import { tableOf } from "./rows.js";
import { sheetsInWorkbook } from "./workbook.js";

export function sheetsIn(content: Bytes): Sheet[] {
  if (typeof content !== "string") {
    const bytes = bytesOf(content);
    checkSize(bytes.length);
    const sheets = sheetsInWorkbook(bytes);
    if (sheets) return sheets;
  }
  const text = textOf(content);
  if (!isJson(text)) return [{ table: tableOf(text) }];
  const document = parseJson(text);
  return [{ table: optionsInJson(document) ?? largestTableIn(document) }];
}
