// Adds to pkg/ what the npm package needs beside the wasm: its entry for Node, and its command.

import { readFileSync, writeFileSync } from "node:fs";
import { type BuildOptions, buildSync } from "esbuild";

// The classes declare `Symbol.dispose`, which a user's TypeScript does not know by default.
const TYPES = "pkg/menagerie.d.ts";
const DISPOSABLE = '/// <reference lib="esnext.disposable" />\n';
writeFileSync(TYPES, DISPOSABLE + readFileSync(TYPES, "utf8").replace(DISPOSABLE, ""));

const forNode: BuildOptions = { bundle: true, platform: "node", format: "esm", target: "node20" };

buildSync({
  ...forNode,
  entryPoints: ["www/tools/node-entry.ts"],
  external: ["#core"],
  outfile: "pkg/node.js",
});

buildSync({
  ...forNode,
  entryPoints: ["www/tools/serve.ts"],
  banner: { js: "#!/usr/bin/env node" },
  outfile: "pkg/playground.js",
});
