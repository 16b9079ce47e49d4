// One control for each kind of field in the catalog.

import { html, nothing, type TemplateResult } from "lit";
import { repeat } from "lit/directives/repeat.js";
import type { CatalogField, CatalogType } from "../../wasm/catalog.js";
import type { Request } from "../../wasm/generated/request.js";
import { hasVarianceSchemes, varianceDiffuses } from "../capabilities.js";
import { checkbox, menu, type Option, segments } from "../controls.js";
import { withMethodLabels } from "../describe.js";
import { isData, isWithin } from "../paths.js";
import { fitsInLegRows, legRows } from "../positions/leg-rows.js";
import { legTypesOf } from "../positions/legs.js";
import { sheetRow } from "../term-sheets/sheet-row.js";
import { correlationRow, perAssetRows } from "./assets.js";
import { curveRows } from "./curve.js";
import { foldedIfLong } from "./fold.js";
import { givenNormalsRow, isDisplaced, normalsRow, offersGivenNormals } from "./given-normals.js";
import { inContractGroups } from "./menu-groups.js";
import { fitsInRows, itemTable } from "./number-table.js";
import { readList, readSeries } from "./reading.js";
import { rowsRow } from "./rows.js";
import { matters, newRecord, startingValue } from "./shapes.js";
import {
  type FormContext,
  faultId,
  faultMessage,
  guarded,
  label,
  row,
  type Slot,
  showsAll,
  showsAny,
  textArea,
  textBox,
} from "./slot.js";
import { termRows } from "./terms.js";
import { readTimes, writeTimes } from "./times.js";

/** Sets a field that may hide or show its siblings. */
type Choose = (value: unknown) => void;

function choice(slot: Slot, choose: Choose): TemplateResult {
  const { field, path, value } = slot;
  const mayBeEmpty = !field.required && field.default === undefined;
  const options = [...(mayBeEmpty ? [{ name: "", label: "Automatic" }] : []), ...(field.choices ?? [])];
  const picker = {
    id: path,
    options,
    value: value ?? "",
    fault: faultId(slot),
    pick: (name: string) => choose(name || undefined),
  };
  if (options.map((option) => option.label).join("").length > 19) return html`${label(slot)}${menu(picker)}`;
  return html`<span class="label" title=${field.help}>${field.label}</span>${segments({ ...picker, ariaLabel: field.label })}`;
}

function choiceSet({ field, path, value }: Slot, choose: Choose): TemplateResult {
  const options = field.choices ?? [];
  const chosen = [value].flat();
  // In the order shown, which is the order of any list that goes with them.
  const toggle = (name: string, on: boolean) =>
    choose(options.map((o) => o.name).filter((each) => (each === name ? on : chosen.includes(each))));
  return html`<span class="label" title=${field.help}>${field.label}</span>
    <div class="choices" role="group" aria-label=${field.label}>
      ${options.map((o) => checkbox(`${path}:${o.name}`, o.label, chosen.includes(o.name), (on) => toggle(o.name, on)))}
    </div>`;
}

const scheduleForms = [
  { name: "continuous", label: "Continuous" },
  { name: "count", label: "Evenly spaced" },
  { name: "list", label: "A list or a range" },
];

function schedule(slot: Slot): TemplateResult {
  const { field, path, value, draft } = slot;
  const form = Array.isArray(value) ? "list" : typeof value === "number" ? "count" : "continuous";
  const expiry = draft.valueAt(path.replace(/[^.]+$/, "expiry"));
  const starts = { continuous: "continuous", count: 12, list: typeof expiry === "number" ? [expiry / 2, expiry] : [1] };
  const pick = (name: string) => draft.set(path, starts[name as keyof typeof starts]);
  const times = { ...field, kind: "number", unit: "years" } as const;
  const editors = {
    continuous: nothing,
    count: html`<label class="minor" for=${path}>How many</label>${textBox({ ...slot, field: { ...field, kind: "integer" } })}`,
    list: html`<label class="minor" for=${path} title="A list such as 3m, 6m, 1y, or a range such as 30 dates from 4m to 5m">Dates</label>${textBox({ ...slot, field: times, written: writeTimes([value].flat()) }, readTimes)}`,
  };
  return html`<label for="${path}:form" title=${field.help}>${field.label}</label>
    ${menu({ id: `${path}:form`, options: scheduleForms, value: form, pick })} ${editors[form]}`;
}

function expressionRow(slot: Slot): TemplateResult {
  const { path, value, refusal } = slot;
  const text = typeof value === "string" ? value : "";
  const at = refusal?.field === path ? refusal.position : undefined;
  const characters = [...text];
  const pointer =
    at === undefined
      ? nothing
      : html`<p class="pointer" aria-hidden="true">${characters.slice(Math.max(at - 18, 0), at)}<mark>${characters[at] ?? " "}</mark>${characters.slice(at + 1, at + 14)}</p>`;
  return row(slot, html`${label(slot)}${textArea(slot, text, (typed) => ({ value: typed }))}`, pointer);
}

/** A refusal of a record or list as a whole, not of a field in it. */
const ownFault = ({ path, refusal }: Slot) => faultMessage(path, refusal?.field === path ? refusal.message : undefined);

function recordRows(slot: Slot): TemplateResult {
  const { field, path, value, draft, catalog } = slot;
  const fields = field.fields ?? [];
  const fresh = () => newRecord(fields, catalog, draft.moneyAnchor, draft.assetCount);
  const heading = field.required
    ? html`<h3 title=${field.help}>${field.label}</h3>`
    : checkbox(path, field.label, value !== undefined, (on) => draft.set(path, on ? fresh() : undefined));
  if (value === undefined && !field.required) return heading;
  return html`${heading}<div class="group" role="group" aria-label=${field.label}>${fieldRows(fields, path, slot)}${ownFault(slot)}</div>`;
}

function itemRows(slot: Slot): TemplateResult {
  const { field, path, value, draft, catalog } = slot;
  const items = Array.isArray(value) ? value : [];
  const fields = field.fields ?? [];
  const name = field.item ?? "Item";
  const add = () => {
    const [example] = [startingValue(field, catalog, draft.moneyAnchor)].flat();
    const item = items.at(-1) ?? example ?? newRecord(fields, catalog, draft.moneyAnchor, draft.assetCount);
    // Another dividend follows the last by as long again.
    const gap = item?.time - (items.at(-2)?.time ?? 0);
    draft.set(
      path,
      [...items, items.length > 0 && gap > 0 ? { ...item, time: Number((item.time + gap).toPrecision(12)) } : item],
      { keepsText: true },
    );
  };
  const isWhole = showsAll(slot, path);
  const adding = html`${ownFault(slot)} ${isWhole ? html`<button type="button" class="add" title=${field.help} @click=${add}>Add a ${name.toLowerCase()}</button>` : nothing}`;
  if (isWhole && fitsInRows(slot)) return html`${itemTable(slot)}${adding}`;
  return html`${items.map((_, i) =>
    !showsAny(slot, `${path}.${i}`)
      ? nothing
      : html`<div class="group" role="group" aria-label="${name} ${i + 1}">
        <div class="item-heading">
          <h3>${name} ${i + 1}</h3>
          ${isWhole ? html`<button type="button" aria-label="Remove ${name.toLowerCase()} ${i + 1}" @click=${() => draft.removeItem([path], i)}>Remove</button>` : nothing}
        </div>
        ${fieldRows(fields, `${path}.${i}`, slot)}
      </div>`,
  )}
  ${adding}`;
}

/** A long list of numbers, as pasted from a spreadsheet. */
function seriesRow(slot: Slot): TemplateResult {
  return row(
    slot,
    html`${label(slot)}${textArea(slot, [slot.value].flat().join(" "), (text) => readSeries(text, slot.field))}`,
  );
}

function legContract(slot: Slot): TemplateResult {
  return typeRows(slot.path, html`<label for="${slot.path}.type">Contract</label>`, legTypesOf(slot.catalog), slot, {
    terse: true,
    arrange: inContractGroups,
  });
}

const isInSheet = ({ catalog, draft, path }: Slot) =>
  catalog.contracts.find(({ type }) => type === draft.valueAt(path.replace(/[^.]+$/, "type")))?.capabilities?.hasAgenda;

function rowsOf(slot: Slot, choose: Choose): unknown {
  const { field, path, value } = slot;
  switch (field.kind) {
    case "number":
    case "integer": {
      if (!field.list) return field.perAsset ? perAssetRows(slot) : curveRows(slot);
      if (field.required && field.unit === "none") return seriesRow(slot);
      const reader = (text: string, today: Date) =>
        text.trim() === "" && !field.required ? { value: undefined } : readList(text, field, today);
      return row(slot, html`${label(slot)}${textBox(slot, reader)}`);
    }
    case "boolean":
      return row(
        slot,
        html`<span class="whole" title=${field.help}>${checkbox(path, field.label, value === true, choose)}</span>`,
      );
    case "choice":
      if (offersGivenNormals(slot)) return normalsRow(slot);
      return row(slot, field.list ? choiceSet(slot, choose) : choice(slot, choose));
    case "schedule":
      return row(slot, schedule(slot));
    case "text":
      return isInSheet(slot) ? sheetRow(slot) : expressionRow(slot);
    case "named-numbers":
      return termRows(slot);
    case "rows":
      return field.name === "givenNormals" ? givenNormalsRow(slot) : rowsRow(slot);
    case "correlation":
      return correlationRow(slot);
    case "record":
      if (fitsInLegRows(slot)) return legRows(slot, fieldRows);
      return field.list ? itemRows(slot) : recordRows(slot);
    case "contract":
      return legContract(slot);
  }
}

function foldedRowsOf(slot: Slot, choose: Choose): unknown {
  const { field, value } = slot;
  const draw = () => rowsOf(slot, choose);
  // These hold values that are folded one by one.
  const isRecord = (field.kind === "record" || field.kind === "contract") && !field.list;
  if (isRecord || (field.curve && isData(value))) return draw();
  if (field.kind === "named-numbers" && isData(value))
    return foldedIfLong(slot, { count: Object.keys(value).length, noun: "term" }, draw);
  const hasItems = field.kind === "record" && Array.isArray(value);
  return foldedIfLong(
    slot,
    hasItems ? { count: value.length, noun: (field.item ?? "item").toLowerCase() } : undefined,
    draw,
  );
}

/** The controls for those of a record's fields that matter, and are not drawn `elsewhere`. */
export function fieldRows(
  fields: CatalogField[],
  parent: string,
  context: FormContext,
  elsewhere: string[] = [],
): unknown {
  const { catalog, draft, quotes, refusal, shown: paths, locked, repaint } = context;
  const followsVariance = draft.request.method?.type === "finite-difference" ? varianceDiffuses : hasVarianceSchemes;
  const applies = ({ severalAssets, randomVariance }: CatalogField) =>
    (!severalAssets || draft.assetCount > 1) &&
    (!randomVariance || followsVariance({ request: draft.request, catalog }));
  // A field that is refused must be within reach, whether or not it applies.
  const shown = fields.filter(
    (field) =>
      !elsewhere.includes(field.name) &&
      showsAny(context, `${parent}.${field.name}`) &&
      matters(field, fields, draft.valueAt(parent)) &&
      ((applies(field) && !isDisplaced(field, draft.valueAt(parent))) ||
        (refusal && isWithin(refusal.field, `${parent}.${field.name}`))),
  );
  return repeat(
    shown,
    (field) => field.name,
    (field) => {
      const path = `${parent}.${field.name}`;
      const slot = {
        catalog,
        draft,
        quotes,
        refusal,
        shown: paths,
        locked,
        repaint,
        field,
        path,
        value: draft.valueAt(path) ?? field.default,
      };
      return guarded(
        context,
        path,
        foldedRowsOf(slot, (value) => draft.choose(parent, field.name, value, fields, catalog)),
      );
    },
  );
}

/** A contract, model or method: a menu of types, and the chosen type's fields. */
export function typeRows(
  path: string,
  title: TemplateResult,
  types: CatalogType[],
  context: FormContext,
  extra: {
    fallback?: string;
    terse?: boolean;
    underMenu?: unknown;
    arrange?(options: Option[]): Option[];
    changed?(before: Request): void;
  } = {},
): TemplateResult {
  const { draft, refusal, catalog } = context;
  const typePath = `${path}.type`;
  const current = types.find(({ type }) => type === (draft.valueAt(typePath) ?? extra.fallback));
  const message =
    refusal && [path, typePath].includes(refusal.field) ? withMethodLabels(refusal.message, catalog) : undefined;
  const pick = (name: string) => {
    const next = types.find(({ type }) => type === name);
    if (!next) return;
    const before = draft.request;
    draft.changeType(path, current, next, catalog);
    extra.changed?.(before);
  };
  const options = (extra.arrange ?? ((all) => all))(types.map(({ type, label }) => ({ name: type, label })));
  const fields = fieldRows(current?.fields ?? [], path, context);
  if (!showsAll(context, typePath)) return html`${fields}`;
  const heading = html`<div class="field heading" data-path=${typePath}>
      ${title}
      ${menu({ id: typePath, options, value: current?.type, pick, fault: message && `${typePath}:fault` })}
      ${message || extra.terse ? faultMessage(typePath, message) : html`<p class="note">${current?.help}</p>`}
    </div>
    ${extra.underMenu}`;
  return html`${guarded(context, typePath, heading)}${fields}`;
}
