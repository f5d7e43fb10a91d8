// The program editor, and all that the rest of the page may ask of it.

import { defaultKeymap, history, historyKeymap, isolateHistory } from "@codemirror/commands";
import { bracketMatching, indentUnit } from "@codemirror/language";
import { EditorState } from "@codemirror/state";
import {
  EditorView,
  highlightActiveLineGutter,
  highlightSpecialChars,
  keymap,
  placeholder,
  type ViewUpdate,
} from "@codemirror/view";
import type { Fix, Range } from "#core";
import { Emitter } from "../lib/emitter.ts";
import { breakpointField, breakpointGutter, breakpointLines } from "./breakpoints.ts";
import { languageSupport } from "./language.ts";
import { type MarkKind, marks, setMark } from "./marks.ts";
import { adoptEditorStyles, replaceSelectionPlainly } from "./styles.ts";
import { tabKey } from "./tab-key.ts";

type Document = { language: string; source: string };

const SCROLL_MARGIN_PX = 48;

export class Editor {
  /** The user changed the text. */
  readonly edited = new Emitter();
  /** The text changed, or another document took its place. */
  readonly changed = new Emitter();
  readonly cursorMoved = new Emitter<number>();
  readonly breakpointsChanged = new Emitter<number[]>();
  readonly view: EditorView;
  private document: Document = { language: "", source: "" };
  private cachedText?: string;
  /** So that a document comes back with its undo history and breakpoints. */
  private readonly states = new WeakMap<Document, EditorState>();

  constructor(parent: HTMLElement) {
    adoptEditorStyles();
    this.view = new EditorView({ parent });
  }

  get language(): string {
    return this.document.language;
  }

  get text(): string {
    this.cachedText ??= this.view.state.doc.toString();
    return this.cachedText;
  }

  get cursor(): number {
    return this.view.state.selection.main.from;
  }

  get breakpoints(): number[] {
    return breakpointLines(this.view.state);
  }

  open(document: Document): void {
    this.states.set(this.document, this.view.state);
    this.document = document;
    this.cachedText = undefined;
    this.view.setState(this.states.get(document) ?? this.createState(document));
    this.view.dispatch({ scrollIntoView: true });
    this.changed.emit();
  }

  mark(kind: MarkKind, range: Range | undefined, reveal = false): void {
    this.view.dispatch({ effects: setMark.of({ kind, range }) });
    if (range && reveal) this.reveal(range.start);
  }

  select({ start, end }: Range): void {
    const { length } = this.view.state.doc;
    const selection = { anchor: Math.min(start, length), head: Math.min(end, length) };
    this.view.dispatch({ selection, scrollIntoView: true });
    this.view.focus();
  }

  /** As one step of the undo history. */
  apply(edits: Fix["edits"]): void {
    const changes = edits.map(({ start, end, text }) => ({ from: start, to: end, insert: text }));
    this.view.dispatch({ changes, annotations: isolateHistory.of("full") });
    this.view.focus();
  }

  /** Scrolls the editor alone: on a phone, moving the page would take the buttons away. */
  private reveal(position: number): void {
    this.view.requestMeasure({
      read: (view) => view.lineBlockAt(Math.min(position, view.state.doc.length)),
      write({ top, bottom }, { scrollDOM }) {
        const least = bottom + SCROLL_MARGIN_PX - scrollDOM.clientHeight;
        scrollDOM.scrollTop = Math.min(
          Math.max(scrollDOM.scrollTop, least),
          top - SCROLL_MARGIN_PX / 2,
        );
      },
    });
  }

  private createState({ language, source }: Document): EditorState {
    return EditorState.create({
      doc: source,
      extensions: [
        breakpointGutter,
        highlightActiveLineGutter(),
        highlightSpecialChars({ addSpecialChars: /[\u00a0\u2007\u202f]/ }),
        EditorView.lineWrapping,
        history(),
        bracketMatching(),
        indentUnit.of(/^( +)\S/m.exec(source)?.[1]?.length === 2 ? "  " : "    "),
        languageSupport(language),
        marks,
        replaceSelectionPlainly,
        tabKey(),
        placeholder("Write a program here, or drop a file."),
        keymap.of([...defaultKeymap, ...historyKeymap]),
        EditorView.contentAttributes.of({
          "aria-label": "Program",
          "aria-describedby": "editor-help",
          tabindex: "0",
        }),
        EditorView.updateListener.of((update) => this.announce(update)),
      ],
    });
  }

  private announce({ docChanged, selectionSet, state, startState }: ViewUpdate): void {
    if (docChanged) {
      this.cachedText = undefined;
      this.edited.emit();
      this.changed.emit();
    }
    if (selectionSet) this.cursorMoved.emit(this.cursor);
    if (state.field(breakpointField) !== startState.field(breakpointField, false)) {
      this.breakpointsChanged.emit(this.breakpoints);
    }
  }
}
