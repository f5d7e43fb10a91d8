// What a terminal has shown, bounded. Finished lines sit in blocks, so new text lays out only itself.

import { el } from "../lib/dom.ts";
import { lastPart } from "../lib/text.ts";
import { MAX_SCROLLBACK_CHARACTERS, type Preview } from "../worker/protocol.ts";

const MAX_SCROLLBACK_LINES = 5000;
const LINES_PER_BLOCK = 100;
const LONG_LINE_CHARACTERS = 1000;
const TOO_WIDE_TO_SCROLL = /^.{160}/m;
const DROPPED_NOTE = "Earlier output was dropped: the terminal keeps only the latest.";

type Block = { element: HTMLElement; characters: number; lines: number };

/** Prose wraps. A picture or a table, told by its runs of spaces, scrolls sideways instead. */
function layoutOf(text: string, lines: number): string | undefined {
  if (text.length > lines * LONG_LINE_CHARACTERS) return "long";
  return / {2}|\t/.test(text) && !TOO_WIDE_TO_SCROLL.test(text) ? "aligned" : undefined;
}

export class Scrollback {
  private readonly droppedNote = el("div", "dropped");
  private readonly history = el("div");
  /** The line that has no end yet. The prompt follows it. */
  private readonly openLine = el("span");
  private readonly previewText = el("span", "long");
  readonly parts = [this.droppedNote, this.history, this.openLine, this.previewText];
  private readonly blocks: Block[] = [];
  private characters = 0;
  private lines = 0;
  private openCharacters = 0;
  /** How many of the blocks came before the current run's text. */
  private blocksBeforeRun = 0;

  write(style: string, text: string): void {
    let start = 0;
    let lines = 0;
    for (let end = text.indexOf("\n"); end >= 0; ) {
      const next = text.indexOf("\n", end + 1);
      if (++lines === LINES_PER_BLOCK || next < 0) {
        this.extendLine(style, text.slice(start, end + 1));
        this.closeLine(lines);
        [start, lines] = [end + 1, 0];
      }
      end = next;
    }
    this.extendLine(style, text.slice(start));
    this.trim();
  }

  /** Puts an element on a line of its own. */
  add(element: HTMLElement): void {
    if (this.openCharacters > 0) this.closeLine(1);
    this.push({ element, characters: element.textContent?.length ?? 0, lines: 1 });
    this.trim();
  }

  /** What comes from here on is what `rewind` takes back. */
  markRun(): void {
    this.blocksBeforeRun = this.blocks.length;
  }

  rewind(): void {
    for (const block of this.blocks.splice(this.blocksBeforeRun)) this.discard(block);
    this.openLine.replaceChildren();
    this.openCharacters = 0;
  }

  clear(dropped: boolean): void {
    this.blocksBeforeRun = 0;
    this.rewind();
    this.droppedNote.textContent = dropped ? DROPPED_NOTE : "";
  }

  preview(preview?: Preview): void {
    if (preview?.dropped) this.clear(true);
    this.previewText.textContent = preview?.text ?? "";
  }

  private extendLine(style: string, text: string): void {
    if (!text) return;
    const last = this.openLine.lastElementChild;
    if (last?.className === style) (last.firstChild as Text).appendData(text);
    else this.openLine.append(el("span", style, text));
    this.openCharacters += text.length;
    this.openLine.classList.toggle("long", this.openCharacters > LONG_LINE_CHARACTERS);
    if (this.openCharacters > MAX_SCROLLBACK_CHARACTERS) {
      const kept = lastPart(this.openLine.textContent ?? "", MAX_SCROLLBACK_CHARACTERS / 2);
      this.clear(true);
      this.extendLine(style, kept);
    }
  }

  private closeLine(lines: number): void {
    const layout = layoutOf(this.openLine.textContent ?? "", lines);
    const element = el("div", { class: layout }, ...this.openLine.childNodes);
    this.push({ element, characters: this.openCharacters, lines });
    this.openCharacters = 0;
  }

  private push(block: Block): void {
    this.blocks.push(block);
    this.characters += block.characters;
    this.lines += block.lines;
    this.history.append(block.element);
  }

  private discard({ element, characters, lines }: Block): void {
    element.remove();
    this.characters -= characters;
    this.lines -= lines;
  }

  private trim(): void {
    const isOver = (): boolean =>
      this.lines > MAX_SCROLLBACK_LINES || this.characters > MAX_SCROLLBACK_CHARACTERS;
    // The newest block stays, even if it is one line of the greatest length.
    while (isOver() && this.blocks.length > 1) {
      this.discard(this.blocks.shift() as Block);
      this.blocksBeforeRun = Math.max(0, this.blocksBeforeRun - 1);
      this.droppedNote.textContent = DROPPED_NOTE;
    }
  }
}
