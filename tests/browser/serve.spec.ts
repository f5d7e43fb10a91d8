import { spawn } from "node:child_process";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { expect, test } from "./support/fixtures.ts";

function startCommand(site, ...args: string[]) {
  const outfile = join(site.root, "serve.mjs");
  const options = { bundle: true, platform: "node", format: "esm" } as const;
  buildSync({ entryPoints: ["www/tools/serve.ts"], outfile, ...options });
  return spawn(process.execPath, [outfile, ...args]);
}

test("the serve command takes the next free port, and keeps to its directory", async ({ site }) => {
  const { port } = new URL(site.url);
  writeFileSync(join(site.directory, "../outside.txt"), "outside");
  const command = startCommand(site, site.directory, "--port", port);
  try {
    const url = new URL(/http\S+/.exec(String(await once(command.stdout, "data")))[0]);
    expect(url.hostname).toBe("127.0.0.1");
    expect(Number(url.port)).toBeGreaterThan(Number(port));
    expect(await (await fetch(url)).text()).toContain("<title>Menagerie</title>");
    for (const path of ["..%2foutside.txt", "%", "missing"]) {
      expect((await fetch(url + path)).status).toBe(404);
    }
  } finally {
    command.kill();
  }
});

test("the serve command names a wrong argument", async ({ site }) => {
  for (const [args, message] of [
    [[site.directory, "--port", "many"], "--port takes a number"],
    [[site.root], "holds no built site"],
  ] as const) {
    const command = startCommand(site, ...args);
    const [error, [code]] = await Promise.all([
      once(command.stderr, "data"),
      once(command, "exit"),
    ]);
    expect(String(error)).toContain(message);
    expect(code).toBe(1);
  }
});
