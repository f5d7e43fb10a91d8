// The gaps between panes, which can be dragged or moved with the arrow keys.

import { byId, el } from "../lib/dom.ts";

const MIN_SHARE = 0.2;
const MAX_SHARE = 0.8;
const KEY_STEPS: Record<string, number> = {
  ArrowLeft: -0.05,
  ArrowUp: -0.05,
  ArrowRight: 0.05,
  ArrowDown: 0.05,
};

/** Sets `--split-columns` or `--split-rows` on `parent`: the share of it before the splitter. */
function splitter(kind: "columns" | "rows", parent: HTMLElement, label: string): HTMLElement {
  const element = el("div", {
    id: `split-${kind}`,
    class: "splitter",
    role: "separator",
    tabindex: 0,
    "aria-label": label,
    "aria-orientation": kind === "columns" ? "vertical" : "horizontal",
    "aria-valuenow": 55,
  });

  function shareAt({ x, y }: { x: number; y: number }): number {
    const { left, top, width, height } = parent.getBoundingClientRect();
    return kind === "columns" ? (x - left) / width : (y - top) / height;
  }

  function moveTo(wanted: number): void {
    const share = Math.max(MIN_SHARE, Math.min(MAX_SHARE, wanted));
    parent.style.setProperty(`--split-${kind}`, String(share));
    element.ariaValueNow = String(Math.round(share * 100));
  }

  element.addEventListener("pointerdown", (event) => {
    event.preventDefault();
    element.setPointerCapture(event.pointerId);
  });
  element.addEventListener("pointermove", (event) => {
    if (element.hasPointerCapture(event.pointerId)) moveTo(shareAt(event));
  });
  element.addEventListener("keydown", ({ key }) => {
    const { right, bottom } = element.getBoundingClientRect();
    const step = KEY_STEPS[key];
    if (step) moveTo(shareAt({ x: right, y: bottom }) + step);
  });
  return element;
}

export function setUpSplitters(): void {
  byId("results").before(splitter("columns", byId("panes"), "Width of the editor"));
  byId("terminal").after(splitter("rows", byId("results"), "Height of the output"));
}
