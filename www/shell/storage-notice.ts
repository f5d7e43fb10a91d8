// Says so when drafts cannot be kept.

import type { Files } from "../programs/files.ts";
import type { Store } from "../programs/store.ts";
import type { Workspace } from "../programs/workspace.ts";
import { dismiss, notify } from "./notices.ts";

export function watchStorage(store: Store, workspace: Workspace, files: Files): void {
  let failing = false;

  function show(stored: boolean): void {
    if (stored) {
      dismiss("storage");
    } else if (!failing) {
      const cause = store.available ? "is full or blocked" : "is blocked";
      const text = `This browser's storage ${cause}, so drafts are not being saved. Download your work before you leave.`;
      notify("storage", text, {
        tone: "problem",
        actions: { "Save a copy": () => files.download() },
      });
    }
    failing = !stored;
  }

  show(store.available);
  workspace.saved.on(() => show(store.available && workspace.drafts.areSafe));
  window.addEventListener("beforeunload", (event) => {
    if (!workspace.drafts.areSafe) event.preventDefault();
  });
}
