// Reads examples/<language id>/<name><extension> for the bundle.

import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

export type Example = { language: string; name: string; title: string; source: string };

function readExample(root: string, language: string, name: string): Example {
  const path = join(root, language, name);
  const source = readFileSync(path, "utf8").replaceAll("\r\n", "\n");
  const title = /^\S+ +([^:\n]+):/.exec(source)?.[1];
  if (!title) throw new Error(`${path} must begin with a comment "Title: what it shows"`);
  return { language, name, title, source };
}

/** Each language's `hello` comes first, and then the others from short to long. */
export function readExamples(root: string): Example[] {
  const rank = ({ name, source }: Example): number => (/^hello\./.test(name) ? 0 : source.length);
  return readdirSync(root, { withFileTypes: true })
    .filter((entry) => entry.isDirectory())
    .flatMap(({ name: language }) =>
      readdirSync(join(root, language))
        .filter((name) => !name.startsWith("."))
        .map((name) => readExample(root, language, name))
        .sort((a, b) => rank(a) - rank(b)),
    );
}
