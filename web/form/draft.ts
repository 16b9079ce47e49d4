import type { Catalog, CatalogField, CatalogType } from "../../wasm/catalog.js";
import type { Request } from "../../wasm/generated/request.js";
import { type Data, isData, isWithin, valueAt, withValue } from "../paths.js";
import type { Dating } from "../state.js";
import { dayOf, hasDate, noonOn } from "./calendar.js";
import { type Reader, type Reading, read } from "./reading.js";
import { assetCountOf, forAssets, isDateInLife, mapRecord, matters, startingValue } from "./shapes.js";
import { readTimes, timeField } from "./times.js";

/** What was typed in a field, and how it was read. */
export interface Entry {
  text: string;
  reading: Reading;
  /** For a time, which is read again if it holds a date and the valuation date changes. */
  reader?: Reader;
}

/** Where the form keeps the valuation date. It is no part of the request. */
export const valuationDatePath = "market.valuationDate";

/** A request being edited. It keeps each field's own text, so that a refusal never costs the user what they typed. */
export class Draft {
  #request: Request;
  readonly #entries = new Map<string, Entry>();
  /** Values of fields that a change of type or choice has hidden, to bring back with the field. */
  readonly #shelved = new Map<string, unknown>();
  readonly #edited = new Set<string>();
  /** With the path, if one value was set or typed. */
  readonly #changed: (path?: string) => void;
  #valuationDate: string | undefined;
  /** The day that the typed dates count from, which is the valuation date if that is set. */
  #countedFrom: string | undefined;
  /** Whether each of the form's folds is open. */
  readonly folds = new Map<string, boolean>();
  /** The size of price that the money sliders centre on. It follows typing, but holds still under a drag. */
  moneyAnchor = 100;
  /** The spans of the terms' sliders, by path, which do the same. */
  readonly spans = new Map<string, [number, number]>();

  constructor(request: Request, changed: (path?: string) => void, { valuationDate, dates = {} }: Dating = {}) {
    // A link or a program may give anything, but the form's parts need at least an object to look in.
    this.#request = isData(request) ? request : ({} as Request);
    this.#changed = changed;
    this.#valuationDate = this.#countedFrom = valuationDate;
    for (const [path, text] of Object.entries(valuationDate ? dates : {})) this.showAsDate(path, text);
    this.#anchorSliders();
  }

  /** Undefined for today. */
  get valuationDate(): string | undefined {
    return this.#valuationDate;
  }

  get today(): Date {
    return this.#valuationDate ? noonOn(this.#valuationDate) : new Date();
  }

  /** Typed dates fix the day that they count from, so that a link gives the same price whenever it is opened. */
  get dating(): Dating {
    const dates = this.#dated.map(([path, { text }]) => [path, text]);
    if (dates.length > 0) return { valuationDate: this.#countedFrom, dates: Object.fromEntries(dates) };
    return this.#valuationDate ? { valuationDate: this.#valuationDate } : {};
  }

  get #dated(): [string, Entry][] {
    return [...this.#entries].filter(([, { text, reader }]) => reader && hasDate(text));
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

  /** Removes a value and its text, as one part of an edit. */
  clear(path: string): void {
    this.#replace(path, undefined);
  }

  /** Gives a field its text, or takes that away, and leaves the request as it is. */
  keepText(path: string, entry: Entry | undefined): void {
    if (entry) this.#entries.set(path, entry);
    else this.#entries.delete(path);
  }

  /** From a control that has no text. */
  set(path: string, value: unknown, { keepsText = false } = {}): void {
    if (keepsText) this.prepare(path, value);
    else this.#replace(path, value);
    this.#edited.add(path);
    this.#changed(path);
  }

  type(path: string, entry: Entry): void {
    this.#entries.set(path, entry);
    this.#edited.add(path);
    if ("value" in entry.reading) {
      if (path === valuationDatePath) this.#valuationDate = entry.reading.value as string | undefined;
      else this.prepare(path, entry.reading.value);
    }
    this.#countDates();
    this.#anchorSliders();
    this.#changed(path);
  }

  /** Sets a field that may hide or show its siblings. */
  choose(parent: string, name: string, value: unknown, siblings: CatalogField[], catalog: Catalog): void {
    this.#replace(`${parent}.${name}`, value);
    for (const field of siblings.filter(({ when, unless }) => (when ?? unless)?.field === name)) {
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

  /** Replaces these parts of the request, as one part of an edit. Typed dates then count from `day`, if given. */
  prepareSections(sections: Data, day?: string): void {
    for (const [path, value] of Object.entries(sections)) this.#replace(path, value);
    if (day) this.#valuationDate = day;
    this.#countDates();
    this.#anchorSliders();
  }

  /** Opens an example in place of these parts of the request. */
  replaceSections(sections: Data, day?: string): void {
    this.prepareSections(sections, day);
    this.#changed();
  }

  /** The request has the last word, so text that does not give the value is dropped. */
  showAsDate(path: string, text: string, value = this.valueAt(path)): void {
    const reader: Reader = Array.isArray(value) ? readTimes : (typed, today) => read(typed, timeField, today);
    const reading = reader(text, this.today);
    if (hasDate(text) && "value" in reading && JSON.stringify(reading.value) === JSON.stringify(value))
      this.#entries.set(path, { text, reading, reader });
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

  /** Reads the typed dates again if the day has changed, by an edit or at midnight. */
  #countDates(): void {
    const { today } = this;
    if (dayOf(today) === this.#countedFrom) return;
    this.#countedFrom = dayOf(today);
    for (const [path, entry] of this.#dated) {
      const reading = entry.reader?.(entry.text, today) ?? entry.reading;
      this.#entries.set(path, { ...entry, reading });
      if ("value" in reading) this.prepare(path, reading.value);
    }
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

  #anchorSliders(): void {
    this.spans.clear();
    const [spot] = [this.valueAt("market.spot")].flat();
    if (typeof spot === "number" && spot > 0) this.moneyAnchor = spot;
  }
}
