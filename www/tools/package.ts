// Adds to pkg/ what the npm package needs beside the wasm: its entry for Node, and its command.

import { type BuildOptions, buildSync } from "esbuild";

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
