import type { Catalog, CatalogField, CatalogType } from "../../wasm/catalog.js";
import type { Request } from "../../wasm/generated/request.js";
import { type Data, isData, isWithin, valueAt, withValue } from "../paths.js";
import type { Reading } from "./reading.js";
import { assetCountOf, forAssets, isDateInLife, mapRecord, matters, startingValue } from "./shapes.js";

/** What was typed in a field, and how it was read. */
export interface Entry {
  text: string;
  reading: Reading;
}

/** A request being edited. It keeps each field's own text, so that a refusal never costs the user what they typed. */
export class Draft {
  #request: Request;
  readonly #entries = new Map<string, Entry>();
  /** Values of fields that a change of type or choice has hidden, to bring back with the field. */
  readonly #shelved = new Map<string, unknown>();
  readonly #edited = new Set<string>();
  readonly #changed: () => void;
  /** Whether each of the form's folds is open. */
  readonly folds = new Map<string, boolean>();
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
    return this.unreadable.length === 0;
  }

  /** The paths of the fields whose text could not be read. */
  get unreadable(): string[] {
    return [...this.#entries].flatMap(([path, { reading }]) => ("value" in reading ? [] : path));
  }

  get assetCount(): number {
    return assetCountOf(this.#request);
  }

  valueAt(path: string): unknown {
    return valueAt(this.#request, path);
  }

  entryAt(path: string): Entry | undefined {
    return this.#entries.get(path);
  }

  /** Whether the user has changed this value, or a part of it. */
  isEdited(path: string): boolean {
    return [...this.#edited].some((edited) => isWithin(edited, path));
  }

  /** Changes a value as one part of an edit that `set` or `type` will finish. */
  prepare(path: string, value: unknown): void {
    this.#request = withValue(this.#request, path, value);
  }

  /** From a control that has no text. */
  set(path: string, value: unknown, { keepsText = false } = {}): void {
    if (keepsText) this.prepare(path, value);
    else this.#replace(path, value);
    this.#edited.add(path);
    this.#changed();
  }

  type(path: string, entry: Entry): void {
    this.#entries.set(path, entry);
    this.#edited.add(path);
    if ("value" in entry.reading) this.prepare(path, entry.reading.value);
    this.#anchorMoney();
    this.#changed();
  }

  /** Sets a field that may hide or show its siblings. */
  choose(parent: string, name: string, value: unknown, siblings: CatalogField[], catalog: Catalog): void {
    this.#replace(`${parent}.${name}`, value);
    for (const field of siblings.filter(({ when }) => when?.field === name)) {
      const path = `${parent}.${field.name}`;
      const shelf = this.#shelfOf(parent, field);
      if (this.valueAt(path) !== undefined) this.#shelved.set(shelf, this.valueAt(path));
      if (!matters(field, siblings, this.valueAt(parent))) this.#replace(path, undefined);
      else this.prepare(path, this.#shelved.get(shelf) ?? startingValue(field, catalog, this.moneyAnchor));
    }
    this.#changed();
  }

  /** Fields that both types have keep their values and their text. */
  changeType(path: string, from: CatalogType | undefined, to: CatalogType, catalog: Catalog): void {
    const before = this.valueAt(path);
    const old: Data = isData(before) ? before : {};
    for (const field of from?.fields ?? []) {
      if (old[field.name] !== undefined || !field.when) this.#shelved.set(this.#shelfOf(path, field), old[field.name]);
    }
    const next: Data = { type: to.type };
    const kept: string[] = [];
    for (const field of to.fields.filter((each) => !each.severalAssets || this.assetCount > 1)) {
      if (!matters(field, to.fields, next)) continue;
      const shelf = this.#shelfOf(path, field);
      let value = this.#shelved.has(shelf) ? this.#shelved.get(shelf) : startingValue(field, catalog, this.moneyAnchor);
      // A date that the expiry carried over would leave too late takes the share of the life that its example has.
      if (isDateInLife(field) && Number(value) >= Number(next.expiry)) {
        const share = Number(field.example) / Number(to.fields.find(({ name }) => name === "expiry")?.example);
        value = Number((share * Number(next.expiry)).toPrecision(4));
      }
      if (value !== undefined) next[field.name] = value;
      if (from?.fields.some((each) => this.#shelfOf(path, each) === shelf)) kept.push(`${path}.${field.name}`);
    }
    this.#forget((entry) => isWithin(entry, path) && !kept.some((shared) => isWithin(entry, shared)));
    this.prepare(path, next);

    const [, most = Number.POSITIVE_INFINITY] = to.assets ?? [];
    const suggestsSeveral = most > 1 && to.fields.some(({ name }) => name === "right");
    const count =
      path === "model" ? this.assetCount : Math.min(Math.max(this.assetCount, suggestsSeveral ? 2 : 1), most);
    if (to.assets) this.#resize(count, catalog, path === "model" ? path : "contract");
    this.#changed();
  }

  /** Opens an example in place of these parts of the request. */
  replaceSections(sections: Data): void {
    for (const [path, value] of Object.entries(sections)) this.#replace(path, value);
    this.#anchorMoney();
    this.#changed();
  }

  setAssetCount(count: number, catalog: Catalog): void {
    this.#resize(count, catalog);
    this.#changed();
  }

  /** From each of these lists. */
  removeItem(paths: string[], index: number): void {
    for (const path of paths) this.#removeFrom(path, index);
    this.#changed();
  }

  #removeFrom(path: string, index: number): void {
    const items = [this.valueAt(path)].flat();
    // Later items move up, and their text goes with them.
    const moved = [...this.#entries].flatMap(([entry, value]) => {
      const [place, ...rest] = entry.slice(path.length + 1).split(".");
      if (!isWithin(entry, path) || Number(place) === index) return [];
      return [[[path, Number(place) - (Number(place) > index ? 1 : 0), ...rest].join("."), value] as const];
    });
    this.#replace(
      path,
      items.filter((_, i) => i !== index),
    );
    for (const [entry, value] of moved) this.#entries.set(entry, value);
    this.#edited.add(path);
  }

  /** A tree's steps and a simulation's share only their name, and their help shows that. */
  #shelfOf(parent: string, field: CatalogField): string {
    return [parent, field.name, field.help, field.perAsset, field.required].join(":");
  }

  #resize(count: number, catalog: Catalog, renewed?: string): void {
    const before = this.assetCount;
    const changesCount = count !== before;
    const sections = { market: undefined, model: catalog.models, contract: catalog.contracts };
    for (const [path, types] of Object.entries(sections)) {
      const fields = types
        ? (types.find(({ type }) => type === this.valueAt(`${path}.type`))?.fields ?? [])
        : catalog.market;
      // With the count unchanged, only a new type's lists can be of the wrong length.
      if (!changesCount && path !== renewed) continue;
      this.prepare(
        path,
        mapRecord(this.valueAt(path), fields, catalog, (value, field) => forAssets(value, field, count, before)),
      );
    }
    if (changesCount) this.#forget((entry) => /^model\.|\.(spot|dividendYield|weights|asset)\b/.test(entry));
  }

  #replace(path: string, value: unknown): void {
    this.#forget((entry) => isWithin(entry, path));
    this.prepare(path, value);
  }

  #forget(matches: (path: string) => boolean): void {
    for (const byPath of [this.#entries, this.#edited, this.folds]) {
      for (const path of byPath.keys()) if (matches(path)) byPath.delete(path);
    }
  }

  #anchorMoney(): void {
    const [spot] = [this.valueAt("market.spot")].flat();
    if (typeof spot === "number" && spot > 0) this.moneyAnchor = spot;
  }
}
