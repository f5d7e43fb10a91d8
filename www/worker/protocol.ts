// What the page and its workers say to each other.

import type { Entry, Finding, Place, Progress, Replay, StartOptions, Status } from "#core";

/** Characters of text that the terminal keeps, so also the most worth sending to it. */
export const MAX_SCROLLBACK_CHARACTERS = 200_000;

/** Entries of one scope, array or table that the inspector shows at a time. */
export const ENTRIES_PER_PAGE = 100;

export function isUnderWay(status: Status): boolean {
  return status === "running" || status === "waiting" || status === "paused";
}

export type Move = "stepOver" | "stepOut" | "continue" | "pause" | "stepBack" | "continueBack";

export type Origin = "editor" | "file" | "entry";

export type Start = {
  origin: Origin;
  source: string;
  options: StartOptions;
  breakpoints: number[];
  pauseAt?: number;
};

/** What the inspector has open: for a path, its first entry on show, or `null` if it was closed. */
export type Watch = { pages: Map<string, number | null>; bars: boolean };

/** For the session of the selected language. */
export type SessionCommand =
  | ({ type: "start" } & Start)
  /** Lines from the terminal: input for a run under way, or else for the REPL. */
  | { type: "type"; lines: string[]; options: StartOptions }
  | { type: "stop" }
  | { type: "reset" }
  | { type: "queue"; lines: (string | null)[] }
  /** Without an index, empties the queue. */
  | { type: "unqueue"; index?: number }
  | { type: "move"; move: Move }
  /** Stops early at a breakpoint. */
  | { type: "step"; count: number }
  | { type: "seek"; step: number }
  | { type: "breakpoints"; lines: number[] };

export type Command =
  | SessionCommand
  /** The worker holds `lock` for as long as it lives. */
  | { type: "boot"; module: WebAssembly.Module; lock: string }
  /** Comes before any command for a language that needs this part. */
  | { type: "link"; part: WebAssembly.Module }
  | { type: "select"; language: string }
  | { type: "watch"; watch: Watch }
  /** The page has drawn the last report, and can take another. */
  | { type: "drawn" }
  | { type: "replay" }
  | { type: "check"; language: string; source: string; names: string[] };

export type Piece = { kind: "output" | "input" | "end-of-input"; text: string };

export type RunInfo = {
  run: number;
  origin: Origin;
  name: string;
  source: string;
  fromEarlierState: boolean;
};

/** What happened in the terminal, in order. */
export type Happening =
  | Piece
  | { kind: "entry"; prompt: string; text: string }
  | { kind: "message"; text: string }
  | ({ kind: "begin" } & RunInfo)
  | { kind: "end"; progress: Progress }
  /** What the current run has shown so far no longer holds. */
  | { kind: "rewind" }
  /** Text is missing before what follows. */
  | { kind: "dropped" }
  /** `:run`. The REPL waits for the page to answer with `start` or `type`. */
  | { kind: "run-file"; file: string };

/** The newest end of output that comes too fast to draw. The rest follows when it slows. */
export type Preview = { text: string; dropped: boolean };

export type Report = {
  language: string;
  happenings: Happening[];
  preview?: Preview;
  progress: Progress;
  /** The REPL's. */
  prompt: string;
  queue: { total: number; lines: (string | null)[] };
};

export type Item = Omit<Entry, "handle"> & { path: string; branch?: Branch; bars?: Float64Array };

export type Branch = { path: string; total: number; start: number; items: Item[] };

export type Frame = { name: string; place?: Place; locals: Branch };

export type Snapshot = {
  language: string;
  /** Whether the session did anything since the last snapshot. */
  moved: boolean;
  scopes: Record<"f" | "v" | "a", Branch>;
  /** While debugging. */
  stack?: { total: number; frames: Frame[] };
};

export type Message =
  | { type: "locked" }
  | { type: "report"; report: Report }
  | { type: "snapshot"; snapshot: Snapshot }
  | { type: "replay"; replay: Replay }
  | { type: "findings"; findings: Finding[] };
