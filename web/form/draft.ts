import type { CatalogField, CatalogType } from "../../wasm/catalog.js";
import type { Request } from "../../wasm/generated/request.js";
import { type Data, isData, isWithin, valueAt, withValue } from "../paths.js";
import type { Reading } from "./reading.js";

/** What was typed in a field, and how it was read. */
export interface Entry {
  text: string;
  reading: Reading;
}

/** A request being edited. It keeps each field's own text, so that a refusal never costs the user what they typed. */
export class Draft {
  #request: Request;
  readonly #entries = new Map<string, Entry>();
  /** Values of fields that a change of type has hidden, to bring back with the field. */
  readonly #shelved = new Map<string, unknown>();
  readonly #changed: () => void;
  /** The size of price that the money sliders centre on. It follows typing, but holds still under a drag. */
  moneyAnchor = 100;

  constructor(request: Request, changed: () => void) {
    this.#request = request;
    this.#changed = changed;
    this.#anchorMoney();
  }

  get request(): Request {
    return this.#request;
  }

  /** Whether every field's text could be read. If not, the request is out of date. */
  get readable(): boolean {
    return [...this.#entries.values()].every((entry) => "value" in entry.reading);
  }

  valueAt(path: string): unknown {
    return valueAt(this.#request, path);
  }

  entryAt(path: string): Entry | undefined {
    return this.#entries.get(path);
  }

  /** From a control that has no text. */
  set(path: string, value: unknown): void {
    this.#forget((entryPath) => isWithin(entryPath, path));
    this.#request = withValue(this.#request, path, value);
    this.#changed();
  }

  type(path: string, entry: Entry): void {
    this.#entries.set(path, entry);
    if ("value" in entry.reading) this.#request = withValue(this.#request, path, entry.reading.value);
    this.#anchorMoney();
    this.#changed();
  }

  /** Fields that both types have keep their values and their text. */
  changeType(path: string, from: CatalogType | undefined, to: CatalogType): void {
    const before = this.valueAt(path);
    const old: Data = isData(before) ? before : {};
    const shelf = (type: CatalogType, field: CatalogField) => `${path}:${type.type}:${field.name}`;
    for (const field of from?.fields ?? []) this.#shelved.set(shelf(from as CatalogType, field), old[field.name]);

    // A tree's steps and a simulation's share only their name, and their help shows that.
    const isShared = (field: CatalogField) => from?.fields.some((f) => f.name === field.name && f.help === field.help);
    const next: Data = { type: to.type };
    for (const field of to.fields) {
      const kept = isShared(field) ? old[field.name] : this.#shelved.get(shelf(to, field));
      const value = kept ?? field.example ?? field.default;
      if (value !== undefined) next[field.name] = value;
    }
    const sharedPaths = to.fields.filter(isShared).map((field) => `${path}.${field.name}`);
    this.#forget((entry) => isWithin(entry, path) && !sharedPaths.some((shared) => isWithin(entry, shared)));
    this.#request = withValue(this.#request, path, next);
    this.#changed();
  }

  #forget(matches: (path: string) => boolean): void {
    for (const path of this.#entries.keys()) if (matches(path)) this.#entries.delete(path);
  }

  #anchorMoney(): void {
    const [spot] = [this.valueAt("market.spot")].flat();
    if (typeof spot === "number" && spot > 0) this.moneyAnchor = spot;
  }
}
