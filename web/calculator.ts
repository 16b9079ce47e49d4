// One calculator's state, and the work that answers it.

import catalog from "built:catalog";
import type { ReactiveControllerHost } from "lit";
import type { Result } from "../wasm/generated/answers.js";
import { Computation, type Work } from "./computation.js";
import { call } from "./engine.js";
import { type Advice, adviceOn } from "./form/advice.js";
import { Draft } from "./form/draft.js";
import { FurtherResults } from "./headline/further.js";
import { Solver } from "./headline/solver.js";
import { PriceHistory } from "./history/history.js";
import { lessonNamed } from "./lessons/all.js";
import { type LessonValues, lessonValuesFor } from "./lessons/panel.js";
import { Levers } from "./levers.js";
import { LegQuotes } from "./positions/leg-quotes.js";
import { QuoteDesk } from "./quotes/desk.js";
import { type Display, type Opened, openingState, type PageState, type ViewSettings } from "./state.js";
import { homeViewOf, viewsFor } from "./views/panel.js";
import type { Scene, View, ViewInput } from "./views/view.js";

interface Listeners {
  changed(state: PageState): void;
  priced(result: Result): void;
}

export class Calculator {
  readonly #host: ReactiveControllerHost;
  readonly #listeners: Listeners;
  #rest: Omit<PageState, "request"> = { view: openingState.view, settings: {} };
  #keepsView = false;
  /** From the element's attributes, which come before the state's own. */
  #given: Display | undefined;
  #drawn: View | undefined;
  #isAwake = false;

  draft = this.#draftOf(openingState);
  readonly catalog = catalog;
  notice: string | undefined;
  readonly pricing: Computation<Result>;
  /** The last result that was finished, whatever the inputs are now. */
  lastPriced: Result | undefined;
  readonly advice: Computation<Advice>;
  readonly lessonValues: Computation<LessonValues>;
  readonly further: FurtherResults;
  readonly solver: Solver;
  readonly quotes: LegQuotes;
  drawing: Computation<Scene>;
  readonly desk = new QuoteDesk((isNewFile) => (isNewFile ? this.show("smile", { smile: "file" }) : this.redraw()));
  readonly history: PriceHistory;
  readonly levers = new Levers(this, () => {
    this.#record();
    this.#host.requestUpdate();
  });

  constructor(host: ReactiveControllerHost, listeners: Listeners) {
    this.#host = host;
    this.#listeners = listeners;
    this.pricing = new Computation(host, (result) => {
      this.lastPriced = result;
      this.further.follow({ request: this.draft.request, catalog }, result);
      listeners.priced(result);
    });
    this.history = new PriceHistory(host);
    this.further = new FurtherResults(host);
    this.solver = new Solver(host, this);
    this.quotes = new LegQuotes(host, this, () => this.#answer());
    this.advice = new Computation(host);
    this.lessonValues = new Computation(host);
    this.drawing = new Computation(host);
  }

  get state(): PageState {
    return { request: this.draft.request, ...this.#rest, ...this.draft.dating };
  }

  get display(): Display {
    return { ...this.#rest.display, ...this.#given };
  }

  set display(given: Display | undefined) {
    this.#given = given;
    this.redraw();
  }

  get lesson() {
    return lessonNamed(this.#rest.lesson);
  }

  /** Undefined for all of them. */
  get controls(): string[] | undefined {
    return this.display.controls ?? (this.#rest.settings["all-inputs"] ? undefined : this.lesson?.controls);
  }

  get views(): View[] {
    return viewsFor({ request: this.draft.request, catalog }, this.display.views);
  }

  /** Undefined in a figure that shows only the price. */
  get view(): View | undefined {
    const named = (wanted: string) => this.views.find(({ name }) => name === wanted);
    // Released embeds that name no view on offer open on Value, which was then the first.
    return named(this.#rest.view) ?? named("cash-flows") ?? named("value") ?? this.views[0];
  }

  get showsMore(): boolean {
    return this.#rest.settings.more === true;
  }

  get showsAllDigits(): boolean {
    return this.#rest.settings["all-digits"] === true;
  }

  /** All the work that answers the request. */
  get #answers(): Pick<Computation<unknown>, "stop" | "expire" | "withdraw">[] {
    return [this.pricing, this.drawing, this.lessonValues, this.further.more, this.quotes.following];
  }

  get viewInput(): ViewInput {
    return {
      request: this.draft.request,
      settings: this.#rest.settings,
      catalog: this.catalog,
      quiet: () => this.pricing.rest(),
      valuationDate: this.draft.dating.valuationDate,
      desk: this.desk,
      levers: this.levers,
      edit: (sections, valuationDate) => this.draft.replaceSections(sections, valuationDate),
      amend: (change) => {
        this.#keepsView = true;
        change(this.draft);
        this.#keepsView = false;
      },
    };
  }

  /** Nothing is computed until then. */
  wake(): void {
    if (this.#isAwake) return;
    this.#isAwake = true;
    if ([this.pricing, this.drawing].some(({ status }) => status !== "done")) this.recompute();
  }

  sleep(): void {
    this.#isAwake = false;
    for (const work of this.#answers) work.stop();
    this.solver.work?.stop();
  }

  open({ state, fault }: Opened): void {
    const { request: _, valuationDate: _day, dates: _dates, ...rest } = state;
    // Another lesson's chart and numbers should not linger, even greyed.
    if (rest.lesson !== this.#rest.lesson) this.#drawn = this.lessonValues.answer = undefined;
    this.draft = this.#draftOf(state);
    this.#rest = rest;
    this.notice = fault && `${fault} This is the opening example instead.`;
    this.recompute();
  }

  tell(notice: string): void {
    this.notice = notice;
    this.#host.requestUpdate();
  }

  leaveLesson(): void {
    this.#rest = { ...this.#rest, lesson: undefined };
    this.redraw();
  }

  show(view: string, changes: ViewSettings = {}): void {
    this.#rest = { ...this.#rest, view, settings: { ...this.#rest.settings, ...changes } };
    this.redraw();
  }

  /** Opens or closes "More". */
  unfold(isOpen: boolean): void {
    this.#remember({ more: isOpen || undefined });
    if (isOpen && this.draft.readable) this.further.askMore(this.draft.request);
    else this.further.more.withdraw();
  }

  showAllDigits(on: boolean): void {
    this.#remember({ "all-digits": on || undefined });
  }

  /** For settings that no view reads. */
  #remember(changes: ViewSettings): void {
    this.#rest = { ...this.#rest, settings: { ...this.#rest.settings, ...changes } };
    this.#host.requestUpdate();
    this.#listeners.changed(this.state);
  }

  /** `edited` is the path of the one value that has changed, if there is one. */
  recompute(edited?: string): void {
    this.solver.noticeChange();
    if (this.solver.target) this.quotes.holdVolatilities();
    this.quotes.follow(edited);
    this.#answer();
  }

  /** A leg's impossible premium is the answer to every question. */
  #unlessRefused<Answer>(work: Work<Answer>): Work<Answer> {
    const { refusal } = this.quotes;
    return refusal ? () => Promise.reject(refusal) : work;
  }

  #answer(): void {
    const { request, readable, moneyAnchor } = this.draft;
    this.further.expire();
    if (!readable || !this.#isAwake || this.quotes.isImplying) {
      for (const work of this.#answers) readable ? work.expire() : work.withdraw();
      // What is typed in the other fields meanwhile still reaches the address.
      if (!readable && this.#isAwake) this.#record();
      return;
    }
    this.pricing.ask(
      this.#unlessRefused((options) => call("price", { ...request, greeks: request?.greeks ?? true }, options)),
    );
    this.quotes.ask();
    this.redraw();
    this.solver.listInputs(request);
    if (this.quotes.refusal) this.further.more.withdraw();
    else if (this.showsMore) this.further.askMore(request);
    this.advice.ask(({ signal }) => adviceOn(request, moneyAnchor, signal));
    const { lesson } = this;
    if (lesson) this.lessonValues.ask(({ signal }) => lessonValuesFor(lesson, request, signal));
  }

  redraw(): void {
    this.#host.requestUpdate();
    if (!this.#isAwake) return;
    this.#record();
    const { view, viewInput } = this;
    if (view !== this.#drawn) {
      this.#drawn = view;
      this.drawing.stop();
      this.drawing = new Computation(this.#host);
    }
    if (!this.draft.readable || !view) this.drawing.withdraw();
    else if (this.quotes.isImplying) this.drawing.expire();
    else this.drawing.ask(this.#unlessRefused(async (options) => view.compute(viewInput, options)));
  }

  #record(): void {
    if (!this.levers.isDragging) this.#listeners.changed(this.state);
  }

  #draftOf(state: PageState): Draft {
    let oldHome = homeViewOf({ request: state.request, catalog });
    const changed = (path?: string) => {
      this.notice = undefined;
      // Only an edit turns to a contract's home view. A link, a file or an embed opens on its own.
      const home = homeViewOf({ request: this.draft.request, catalog });
      if (home && home !== oldHome && this.views.includes(home) && !this.#keepsView)
        this.#rest = { ...this.#rest, view: home.name };
      oldHome = home;
      this.recompute(path);
    };
    return new Draft(state.request, changed, state);
  }
}
