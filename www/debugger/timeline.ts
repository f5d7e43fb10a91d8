// The slider that moves a run to any step that it has reached.

import type { Progress } from "#core";
import { el, setText } from "../lib/dom.ts";
import { grouped } from "../lib/text.ts";

export class Timeline {
  private readonly slider = el("input", { type: "range", min: 0, "aria-label": "Timeline" });
  private readonly readout = el("span", "readout");
  readonly element = el("div", "timeline", this.slider, this.readout);
  private dragging = false;
  private latest?: Progress;

  constructor(seek: (step: number) => void) {
    this.slider.addEventListener("input", () => seek(this.slider.valueAsNumber));
    this.slider.addEventListener("pointerdown", () => {
      this.dragging = true;
    });
    for (const type of ["pointerup", "pointercancel"]) {
      window.addEventListener(type, () => {
        if (!this.dragging) return;
        this.dragging = false;
        // After the slider has sent its last position.
        setTimeout(() => this.latest?.status !== "running" && this.moveThumb(), 100);
      });
    }
  }

  update(progress: Progress): void {
    const { step = 0, furthest = 0, beginsLate } = progress.timeline ?? {};
    const text = `step ${grouped(step)} of ${grouped(furthest)}${beginsLate ? " recorded" : ""}`;
    this.latest = progress;
    setText(this.readout, text);
    this.slider.setAttribute("aria-valuetext", text);
    this.slider.disabled = !progress.canRewind;
    // On its way to a step, a run passes others, and the thumb must not chase them.
    const isSeeking = progress.status === "running" && document.activeElement === this.slider;
    if (!this.dragging && !isSeeking) this.moveThumb();
  }

  private moveThumb(): void {
    this.slider.max = String(this.latest?.timeline?.furthest ?? 0);
    this.slider.value = String(this.latest?.timeline?.step ?? 0);
  }
}
