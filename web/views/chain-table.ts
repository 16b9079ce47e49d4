// One expiry's calls and puts about their strikes. Each bid and ask is a button that adds a leg.

import { html, nothing, type TemplateResult } from "lit";
import { keyed } from "lit/directives/keyed.js";
import { ref } from "lit/directives/ref.js";
import { brief, fixed, plural } from "../format.js";
import { legsOf } from "../positions/legs.js";
import { forwardMissNote, scaleTo } from "../quotes/adopt.js";
import type { Chain, Expiry, ReadQuote } from "../quotes/chain.js";
import { nearTheMoney } from "../quotes/fitted-quotes.js";
import { heldOf, keepsMarket, premiumOf, type Side, trade } from "../quotes/trade.js";
import { choicesIn, chosenExpiry } from "./fitting.js";
import { type Scene, sentences, type ViewInput } from "./view.js";

interface Row {
  strike: number;
  call?: ReadQuote;
  put?: ReadQuote;
}

/** A strike that is quoted twice takes a second row. */
function rowsOf(quotes: ReadQuote[]): Row[] {
  const rows: Row[] = [];
  for (const quote of quotes) {
    const last = rows.at(-1);
    if (last?.strike === quote.strike && !last[quote.right]) last[quote.right] = quote;
    else rows.push({ strike: quote.strike, [quote.right]: quote });
  }
  return rows;
}

/** With cents, and any further digits that the price has. */
export function quotedText(price: number): string {
  const text = brief(price, 6);
  return /\.\d{3}|e/.test(text) ? text : fixed(price, 2);
}

/** The table is one stop for the Tab key, and the arrows move within it. */
function moveFocus(event: KeyboardEvent): void {
  const [down, across] =
    { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] }[event.key] ?? [];
  const cell = (event.target as HTMLElement).closest("td");
  if (!cell || down === undefined || across === undefined) return;
  event.preventDefault();
  const { rows } = event.currentTarget as HTMLTableElement;
  const row = (cell.parentElement as HTMLTableRowElement).rowIndex;
  for (let step = 1; ; step++) {
    const next = rows[row + step * down]?.cells[cell.cellIndex + step * across];
    const button = next?.querySelector("button");
    if (next && !button) continue;
    button?.focus();
    return;
  }
}

/** scrollIntoView would scroll a host page too. */
const centre = (row: Element | undefined) =>
  row &&
  requestAnimationFrame(() => {
    const pane = row.closest(".table");
    if (pane) pane.scrollTop = (row as HTMLElement).offsetTop - pane.clientHeight / 2;
  });

function table(input: ViewInput, chain: Chain, expiry: Expiry, rows: Row[]): TemplateResult {
  const { spot } = chain.market;
  const middle = rows.find(({ strike }) => strike >= spot) ?? rows.at(-1);
  const isTraded = (quote: ReadQuote | undefined) => quote && premiumOf(quote, "ask");
  const entry = [middle, ...rows].flatMap((row) => [row?.call, row?.put]).find(isTraded);

  const price = (quote: ReadQuote, side: Side) => {
    const premium = premiumOf(quote, side);
    if (!premium) return premium === 0 ? "0" : "";
    const held = heldOf(input.request, quote) * (side === "ask" ? 1 : -1);
    const deal = `${side === "ask" ? "Buy" : "Sell"} the ${brief(quote.strike, 8)} ${quote.right} at ${quotedText(premium)}`;
    const act = () => input.amend((draft) => trade(draft, input.catalog, chain, expiry, quote, side));
    return html`<button type="button" class=${held > 0 ? "held" : ""} tabindex=${quote === entry && side === "ask" ? 0 : -1}
      aria-label=${held > 0 ? `${deal}, ${held} ${side === "ask" ? "bought" : "sold"}` : deal} title=${deal} @click=${act}>${quotedText(premium)}</button>`;
  };
  const cells = (quote: ReadQuote | undefined, isInTheMoney: boolean) => {
    const volatility = quote?.volatility === undefined ? "" : fixed(100 * quote.volatility, 1);
    const look = isInTheMoney ? "in-the-money" : "";
    return {
      delta: html`<td class=${look}>${quote?.delta === undefined ? "" : fixed(quote.delta, 2)}</td>`,
      volatility: html`<td class=${look}>${quote?.flag ? html`<abbr title="Left out of fits: ${quote.flag}">${volatility}*</abbr>` : volatility}</td>`,
      prices: (["bid", "ask"] as const).map(
        (side) => html`<td class="${look} ${side}">${quote && price(quote, side)}</td>`,
      ),
    };
  };
  const line = (row: Row) => {
    const [call, put] = [cells(row.call, row.strike < spot), cells(row.put, row.strike > spot)];
    return html`<tr ${ref(row === middle ? centre : undefined)}>${call.delta}${call.volatility}${call.prices}<th scope="row">${brief(row.strike, 8)}</th>${put.prices}${put.volatility}${put.delta}</tr>`;
  };
  const headings = ["Delta", "Vol %", "Bid", "Ask", "Strike", "Bid", "Ask", "Vol %", "Delta"];
  return html`<div class="table chain-table" role="group" aria-label="Option chain" tabindex=${entry ? nothing : 0}>
    <table @keydown=${moveFocus}>
      <colgroup span="4"></colgroup><colgroup></colgroup><colgroup span="4"></colgroup>
      <thead>
        <tr><th scope="colgroup" colspan="4">Calls</th><td></td><th scope="colgroup" colspan="4">Puts</th></tr>
        <tr>${headings.map((heading) => html`<th scope="col">${heading}</th>`)}</tr>
      </thead>
      <tbody>${rows.map(line)}</tbody>
    </table>
  </div>`;
}

function marketNote({ request }: ViewInput, chain: Chain): string {
  if (keepsMarket(request, chain)) return "";
  const scale = scaleTo(chain, request);
  return sentences(
    "The first puts the quotes' market and date in the form,",
    legsOf(request).length > 0
      ? `and multiplies the other legs' strikes by ${brief(scale)}.`
      : "and replaces its contract.",
    forwardMissNote(chain),
  );
}

export function chainTable(input: ViewInput, chain: Chain): Scene {
  const [expiry, expiryMenu] = chosenExpiry(input, chain);
  const { everyStrike } = choicesIn(input.settings);
  const all = rowsOf(expiry.quotes);
  const isNear = nearTheMoney(expiry);
  const rows = all.filter(({ strike }) => everyStrike || isNear(strike));
  const shown = rows.flatMap(({ call, put }) => [call ?? [], put ?? []].flat());
  const caption = sentences(
    shown.some((quote) => premiumOf(quote, "ask")) &&
      sentences("Click an ask to buy, or a bid to sell.", marketNote(input, chain)),
    `Shaded ${input.desk.source.isSample ? "made-up " : ""}quotes are in the money at a spot of ${brief(chain.market.spot, 6)}.`,
    `Delta is a European option's, at the middle's implied volatility.`,
    shown.some(({ flag }) => flag) && "* marks a quote that fits leave out.",
    rows.length < all.length && `Not shown: ${plural(all.length - rows.length, "strike")} far from the money.`,
  );
  return {
    // A new list of strikes opens at the money.
    body: html`${keyed(`${input.desk.source.name} ${expiry.name} ${rows.length}`, table(input, chain, expiry, rows))}<p class="caption">${caption}</p>`,
    menus: [expiryMenu],
  };
}
