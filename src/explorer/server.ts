import { once } from "node:events";
import { createReadStream } from "node:fs";
import { stat } from "node:fs/promises";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { extname } from "node:path";
import { pipeline } from "node:stream/promises";
import { codeOf, InputError } from "../domain/errors.js";
import { SITE_FILES } from "./catalog.js";
import type { Site } from "./site.js";

const LOOPBACK = "127.0.0.1";
/**
 * The Host headers that are accepted. Another site can point its own name at this machine, but cannot send one of
 * these. Any port is allowed, since it may be tunnelled.
 */
const OWN_HOST = /^(127\.0\.0\.1|localhost|\[::1\])(:\d+)?$/i;

const CONTENT_TYPES: Record<string, string> = {
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript; charset=utf-8",
  ".css": "text/css; charset=utf-8",
  ".json": "application/json",
  ".wasm": "application/wasm",
};

const HEADERS = {
  "Cache-Control": "no-store",
  "Cross-Origin-Resource-Policy": "same-origin",
  "X-Content-Type-Options": "nosniff",
  "X-Frame-Options": "DENY",
};

function refuse(response: ServerResponse, status: number, reason: string): void {
  response.writeHead(status, { ...HEADERS, Allow: "GET, HEAD", "Content-Type": "text/plain" }).end(`${reason}\n`);
}

/** Answers a request. The URL is only ever used as a key of `site`, never as a path on disk. */
async function answer(
  site: Site,
  { headers, method, url = "" }: IncomingMessage,
  response: ServerResponse,
): Promise<void> {
  if (!OWN_HOST.test(headers.host ?? ""))
    return refuse(response, 403, `Open the explorer at ${LOOPBACK} or localhost.`);
  if (method !== "GET" && method !== "HEAD") return refuse(response, 405, "The explorer only serves files.");
  const name = url.split("?")[0].slice(1) || SITE_FILES.page;
  const file = site.get(name);
  if (!file) return refuse(response, 404, "The explorer has no such file.");

  response.writeHead(200, {
    ...HEADERS,
    "Content-Type": CONTENT_TYPES[extname(name)] ?? "application/octet-stream",
    "Content-Length": "text" in file ? Buffer.byteLength(file.text) : (await stat(file.path)).size,
  });
  if (method === "HEAD") response.end();
  else await pipeline("text" in file ? [file.text] : createReadStream(file.path), response);
}

export interface SiteServer {
  url: string;
  close(): void;
}

/** Serves a site to this machine alone. Port 0 takes any free one. */
export async function serveSite(site: Site, port: number): Promise<SiteServer> {
  const server = createServer((request, response) => {
    answer(site, request, response).catch(() => {
      if (response.headersSent) response.destroy();
      else refuse(response, 500, "A file of the explorer could not be read. Start it again.");
    });
  });
  try {
    await once(server.listen(port, LOOPBACK), "listening");
  } catch (error) {
    if (codeOf(error) !== "EADDRINUSE" && codeOf(error) !== "EACCES") throw error;
    throw new InputError(`Port ${port} is ${codeOf(error) === "EACCES" ? "not allowed" : "in use"}`, {
      remedy: "Give another --port, or none for any free one.",
    });
  }
  return {
    url: `http://${LOOPBACK}:${(server.address() as AddressInfo).port}/`,
    close: () => server.close().closeAllConnections(),
  };
}
