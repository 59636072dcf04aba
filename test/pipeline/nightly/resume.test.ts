// @module-tag full
import { readdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { evidence } from "../../../src/analysis/inference/evidence.js";
import { Merge } from "../../../src/analysis/tally.js";
import { nightly } from "../../../src/pipeline/nightly/nightly.js";
import { run } from "../../../src/pipeline/run.js";
import { TALLIES } from "../../../src/report/parts.js";
import { query } from "../../../src/store/sql/open-report.js";
import { logOn, nightlyJob, reportJsonOf } from "../../support/nights.js";
import { bytesOf, flipped, manifestOf } from "../../support/reports.js";
import { scratch } from "../../support/scratch.js";
import { simulateCampaign } from "../../support/simulator/campaign.js";

/** Runs the job, and gives the names of the logs whose summaries it merged. */
async function mergedBy({ pipeline }) {
  const add = vi.spyOn(Merge.prototype, "add");
  await nightly(pipeline);
  // Every log here crosses a line, so its evidence names it. A snapshot names several.
  const named = add.mock.calls.map(([summary]) => new Set(summary[TALLIES.indexOf(evidence)].drives.fields.log.values));
  const names = [...new Set(named.flatMap((logs) => (logs.size === 1 ? [...logs] : [])))].sort();
  add.mockRestore();
  return names;
}

async function expectBytesOfFreshMerge({ pipeline, at }) {
  const { out } = await run({ pipeline, out: scratch(), to: manifestOf(at("all")).settings.to, daily: true });
  expect(bytesOf(at("all"))).toEqual(bytesOf(out));
}

test("a resumed merge has the bytes of a fresh one, and daily the figures of each day's report", async () => {
  const { files } = simulateCampaign({ crossings: 12, lossDb: 6, sparkingTower: 8 });
  const job = nightlyJob({}, "sites: sites.csv\ntargets: [{ name: calls, kpi: call_drop_pct, at_most: 2 }]\n");
  for (const name of ["lines.geojson", "sites.csv"]) writeFileSync(join(job.dir, name), files[name]);
  const logs = Object.entries(files).filter(([path]) => path.startsWith("logs/"));
  // The names run against the days, which are the 4th and the 5th.
  const named = logs.map(([, text], index) => [`${9 - index}.nmf`, text]);
  job.upload(Object.fromEntries(named.slice(0, 4)));
  await nightly(job.pipeline);
  job.upload(Object.fromEntries(named.slice(4)));
  expect(await mergedBy(job)).toEqual(["3.nmf", "4.nmf", "5.nmf"]);
  await expectBytesOfFreshMerge(job);

  const all = reportJsonOf(job.at("all"));
  const plain = reportJsonOf((await run({ pipeline: job.pipeline, out: scratch() })).out);
  expect([all.inference, all.description]).toEqual([plain.inference, plain.description]);
  const rxLev = ({ inference }) => inference.effects.find(({ metric }) => metric === "rxlev_dbm");
  const daily = await query(job.at("all"), "FROM daily");
  expect(daily).toHaveLength(2);
  for (const row of daily) {
    const own = reportJsonOf(job.at(row.day));
    const { samples, km, findings } = own.description.totals;
    expect(row).toMatchObject({ samples, km, findings, effect_db: rxLev(own).estimate });
  }
  const looks = await query(job.at("all"), "FROM effect_history WHERE metric = 'rxlev_dbm'");
  expect(looks.map(({ estimate }) => estimate)).toEqual([daily[0].effect_db, rxLev(all).estimate]);
  expect(looks[1].low).toBeLessThan(rxLev(all).low);
});

test("a late log costs the days since a kept snapshot, and a damaged store only time", async () => {
  const days = [1, 2, 3, 4, 5, 6, 7];
  const job = nightlyJob(Object.fromEntries(days.slice(0, 6).map((day) => [`${day}.nmf`, logOn(day)])));
  await nightly(job.pipeline);
  job.upload({ "7.nmf": logOn(7) });
  expect(await mergedBy(job)).toEqual(["7.nmf"]);
  expect(readdirSync(job.at("store", "stages", "merge")), "after days 4, 6 and 7").toHaveLength(3);
  job.upload({ "late.nmf": logOn(6, { level: -90 }) });
  expect(await mergedBy(job)).toEqual(["5.nmf", "6.nmf", "7.nmf", "late.nmf"]);
  await expectBytesOfFreshMerge(job);

  const before = bytesOf(job.at("all"));
  const cache = job.at("store", "cache");
  for (const name of readdirSync(cache)) writeFileSync(join(cache, name), flipped(join(cache, name)));
  rmSync(job.at("store", manifestOf(job.at("all")).views[0].files.at(-1).path));
  expect(await mergedBy(job)).toHaveLength(8);
  expect(bytesOf(job.at("all"))).toEqual(before);
});
