// Performs one job in Node: the request comes on standard input, and the answer goes to its output.

import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { perform } from "./jobs.ts";

function processorTime(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

const request = readFileSync(0, "utf8");
const locate = (file: string): string => join(dirname(process.argv[1] as string), file);
perform(request, {
  locate,
  load: async (file) => readFileSync(locate(file)),
  now: JSON.parse(request).usesCpuTime ? processorTime : () => performance.now(),
}).then(console.log);
