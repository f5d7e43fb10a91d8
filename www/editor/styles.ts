// Keeps the editor clear of inline styles, which the page's policy forbids.

import { EditorView } from "@codemirror/view";
import { StyleModule } from "style-mod";

/** Mounts CodeMirror's styles without a <style> element. */
export function adoptEditorStyles(): void {
  const sheet = new CSSStyleSheet();
  document.adoptedStyleSheets.push(sheet);
  let mounted = "";
  StyleModule.mount = (_root, modules): void => {
    const rules = [modules].flat().map((module) => module.getRules());
    // In a layer, they yield to the page's own rules whatever their specificity.
    const css = `@layer editor {${rules.join("\n")}}`;
    if (css !== mounted) sheet.replaceSync(css);
    mounted = css;
  };
}

/** Left to type over a selection itself, Chromium would carry its colours over as inline styles. */
export const replaceSelectionPlainly = EditorView.domEventHandlers({
  beforeinput(event, view) {
    const selection = getSelection();
    if (event.inputType !== "insertText" || selection?.type !== "Range") return false;
    const target = selection.getRangeAt(0);
    // The editor hears of a selection a moment after it is made.
    const { main } = view.state.selection;
    const from = main.empty ? view.posAtDOM(target.startContainer, target.startOffset) : main.from;
    const to = main.empty ? view.posAtDOM(target.endContainer, target.endOffset) : main.to;
    const insert = view.state.toText(event.data ?? "");
    view.dispatch({
      changes: { from, to, insert },
      selection: { anchor: from + insert.length },
      userEvent: "input.type",
      scrollIntoView: true,
    });
    return true;
  },
});
