// `cargo install` gives the command, with nothing of the wasm toolchain.

import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { CACHE, emptyFolder, gitUrl, ROOT, run } from "./support.js";

const QUICK = {
  CARGO_PROFILE_DEV_OPT_LEVEL: "0",
  CARGO_PROFILE_DEV_DEBUG: "false",
  CARGO_INCREMENTAL: "0",
};

function install(folder, source) {
  const command = ["cargo", "install", "--debug", "--locked", "--verbose", "--root", folder];
  const { stderr } = run(folder, [...command, ...source], { env: QUICK });
  assert.doesNotMatch(stderr, /(Compiling|Fresh) wasm-bindgen|--target wasm32/);
  assert.deepEqual(readdirSync(join(folder, "bin")), ["menagerie"]);

  const programs = { fulmar: "println(6 * 7)", scis: "return 6 * 7;", lua: "print(6 * 7)" };
  for (const [id, input] of Object.entries(programs)) {
    assert.equal(run(folder, ["bin/menagerie", "--lang", id, "-"], { input }).stdout, "42\n");
  }
}

test("from a git URL", (t) => {
  install(emptyFolder(t), ["--git", gitUrl()]);
});

test("from the packaged crate", (t) => {
  const folder = emptyFolder(t);
  run(ROOT, ["cargo", "package", "--locked", "--allow-dirty", "--no-verify"]);
  const version = run(ROOT, ["cargo", "pkgid"]).stdout.trim().split(/[#@]/).at(-1);
  run(folder, ["tar", "xzf", join(CACHE, "package", `menagerie-${version}.crate`)]);
  install(folder, ["--path", `menagerie-${version}`]);
});
