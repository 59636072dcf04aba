// @module-tag full
/** Each `fixtures/format-N` is a synthetic report and store as format version N wrote them. Never write one again. */
import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { packagePath } from "../src/domain/package.js";
import { compareReports, gc, openReport, query, readManifest, run, verify } from "../src/index.js";
import { bytesOf } from "./support/reports.js";
import { scratch } from "./support/scratch.js";

describe.each([
  { version: 1, views: 25 },
  { version: 2, views: 36 },
])("format version $version", ({ version, views }) => {
  function copyOfFixture() {
    const dir = scratch();
    cpSync(packagePath("test", "fixtures", `format-${version}`), dir, { recursive: true });
    return { dir, report: join(dir, "report") };
  }

  test("every view opens with all its columns and rows", async () => {
    const { report } = copyOfFixture();
    const manifest = await readManifest(report);
    expect([manifest.format_version, manifest.store_format_version, manifest.views.length]).toEqual([
      1,
      version,
      views,
    ]);
    const opened = await openReport(report);
    onTestFinished(() => opened.close());
    for (const { name, columns, files } of manifest.views) {
      const described = await opened.query(`DESCRIBE ${name}`);
      expect(described.map((column) => column.column_name)).toEqual(
        expect.arrayContaining(columns.map((column) => column.name)),
      );
      const paths = files.map(({ path }) => `'${join(report, manifest.store, path)}'`);
      const [{ n }] = await opened.query(`SELECT sum(num_rows) n FROM parquet_file_metadata([${paths}])`);
      expect(await opened.query(`FROM ${name}`), name).toHaveLength(n);
    }
  });

  test("it holds what its inputs say", async () => {
    const { report } = copyOfFixture();
    const one = async (sql) => (await query(report, sql))[0];
    expect(await one("SELECT count(*) n, count(*) FILTER (band IN ('0-20', '20-50')) near FROM samples")).toEqual({
      n: 101,
      near: 10,
    });
    expect(
      await one("SELECT time, rxlev_dbm, sector_id, line_id FROM samples WHERE log = 'a.nmf' AND source_line = 81"),
    ).toEqual({
      time: "2026-03-09T09:00:25.000Z",
      rxlev_dbm: -70,
      sector_id: "S1/1234",
      line_id: "North",
    });
    expect(await one("SELECT log, source_line FROM rejects")).toEqual({ log: "b.nmf", source_line: 6 });
    expect(await one("SELECT kind, band FROM events ORDER BY source_line DESC")).toEqual({
      kind: "call_drop",
      band: "200-500",
    });
    expect(JSON.parse(readFileSync(join(report, "report.json"), "utf8")).format_version).toBe(1);
  });

  test("verify reproduces its figures, and gc keeps its files", async () => {
    const { report } = copyOfFixture();
    const { rebuilt, differences, absent_view_files } = await verify(report);
    expect(absent_view_files).toBe(0);
    expect([rebuilt, differences]).toEqual([true, []]);
    const bytes = bytesOf(report);
    await gc(report);
    expect(bytesOf(report)).toEqual(bytes);
  });

  test("a new report shares its store, leaves it whole, and compares with it", async () => {
    const { dir, report } = copyOfFixture();
    const bytes = bytesOf(report);
    const { out, samples } = await run({
      pipeline: join(dir, "pipeline.yaml"),
      out: join(dir, "new"),
      store: join(report, "store"),
    });
    expect([samples, bytesOf(report)]).toEqual([101, bytes]);
    expect((await compareReports(report, out)).inputs).toEqual([]);
  });
});
