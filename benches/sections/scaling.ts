// What ten times the input costs.

import { Chromium, type Host } from "../hosts.ts";
import type { Activity } from "../jobs/jobs.ts";
import type { Options } from "../options.ts";
import { growingRun, kernelSource, type Language, largeState, longProgram } from "../programs.ts";
import { figure, megabytes, printTable } from "../table.ts";
import { timeOnPage } from "./page.ts";

type Cost = { milliseconds: number; bytes?: number };

async function compare(name: string, size: number, measure: (size: number) => Promise<Cost>) {
  const [small, large] = [await measure(size), await measure(size * 10)];
  const growth = (from: number, to: number, show: (value: number) => string): string =>
    `${show(from)} → ${show(to)} (${(to / from).toFixed(1)}×)`;
  const memory = small.bytes && large.bytes ? growth(small.bytes, large.bytes, megabytes) : "";
  const time = growth(small.milliseconds, large.milliseconds, figure);
  return [name, size.toLocaleString("en"), time, memory];
}

export async function scaling(host: Host, { languages }: Options): Promise<void> {
  const rows = [];
  for (const language of languages) {
    const items = language === "scis" ? 10_000 : 100_000;
    const cases: [Activity, string, number, (language: Language, size: number) => string][] = [
      ["parsing", "lines", 10_000, longProgram],
      ["running", "items", 100_000, growingRun],
      ["inspector", "items", items, largeState],
    ];
    for (const [activity, unit, size, program] of cases) {
      const measure = (size: number) =>
        host.perform("cost", { language, activity, source: program(language, size) });
      rows.push(await compare(`${language}: ${activity}, ${unit}`, size, measure));
    }
    if (host instanceof Chromium) {
      const measure = async (lines: number): Promise<Cost> => {
        const source = kernelSource("output", language, lines) as string;
        return { milliseconds: await timeOnPage(host, language, source) };
      };
      rows.push(await compare(`${language}: the page's terminal, lines`, 200_000, measure));
    }
  }
  printTable(`${host.name}: ten times the input`, ["What", "From", "Time, ms", "Memory, MB"], rows);
}
