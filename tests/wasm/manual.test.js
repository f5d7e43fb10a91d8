// Runs each example in docs/api.md against pkg/. A comment at the end of a line is what it prints.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { test } from "node:test";

const blocks = readFileSync("docs/api.md", "utf8").matchAll(/^```js\n(.*?)^```/gms);
const examples = [...blocks].map(([, code]) => code).filter((code) => code.includes("; // "));
assert.ok(examples.length > 0);

for (const code of examples) {
  test(code.split("\n")[0], () => {
    const expected = [...code.matchAll(/; \/\/ (.*\n)/g)].map(([, line]) => line).join("");
    const options = { input: code, encoding: "utf8", env: { ...process.env, FORCE_COLOR: "0" } };
    assert.equal(execFileSync(process.execPath, ["--input-type=module"], options), expected);
  });
}
