// The user's drafts. Each has a record of its own, so that saving one cannot harm another.

import { isLanguage } from "../lib/core.ts";
import { randomId } from "../lib/text.ts";
import type { Store } from "./store.ts";

const KEY_PREFIX = "draft.";

export type Program = {
  language: string;
  /** A file name. */
  name: string;
  source: string;
  /** Present once it is a draft: its record, and what this tab last saw there. */
  saved?: { id: string; source: string; time: number };
};

export class Drafts {
  constructor(private readonly store: Store) {}

  /** Whether every draft will outlive the page. */
  get areSafe(): boolean {
    return !this.store.hasUnsaved(KEY_PREFIX);
  }

  /** Newest first. */
  list(language?: string): Program[] {
    return this.store
      .keys()
      .filter((key) => key.startsWith(KEY_PREFIX))
      .flatMap((key) => this.read(key.slice(KEY_PREFIX.length)) ?? [])
      .filter((draft) => language === undefined || draft.language === language)
      .sort((a, b) => (b.saved?.time ?? 0) - (a.saved?.time ?? 0));
  }

  read(id: string): Program | undefined {
    const { language, name, source, time } = this.store.read(KEY_PREFIX + id);
    if (!isLanguage(language) || typeof name !== "string" || typeof source !== "string")
      return undefined;
    return { language, name, source, saved: { id, source, time: Number(time) || 0 } };
  }

  /** Whether another tab has put other text in this program's record. */
  wasOverwritten({ saved }: Program): boolean {
    const stored = saved && this.read(saved.id);
    return stored !== undefined && stored.source !== saved?.source;
  }

  /** Takes a new record rather than overwrite another tab's work. */
  save(program: Program, time = Date.now()): void {
    const { language, name, source, saved } = program;
    const id = saved && !this.wasOverwritten(program) ? saved.id : randomId();
    program.saved = { id, source, time };
    this.store.write(KEY_PREFIX + id, { language, name, source, time });
  }

  remove({ saved }: Program): void {
    if (saved) this.store.remove(KEY_PREFIX + saved.id);
  }
}
