// The worker in which programs run. It keeps a session for each language.

import { initSync, Page } from "#core";
import { Driver } from "./driver.ts";
import type { Command } from "./protocol.ts";
import { post, Reporter } from "./reporter.ts";

const drivers = new Map<string, Driver>();
const reporter = new Reporter();
let selected: Driver;
let common: WebAssembly.ModuleImports;

// A message to oneself lets commands in between turns, without a timer's 4 ms of idling.
const turns = new MessageChannel();
let turnScheduled = false;
turns.port1.onmessage = (): void => {
  turnScheduled = false;
  reporter.moved = true;
  takeTurn();
};

function takeTurn(): void {
  if (!selected.work()) {
    reporter.sendAll(selected);
    return;
  }
  reporter.sendIfDue(selected);
  if (!turnScheduled) turns.port2.postMessage(null);
  turnScheduled = true;
}

function select(language: string): void {
  if (drivers.size > 0) {
    selected.handle({ type: "stop" });
    reporter.sendAll(selected);
  }
  selected = drivers.get(language) ?? new Driver(language);
  drivers.set(language, selected);
  reporter.sendAll(selected);
}

function holdForLife(lock: string): void {
  const hold = (): Promise<never> => new Promise(() => post({ type: "locked" }));
  // Where locks are denied, the page learns of a silent death when Stop goes unanswered.
  navigator.locks?.request(lock, hold).catch(() => undefined);
}

self.onmessage = ({ data: command }: MessageEvent<Command>): void => {
  switch (command.type) {
    case "boot":
      common = { ...initSync({ module: command.module }) };
      holdForLife(command.lock);
      break;
    case "link":
      new WebAssembly.Instance(command.part, { common });
      break;
    case "select":
      select(command.language);
      break;
    case "watch":
      reporter.watch = command.watch;
      reporter.sendSnapshot(selected);
      break;
    case "drawn":
      reporter.drawn = true;
      break;
    case "replay":
      post({ type: "replay", replay: selected.session.replay() });
      break;
    case "check": {
      const findings = Page.check(command.language, command.source, command.names);
      post({ type: "findings", findings });
      break;
    }
    default:
      selected.handle(command);
      if (command.type !== "breakpoints") reporter.moved = true;
      takeTurn();
  }
};
