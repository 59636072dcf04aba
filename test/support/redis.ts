import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:net";
import { scratch } from "./scratch.js";

/** Use as `describe.skipIf(skipRedis)`. Under CI nothing is skipped, so a missing server fails in `startRedis`. */
export const skipRedis = Boolean(spawnSync("redis-server", ["--version"]).error) && !process.env.CI;

export const PASSWORD = "hunter2-secret";

/** A Redis of this test's own on loopback, with a password. Give the `port` of one that was stopped to start it again. */
export async function startRedis({ port, flags = [] } = {}) {
  port ??= await freePort();
  const server = spawn("redis-server", [
    "--port",
    port,
    "--bind",
    "127.0.0.1",
    "--save",
    "",
    "--requirepass",
    PASSWORD,
    "--dir",
    scratch(),
    ...flags,
  ]);
  await new Promise((resolve, reject) => {
    server.on("error", reject).on("exit", () => reject(new Error("redis-server did not start.")));
    server.stdout.on("data", (text) => String(text).includes("Ready to accept") && resolve());
  });
  const stop = async () => server.kill("SIGKILL") && (await once(server, "exit"));
  return { url: `redis://:${PASSWORD}@127.0.0.1:${port}`, port, stop };
}

async function freePort() {
  const probe = createServer().listen(0, "127.0.0.1");
  await once(probe, "listening");
  const { port } = probe.address();
  await new Promise((resolve) => probe.close(resolve));
  return port;
}
