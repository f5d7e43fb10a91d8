// The command that serves the built playground and prints its address.

import { existsSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { serve } from "./static-server.ts";

const DEFAULT_PORT = 8331;
const LAST_PORT = 65535;
const USAGE = `Serves the Menagerie playground on this computer.

Arguments: [DIRECTORY] [--port N]
  DIRECTORY  the built site (default: the one that came with this command)
  --port N   the first port to try (default: ${DEFAULT_PORT})`;

async function serveOnFreePort(directory: string, firstPort: number): Promise<string> {
  for (let port = firstPort; ; port++) {
    try {
      return (await serve(directory, port)).url;
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "EADDRINUSE" || port === LAST_PORT) throw error;
    }
  }
}

async function main(): Promise<void> {
  const { values, positionals } = parseArgs({
    options: { port: { type: "string" }, help: { type: "boolean", short: "h" } },
    allowPositionals: true,
  });
  if (values.help) return console.log(USAGE);

  const port = values.port ?? String(DEFAULT_PORT);
  if (!/^\d+$/.test(port) || Number(port) > LAST_PORT) {
    throw new Error(`--port takes a number from 0 to ${LAST_PORT}, not "${port}"`);
  }
  const directory = positionals[0] ?? fileURLToPath(new URL("../dist", import.meta.url));
  if (!existsSync(join(directory, "index.html"))) {
    throw new Error(`${directory} holds no built site: run ./build.sh first`);
  }
  console.log(`Menagerie is at ${await serveOnFreePort(directory, Number(port))}`);
}

main().catch((error: Error) => {
  console.error(`error: ${error.message}`);
  process.exitCode = 1;
});
