// Loads the Rust core: compiled once, and instantiated here and in each worker. What all languages
// share comes first, and each family's part when one of its languages is first opened.

import init, { type Details, languages, Page } from "#core";
import { Emitter } from "./emitter.ts";

export type Core = { module: WebAssembly.Module; workerUrl: string };

/** Up to this many characters, the page lexes and parses the whole text at each key stroke. */
export const MAX_LIVE_SOURCE = 100_000;

/** Another part has arrived. */
export const partLoaded = new Emitter();

const partUrls = PART_URLS;
const parts = new Map<string | undefined, WebAssembly.Module>();
const downloads = new Map<string, Promise<void>>();
let common: WebAssembly.ModuleImports;

async function download(url: string): Promise<Response> {
  const response = await fetch(url);
  if (!response.ok) throw new Error(`${url} answered ${response.status}`);
  return response;
}

async function compile(url: string): Promise<WebAssembly.Module> {
  const response = await download(url);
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
  const [module, workerUrl] = await Promise.all([compile(WASM_URL), workerBlobUrl()]);
  common = { ...(await init({ module_or_path: module })) };
  return { module, workerUrl };
}

async function loadPart(url: string): Promise<void> {
  const part = await compile(url);
  await WebAssembly.instantiate(part, { common });
  parts.set(url, part);
  partLoaded.emit();
}

/** After a failure, the next call tries again. */
export async function loadLanguage(language: string): Promise<void> {
  if (partOf(language)) return;
  const url = partUrls[language] as string;
  if (!downloads.has(url))
    downloads.set(
      url,
      loadPart(url).finally(() => downloads.delete(url)),
    );
  return downloads.get(url);
}

/** Until it has loaded, the core may be asked for a language's details and for nothing else. */
export function partOf(language: string): WebAssembly.Module | undefined {
  return parts.get(partUrls[language]);
}

export function isLanguage(id: unknown): id is string {
  return languages().some((language) => language.id === id);
}

const knownDetails = new Map<string, Details>();

export function detailsOf(language: string): Details {
  const details = knownDetails.get(language) ?? Page.details(language);
  knownDetails.set(language, details);
  return details;
}
