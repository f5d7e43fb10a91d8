// `npm install` gives the typed API, the site, and the command that serves it.

import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { chromium } from "@playwright/test";
import { emptyFolder, gitUrl, ROOT, run } from "./support.js";

const tool = (name) => join(ROOT, "node_modules/.bin", name);

function install(t, source, env) {
  const project = emptyFolder(t);
  cpSync(join(ROOT, "tests/packages/consumer"), project, { recursive: true });
  writeFileSync(join(project, "package.json"), '{ "private": true, "type": "module" }');
  run(project, ["npm", "install", "--no-audit", "--no-fund", "--prefer-offline", source], { env });
  return project;
}

/** Starts the installed command, and returns the address that it prints. */
async function serve(t, project, ...args) {
  const command = join(project, "node_modules/.bin/menagerie-playground");
  const options = { cwd: project, stdio: ["ignore", "pipe", "inherit"] };
  const server = spawn(command, [...args, "--port", "0"], options);
  t.after(() => server.kill());
  const [line] = await Promise.race([once(server.stdout, "data"), once(server, "exit")]);
  return String(line).match(/http:\/\/127\.0\.0\.1:\d+\//)[0];
}

async function open(t, url) {
  const browser = await chromium.launch({ executablePath: process.env.CHROMIUM });
  t.after(() => browser.close());
  const page = await browser.newPage();
  await page.goto(url);
  return page;
}

async function check(t, project) {
  await t.test("it brings no sources and no other packages", () => {
    const list = (folder) => readdirSync(join(project, folder)).filter((name) => name[0] !== ".");
    assert.deepEqual(list("node_modules"), ["menagerie"]);
    const folders = list("node_modules/menagerie").filter((name) => /^[a-z]+$/.test(name));
    assert.deepEqual(folders, ["dist", "pkg"]);
  });

  await t.test("Node needs no init, and one does no harm", () => {
    assert.equal(run(project, ["node", "node.js"]).stdout, "42\n42\n");
  });

  await t.test("the types hold for Node and for bundlers", () => {
    for (const module of ["nodenext", "preserve"]) {
      run(project, [tool("tsc"), "--noEmit", "--strict", "--module", module, "typed.ts"]);
    }
  });

  await t.test("a bundle runs in a browser", async (t) => {
    const options = ["--bundle", "--format=esm", "--loader:.wasm=file", "--outfile=bundle.js"];
    run(project, [tool("esbuild"), "browser.js", ...options]);
    const script = '<script type="module" src="bundle.js"></script>';
    writeFileSync(join(project, "index.html"), `<!doctype html><body>${script}`);
    const page = await open(t, await serve(t, project, "."));
    await page.getByText("42").waitFor();
  });

  await t.test("the command serves a playground that runs programs", async (t) => {
    const url = await serve(t, project);
    const page = await open(t, `${url}#lang=fulmar&code=println(6*7*101)`);
    await page.getByRole("button", { name: "Run", exact: true }).click();
    await page.getByRole("log", { name: "Terminal" }).getByText("4242").waitFor();
  });

  await t.test("the manual's autograder grades", () => {
    const manual = readFileSync(join(ROOT, "docs/cli.md"), "utf8");
    writeFileSync(join(project, "grade.mjs"), manual.match(/```js\n(\/\/ grade.mjs.*?)```/s)[1]);
    writeFileSync(join(project, "right.fmar"), "n = readnum() println(n * n)");
    writeFileSync(join(project, "stuck.fmar"), "while 1 end");
    const { stdout } = run(project, ["node", "grade.mjs", "right.fmar", "stuck.fmar"]);
    assert.equal(stdout, "right.fmar: 3/3\nstuck.fmar: 0/3\n");
  });
}

test("from the packed tarball", async (t) => {
  const folder = emptyFolder(t);
  // `prepare` must find the checkout's own build, which is up to date.
  const env = { CARGO_TARGET_DIR: process.env.CARGO_TARGET_DIR };
  run(ROOT, ["npm", "pack", "--pack-destination", folder], { env });
  await check(t, install(t, join(folder, readdirSync(folder)[0])));
});

test("from a git URL", async (t) => {
  const quick = {
    CARGO_PROFILE_RELEASE_OPT_LEVEL: "1",
    CARGO_PROFILE_RELEASE_LTO: "off",
    CARGO_PROFILE_RELEASE_CODEGEN_UNITS: "16",
  };
  await check(t, install(t, `git+${gitUrl()}`, quick));
});
