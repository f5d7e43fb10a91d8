// Offers the jobs to whoever drives this page.

import { perform } from "./jobs.ts";

declare global {
  interface Window {
    perform(request: string): Promise<string>;
  }
}

window.perform = (request) =>
  perform(request, {
    locate: (file) => new URL(file, location.href).href,
    load: async (file) => (await fetch(file)).arrayBuffer(),
    now: () => performance.now(),
  });
