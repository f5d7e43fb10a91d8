// The examples that come with the page.

import type { Program } from "./drafts.ts";

const ALL_EXAMPLES = EXAMPLES;

/** Copies, which are free to be edited. */
export function examplesOf(language: string): (Program & { title: string })[] {
  return ALL_EXAMPLES.filter((example) => example.language === language).map((example) => ({
    ...example,
  }));
}

export function isExample({ language, name, saved }: Program): boolean {
  return !saved && examplesOf(language).some((example) => example.name === name);
}
