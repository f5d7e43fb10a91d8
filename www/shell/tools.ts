// Loads each of the tools that the first screen does not need, when it is first asked for.

import { byId, onPress } from "../lib/dom.ts";
import type { Playground } from "../playground.ts";
import { notify } from "./notices.ts";

/** Gives a function that loads the tool once, and uses it each time. */
function onDemand<Tool>(name: string, load: () => Promise<Tool>, use: (tool: Tool) => void) {
  let loading: Promise<Tool> | undefined;
  return (): void => {
    loading ??= load();
    loading.then(use, () => {
      const text = `The ${name} could not be loaded. Check the connection, then reload the page.`;
      notify("tool", text, { tone: "problem" });
    });
  };
}

export function setUpTools(playground: Playground): void {
  const showReference = onDemand(
    "reference",
    () => import("../reference/reference.ts"),
    (module) => module.showReference(playground.editor.language),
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
