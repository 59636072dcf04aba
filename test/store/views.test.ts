import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { DuckDBInstance } from "@duckdb/node-api";
import { expect, test } from "vitest";
import { SAMPLES } from "../../src/domain/sample.js";
import { openReport, run } from "../../src/index.js";
import { readManifest } from "../../src/store/manifest.js";
import { viewColumns, viewsSql } from "../../src/store/views.js";
import { scratch } from "../support/scratch.js";
import { writeStoredReport } from "../support/stored-report.js";

async function ask(dir, rows, sql, bands) {
  const manifest = writeStoredReport(dir, [{ ...SAMPLES, rows }], bands);
  const connection = await (await DuckDBInstance.create()).connect();
  await connection.run(`SET TimeZone = 'Asia/Tokyo'; ${viewsSql(manifest, join(dir, "store"))}`);
  return (await connection.runAndReadAll(sql)).getRowsJson().flat();
}

test("bands are half-open, and NULL only with no position", async () => {
  const rows = [...[0, 12.49, 12.5, 50, 999, null].map((distance_m) => ({ lon: 10, lat: 36, distance_m })), {}];
  const bands = await ask(scratch(), rows, "SELECT band FROM samples", [12.5, 50]);
  expect(bands).toEqual(["0-12.5", "0-12.5", "12.5-50", "50+", "50+", "50+", null]);
});

test("time reads as UTC in a session of any zone", async () => {
  const rows = [{ time: Date.UTC(2024, 1, 29, 23, 30, 0, 250) }];
  const answer = await ask(scratch(), rows, "SELECT time::VARCHAR, hour(time)::INT FROM samples");
  expect(answer).toEqual(["2024-02-29 23:30:00.25", 23]);
});

test("a time with a zone picks the same rows in a client of any zone", async () => {
  const rows = [6, 7, 15].map((hour) => ({ time: Date.UTC(2026, 2, 2, hour) }));
  const sql = "SELECT hour(time)::INT FROM samples WHERE time >= TIMESTAMPTZ '2026-03-02 08:00:00+01'";
  expect(await ask(scratch(), rows, sql)).toEqual([7, 15]);
});

test("a query of one day opens only that day's files, and a drive over midnight is in both days", async () => {
  const dir = scratch();
  const drives = { a: ["01T10:00"], b: ["02T23:59", "03T00:01"], c: ["03T12:00"], d: ["04T08:00"] };
  for (const [name, times] of Object.entries(drives)) {
    const rows = times.map((time) => `2026-03-${time}:00Z,36.8,10.2,-70\n`);
    writeFileSync(join(dir, `${name}.csv`), `Time,Latitude,Longitude,RxLev (dBm)\n${rows.join("")}`);
  }
  const { out } = await run({ logs: join(dir, "*.csv"), out: join(dir, "report") });
  const report = await openReport(out);
  expect(await report.query("SELECT count(*) n FROM samples")).toEqual([{ n: 5 }]);

  const { files } = (await readManifest(out)).views.find(({ name }) => name === "samples");
  const others = files.filter(({ times_ms }) => times_ms && [1, 4].includes(new Date(times_ms[0]).getUTCDate()));
  expect(others).toHaveLength(2);
  for (const { path } of others) writeFileSync(join(out, "store", path), "no Parquet");
  for (const filter of [
    "time::DATE = '2026-03-03'",
    "time >= '2026-03-03' AND time < '2026-03-04'",
    "time >= timezone('UTC', TIMESTAMPTZ '2026-03-03 01:00:00+01') AND time < '2026-03-04'",
  ]) {
    expect(await report.query(`SELECT log FROM samples WHERE ${filter} ORDER BY log`)).toEqual([
      { log: "b.csv" },
      { log: "c.csv" },
    ]);
  }
  await expect(report.query("SELECT max(rxlev_dbm) FROM samples")).rejects.toThrow(/is damaged/);
  report.close();
});

test.each(["l'été [1]", "a*", "a?", "tech=LTE"])("a folder named %s is read as it is, and alone", async (name) => {
  const parent = scratch();
  for (const decoy of ["ab", "l'été 1"])
    writeStoredReport(join(parent, decoy), [{ ...SAMPLES, rows: [{ tech: "NR" }] }]);
  expect(await ask(join(parent, name), [{ tech: "GSM" }], "SELECT tech FROM samples")).toEqual(["GSM"]);
});

test("the listed columns are those of the view", async () => {
  const names = await ask(scratch(), [], "SELECT column_name FROM (DESCRIBE samples)");
  expect(names).toEqual(viewColumns(SAMPLES).map(({ name }) => name));
  expect(names).toContain("band");
});
