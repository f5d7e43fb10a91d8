// The package as Node imports it: the API, with the wasm already loaded.

import { readFileSync } from "node:fs";
import { initSync } from "#core";

initSync({ module: readFileSync(new URL("menagerie_bg.wasm", import.meta.url)) });

export * from "#core";
export { default } from "#core";
