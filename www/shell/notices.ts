// Notices below the header. A new one takes the place of the last on the same topic.

import { button, byId, el, iconButton } from "../lib/dom.ts";

type Topic = "program" | "language" | "format" | "storage" | "worker" | "release" | "tool";
type Options = { tone?: "plain" | "problem"; actions?: Record<string, () => void> };

const shown = new Map<Topic, HTMLElement>();

export function notify(topic: Topic, text: string, options: Options = {}): void {
  const { tone = "plain", actions = {} } = options;
  const buttons = Object.entries(actions).map(([label, act]) =>
    button(label, () => {
      dismiss(topic);
      act();
    }),
  );
  const notice = el(
    "div",
    { class: `notice ${tone}`, role: tone === "problem" ? "alert" : undefined },
    el("p", {}, text),
    ...buttons,
    iconButton("close", "Dismiss", () => dismiss(topic)),
  );
  dismiss(topic);
  shown.set(topic, notice);
  byId("notices").append(notice);
}

export function dismiss(topic: Topic): void {
  shown.get(topic)?.remove();
  shown.delete(topic);
}
