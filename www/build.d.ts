// Constants that tools/site.ts fills in.

declare const WASM_URL: string;
declare const WORKER_URL: string;
declare const EXAMPLES: { language: string; name: string; title: string; source: string }[];
