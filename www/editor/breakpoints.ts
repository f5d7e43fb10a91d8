// Line numbers that take breakpoints, by a click or by F9.

import {
  type EditorState,
  type Extension,
  RangeSet,
  StateEffect,
  StateField,
} from "@codemirror/state";
import {
  type EditorView,
  GutterMarker,
  gutterLineClass,
  keymap,
  lineNumbers,
} from "@codemirror/view";

class Breakpoint extends GutterMarker {
  override elementClass = "breakpoint";
}

const marker = new Breakpoint();
const toggled = StateEffect.define<number>();

/** The offsets of the starts of the lines that have one, in order. */
export const breakpointField = StateField.define<number[]>({
  create: () => [],
  update(previous, { docChanged, changes, effects, newDoc }) {
    const toggle = effects.find((effect) => effect.is(toggled));
    if (!toggle && (!docChanged || previous.length === 0)) return previous;
    const kept = previous.filter((start) => changes.touchesRange(start + 1) !== "cover");
    const starts = new Set(kept.map((start) => newDoc.lineAt(changes.mapPos(start, 1)).from));
    if (toggle && !starts.delete(toggle.value)) starts.add(toggle.value);
    return [...starts].sort((a, b) => a - b);
  },
  provide: (field) =>
    gutterLineClass.from(field, (starts) => RangeSet.of(starts.map((at) => marker.range(at)))),
});

export function breakpointLines(state: EditorState): number[] {
  return state.field(breakpointField).map((start) => state.doc.lineAt(start).number);
}

function toggleAt(view: EditorView, position: number): boolean {
  const line = view.state.doc.lineAt(position);
  view.dispatch({ effects: toggled.of(line.from) });
  return true;
}

export const breakpointGutter: Extension = [
  breakpointField,
  lineNumbers({ domEventHandlers: { mousedown: (view, line) => toggleAt(view, line.from) } }),
  keymap.of([{ key: "F9", run: (view) => toggleAt(view, view.state.selection.main.head) }]),
];
