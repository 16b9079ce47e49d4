// A file's bytes as text.

import { OptionscopeError } from "../error.js";

export const byteLimit = 50_000_000;

export function checkSize(bytes: number): void {
  if (bytes <= byteLimit) return;
  throw new OptionscopeError(
    "limit",
    "bytes",
    `The file has ${Math.ceil(bytes / 1e5) / 10} MB, and the limit is ${byteLimit / 1e6} MB. Keep fewer expiries or columns.`,
  );
}

function encodingOf(bytes: Uint8Array): string {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  // With no mark, UTF-16 shows by the zero half of its digits and letters.
  const start = bytes.subarray(0, 2000);
  const zerosAt = (parity: number) => start.filter((byte, i) => byte === 0 && i % 2 === parity).length;
  if (zerosAt(1) > start.length / 4) return "utf-16le";
  return zerosAt(0) > start.length / 4 ? "utf-16be" : "utf-8";
}

/** GBK and Big5 cannot be told from Windows-1252 by their bytes, but a chain in them has the word for a strike. */
function chineseText(bytes: Uint8Array): string | undefined {
  const encoding = ["gb18030", "big5"].find((each) =>
    /(行[权權使]|[执執]行|履[约約])[价價]/.test(new TextDecoder(each).decode(bytes.subarray(0, 20_000))),
  );
  return encoding && new TextDecoder(encoding).decode(bytes);
}

/** UTF-8, UTF-16, GBK, Big5 or Windows-1252. A part of a file may end in the middle of a character. */
export function decodeBytes(bytes: Uint8Array, { isPart = false } = {}): string {
  const encoding = encodingOf(bytes);
  try {
    return new TextDecoder(encoding, { fatal: encoding === "utf-8" }).decode(bytes, { stream: isPart });
  } catch {
    const chinese = chineseText(bytes);
    if (chinese) return chinese;
    // Some versions of Node read Windows-1252 as Latin-1, which lacks the euro, the apostrophe and the dashes.
    const missing: Record<string, string> = { "\x80": "€", "\x92": "’", "\x96": "–", "\x97": "—" };
    return new TextDecoder("windows-1252")
      .decode(bytes)
      .replace(/[\x80\x92\x96\x97]/g, (byte) => missing[byte] ?? byte);
  }
}

export type Bytes = Uint8Array | ArrayBuffer | string;

export function bytesOf(source: unknown): Uint8Array {
  if (ArrayBuffer.isView(source)) return new Uint8Array(source.buffer, source.byteOffset, source.byteLength);
  if (source instanceof ArrayBuffer) return new Uint8Array(source);
  throw new OptionscopeError("invalid", "bytes", "The file must be given as a Uint8Array, an ArrayBuffer or text.");
}

/** With "\n" between its lines. */
export function textOf(source: Bytes): string {
  const content = typeof source === "string" ? source : bytesOf(source);
  checkSize(content.length);
  const text = typeof content === "string" ? content : decodeBytes(content);
  if (/^(PK|%PDF)\W/.test(text) || text.slice(0, 2000).split("\0").length > 10) {
    throw new OptionscopeError(
      "invalid",
      "bytes",
      "This is not a text file. Save a workbook as CSV, or copy its cells and paste them.",
    );
  }
  return text
    .replaceAll("\ufeff", "")
    .replace(/\r+\n?/g, (breaks) => (breaks.endsWith("\n") ? "\n" : "\n".repeat(breaks.length)));
}
