// Marks that others put on the text: the next statement, a fault, and what a view points at.

import { type Range as Placed, StateEffect, StateField, type Text } from "@codemirror/state";
import { Decoration, EditorView } from "@codemirror/view";
import type { Range } from "#core";

export type MarkKind = "current" | "fault" | "linked";

export const setMark = StateEffect.define<{ kind: MarkKind; range?: Range }>();

function decorate(doc: Text, kind: MarkKind, { start, end }: Range): Placed<Decoration>[] {
  const [from, to] = [Math.min(start, doc.length), Math.min(end, doc.length)];
  const line = Decoration.line({ class: `line-${kind}`, kind }).range(doc.lineAt(from).from);
  const text = from < to ? [Decoration.mark({ class: `mark-${kind}`, kind }).range(from, to)] : [];
  return kind === "linked" ? text : [line, ...text];
}

/** An edit clears them all, since they speak of the text as it was. */
export const marks = StateField.define({
  create: () => Decoration.none,
  update(previous, { docChanged, effects, newDoc }) {
    let decorations = docChanged ? Decoration.none : previous;
    for (const effect of effects) {
      if (!effect.is(setMark)) continue;
      const { kind, range } = effect.value;
      decorations = decorations.update({
        filter: (_from, _to, decoration) => decoration.spec.kind !== kind,
        add: range && decorate(newDoc, kind, range),
        sort: true,
      });
    }
    return decorations;
  },
  provide: (field) => EditorView.outerDecorations.from(field),
});
