// A static file server on the loopback interface.

import { readFile } from "node:fs/promises";
import { createServer, type IncomingMessage, type Server, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { extname, join, resolve, sep } from "node:path";

const HOST = "127.0.0.1";

const CONTENT_TYPES: Record<string, string> = {
  ".css": "text/css; charset=utf-8",
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript; charset=utf-8",
  ".svg": "image/svg+xml",
  ".wasm": "application/wasm",
};

async function respond(
  root: string,
  request: IncomingMessage,
  response: ServerResponse,
): Promise<void> {
  try {
    const path = decodeURIComponent(new URL(request.url ?? "/", `http://${HOST}`).pathname);
    const file = join(root, path.endsWith("/") ? `${path}index.html` : path);
    if (!file.startsWith(root + sep)) throw new Error("outside the site");
    const body = await readFile(file);
    response.writeHead(200, {
      "Content-Type": CONTENT_TYPES[extname(file)] ?? "application/octet-stream",
      "Content-Length": body.length,
      "Cache-Control": "no-cache",
    });
    response.end(body);
  } catch {
    response.writeHead(404, { "Content-Type": "text/plain" }).end("Not found\n");
  }
}

/** Serves `directory`. Port 0 takes any free one. */
export function serve(directory: string, port: number): Promise<{ server: Server; url: string }> {
  const root = resolve(directory);
  const server = createServer((request, response) => respond(root, request, response));
  return new Promise((listening, failed) => {
    server.once("error", failed).listen(port, HOST, () => {
      listening({ server, url: `http://${HOST}:${(server.address() as AddressInfo).port}/` });
    });
  });
}
