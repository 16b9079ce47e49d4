import assert from "node:assert/strict";
import { Blob } from "node:buffer";
import { test } from "node:test";
import { importSource, textbook } from "./support.mjs";

const { fromScenario, isScenario, toScenario } = await importSource("web/sharing/scenario.ts");
const { fromFragment, toFragment } = await importSource("web/sharing/link.ts");

const state = { request: textbook({}, { type: "auto" }), view: "value", settings: { note: "2 × é" } };
const text = toScenario(state);
const fileOf = (content) => Object.assign(new Blob([content]), { name: "saved.txt" });
const utf16 = (content) => Buffer.from(content, "utf16le");

test("a scenario opens in the encodings that editors and shells write, whatever its name", async () => {
  const encodings = {
    "UTF-8": text,
    "UTF-8 with a mark": `\ufeff${text}`,
    "UTF-8 with two marks": `\ufeff\ufeff${text}`,
    "UTF-8 with a mark, and a character astride byte 200": `\ufeff{"x":"${"é".repeat(200)}",${text.slice(1)}`,
    "UTF-16 with a mark": utf16(`\ufeff${text.replaceAll("\n", "\r\n")}`),
    "UTF-16 without": utf16(text),
    "big-endian UTF-16": utf16(`\ufeff${text}`).swap16(),
    "Windows-1252": Buffer.from(`${text}\x1a`, "latin1"),
  };
  for (const [name, content] of Object.entries(encodings)) {
    assert.equal(await isScenario(fileOf(content)), true, name);
    assert.deepEqual(await fromScenario(fileOf(content)), { state }, name);
  }
  assert.equal(await isScenario(fileOf(utf16("Strike,Call\n90,12"))), false);
});

test("a scenario that cannot be opened is refused for its true cause", async () => {
  for (const [content, cause] of [
    [text + " ".repeat(20_000_000), /too large: it has 20.1 MB, and the limit is 20 MB/],
    [" \n", /is empty/],
    ["%PDF-1.7", /is not JSON/],
    [text.slice(0, -20), /cut short/],
    [text.replace('"value",', '"value",,'), /not valid JSON \(.*position \d+/],
    [JSON.stringify(state.request), /JSON, but not a scenario/],
    [text.replace('"version": 1,', ""), /no version number/],
    [text.replace('"version": 1', '"version": 2'), /newer/],
    [text.replace('"request"', '"other"'), /holds no request/],
    [`{"request":${"[".repeat(100)}${"]".repeat(100)}}`, /nested more than 64/],
  ]) {
    assert.match((await fromScenario(fileOf(content))).fault, cause);
  }
  const vanished = { size: 1, arrayBuffer: () => Promise.reject(new Error("gone")) };
  assert.match((await fromScenario(vanished)).fault, /could not read/);
});

test("so is a link that is too large in any part", () => {
  const names = Array.from({ length: 1001 }, (_, i) => `name${i}`);
  for (const [changes, cause] of [
    [{ display: { locked: names } }, /more than 1000 names in “locked”/],
    [{ settings: Object.fromEntries(names.map((name) => [name, 1])) }, /more than 1000 settings/],
    [{ settings: { drift: " ".repeat(1001) } }, /1000 characters in the setting “drift”/],
  ]) {
    assert.match(fromFragment(toFragment({ ...state, ...changes })).fault, cause);
  }
  assert.match(fromFragment(`#v=1&state=${"A".repeat(20_000_000)}`).fault, /too large/);
});
