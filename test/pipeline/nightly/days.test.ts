// @module-tag full
import { existsSync, readdirSync, readFileSync, renameSync, rmSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { verify } from "../../../src/pipeline/audit/verify.js";
import { gc } from "../../../src/pipeline/gc.js";
import { nightly, nightlyOn } from "../../../src/pipeline/nightly/nightly.js";
import { run } from "../../../src/pipeline/run.js";
import { realDisk } from "../../../src/store/disk.js";
import { query } from "../../../src/store/sql/open-report.js";
import { logOn, logPastMidnight, nightlyJob, reportJsonOf, treeOf } from "../../support/nights.js";
import { bytesOf } from "../../support/reports.js";
import { scratch } from "../../support/scratch.js";

/** The run at 05:15 in Tunis on that day of March 2024. */
const nightOf = (day, { pipeline }) => nightlyOn(realDisk, Date.UTC(2024, 2, day, 4, 15), { pipeline });
const changesOf = ({ days }) => days.map(({ day, change, reasons }) => [day.slice(-2), change, ...reasons]);
const samplesIn = async (dir) => (await query(dir, "SELECT count(*) n FROM samples"))[0].n;
const expectVerified = async (dir) => expect(await verify(dir)).toMatchObject({ ok: true, differences: [] });

test("three nights with a late log and a missed night end with every sample in its day and in all", async () => {
  const job = nightlyJob({ "a.nmf": logOn(4), "early.nmf": logOn(5, { startHour: 1 }) });
  expect(changesOf(await nightOf(5, job))).toEqual([["04", "new"]]);
  const first = treeOf(job.at("2024-03-04"));
  expect(await samplesIn(job.at("all"))).toBe(51);

  job.upload({ "late.nmf": logOn(4, { level: -80, seconds: 40 }), "owl.nmf": logPastMidnight(5) });
  const second = await nightOf(6, job);
  expect(changesOf(second)).toEqual([
    ["04", "revised", "Log late.nmf was added."],
    ["05", "new"],
  ]);
  expect(treeOf(job.at(second.days[0].earlier))).toEqual(first);

  // Nothing runs on the 7th.
  job.upload({ "b.nmf": logOn(6, { level: -75 }), "c.nmf": logOn(7) });
  expect(changesOf(await nightOf(8, job))).toEqual([
    ["06", "new"],
    ["07", "new"],
  ]);
  const expected = { "2024-03-04": 51 + 40, "2024-03-05": 51 + 20, "2024-03-06": 31 + 51, "2024-03-07": 51 };
  for (const [day, samples] of Object.entries(expected)) expect(await samplesIn(job.at(day)), day).toBe(samples);
  expect(await query(job.at("all"), "SELECT day, samples FROM daily")).toEqual(
    Object.entries(expected).map(([day, samples]) => ({ day, samples })),
  );
  expect(await samplesIn(job.at("all"))).toBe(295);

  const { inference, description } = reportJsonOf((await run({ pipeline: job.pipeline, out: scratch() })).out);
  expect(reportJsonOf(job.at("all"))).toMatchObject({ inference, description });
  const day = await run({ pipeline: job.pipeline, out: scratch(), from: "2024-03-06", to: "2024-03-06" });
  expect(bytesOf(job.at("2024-03-06"))).toEqual(bytesOf(day.out));

  await gc(job.at("store"));
  expect(await samplesIn(job.at("2024-03-04.rev1"))).toBe(51);
  for (const name of ["2024-03-04.rev1", "2024-03-04", "all"]) await expectVerified(job.at(name));

  await nightOf(8, job); // It puts back the small records that gc takes.
  const before = treeOf(job.at(), { store: true });
  expect(changesOf(await nightOf(20, job))).toEqual([]);
  expect(treeOf(job.at(), { store: true })).toEqual(before);
});

test("a revision says why; moving a log is no reason, and nor is another log of its name", async () => {
  const job = nightlyJob({ "1/a.nmf": logOn(4), "1/b.nmf": logOn(4, { level: -60 }) });
  await nightly(job.pipeline);
  renameSync(join(job.dir, "logs/1/b.nmf"), join(job.dir, "logs/b.nmf"));
  job.upload({ "2/a.nmf": logOn(5) });
  expect(changesOf(await nightly(job.pipeline))).toEqual([["05", "new"]]);

  job.upload({ "b.nmf": logOn(4, { level: -61 }) });
  expect(changesOf(await nightly(job.pipeline))).toEqual([["04", "revised", "Log b.nmf has changed."]]);
  for (const name of ["b.nmf", "2/a.nmf"]) rmSync(join(job.dir, "logs", name));
  expect(changesOf(await nightly({ pipeline: job.pipeline, analysis: { zone_m: 40 } }))).toEqual([
    ["04", "revised", "Log b.nmf is gone.", "The setting analysis.zone_m has changed."],
    ["05", "without_logs"],
  ]);
  expect(readdirSync(job.at()).filter((name) => name.startsWith("2024"))).toEqual(
    ["04", "04.rev1", "04.rev2", "05"].map((name) => `2024-03-${name}`),
  );
});

test("a day whose log is being uploaded again waits, and a refused log holds up no day", async () => {
  const whole = logOn(4);
  const job = nightlyJob(
    { "a.nmf": whole, "b.nmf": logOn(4, { level: -60 }), "bad.nmf": "#FF\0\0\0" },
    "settle_s: 600\n",
  );
  utimesSync(join(job.dir, "logs", "bad.nmf"), 1e9, 1e9);
  const first = await nightly(job.pipeline);
  expect([first.logs, first.newly_refused.map(({ name }) => name)]).toEqual([2, ["bad.nmf"]]);
  job.upload({ "a.nmf": whole.slice(0, 3000) });
  const waiting = await nightly(job.pipeline);
  expect([waiting.days, waiting.newly_refused, waiting.refused.length]).toEqual([[], [], 1]);
  expect(waiting.warnings).toContainEqual(expect.stringContaining("a.nmf is still being written"));
  job.upload({ "a.nmf": whole });
  expect(await nightly(job.pipeline)).toMatchObject({ days: [], logs: 2 });
});

test("a table of several days gives reports for those with drives, and a window counts back from the last", async () => {
  const rows = [1, 2, 9, 10].map(
    (day) => `2024-03-${String(day).padStart(2, "0")}T10:00:00Z,10.27,36.764,-7${day % 10}`,
  );
  const job = nightlyJob(
    { "all.csv": ["time,lon,lat,rxlev_dbm", ...rows].join("\n") },
    "nightly: { window_days: 5 }\n",
  );
  expect((await nightly(job.pipeline)).days.map(({ day }) => day.slice(-2))).toEqual(["01", "02", "09", "10"]);
  expect(await query(job.at("all"), "SELECT day, level_dbm FROM daily")).toEqual([
    { day: "2024-03-09", level_dbm: -79 },
    { day: "2024-03-10", level_dbm: -70 },
  ]);
  await expectVerified(job.at("all"));
});

test("reports that `run` wrote are taken over, and what is deleted is made again with the same bytes", async () => {
  const job = nightlyJob({ "a.nmf": logOn(4), "b.nmf": logOn(5) });
  for (const day of ["2024-03-04", "2024-03-05"]) await run({ pipeline: job.pipeline, from: day, to: day });
  const byRun = treeOf(job.at("2024-03-04"), { store: true });
  job.upload({ "c.nmf": logOn(5, { level: -60 }) });
  expect(changesOf(await nightly({ pipeline: job.pipeline, from: "yesterday", to: "yesterday" }))).toEqual([
    ["04", "new"],
    ["05", "revised", "Log c.nmf was added."],
  ]);
  expect(treeOf(job.at("2024-03-04"), { store: true })).toEqual(byRun);
  expect(await samplesIn(job.at("2024-03-05.rev1"))).toBe(51);

  const before = [treeOf(job.at("2024-03-05")), treeOf(job.at("all"))];
  for (const name of ["2024-03-05", "all", "store"]) rmSync(job.at(name), { recursive: true });
  expect(changesOf(await nightly(job.pipeline))).toEqual([["05", "restored"]]);
  expect([treeOf(job.at("2024-03-05")), treeOf(job.at("all"))]).toEqual(before);
});

test("in a folder that holds everything, a track belongs to its day, and a new log is no change of the lines", async () => {
  const points = [0, 50].map(
    (s) =>
      `<trkpt lat="36.764" lon="${10.265 + 0.0002 * s}"><time>2024-03-04T09:00:${String(s).padStart(2, "0")}Z</time></trkpt>`,
  );
  const job = nightlyJob({ "a.nmf": logOn(4, { fixes: false }), "b.nmf": logOn(5) }, "locate: { max_gap_s: 60 }\n");
  const options = { pipeline: job.pipeline, logs: job.dir, gps: job.dir, lines: job.dir };
  await nightly(options);
  job.upload({ "a.gpx": `<gpx><trk><trkseg>${points.join("")}</trkseg></trk></gpx>`, "c.nmf": logOn(6) });
  expect(changesOf(await nightly(options))).toEqual([
    ["04", "revised", "GPS track a.gpx was added."],
    ["06", "new"],
  ]);
  expect(await query(job.at("2024-03-04"), "SELECT count(distance_m) n FROM samples")).toEqual([{ n: 51 }]);
  expect(await query(job.at("all"), "SELECT DISTINCT samples_in_zone n FROM daily")).toEqual([{ n: 5 }]);
});

test("the bundle of a revised day is kept, and verifies though its log has changed", async () => {
  const job = nightlyJob({ "a.nmf": logOn(4) }, "bundle: logs/bundles/{date}.zip\n");
  await nightly(job.pipeline);
  job.upload({ "a.nmf": logOn(4, { level: -60 }) });
  expect(await nightly(job.pipeline)).toMatchObject({ logs: 1, days: [{ reasons: ["Log a.nmf has changed."] }] });
  expect(readdirSync(join(job.dir, "logs/bundles"))).toEqual(["2024-03-04.rev1.zip", "2024-03-04.zip"]);
  await expectVerified(join(job.dir, "logs/bundles/2024-03-04.rev1.zip"));
});

test.each([
  [{ out: "reports" }, /out.*must hold \{date\}/],
  [{ store: "stores/{date}" }, /store.*cannot hold a day/],
  [{ logs: "logs/{date}" }, /logs.*cannot hold a day/],
  [{ bundle: "all.zip" }, /bundle.*must hold \{date\}/],
  [{ nightly: { window_days: 0 } }, /nightly\.window_days/],
])("%j is refused, and nothing is written", async (options, message) => {
  const job = nightlyJob({ "a.nmf": logOn(4) });
  await expect(nightly({ pipeline: job.pipeline, ...options })).rejects.toThrow(message);
  expect(existsSync(job.at())).toBe(false);
});

test("an empty archive gives an empty index; a user's own index, or a damaged state, is not written over", async () => {
  const job = nightlyJob();
  expect(await nightly(job.pipeline)).toMatchObject({ days: [], logs: 0, verdict: "insufficient_data" });
  writeFileSync(job.at("nightly.json"), readFileSync(job.at("nightly.json")).subarray(0, 60));
  await expect(nightly(job.pipeline)).rejects.toThrow(/nightly\.json: is damaged.*Delete it/);
  writeFileSync(job.at("index.html"), "<h1>Mine</h1>");
  await expect(nightly(job.pipeline)).rejects.toThrow(/index\.html: is not Driveline's/);
});
