// Makes the parts of the page and connects them.

import { Diagnostics } from "./editor/diagnostics.ts";
import { Editor } from "./editor/editor.ts";
import { Inspector } from "./inspector/inspector.ts";
import { type Core, detailsOf, loadLanguage } from "./lib/core.ts";
import { byId } from "./lib/dom.ts";
import { messageOf } from "./lib/text.ts";
import { Files } from "./programs/files.ts";
import { Pickers } from "./programs/pickers.ts";
import { Store } from "./programs/store.ts";
import { Workspace } from "./programs/workspace.ts";
import { Controls } from "./run/controls.ts";
import { Runner } from "./run/runner.ts";
import { RunSettings } from "./run/settings.ts";
import { followLinks } from "./share/open-link.ts";
import { SharePanel } from "./share/share-panel.ts";
import { setUpMenu } from "./shell/menu.ts";
import { dismiss, notify } from "./shell/notices.ts";
import { setUpShortcuts } from "./shell/shortcuts.ts";
import { setUpSplitters } from "./shell/splitters.ts";
import { watchStorage } from "./shell/storage-notice.ts";
import { setUpTools } from "./shell/tools.ts";
import { setUpQueue } from "./terminal/queue.ts";
import { Terminal } from "./terminal/terminal.ts";

export class Playground {
  readonly editor = new Editor(byId("editor"));
  readonly workspace: Workspace;
  readonly files: Files;
  readonly runner: Runner;
  readonly settings: RunSettings;
  readonly controls: Controls;
  readonly terminal: Terminal;
  readonly inspector: Inspector;

  /** An embedded playground neither reads nor writes storage. */
  constructor(
    core: Core,
    readonly embedded: boolean,
  ) {
    const store = new Store(embedded ? undefined : "localStorage");
    const tabStore = new Store(embedded ? undefined : "sessionStorage");
    this.workspace = new Workspace(this.editor, store, tabStore);
    this.files = new Files(this.workspace, this.editor);
    this.runner = new Runner(core);
    this.settings = new RunSettings(this.runner);
    this.controls = new Controls(this.runner, this.editor, this.workspace, this.settings);
    this.terminal = new Terminal(this);
    this.inspector = new Inspector(this.runner);
    new Pickers(this.workspace);
    new SharePanel(this);
    setUpQueue(this.runner);
    setUpMenu(this.workspace, this.editor, store);
    setUpShortcuts(this);
    setUpSplitters();
    setUpTools(this);
    if (!embedded) watchStorage(store, this.workspace, this.files);
    this.connect(new Diagnostics(this.editor, core));
    followLinks(this);
  }

  private load(language: string): void {
    dismiss("language");
    loadLanguage(language).catch((error: unknown) => {
      if (language !== this.editor.language) return;
      const text = `The WebAssembly interpreter for ${detailsOf(language).name} could not be loaded (${messageOf(error)}). Check the connection. You can go on editing.`;
      const actions = { "Try again": () => this.load(language) };
      notify("language", text, { tone: "problem", actions });
    });
  }

  private connect(diagnostics: Diagnostics): void {
    const { workspace, runner, settings, inspector } = this;
    workspace.opened.on(({ language }) => {
      dismiss("program");
      settings.forgetLink();
      runner.select(language);
      this.load(language);
    });
    this.editor.changed.on(() => dismiss("format"));
    inspector.updated.on(({ scopes }) => {
      const items = Object.values(scopes).flatMap((scope) => scope.items);
      diagnostics.setDefinedNames(items.map(({ name }) => name));
    });
    runner.died.on((cause) => {
      const text = `The worker that runs programs died (${cause}), so the state and the input queue are gone. A new one takes its place, and your text is safe.`;
      notify("worker", text, { tone: "problem" });
    });
  }
}
