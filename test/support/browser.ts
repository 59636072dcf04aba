import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";
import { atFileEnd } from "./clean-up.js";

const NAMES = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable"];
const onPath = (process.env.PATH ?? "").split(delimiter).flatMap((folder) => NAMES.map((name) => join(folder, name)));
const executablePath = process.env.DRIVELINE_CHROMIUM || onPath.find((path) => existsSync(path));

/** Use as `describe.skipIf(skipBrowser)`. Under CI nothing is skipped, so a missing Chromium fails in `openPage`. */
export const skipBrowser = !executablePath && !process.env.CI;

let launched;

function launch() {
  atFileEnd(async () => {
    await (await launched.catch(() => undefined))?.close();
    launched = undefined;
  });
  return chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
}

/**
 * Opens `url` in a new context of this test file's Chromium; `options` are Playwright's context options.
 * `errors` gathers console errors and uncaught exceptions. `outsideRequests` gathers the addresses asked for beyond the
 * page's own origin (or beyond the file itself) and `allowedOrigins`; those requests are blocked.
 */
export async function openPage(url, { allowedOrigins = [], ...options } = {}) {
  if (!executablePath) throw new Error("Chromium was not found. Put it on PATH, or name it in DRIVELINE_CHROMIUM.");
  launched ??= launch();
  const context = await (await launched).newContext(options);
  const errors = [];
  const outsideRequests = [];

  const home = new URL(url);
  const isOutside = (target) => {
    if (target.protocol === "data:" || target.protocol === "blob:") return false;
    if (target.protocol === "file:") return target.pathname !== home.pathname;
    return target.origin !== home.origin && !allowedOrigins.includes(target.origin);
  };
  context.on("request", (request) => isOutside(new URL(request.url())) && outsideRequests.push(request.url()));
  await context.route(isOutside, (route) => route.abort());
  context.on("console", (message) => message.type() === "error" && errors.push(message.text()));
  context.on("weberror", (failure) => errors.push(String(failure.error())));

  const page = await context.newPage();
  await page.goto(url);
  return { page, errors, outsideRequests };
}
