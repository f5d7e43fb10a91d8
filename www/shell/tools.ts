// Loads each of the tools that the first screen does not need, when it is first asked for.

import { loadLanguage } from "../lib/core.ts";
import { byId, onPress } from "../lib/dom.ts";
import type { Playground } from "../playground.ts";
import { notify } from "./notices.ts";

/** Gives a function that loads the tool once, and uses it each time. */
function onDemand<Tool>(name: string, load: () => Promise<Tool>, use: (tool: Tool) => unknown) {
  let loading: Promise<Tool> | undefined;
  return (): void => {
    loading ??= load();
    loading.then(use).catch(() => {
      const text = `The ${name} could not be loaded. Check the connection, then reload the page.`;
      notify("tool", text, { tone: "problem" });
    });
  };
}

export function setUpTools(playground: Playground): void {
  const showReference = onDemand(
    "reference",
    () => import("../reference/reference.ts"),
    async (module) => {
      const { language } = playground.editor;
      await loadLanguage(language);
      module.showReference(language);
    },
  );
  const toggleViews = onDemand(
    "views",
    async () => new (await import("../views/panel.ts")).ViewsPanel(playground),
    (panel) => panel.toggle(),
  );
  const updateDebugger = onDemand(
    "debugger",
    async () => new (await import("../debugger/bar.ts")).DebuggerBar(playground),
    (bar) => bar.update(),
  );
  onPress(byId("show-reference"), showReference);
  onPress(byId("show-views"), toggleViews);
  playground.runner.progressed.on(({ timeline }) => {
    if (timeline || !byId("debugger").hidden) updateDebugger();
  });
}
