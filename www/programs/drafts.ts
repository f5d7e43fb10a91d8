// The user's drafts. Each has a record of its own, so that saving one cannot harm another.

import { languages } from "#core";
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
  private readonly languageIds = languages().map(({ id }) => id);

  constructor(private readonly store: Store) {}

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
    if (typeof language !== "string" || !this.languageIds.includes(language)) return undefined;
    if (typeof name !== "string" || typeof source !== "string") return undefined;
    return { language, name, source, saved: { id, source, time: Number(time) || 0 } };
  }

  /** Whether another tab has put other text in this program's record. */
  wasOverwritten({ saved }: Program): boolean {
    const stored = saved && this.read(saved.id);
    return stored !== undefined && stored.source !== saved?.source;
  }

  /** Takes a new record rather than overwrite another tab's work. Says whether it was stored. */
  save(program: Program, time = Date.now()): boolean {
    const { language, name, source, saved } = program;
    const id = saved && !this.wasOverwritten(program) ? saved.id : randomId();
    program.saved = { id, source, time };
    return this.store.write(KEY_PREFIX + id, { language, name, source, time });
  }

  remove({ saved }: Program): void {
    if (saved) this.store.remove(KEY_PREFIX + saved.id);
  }
}
