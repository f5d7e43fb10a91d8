// Builds the site. Every file but index.html and the service worker is named after its contents,
// so a page can never load a file of another release.

import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { type BuildOptions, buildSync, type OutputFile } from "esbuild";
import { readExamples } from "./examples.ts";
import { split } from "./split.ts";

type Contents = string | Uint8Array;

function digest(contents: Contents): string {
  return createHash("sha256").update(contents).digest("hex").slice(0, 10);
}

/** The folder of src/ that implements a language. One with no folder of its own is a dialect. */
function familyOf(language: string): string {
  return existsSync(join("src", language)) ? language : "cs331";
}

function compile(entry: string, constants: object, options: BuildOptions = {}): OutputFile[] {
  const define = Object.entries(constants).map(([name, value]) => [name, JSON.stringify(value)]);
  return buildSync({
    entryPoints: [entry],
    define: Object.fromEntries(define),
    bundle: true,
    minify: true,
    charset: "utf8",
    target: "es2022",
    outdir: "assets",
    entryNames: "[name]-[hash]",
    // The wasm loader's default address uses `import.meta`, and the worker never takes that path.
    logOverride: { "empty-import-meta": "silent" },
    ...options,
    write: false,
  }).outputFiles;
}

/** Run it from the project's root, after pkg/ is built. */
export function buildSite(outputDirectory: string, examplesDirectory = "examples"): void {
  const files = new Map<string, Contents>();
  const addAsset = (name: string, contents: Contents): string => {
    files.set(`assets/${name}`, contents);
    return `assets/${name}`;
  };
  const addHashed = (name: string, contents: Contents): string =>
    addAsset(name.replace(".", `-${digest(contents)}.`), contents);
  const bundle = (entry: string, constants: object = {}, options?: BuildOptions): string => {
    const names = compile(entry, constants, options).map((file) =>
      addAsset(basename(file.path), file.contents),
    );
    return names[0] as string;
  };

  const examples = readExamples(examplesDirectory);
  const languages = [...new Set(examples.map(({ language }) => language))];
  const modules = split(readFileSync("target/named.wasm"), [...new Set(languages.map(familyOf))]);
  const addModule = (name: string): string =>
    addHashed(`${name}.wasm`, modules.get(name) as Uint8Array);
  const wasm = addModule("common");
  const parts = Object.fromEntries(languages.map((id) => [id, addModule(familyOf(id))]));
  const worker = bundle("www/worker/worker.ts");
  const script = bundle(
    "www/main.ts",
    { WASM_URL: wasm, PART_URLS: parts, WORKER_URL: worker, EXAMPLES: examples },
    { format: "esm", splitting: true },
  );
  const page = readFileSync("index.html", "utf8")
    .replace("pkg/menagerie_bg.wasm", wasm)
    .replace("www/main.ts", script)
    .replace("www/styles/index.css", bundle("www/styles/index.css"))
    .replaceAll("www/icon.svg", addHashed("icon.svg", readFileSync("www/icon.svg")))
    .replace(/<!--.*?-->/g, "")
    .replace(/\n\s+/g, "\n");

  const release = digest(page + [...files.keys()].join());
  const [serviceWorker] = compile("www/worker/service-worker.ts", {
    RELEASE: release,
    ASSETS: [...files.keys()],
  });
  files.set("service-worker.js", (serviceWorker as OutputFile).contents);
  files.set("index.html", page.replace("%RELEASE%", release));

  rmSync(outputDirectory, { recursive: true, force: true });
  mkdirSync(join(outputDirectory, "assets"), { recursive: true });
  for (const [name, contents] of files) writeFileSync(join(outputDirectory, name), contents);
}
