// An array of numbers drawn as bars.

import { el } from "../lib/dom.ts";

export function drawBars(chart: HTMLElement, values: Float64Array, earlier?: Float64Array): void {
  const finite = values.filter(Number.isFinite);
  const floor = Math.min(0, ...finite);
  const span = Math.max(0, ...finite) - floor || 1;
  while (chart.children.length > values.length) chart.lastElementChild?.remove();
  values.forEach((value, index) => {
    const bar = (chart.children[index] ?? chart.appendChild(el("span"))) as HTMLElement;
    const height = Number.isFinite(value) ? value : 0;
    bar.style.setProperty("--base", String((Math.min(0, height) - floor) / span));
    bar.style.setProperty("--size", String(Math.abs(height) / span));
    bar.dataset.value = String(Number(value.toPrecision(4)));
    bar.title = String(value);
    bar.classList.toggle("changed", earlier !== undefined && earlier[index] !== value);
  });
  chart.setAttribute("aria-label", `Bars: ${values.join(", ")}`);
}
