// The program in another dialect of its family.

import { translate } from "#core";
import { detailsOf } from "../lib/core.ts";
import { button } from "../lib/dom.ts";
import { fileNameIn } from "../programs/files.ts";
import type { Workspace } from "../programs/workspace.ts";
import { TextPane } from "./text-pane.ts";
import type { View } from "./view.ts";

export function translateView(workspace: Workspace): View {
  const pane = new TextPane("Translate to", "Translation");
  const openTranslation = (): void => {
    const language = pane.picker.value;
    const name = fileNameIn(language, workspace.program.name).replace(/^(my-)?/, "my-");
    workspace.openAsDraft({ language, name, source: pane.field.value });
  };
  pane.actions.append(button("Open as a draft", openTranslation));
  return {
    title: "Translate",
    element: pane.element,
    suits: ({ dialects }) => dialects.length > 1,
    update({ id, dialects }, source) {
      const targets = dialects.filter((dialect) => dialect !== id).map(detailsOf);
      pane.update(targets, (target) => translate(id, target, source));
    },
  };
}
