// The real page, from dist/: a run, a first visit and an edit.

import { readFileSync } from "node:fs";
import { extname, join } from "node:path";
import { gzipSync } from "node:zlib";
import type { Page } from "@playwright/test";
import type { Chromium } from "../hosts.ts";
import type { Options } from "../options.ts";
import { type Kernel, kernelSource, type Language, longProgram } from "../programs.ts";
import { figure, geometricMean, printTable, verdict } from "../table.ts";

const RUNS = 3;
const EDITS = 20;

/** Sizes that take long enough for the inspector to update during the run. */
const LONG_KERNELS: [Kernel, number][] = [
  ["loops", 7000],
  ["sort", 10_000],
  ["recursion", 34],
];

function withProgram<T>(
  browser: Chromium,
  language: Language,
  source: string,
  use: (page: Page) => Promise<T>,
): Promise<T> {
  return browser.visit("dist", async (page, url) => {
    await page.goto(`${url}#lang=${language}&code=${encodeURIComponent(source)}`);
    await page.getByRole("textbox", { name: "Program" }).waitFor();
    return use(page);
  });
}

/** From a click on Run until the page says that the run has finished. */
function timeRun(page: Page): Promise<number> {
  return page.getByRole("button", { name: "Run", exact: true }).evaluate(
    (run: HTMLElement) =>
      new Promise<number>((resolve, reject) => {
        const status = document.getElementById("status") as HTMLElement;
        const began = performance.now();
        run.click();
        new MutationObserver(() => {
          const text = status.textContent ?? "";
          if (text === "Finished") resolve(performance.now() - began);
          else if (/error|limit/i.test(text)) reject(new Error(text));
        }).observe(status, { childList: true, characterData: true, subtree: true });
      }),
  );
}

/** The best of a few runs, each from an empty state. */
export function timeOnPage(browser: Chromium, language: Language, source: string): Promise<number> {
  return withProgram(browser, language, source, async (page) => {
    const times = [];
    for (let run = 0; run < RUNS; run++) {
      times.push(await timeRun(page));
      await page.getByRole("button", { name: "Reset state" }).click();
    }
    return Math.min(...times);
  });
}

export async function runOnPage(browser: Chromium, { languages }: Options): Promise<void> {
  const rows = [];
  const ratios = [];
  for (const language of languages) {
    for (const [kernel, n] of LONG_KERNELS) {
      const source = kernelSource(kernel, language, n);
      if (!source) continue;
      const times = await browser.perform("race", {
        api: { engine: "menagerie", language, source },
      });
      const [bare, onPage] = [
        times.api?.best as number,
        await timeOnPage(browser, language, source),
      ];
      ratios.push(onPage / bare);
      rows.push([
        `${language}: ${kernel}`,
        figure(bare),
        figure(onPage),
        `${figure(onPage / bare)}×`,
      ]);
    }
  }
  const mean = geometricMean(ratios);
  rows.push(["Geometric mean", "", "", `${figure(mean)}×`, verdict("1.15×", mean <= 1.15)]);
  const header = ["Program", "API, ms", "Page, ms", "Time", "Target"];
  printTable(`${browser.name}: Run on the page against the bare API`, header, rows);
}

export async function firstVisit(browser: Chromium): Promise<void> {
  const paths = new Set<string>();
  await browser.visit("dist", async (page, url) => {
    page.context().on("request", (request) => {
      if (request.url().startsWith(url)) paths.add(request.url().slice(url.length) || "index.html");
    });
    await page.goto(url);
    await page.getByRole("textbox", { name: "Program" }).waitFor();
    await timeRun(page);
  });
  const sizes = new Map<string, number>();
  for (const path of paths) {
    const kilobytes = gzipSync(readFileSync(join("dist", path))).length / 1000;
    sizes.set(extname(path), (sizes.get(extname(path)) ?? 0) + kilobytes);
  }
  const total = [...sizes.values()].reduce((sum, size) => sum + size);
  printTable(
    "A first visit, up to the end of a first run",
    ["Files", "Gzipped, kB", "Target"],
    [
      ...[...sizes].sort(([, a], [, b]) => b - a).map(([kind, size]) => [kind, figure(size)]),
      ["All", figure(total), verdict("450 kB", total <= 450)],
    ],
  );
}

/** From a key going down until the list of problems has changed. */
async function timeEdit(page: Page, key: string): Promise<number> {
  const timer = await page.evaluateHandle(() => ({
    taken: new Promise<number>((resolve) => {
      let began = 0;
      addEventListener("keydown", () => (began = performance.now()), { capture: true, once: true });
      new MutationObserver((_, observer) => {
        observer.disconnect();
        resolve(performance.now() - began);
      }).observe(document.getElementById("problems") as HTMLElement, { childList: true });
    }),
  }));
  await page.keyboard.press(key);
  return timer.evaluate(({ taken }) => taken);
}

export async function edit(browser: Chromium, { languages }: Options): Promise<void> {
  const rows = [];
  for (const language of languages) {
    const times = await withProgram(
      browser,
      language,
      longProgram(language, 1000),
      async (page) => {
        await page.getByRole("textbox", { name: "Program" }).press("ControlOrMeta+End");
        const times = [];
        for (let edit = 0; edit < EDITS; edit++) {
          times.push(await timeEdit(page, edit % 2 === 0 ? "@" : "Backspace"));
        }
        return times.sort((a, b) => a - b);
      },
    );
    const [median, slowest] = [times[EDITS / 2] as number, times[EDITS - 1] as number];
    rows.push([language, figure(median), figure(slowest), verdict("16 ms", median < 16)]);
  }
  const header = ["Language", "Median, ms", "Slowest, ms", "Target"];
  printTable(`${browser.name}: an edit to fresh diagnostics, in 1,000 lines`, header, rows);
}
