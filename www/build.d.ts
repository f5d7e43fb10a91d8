// Constants that tools/site.ts fills in.

declare const WASM_URL: string;
/** For each language, the part of the wasm that it needs. */
declare const PART_URLS: Record<string, string>;
declare const WORKER_URL: string;
declare const EXAMPLES: { language: string; name: string; title: string; source: string }[];
