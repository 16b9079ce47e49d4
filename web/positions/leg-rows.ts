// A portfolio's legs in the form: a row for each, as on a dealing ticket.

import { html, nothing, type TemplateResult } from "lit";
import type { CatalogField, CatalogType } from "../../wasm/catalog.js";
import { menu, type Option, optionsOf } from "../controls.js";
import { expiryOf } from "../form/advice.js";
import { inContractGroups } from "../form/menu-groups.js";
import { matters, startingValue } from "../form/shapes.js";
import { faultMessage, faultOf, readingNote, type Slot, showsAll } from "../form/slot.js";
import { isData, valueAt } from "../paths.js";
import { followingBox, isSold, legBox, quantityBox } from "./leg-boxes.js";
import { addLeg, isLinear, type Leg, legField, legsOf, legsPath, legTypesOf, takesOwnVolatilities } from "./legs.js";

/** Draws the fields of a leg's contract, but for those that are drawn elsewhere. */
type FurtherRows = (fields: CatalogField[], parent: string, context: Slot, elsewhere: string[]) => unknown;

const rights = optionsOf({ call: "Call", put: "Put" });
const exerciseFields = ["exercise", "exerciseDates"];
const byLeg = "by-leg";
const byLegFold = `${legsPath}:exercise`;

/** A figure that shows or locks only a part of a leg needs the longer form. */
export const fitsInLegRows = (slot: Slot) =>
  slot.path === legsPath &&
  showsAll(slot, legsPath) &&
  !slot.locked?.some((each) => each.startsWith(`${legsPath}.`)) &&
  legsOf(slot.draft.request).every(isData);

const slotAt = (legs: Slot, parent: string, field: CatalogField): Slot => {
  const path = `${parent}.${field.name}`;
  return { ...legs, field, path, value: legs.draft.valueAt(path) ?? field.default };
};

const isVanilla = (leg: unknown) => valueAt(leg, "contract.type") === "vanilla";

/** The paths of the calls and puts. */
const vanillasOf = ({ draft }: Slot) =>
  legsOf(draft.request).flatMap((leg, i) => (isVanilla(leg) ? `${legsPath}.${i}.contract` : []));

/** The style that all the calls and puts share, or else `byLeg`. */
function sharedExercise(legs: Slot): unknown {
  const { draft } = legs;
  const [style = "european", other] = new Set(
    vanillasOf(legs).map((path) => draft.valueAt(`${path}.exercise`) ?? "european"),
  );
  const isShared = other === undefined && (style === "european" || style === "american");
  if (!isShared) draft.folds.set(byLegFold, true);
  return draft.folds.get(byLegFold) ? byLeg : style;
}

function exerciseMenu(legs: Slot): TemplateResult | typeof nothing {
  const { draft, catalog } = legs;
  const fields = catalog.contracts.find(({ type }) => type === "vanilla")?.fields ?? [];
  const pick = (style: string) => {
    if (style !== byLeg) for (const path of vanillasOf(legs)) draft.choose(path, "exercise", style, fields, catalog);
    draft.folds.set(byLegFold, style === byLeg);
    legs.repaint();
  };
  const options = optionsOf({ european: "European", american: "American", [byLeg]: "Leg by leg" });
  if (vanillasOf(legs).length === 0) return nothing;
  return html`<label for="legs-exercise">Exercise</label>${menu({ id: "legs-exercise", options, value: sharedExercise(legs), pick })}`;
}

/** Calls and puts first, then the underlying, then every other contract. */
function kindMenu(
  legs: Slot,
  leg: string,
  current: CatalogType | undefined,
  fault: string | undefined,
): TemplateResult {
  const { draft, catalog } = legs;
  const path = `${leg}.contract`;
  const optionOf = ({ type, label }: CatalogType): Option => ({ name: type, label });
  const others = catalog.contracts.filter(({ type }) => type !== "portfolio" && type !== "vanilla");
  const pick = (name: string) => {
    const isRight = rights.some((right) => right.name === name);
    const next = legTypesOf(catalog).find(({ type }) => type === (isRight ? "vanilla" : name)) as CatalogType;
    if (next !== current) {
      const [expiry, style] = [expiryOf(draft.request), sharedExercise(legs)];
      const hadTerms = current?.fields.some((field) => field.name === "expiry");
      // What an option cost says nothing of the underlying's price, nor the reverse.
      if (!hadTerms || next.fields.length === 0)
        for (const own of ["premium", "volatility"]) draft.clear(`${leg}.${own}`);
      draft.changeType(path, current, next, catalog);
      if (isRight && !hadTerms) draft.prepare(`${path}.expiry`, expiry);
      if (isRight && style !== byLeg) draft.choose(path, "exercise", style, next.fields, catalog);
    }
    if (isRight) draft.set(`${path}.right`, name);
  };
  return menu({
    id: `${path}.type`,
    ariaLabel: "Contract",
    options: [...rights, ...catalog.legContracts.map(optionOf), ...inContractGroups(others.map(optionOf))],
    value: current?.type === "vanilla" ? draft.valueAt(`${path}.right`) : current?.type,
    pick,
    fault: fault && `${path}.type:fault`,
  });
}

function sideButton({ draft, path, value }: Slot): TemplateResult {
  const [side, other] = isSold(value) ? ["Sell", "buy"] : ["Buy", "sell"];
  const turn = () => typeof value === "number" && draft.set(path, -value, { keepsText: true });
  return html`<button type="button" class="side-${side.toLowerCase()}" title="Press to ${other} instead" @click=${turn}>${side}</button>`;
}

function legRow(legs: Slot, leg: unknown, index: number, furtherRows: FurtherRows): TemplateResult {
  const { draft, catalog, refusal, quotes } = legs;
  const path = `${legsPath}.${index}`;
  const terms = `${path}.contract`;
  const own = (name: keyof Leg) => slotAt(legs, path, legField(catalog, name));
  const [quantity, volatility, premium] = [own("quantity"), own("volatility"), own("premium")];
  const type = legTypesOf(catalog).find((each) => each.type === draft.valueAt(`${terms}.type`));
  const fields = type?.fields ?? [];
  const [strike, expiry] = ["strike", "expiry"].map((name) => {
    const field = fields.find((each) => each.name === name && matters(each, fields, draft.valueAt(terms)));
    return field && slotAt(legs, terms, field);
  });

  const elsewhere = ["strike", "expiry"];
  if (isVanilla(leg)) elsewhere.push("right", ...(sharedExercise(legs) === byLeg ? [] : exerciseFields));
  const ownPaths = [path, terms, `${terms}.type`, ...elsewhere.slice(2).map((name) => `${terms}.${name}`)];
  const fault = refusal && ownPaths.includes(refusal.field) ? refusal.message : undefined;

  const { status, stale, answer } = quotes.following;
  const following = status === "failed" || refusal ? undefined : answer?.[index];
  const looks = stale ? "behind" : "";
  const hasVolatility = !isLinear(leg) || volatility.value !== undefined || draft.entryAt(volatility.path);
  const isIdle = draft.entryAt(volatility.path) && !takesOwnVolatilities({ request: draft.request, catalog });
  const shownVolatility = quotes.typedQuote(index) ? { ...volatility, written: "" } : volatility;
  const boxes = [quantity, strike, expiry, volatility, premium].filter((slot) => slot !== undefined);

  return html`<div class="leg" role="group" aria-label="Leg ${index + 1}">
    <div class="leg-row ${strike || expiry ? "" : "bare"}">
      ${sideButton(quantity)} ${quantityBox(quantity)} ${kindMenu(legs, path, type, fault)}
      ${strike ? legBox(strike) : nothing} ${expiry ? legBox(expiry) : nothing}
      ${hasVolatility ? followingBox(shownVolatility, following?.volatility, isIdle ? "idle" : looks) : nothing}
      ${followingBox(premium, following?.premium, looks)}
      <button type="button" class="icon" aria-label="Remove leg ${index + 1}" @click=${() => draft.removeItem([legsPath], index)}>×</button>
    </div>
    ${faultMessage(`${terms}.type`, fault)}
    ${boxes.map((slot) => html`<div class="said ${slot.field.name}">${faultMessage(slot.path, faultOf(slot))}${readingNote(slot)}</div>`)}
    <div class="group">${furtherRows(fields, terms, legs, elsewhere)}</div>
  </div>`;
}

/** Another like the last option, bought. */
function addAnother({ draft, catalog, field }: Slot): void {
  const legs = legsOf(draft.request);
  const place = legs.map((leg) => valueAt(leg, "contract.expiry") !== undefined).lastIndexOf(true);
  const [example] = [startingValue(field, catalog, draft.moneyAnchor)].flat();
  const contract = valueAt(legs[place] ?? example, "contract") as Leg["contract"];
  if (place >= 0)
    draft.keepText(`${legsPath}.${legs.length}.contract.expiry`, draft.entryAt(`${legsPath}.${place}.contract.expiry`));
  addLeg(draft, { quantity: 1, contract });
}

export function legRows(slot: Slot, furtherRows: FurtherRows): TemplateResult {
  const { draft, catalog, refusal, quotes } = slot;
  const legs = legsOf(draft.request);
  const hasIdle =
    !takesOwnVolatilities({ request: draft.request, catalog }) &&
    legs.some((_, i) => draft.entryAt(`${legsPath}.${i}.volatility`));
  return html`<div class="legs" data-path=${legsPath} aria-busy=${quotes.following.status === "running"}>
    <div class="leg-row columns-named" aria-hidden="true">
      <small class="quantity">Qty</small><small class="strike">Strike</small><small>Expiry</small><small>Vol %</small><small>Premium</small>
    </div>
    ${legs.map((leg, index) => legRow(slot, leg, index, furtherRows))}
    ${faultMessage(legsPath, refusal?.field === legsPath ? refusal.message : undefined)}
    ${hasIdle ? html`<p class="note">Legs’ own volatilities are kept, but count only under Black-Scholes on one asset.</p>` : nothing}
    <div class="leg-tools">
      <button type="button" class="add" @click=${() => addAnother(slot)}>Add a leg</button>${exerciseMenu(slot)}
    </div>
  </div>`;
}
