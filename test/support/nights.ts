import { createHash } from "node:crypto";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { crossing, NORTH_LINE } from "./nemo.js";
import { filesIn } from "./reports.js";
import { scratch } from "./scratch.js";

/** A log of 51 samples on that day of March 2024. */
export const logOn = (day, options = {}) => crossing({ day: `${day}.3.2024`, ...options });

/** 20 samples before that day's midnight, and 31 after it. */
export const logPastMidnight = (day) =>
  logOn(day, { startHour: 24 - 20 / 3600 }).replace(/\d+\.3\.2024"\n$/, `${day + 1}.3.2024"\n`);

/** A folder with a pipeline file for `nightly`. `upload` adds files to its logs, and `at` gives a path in `reports`. */
export function nightlyJob(logs = {}, settings = "") {
  const dir = scratch({
    "lines.geojson": NORTH_LINE,
    "nightly.yaml": `logs: logs\nlines: lines.geojson\ntimezone: Africa/Tunis\nout: reports/{date}\n${settings}`,
  });
  mkdirSync(join(dir, "logs"));
  const upload = (files) => {
    for (const [name, text] of Object.entries(files)) {
      mkdirSync(dirname(join(dir, "logs", name)), { recursive: true });
      writeFileSync(join(dir, "logs", name), text);
    }
  };
  upload(logs);
  return { dir, pipeline: join(dir, "nightly.yaml"), upload, at: (...path) => join(dir, "reports", ...path) };
}

/** Path → hash of every file under a folder, hidden ones too. The store is left out unless it is asked for. */
export function treeOf(dir, { store = false } = {}) {
  const paths = filesIn(dir).filter((path) => store || !path.startsWith("store"));
  return Object.fromEntries(
    paths.map((path) => [
      path,
      createHash("sha256")
        .update(readFileSync(join(dir, path)))
        .digest("hex"),
    ]),
  );
}

export const reportJsonOf = (dir) => JSON.parse(readFileSync(join(dir, "report.json"), "utf8"));
