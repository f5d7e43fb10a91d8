// Keys that work anywhere on the page.

import { format } from "../editor/format.ts";
import { byId } from "../lib/dom.ts";
import type { Playground } from "../playground.ts";

function actionFor(event: KeyboardEvent, playground: Playground): (() => void) | undefined {
  const { controls, editor, files } = playground;
  const { key, code, shiftKey, altKey } = event;
  if (event.ctrlKey || event.metaKey) {
    if (altKey) return undefined;
    if (key === "Enter") return shiftKey ? () => controls.startFresh() : () => controls.start();
    if (key === "s") return () => files.download();
    if (key === ".") return () => byId("stop").click();
  }
  if (key === "F8") return shiftKey ? () => byId("step-back").click() : () => controls.step();
  if (code === "KeyF" && shiftKey && altKey) return () => format(editor);
  return undefined;
}

export function setUpShortcuts(playground: Playground): void {
  const listener = (event: KeyboardEvent): void => {
    const action = actionFor(event, playground);
    if (!action) return;
    event.preventDefault();
    event.stopPropagation();
    action();
  };
  window.addEventListener("keydown", listener, { capture: true });
  if (/Mac|iPhone|iPad/.test(navigator.userAgent)) {
    for (const key of document.querySelectorAll(".modifier")) key.textContent = "⌘";
  }
}
