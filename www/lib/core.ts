// Loads the Rust core: compiled once, and instantiated here and in each worker.

import init, { type Details, Page } from "#core";

export type Core = { module: WebAssembly.Module; workerUrl: string };

/** Up to this many characters, the page lexes and parses the whole text at each key stroke. */
export const MAX_LIVE_SOURCE = 100_000;

async function download(url: string): Promise<Response> {
  const response = await fetch(url);
  if (!response.ok) throw new Error(`${url} answered ${response.status}`);
  return response;
}

async function compile(): Promise<WebAssembly.Module> {
  const response = await download(WASM_URL);
  return response.headers.get("Content-Type") === "application/wasm"
    ? WebAssembly.compileStreaming(response)
    : WebAssembly.compile(await response.arrayBuffer());
}

/** A worker made from a blob obeys the page's policy, and can be restarted with no network. */
async function workerBlobUrl(): Promise<string> {
  const script = await (await download(WORKER_URL)).text();
  return URL.createObjectURL(new Blob([script], { type: "text/javascript" }));
}

export async function loadCore(): Promise<Core> {
  const [module, workerUrl] = await Promise.all([compile(), workerBlobUrl()]);
  await init({ module_or_path: module });
  return { module, workerUrl };
}

const knownDetails = new Map<string, Details>();

export function detailsOf(language: string): Details {
  const details = knownDetails.get(language) ?? Page.details(language);
  knownDetails.set(language, details);
  return details;
}
