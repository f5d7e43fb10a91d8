// What each tab of the views panel provides.

import type { Details } from "#core";

export type View = {
  title: string;
  element: HTMLElement;
  /** The default is every language. */
  suits?(details: Details): boolean;
  /** May throw an error that is fit to show. */
  update(details: Details, source: string): void;
  /** The editor's cursor has moved. */
  pointAt?(offset: number): void;
};

export const NEEDS_VALID_PROGRAM = "This appears once the program has no syntax error.";
