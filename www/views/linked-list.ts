// A long list whose rows stand for places in the source: each lights up the other.

import type { Range } from "#core";
import type { Editor } from "../editor/editor.ts";
import { el, fill } from "../lib/dom.ts";

/** Rows kept in the page on each side of those on screen. */
const OVERSCAN = 100;

export type Row = Range & { draw(): HTMLElement };

export class LinkedList<Item extends Row> {
  private readonly window = el("div", { class: "window", role: "presentation" });
  readonly element: HTMLElement;
  rows: Item[] = [];
  private selected = -1;
  private firstDrawn = 0;

  constructor(
    private readonly editor: Editor,
    private readonly label: string,
    private readonly role: "listbox" | "tree" = "listbox",
  ) {
    const attributes = { class: "linked", role, "aria-label": label, tabindex: 0 };
    this.element = el("div", attributes, this.window);
    const on = this.element.addEventListener.bind(this.element);
    on("scroll", () => {
      if (Math.abs(this.topRow() - OVERSCAN - this.firstDrawn) > OVERSCAN / 2) this.draw();
    });
    on("pointerover", (event) => editor.mark("linked", this.rows[this.indexAt(event)]));
    on("pointerleave", () => editor.mark("linked", this.current));
    on("click", (event) => this.choose(this.indexAt(event)));
    on("dblclick", () => this.current && editor.select(this.current));
    on("keydown", (event) => this.press(event));
  }

  get current(): Item | undefined {
    return this.rows[this.selected];
  }

  setRows(rows: Item[], selected?: Item): void {
    this.rows = rows;
    this.selected = selected ? rows.indexOf(selected) : -1;
    this.element.hidden = rows.length === 0;
    this.draw();
  }

  /** Selects the row with the smallest range around `offset`. */
  pointAt(offset: number): void {
    let best = -1;
    let bestSize = Number.POSITIVE_INFINITY;
    this.rows.forEach(({ start, end }, index) => {
      // A range that only ends at the cursor loses to one of a like size that holds it.
      const size = offset === end ? (end - start) * 4 + 1 : end - start;
      if (start < end && start <= offset && offset <= end && size < bestSize) {
        [best, bestSize] = [index, size];
      }
    });
    this.select(best);
  }

  indexAt({ target }: Event): number {
    return Number((target as Element).closest<HTMLElement>("[data-row]")?.dataset.row ?? -1);
  }

  private choose(index: number): void {
    this.select(index);
    this.editor.mark("linked", this.current, true);
  }

  private press(event: KeyboardEvent): void {
    const { selected, rows, current } = this;
    const page = Math.floor(this.element.clientHeight / this.rowHeight());
    const targets: Record<string, number> = {
      ArrowUp: selected - 1,
      ArrowDown: selected + 1,
      PageUp: selected - page,
      PageDown: selected + page,
      Home: 0,
      End: rows.length,
    };
    const target = targets[event.key];
    if (target !== undefined) this.choose(Math.max(0, Math.min(rows.length - 1, target)));
    else if (event.key === "Enter" && current) this.editor.select(current);
    else return;
    event.preventDefault();
  }

  private select(index: number): void {
    this.selected = index;
    const { scrollTop, clientHeight } = this.element;
    const top = index * this.rowHeight();
    const isOnScreen = top >= scrollTop && top + this.rowHeight() <= scrollTop + clientHeight;
    if (index >= 0 && !isOnScreen) {
      this.element.scrollTop = top - clientHeight / 2;
      this.draw();
    } else {
      this.showSelection();
    }
  }

  private rowHeight(): number {
    return Number.parseFloat(getComputedStyle(this.element).lineHeight);
  }

  private topRow(): number {
    return Math.floor(this.element.scrollTop / this.rowHeight());
  }

  private draw(): void {
    const { rows } = this;
    this.window.style.setProperty("--rows", String(rows.length));
    const first = Math.max(0, this.topRow() - OVERSCAN);
    const count = 2 * OVERSCAN + Math.ceil(window.innerHeight / this.rowHeight());
    this.firstDrawn = first;
    this.window.style.setProperty("--first", String(first));
    const elements = rows.slice(first, first + count).map((row, offset) => {
      const element = row.draw();
      element.role = this.role === "tree" ? "treeitem" : "option";
      element.id = `${this.label}-${first + offset}`;
      element.dataset.row = String(first + offset);
      return element;
    });
    fill(this.window, ...elements);
    this.showSelection();
  }

  private showSelection(): void {
    const { current } = this;
    this.element.removeAttribute("aria-activedescendant");
    [...this.window.children].forEach((element, offset) => {
      const index = this.firstDrawn + offset;
      const { start, end } = this.rows[index] as Item;
      element.ariaSelected = String(index === this.selected);
      const isWithin = current && start < end && current.start <= start && end <= current.end;
      element.classList.toggle("within", isWithin === true);
      if (index === this.selected) this.element.setAttribute("aria-activedescendant", element.id);
    });
  }
}
