import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { CLI } from "./cli.js";

/** Starts `driveline explore`. `stop` gives its exit status. */
export async function startExplorer(dir, options = {}) {
  const child = spawn(process.execPath, [CLI, "explore", dir], options);
  const exit = once(child, "exit");
  const stderr = text(child.stderr);
  const printed = once(child.stdout, "data").then(([bytes]) => String(bytes).trim());
  const url = await Promise.race([printed, exit.then(() => undefined)]);
  if (!url) throw new Error(await stderr);
  const stop = async () => {
    child.kill("SIGTERM");
    return (await exit)[0];
  };
  return { url, stop };
}

/** Waits until the explorer's page is at rest, and gives its status line. */
export async function settled(page) {
  await page.locator("#status", { hasText: /\.\s*$/ }).waitFor({ timeout: 120_000 });
  return page.textContent("#status");
}

/** Runs SQL in the explorer's page, and gives the cells of the table. */
export async function runInPage(page, sql) {
  await settled(page);
  await page.fill("#sql", sql);
  await page.click("#run");
  await settled(page);
  return page.$$eval(".rows tbody tr", (rows) => rows.map((row) => [...row.children].map((cell) => cell.textContent)));
}

/** Waits until the drive viewer has drawn what its address names, and gives its status line. */
export async function driveShown(page) {
  const nextFrames = () =>
    page.evaluate(() => new Promise((go) => requestAnimationFrame(() => requestAnimationFrame(go))));
  await nextFrames();
  await page.locator("#drive-status", { hasText: /\.$/ }).waitFor({ timeout: 120_000 });
  await nextFrames();
  return page.textContent("#drive-status");
}

/** What the drive viewer says of the sample at its cursor, by name. */
export function sampleAtCursor(page) {
  return page.$$eval("#sample dt", (names) =>
    Object.fromEntries(names.map((name) => [name.textContent, name.nextElementSibling.textContent])),
  );
}

export async function downloadedCsv(page) {
  const [download] = await Promise.all([page.waitForEvent("download", { timeout: 120_000 }), page.click("#download")]);
  return text(await download.createReadStream());
}

/** A plain static server on loopback, as an export might be put on. */
export async function serveFolder(root) {
  const server = createServer(async ({ url }, response) => {
    const bytes = await readFile(join(root, url.replace(/\/$/, "/index.html"))).catch(() => undefined);
    response.writeHead(bytes ? 200 : 404).end(bytes);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  return { url: `http://127.0.0.1:${server.address().port}/`, stop: () => server.close().closeAllConnections() };
}
