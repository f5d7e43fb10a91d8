// The lines that wait to be read: shown, removable, and prepared in advance.

import { button, byId, el, fill, iconButton, onPress } from "../lib/dom.ts";
import { clip, grouped, splitLines } from "../lib/text.ts";
import type { Runner } from "../run/runner.ts";
import type { Report } from "../worker/protocol.ts";

const MAX_CHIP_LENGTH = 40;

function chip(runner: Runner, line: string | null, index: number): HTMLElement {
  const label = line === null ? "end of input" : clip(line, MAX_CHIP_LENGTH) || "empty line";
  const remove = iconButton("close", `Remove input ${index + 1}`, () => {
    byId("terminal-input").focus();
    runner.send({ type: "unqueue", index });
  });
  return el("li", {}, el(line ? "span" : "em", {}, label), remove);
}

function showQueue(runner: Runner, { total, lines }: Report["queue"]): void {
  byId("queue").hidden = total === 0;
  const removeAll = (): void => runner.send({ type: "unqueue" });
  fill(
    byId("queued"),
    ...lines.map((line, index) => chip(runner, line, index)),
    total > lines.length && el("li", "rest", `and ${grouped(total - lines.length)} more`),
    total > 1 && el("li", "rest", button("Remove all", removeAll, { class: "quiet" })),
  );
}

export function setUpQueue(runner: Runner): void {
  const prepared = byId<HTMLTextAreaElement>("prepared");
  onPress(byId("add-input"), () => {
    runner.send({ type: "queue", lines: splitLines(prepared.value.replace(/\n$/, "")) });
    prepared.value = "";
  });
  onPress(byId("queue-end"), () => runner.send({ type: "queue", lines: [null] }));
  onPress(byId("end-input"), () => {
    byId("terminal-input").focus();
    runner.send({ type: "queue", lines: [null] });
  });

  let shown = "";
  runner.reported.on(({ language, queue }) => {
    const latest = JSON.stringify(queue);
    if (language !== runner.language || latest === shown) return;
    shown = latest;
    showQueue(runner, queue);
  });
}
