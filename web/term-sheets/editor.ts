// CodeMirror, set up for a term sheet. Only editor-element.ts imports it, and not until a sheet is shown.

import { autocompletion } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap, isolateHistory } from "@codemirror/commands";
import { bracketMatching, type IndentContext, indentOnInput, indentService } from "@codemirror/language";
import { type Diagnostic, setDiagnostics } from "@codemirror/lint";
import { Annotation, Compartment, EditorState, type Extension, Text } from "@codemirror/state";
import {
  Decoration,
  type DecorationSet,
  EditorView,
  highlightSpecialChars,
  keymap,
  lineNumbers,
  placeholder,
  type Rect,
  tooltips,
} from "@codemirror/view";
import { completions } from "./completion.js";
import { wordsIn } from "./words.js";

export interface Sheet {
  /** The text's path in the request. */
  path: string;
  label: string;
  text: string;
  terms: string[];
  assetCount: number;
  isLocked: boolean;
  /** The core's refusal of this text. `id` is that of the message in the form. */
  fault: { id: string; message: string; position: number | undefined } | undefined;
  typed(text: string): void;
}

/** Marks a change that came from the request, and need not be told to it. */
const fromRequest = Annotation.define<boolean>();

/** A carriage return alone ends no line for the core, so it must not seem to. */
const linesOf = (text: string) => Text.of(text.split(/\r?\n/));

function colours({ state, visibleRanges }: EditorView, terms: string[]): DecorationSet {
  const start = state.doc.lineAt(visibleRanges[0]?.from ?? 0).from;
  const words = wordsIn(state.sliceDoc(start, visibleRanges.at(-1)?.to ?? 0), terms);
  return Decoration.set(
    words.map(({ text, from, kind }) =>
      Decoration.mark({ class: `word-${kind}` }).range(start + from, start + from + text.length),
    ),
  );
}

/** One step for each brace that is open. */
function indentation(context: IndentContext, place: number): number {
  const code = context.state.sliceDoc(0, place).replace(/#.*/g, "");
  const closes = /^\s*\}/.test(context.textAfterPos(place)) ? 1 : 0;
  return Math.max(code.split("{").length - code.split("}").length - closes, 0) * context.unit;
}

/** The word at the fault's position. A fault that shows only when the sheet runs has just a line. */
function underlines({ text, fault }: Sheet, doc: Text): Diagnostic[] {
  if (!fault) return [];
  const { message, position } = fault;
  if (position === undefined) {
    const number = Number(/\bline (\d+)/i.exec(message)?.[1]);
    if (!(number >= 1 && number <= doc.lines)) return [];
    const line = doc.line(number);
    return [{ from: line.to - line.text.trimStart().length, to: line.to, severity: "error", message }];
  }
  const from = linesOf([...text].slice(0, position).join("")).length;
  const [word = ""] = /^(?:[\w.]+|.)/u.exec(doc.sliceString(from, doc.lineAt(from).to)) ?? [];
  return [{ from, to: from + word.length, severity: "error", message }];
}

/** The editor's width, and the height of the pane that scrolls, which would cut a tooltip off. */
function roomForTooltips({ dom }: EditorView): Rect {
  const { left, right } = dom.getBoundingClientRect();
  const { top, bottom } = (dom.closest(".side") ?? dom).getBoundingClientRect();
  return { left, right, top, bottom };
}

const settingsOf = ({ path, label, terms, isLocked, fault }: Sheet): Extension => [
  EditorState.readOnly.of(isLocked),
  EditorView.decorations.of((view) => colours(view, terms)),
  EditorView.contentAttributes.of({
    id: path,
    name: path,
    tabindex: "0",
    "aria-label": label,
    ...(fault && { "aria-invalid": "true", "aria-describedby": fault.id }),
  }),
];

/** All of a sheet that its settings and underlines follow. */
const looksOf = (sheet: Sheet) => JSON.stringify({ ...sheet, text: sheet.fault && sheet.text });

export class Editor {
  readonly #view: EditorView;
  readonly #settings = new Compartment();
  #sheet: Sheet;
  #looks = "";

  constructor(parent: HTMLElement, sheet: Sheet) {
    this.#sheet = sheet;
    this.#view = new EditorView({
      parent,
      root: parent.getRootNode() as ShadowRoot,
      doc: linesOf(sheet.text),
      extensions: [
        this.#settings.of([]),
        lineNumbers(),
        EditorView.lineWrapping,
        highlightSpecialChars(),
        placeholder("at 1y { pay max(S - strike, 0) }"),
        history(),
        bracketMatching(),
        indentOnInput(),
        indentService.of(indentation),
        EditorState.languageData.of(() => [{ commentTokens: { line: "#" }, indentOnInput: /^\s*\}$/ }]),
        // Nothing is chosen until an arrow is pressed, so that Enter after a new name starts a new line.
        autocompletion({
          override: [(context) => completions(context, this.#sheet.terms, this.#sheet.assetCount)],
          selectOnOpen: false,
          icons: false,
        }),
        tooltips({ position: "absolute", tooltipSpace: roomForTooltips }),
        // Tab is not among these, so it moves on through the form.
        keymap.of([...defaultKeymap, ...historyKeymap]),
        // A dropped file is the page's to open.
        EditorView.domEventHandlers({ drop: (event) => Boolean(event.dataTransfer?.files.length) }),
        EditorView.updateListener.of(({ docChanged, transactions, state }) => {
          if (docChanged && !transactions.some((each) => each.annotation(fromRequest)))
            this.#sheet.typed(state.doc.toString());
        }),
      ],
    });
    this.show(sheet);
  }

  show(sheet: Sheet): void {
    const view = this.#view;
    const doc = linesOf(sheet.text);
    this.#sheet = sheet;
    // Undo brings back a text that this replaces.
    if (!doc.eq(view.state.doc))
      view.dispatch({
        changes: { from: 0, to: view.state.doc.length, insert: doc },
        annotations: [fromRequest.of(true), isolateHistory.of("full")],
      });
    if (looksOf(sheet) === this.#looks) return;
    this.#looks = looksOf(sheet);
    view.dispatch({ effects: this.#settings.reconfigure(settingsOf(sheet)) });
    view.dispatch(setDiagnostics(view.state, underlines(sheet, doc)));
  }

  destroy(): void {
    this.#view.destroy();
  }
}
