/** A night with a year of days in the store, against the first night. The drives are synthetic. */
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { DuckDBInstance } from "@duckdb/node-api";
import { addDays } from "../../../src/pipeline/settings/days.js";
import { readManifest } from "../../../src/store/manifest.js";
import { viewsSql } from "../../../src/store/views.js";
import { sharedPath } from "../../support/shared.js";
import { median, timeDriveline } from "./measure.js";
import { logsIn } from "./workloads.js";

const DAYS = 365;
const FIRST_DAY = "2024-01-01";
/** The drives are made once, and dealt out to the days in turn. One night covers about half of the streets. */
const DRIVES = "--logs 61 --minutes 30 --km 5 --lines 4";

/** A pipeline in a folder, with a function that gives its archive a day's logs. Days count from 0. */
function archive(folder, drives, logsPerDay) {
  mkdirSync(join(folder, "logs"), { recursive: true });
  const pipeline = join(folder, "nightly.yaml");
  const lines = JSON.stringify(join(drives, "lines.geojson"));
  writeFileSync(pipeline, `logs: logs\nlines: ${lines}\ntimezone: Africa/Tunis\nout: reports/{date}\n`);
  const texts = logsIn(drives).map((path) => readFileSync(path, "latin1"));
  const addDay = (number) => {
    const day = addDays(FIRST_DAY, number);
    for (let car = 0; car < logsPerDay; car++) {
      const text = texts[(number * logsPerDay + car) % texts.length];
      const redated = text.replaceAll('"9.3.2026"', `"${day.split("-").reverse().join(".")}"`);
      writeFileSync(join(folder, "logs", `${day}-car-${car + 1}.nmf`), redated, "latin1");
    }
  };
  const night = () => {
    const { stdout, ...measured } = timeDriveline(["nightly", pipeline, "--log-format", "json"]);
    return { ...measured, summary: JSON.parse(stdout) };
  };
  return { addDay, night };
}

/** The command's time, and the files with samples that DuckDB's own log shows to have been opened. */
async function queryOfOneDay(report, day) {
  const sql = `SELECT avg(rxlev_dbm) FROM samples WHERE time >= '${day}' AND time < '${addDays(day, 1)}'`;
  const { seconds } = timeDriveline(["query", report, sql]);
  const manifest = await readManifest(report);
  const connection = await (await DuckDBInstance.create()).connect();
  await connection.run(viewsSql(manifest, resolve(report, manifest.store)));
  await connection.run(`CALL enable_logging('FileSystem'); ${sql}`);
  const log = (await connection.runAndReadAll("SELECT message FROM duckdb_logs")).getRows().join();
  const files = manifest.views.find(({ name }) => name === "samples").files.filter((file) => file.times_ms);
  return `${seconds.toFixed(2)} s; it opens ${files.filter(({ path }) => log.includes(path)).length} of ${files.length} files`;
}

/**
 * Gives [label, text] for each line of the result. The year takes 3 GB in the work folder and some minutes to make. It
 * is kept for the next time, and each round adds a day to it.
 */
export async function yearOfNights(work, { rounds = 5, logsPerDay = 4 } = {}) {
  const drives = join(work, "year-drives");
  if (!existsSync(join(drives, "truth.json")))
    execFileSync(process.execPath, [sharedPath("bench", "make-campaign.mjs"), drives, ...DRIVES.split(" ")]);
  const folder = join(work, `year-of-${logsPerDay}`);
  const year = archive(folder, drives, logsPerDay);
  let days = Math.floor(readdirSync(join(folder, "logs")).length / logsPerDay);
  while (days < DAYS) year.addDay(days++);
  year.night();

  const [firsts, lasts] = [[], []];
  for (let round = 0; round < rounds; round++) {
    rmSync(join(work, "first-night"), { recursive: true, force: true });
    const fresh = archive(join(work, "first-night"), drives, logsPerDay);
    fresh.addDay(days + round);
    firsts.push(fresh.night());
    year.addDay(days + round);
    lasts.push(year.night());
  }
  const idle = year.night();

  const secondsOf = (runs) => median(runs.map(({ seconds }) => seconds));
  const shown = (...runs) =>
    `${secondsOf(runs).toFixed(2)} s, ${Math.max(...runs.map(({ megabytes }) => megabytes))} MB`;
  const size = ({ summary }) => `${summary.logs} logs, ${summary.samples} samples`;
  const ratio = (secondsOf(lasts) / secondsOf(firsts)).toFixed(2);
  return [
    ["The first night", `${shown(...firsts)}; ${size(firsts[0])}`],
    [`A night after ${days} days`, `${shown(...lasts)}; ${ratio} times the first (must: 2 times, 1000 MB)`],
    ["  again, nothing new", shown(idle)],
    ["  the archive", size(idle)],
    ["A query of one day", await queryOfOneDay(join(folder, "reports", "all"), addDays(FIRST_DAY, 200))],
  ];
}
