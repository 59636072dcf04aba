/** Times the drive viewer in Chromium on one synthetic log of 200,000 samples: `npx tsx test/bench/viewer.ts`. */
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { chromium } from "playwright-core";
import { driveShown, startExplorer } from "../support/explorer.js";
import { NORTH_LINE } from "../support/nemo.js";
import { median, timeDriveline } from "./speed/measure.js";

const SAMPLES = 200_000;

/** A day's drive to and fro across the line, with every GSM metric and a new cell each minute. */
function longLog() {
  const rows = Array.from({ length: SAMPLES }, (_, row) => {
    const time = new Date(Date.UTC(2026, 2, 9) + 430 * row).toISOString();
    const [lat, lon] = [36.76 + (0.009 * row) / SAMPLES, 10.27 + 0.008 * Math.sin(row / 200)];
    const level = Math.round(-80 + 12 * Math.sin(row / 900) + 5 * Math.sin(row * row));
    const errors = (row * row) % 7;
    return [time, lat.toFixed(6), lon.toFixed(6), level, errors, level + 100, 3 * errors, 1000 + ((row / 140) | 0)];
  });
  return `time,lat,lon,rxlev,rxqual,c/i,fer,cell id\n${rows.join("\n")}\n`;
}

/** Runs in the page. Gives the time from each event to the frame after the one that shows it. */
const FRAME_TIMES = `async ([type, count]) => {
  const timeline = document.getElementById("timeline");
  const { x, y, width } = timeline.getBoundingClientRect();
  const nextFrame = () => new Promise(requestAnimationFrame);
  const timesMs = [];
  await nextFrame();
  for (let step = 0; step < count; step++) {
    const startMs = performance.now();
    const at = { clientX: x + width * (0.2 + (0.6 * step) / count), clientY: y + 100, deltaY: step % 2 ? 20 : -20 };
    timeline.dispatchEvent(type === "wheel" ? new WheelEvent(type, at) : new PointerEvent(type, at));
    await nextFrame();
    timesMs.push(performance.now() - startMs);
  }
  return timesMs;
}`;

const dir = mkdtempSync(join(tmpdir(), "driveline-bench-"));
writeFileSync(join(dir, "day.csv"), longLog());
writeFileSync(join(dir, "lines.geojson"), NORTH_LINE);
timeDriveline([
  "run",
  "--logs",
  join(dir, "day.csv"),
  "--lines",
  join(dir, "lines.geojson"),
  "--out",
  join(dir, "out"),
]);
const explorer = await startExplorer(join(dir, "out"));
const executablePath = process.env.DRIVELINE_CHROMIUM ?? "/usr/bin/chromium";
const browser = await chromium.launch({ executablePath, args: ["--disable-gpu"] });
try {
  const page = await browser.newPage({ viewport: { width: 1280, height: 800 } });
  await page.goto(explorer.url);
  await page.locator(".rows").waitFor({ timeout: 120_000 });
  const startMs = performance.now();
  await page.click("#to-drives");
  console.log(await driveShown(page), `Opened in ${((performance.now() - startMs) / 1000).toFixed(1)} s.`);
  const report = async (name, type) => {
    await page.waitForTimeout(1000);
    const timesMs = await page.evaluate(`(${FRAME_TIMES})(["${type}", 60])`);
    console.log(
      `${name}: median frame ${median(timesMs).toFixed(0)} ms, slowest ${Math.max(...timesMs).toFixed(0)} ms`,
    );
  };
  await report("Moving the cursor", "pointermove");
  await report("Zooming, with the whole day in view", "wheel");
  for (let halving = 0; halving < 5; halving++) await page.press("#timeline", "+");
  await report("Zooming, with 45 minutes in view", "wheel");
} finally {
  await browser.close();
  await explorer.stop();
  rmSync(dir, { recursive: true });
}
