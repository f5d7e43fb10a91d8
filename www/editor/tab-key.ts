// Tab indents where that is plainly meant, and otherwise moves on, so the editor is never a trap.

import { indentLess, indentMore } from "@codemirror/commands";
import type { Extension } from "@codemirror/state";
import { type Command, EditorView, keymap } from "@codemirror/view";

export function tabKey(): Extension {
  /** False for someone who is only tabbing through the page. */
  let editing = false;

  const whenIndenting =
    (command: Command): Command =>
    (view) => {
      const { empty, head } = view.state.selection.main;
      const before = view.state.sliceDoc(view.state.doc.lineAt(head).from, head);
      return editing && (!empty || before.trim() === "") && command(view);
    };

  return [
    EditorView.domEventObservers({
      keydown({ key }) {
        if (key !== "Tab" && key !== "Shift") editing = key !== "Escape";
      },
      mouseup() {
        editing = true;
      },
      blur() {
        editing = false;
      },
    }),
    keymap.of([{ key: "Tab", run: whenIndenting(indentMore), shift: whenIndenting(indentLess) }]),
  ];
}
