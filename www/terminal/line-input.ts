// The line being typed in the terminal: Enter, pasted lines, history and control keys.

import { splitLines } from "../lib/text.ts";

const MAX_HISTORY = 500;

export type LineHandlers = {
  submit(lines: string[]): void;
  interrupt(): void;
  endInput(): void;
  clear(): void;
};

export class LineInput {
  private history: string[] = [];
  /** Where the arrow keys are in the history. Its length stands for the line being typed. */
  private position = 0;
  private unsent = "";

  constructor(
    private readonly field: HTMLTextAreaElement,
    private readonly handlers: LineHandlers,
  ) {
    field.addEventListener("keydown", (event) => {
      if (!event.isComposing && this.press(event)) event.preventDefault();
    });
    // As in any terminal, the whole lines of a paste are sent and the rest stays to be finished.
    field.addEventListener("input", () => {
      const lines = splitLines(field.value);
      const rest = lines.pop() as string;
      if (lines.length > 0) this.submit(lines);
      this.setText(rest);
    });
  }

  private press({ key, ctrlKey }: KeyboardEvent): boolean {
    const { field, handlers } = this;
    const hasSelection = field.selectionStart !== field.selectionEnd || getSelection()?.toString();
    if (key === "Enter") {
      this.submit([field.value]);
      this.setText("");
    } else if (key === "ArrowUp" || key === "ArrowDown") {
      this.recall(key === "ArrowUp" ? -1 : 1);
    } else if (ctrlKey && key === "c" && !hasSelection) {
      this.setText("");
      handlers.interrupt();
    } else if (ctrlKey && key === "d" && field.value === "") {
      handlers.endInput();
    } else if (ctrlKey && key === "l") {
      handlers.clear();
    } else {
      return false;
    }
    return true;
  }

  private submit(lines: string[]): void {
    const worthKeeping = lines.filter((line) => line.trim() && line !== this.history.at(-1));
    this.history = this.history.concat(worthKeeping).slice(-MAX_HISTORY);
    this.position = this.history.length;
    this.handlers.submit(lines);
  }

  private recall(direction: number): void {
    if (this.position === this.history.length) this.unsent = this.field.value;
    this.position = Math.max(0, Math.min(this.history.length, this.position + direction));
    this.setText(this.history[this.position] ?? this.unsent);
  }

  private setText(text: string): void {
    if (this.field.value !== text) this.field.value = text;
    this.field.style.setProperty("--length", String(text.length));
  }
}
