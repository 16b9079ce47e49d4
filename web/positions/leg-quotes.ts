// Keeps each leg's premium and volatility in step: whichever was typed last gives the other.
//
// A typed volatility leaves the premium out of the request, where it means the leg's price. A typed premium puts its
// implied volatility in the request too, so that every view, link and program values the leg alike.

import type { ReactiveControllerHost } from "lit";
import type { Catalog } from "../../wasm/catalog.js";
import { OptionscopeError } from "../../wasm/error.js";
import type { Request } from "../../wasm/generated/request.js";
import { Computation } from "../computation.js";
import type { Draft } from "../form/draft.js";
import { write } from "../form/reading.js";
import type { Levers } from "../levers.js";
import { isLinear, type Leg, legField, legsOf, legsPath, takesOwnVolatilities } from "./legs.js";
import { asRefusal, hasOneVolatility, type Implied, impliedBy, priceOfLeg, type Quote } from "./quoting.js";

/** What a leg's empty boxes show. */
export interface Following {
  premium?: number;
  volatility?: number;
}

interface Owner {
  readonly catalog: Catalog;
  readonly draft: Draft;
  readonly levers: Levers;
  readonly pricing: { rest(): Promise<void> };
}

/** The core takes no more. */
const mostLegs = 100;
/** As a share of the spot: a premium this near its leg's price gave that leg its volatility. */
const samePrice = 1e-6;
/** Where a search starts if the model has no single volatility. */
const usualVolatility = 0.2;

const pathsOf = (index: number) => ({
  premium: `${legsPath}.${index}.premium`,
  volatility: `${legsPath}.${index}.volatility`,
});

const quoteOf = ({ market }: Request, { contract }: Leg, price: number) => ({ market, contract, price }) as Quote;

export class LegQuotes {
  readonly #owner: Owner;
  readonly #implying: Computation<[string, Implied][]>;
  /** By each quote's JSON. */
  #implied = new Map<string, Implied>();

  readonly following: Computation<Following[]>;
  /** The request lacks a volatility that is being sought, and must not be priced yet. */
  isImplying = false;
  /** Of a typed premium. */
  refusal: OptionscopeError | undefined;

  /** `implied` is called once the request has the volatilities that it waited for. */
  constructor(host: ReactiveControllerHost, owner: Owner, implied: () => void) {
    this.#owner = owner;
    this.following = new Computation(host, (answer) => this.#recognise(answer));
    this.#implying = new Computation(host, (found) => {
      this.#implied = new Map(found);
      this.follow();
      implied();
    });
  }

  get #legs(): Leg[] {
    const legs = legsOf(this.#owner.draft.request);
    return legs.length > mostLegs ? [] : (legs as Leg[]);
  }

  get #takesOwn(): boolean {
    return takesOwnVolatilities({ request: this.#owner.draft.request, catalog: this.#owner.catalog });
  }

  get #modelVolatility(): number | undefined {
    const volatility = this.#owner.draft.valueAt("model.volatility");
    return this.#takesOwn && typeof volatility === "number" ? volatility : undefined;
  }

  /** The leg's quote, if its volatility follows its premium. */
  typedQuote(index: number): Quote | undefined {
    const { draft } = this.#owner;
    const [leg, paths] = [this.#legs[index] as Leg, pathsOf(index)];
    const premium = draft.valueAt(paths.premium);
    if (typeof premium !== "number" || !draft.entryAt(paths.premium) || draft.entryAt(paths.volatility)) return;
    const quote = quoteOf(draft.request, leg, premium);
    const isImplied = hasOneVolatility(quote) ? draft.assetCount === 1 : this.#takesOwn && !isLinear(leg);
    return isImplied ? quote : undefined;
  }

  /** Brings the request into line after a change, of the path `edited` if it was of one. */
  follow(edited?: string): void {
    const { draft } = this.#owner;
    this.refusal = undefined;
    const quotes = this.#legs.flatMap((_, index) => {
      this.#yieldTo(edited, index);
      this.#followDrag(edited, index);
      const quote = this.typedQuote(index);
      if (quote) this.#takeImplied(index, quote);
      else this.#offerTyped(index);
      return quote ?? [];
    });
    this.isImplying = quotes.some((quote) => !this.#implied.has(JSON.stringify(quote)));
    if (this.isImplying && draft.readable) this.#imply(quotes);
    else this.#implying.stop();
  }

  #imply(quotes: Quote[]): void {
    const [known, near] = [this.#implied, this.#modelVolatility ?? usualVolatility];
    this.#implying.ask(({ signal }) =>
      Promise.all(
        quotes.map(async (quote): Promise<[string, Implied]> => {
          const key = JSON.stringify(quote);
          const failed = ({ message }: Error) => ({ problem: message });
          return [key, known.get(key) ?? (await impliedBy(quote, near, signal).catch(failed))];
        }),
      ),
    );
  }

  /** Lets each volatility stay as it is while the market moves, as it did in a search by the headline. */
  holdVolatilities(): void {
    for (const index of this.#legs.keys())
      if (this.typedQuote(index)) this.#owner.draft.keepText(pathsOf(index).premium, undefined);
  }

  /** Asks for what the empty boxes show. The headline's price goes first. */
  ask(): void {
    const { draft, pricing } = this.#owner;
    const { request } = draft;
    const [legs, modelVolatility] = [this.#legs, this.#modelVolatility];
    const typed = legs.map((_, index) => this.typedQuote(index));
    const followingOf = async (leg: Leg, index: number, signal: AbortSignal | undefined): Promise<Following> => {
      if (typed[index]) return { volatility: this.#implied.get(JSON.stringify(typed[index]))?.volatility };
      const premium = await priceOfLeg(request, leg, signal).catch(asRefusal);
      if (typeof premium !== "number") return {};
      const quote = quoteOf(request, leg, premium);
      if (modelVolatility !== undefined || !hasOneVolatility(quote)) return { premium, volatility: modelVolatility };
      return { premium, volatility: (await impliedBy(quote, usualVolatility, signal)).volatility };
    };
    this.following.ask(async ({ signal }) => {
      if (legs.length > 0) await pricing.rest();
      return Promise.all(legs.map((leg, index) => followingOf(leg, index, signal)));
    });
  }

  /** The one that was just given a value displaces the other, unless a figure keeps that out of reach. */
  #yieldTo(edited: string | undefined, index: number): void {
    const { draft, levers } = this.#owner;
    const { premium, volatility } = pathsOf(index);
    if (edited !== premium && edited !== volatility) return;
    const reading = draft.entryAt(edited)?.reading;
    if (reading && "problem" in reading) return;
    const hasValue = draft.valueAt(edited) !== undefined;
    if (edited === premium && (hasValue || !draft.entryAt(volatility))) draft.clear(volatility);
    if (edited !== volatility) return;
    if (!hasValue) draft.keepText(volatility, undefined);
    else if (this.#takesOwn && levers.all().has(premium)) draft.clear(premium);
  }

  /** A strike that is dragged names another option, so the leg keeps its volatility and its premium follows. */
  #followDrag(edited: string | undefined, index: number): void {
    const { draft } = this.#owner;
    if (edited !== `${legsPath}.${index}.contract.strike` || draft.entryAt(edited) || !this.typedQuote(index)) return;
    const { premium, volatility } = pathsOf(index);
    const implied = draft.valueAt(volatility);
    if (typeof implied === "number") draft.prepare(volatility, Number(implied.toPrecision(4)));
    draft.clear(premium);
  }

  #takeImplied(index: number, quote: Quote): void {
    const implied = this.#implied.get(JSON.stringify(quote));
    const { premium, volatility } = pathsOf(index);
    if (implied) this.#owner.draft.prepare(volatility, this.#takesOwn ? implied.volatility : undefined);
    if (!implied?.problem) return;
    const message = `No volatility gives leg ${index + 1} this premium. ${implied.problem}`;
    this.refusal ??= new OptionscopeError("invalid", premium, message);
  }

  /** A volatility that the model cannot take waits in its box, outside the request. */
  #offerTyped(index: number): void {
    const { draft, catalog } = this.#owner;
    const path = pathsOf(index).volatility;
    const [value, entry] = [draft.valueAt(path), draft.entryAt(path)];
    if (this.#takesOwn) {
      if (value === undefined && entry && "value" in entry.reading) draft.prepare(path, entry.reading.value);
    } else if (typeof value === "number") {
      draft.keepText(path, entry ?? { text: write(value, legField(catalog, "volatility")), reading: { value } });
      draft.prepare(path, undefined);
    }
  }

  /** A link does not say which was typed. Where its premium and its volatility agree, it was the premium. */
  #recognise(following: Following[]): void {
    const { draft } = this.#owner;
    for (const [index, leg] of this.#legs.entries()) {
      const [paths, price] = [pathsOf(index), following[index]?.premium];
      if (price === undefined || leg.premium === undefined || leg.volatility === undefined) continue;
      if (draft.entryAt(paths.volatility) || Math.abs(price - leg.premium) > samePrice * draft.moneyAnchor) continue;
      this.#implied.set(JSON.stringify(quoteOf(draft.request, leg, leg.premium)), { volatility: leg.volatility });
      draft.keepText(paths.premium, { text: String(leg.premium), reading: { value: leg.premium } });
      following[index] = { volatility: leg.volatility };
    }
  }
}
