// The text boxes of a leg's row.

import { html, nothing, type TemplateResult } from "lit";
import { hasDate } from "../form/calendar.js";
import { type Reader, read, write } from "../form/reading.js";
import { type Slot, textBox } from "../form/slot.js";
import { brief, significant } from "../format.js";

const months = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split(" ");
const millisecondsPerYear = 365 * 86_400_000;
/** More do not fit in a box. */
const mostCharacters = ({ field }: Slot) => (field.name === "quantity" ? 3 : field.unit === "fraction" ? 5 : 6);

/** What stands in for text that is too long for its box, until the box has the focus. */
function shortForm({ draft, path, field, value }: Slot, text: string): string | undefined {
  const entry = draft.entryAt(path);
  if (typeof value !== "number" || (entry && "problem" in entry.reading)) return;
  if (field.unit === "fraction") return brief(100 * value);
  if (field.unit !== "years") return brief(value, 5).replaceAll(",", "");
  if (!hasDate(text)) return brief(value);
  const day = new Date(draft.today.getTime() + value * millisecondsPerYear);
  const month = months[day.getMonth()];
  return value < 1 ? `${day.getDate()} ${month}` : `${month} ’${String(day.getFullYear()).slice(2)}`;
}

export function legBox(slot: Slot, reader?: Reader, looks = ""): TemplateResult {
  const text = slot.draft.entryAt(slot.path)?.text ?? slot.written ?? write(slot.value, slot.field);
  const spare = mostCharacters(slot) - text.length;
  return html`<span class="cell ${slot.field.name} ${looks} ${spare <= 0 ? "full" : ""} ${spare < 0 ? "overlong" : ""}"
    data-short=${(spare < 0 && shortForm(slot, text)) || nothing} title=${slot.field.help}>
    <label class="unseen" for=${slot.path}>${slot.field.label}</label>${textBox(slot, reader)}
  </span>`;
}

/** A quantity of −0 keeps a leg sold while “0.5” is being typed. */
export const isSold = (quantity: unknown) => typeof quantity === "number" && (quantity < 0 || Object.is(quantity, -0));

/** The box holds the size, and Buy or Sell the sign. */
export function quantityBox(slot: Slot): TemplateResult {
  const { field, value } = slot;
  const reader: Reader = (text, today) => {
    const reading = read(text, field, today);
    if ("problem" in reading) return reading;
    if (isSold(reading.value)) return { problem: "Type the quantity without a sign, and choose Buy or Sell." };
    return { ...reading, value: isSold(value) ? -Number(reading.value) : reading.value };
  };
  return legBox({ ...slot, value: typeof value === "number" ? Math.abs(value) : value }, reader);
}

/** A number that follows from the others stands in the empty box, so that typing replaces it. */
export function followingBox(slot: Slot, following: number | undefined, looks: string): TemplateResult {
  const shown = (value: number) =>
    slot.field.unit === "fraction" ? significant(100 * value, 3) : Math.abs(value) < 1 ? brief(value, 3) : brief(value);
  return legBox({ ...slot, whenEmpty: following === undefined ? "" : shown(following) }, undefined, looks);
}
