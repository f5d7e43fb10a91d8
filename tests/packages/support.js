// What the package tests share: a folder outside the checkout, and the checkout as a git URL.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));

/** Kept between runs, so that dependencies compile once. */
export const CACHE = resolve(ROOT, process.env.CARGO_TARGET_DIR ?? "target", "packages");

/** A user's shell: none of the checkout's tools, and none of what `npm run` set. */
export const SHELL = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) => !/^(npm_(?!config_(registry|userconfig))|NODE_TEST|INIT_CWD)/.test(name),
    ),
  ),
  PATH: process.env.PATH.split(":")
    .filter((folder) => !folder.includes("node_modules"))
    .join(":"),
  CARGO_TARGET_DIR: CACHE,
};

/** Runs a command that must succeed. */
export function run(cwd, [command, ...args], { env, input } = {}) {
  const options = { cwd, input, env: { ...SHELL, ...env }, encoding: "utf8", maxBuffer: 1 << 26 };
  const { status, stdout, stderr, error } = spawnSync(command, args, options);
  assert.equal(status, 0, `${command} ${args.join(" ")}\n${error ?? stdout + stderr}`);
  return { stdout, stderr };
}

export function emptyFolder(test) {
  const folder = mkdtempSync(join(tmpdir(), "menagerie-"));
  test.after(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** The files as they are now, committed or not. The same files make the same commit. */
export function gitUrl() {
  const repository = join(CACHE, "menagerie.git");
  rmSync(repository, { recursive: true, force: true });
  mkdirSync(repository, { recursive: true });
  const env = { GIT_DIR: repository, GIT_CONFIG_GLOBAL: "/dev/null" };
  for (const role of ["GIT_AUTHOR", "GIT_COMMITTER"]) {
    env[`${role}_NAME`] = "test";
    env[`${role}_EMAIL`] = "test@localhost";
    env[`${role}_DATE`] = "2000-01-01T00:00:00Z";
  }
  run(ROOT, ["git", "init", "--bare", "--initial-branch=main"], { env });
  run(ROOT, ["git", "--work-tree=.", "add", "--all"], { env });
  run(ROOT, ["git", "--work-tree=.", "commit", "--message=snapshot"], { env });
  return pathToFileURL(repository).href;
}
