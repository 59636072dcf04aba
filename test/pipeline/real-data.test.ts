import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { openReport } from "../../src/store/sql/open-report.js";
import { drivelineHere } from "../support/command.js";
import { corkReport } from "../support/common-reports.js";
import { scratch } from "../support/scratch.js";
import { hasShared, sharedJson, sharedPath } from "../support/shared.js";

/** Opens a report until the test ends, and gives a function from SQL to its first row. */
async function firstRowOf(out) {
  const report = await openReport(out);
  onTestFinished(() => report.close());
  return async (sql, ...parameters) => (await report.query(sql, parameters))[0];
}

async function reportOn(...flags) {
  const out = scratch();
  const { status, stderr } = await drivelineHere(["run", ...flags, "--out", out]);
  expect(status, stderr).toBe(0);
  return firstRowOf(out);
}

describe.skipIf(!hasShared)("the command, on outside data", () => {
  test("Cork's drives give every expected figure", async () => {
    const expected = sharedJson("data", "cork", "expected.json");
    const { out, stderr } = await corkReport();
    const one = await firstRowOf(out);
    const counts = await one(
      "SELECT (SELECT count(*) FROM logs) logs, (SELECT count(*) FROM lines) overhead_lines, count(*) samples FROM samples",
    );
    expect(expected).toMatchObject(counts);
    for (const [limitM, count] of Object.entries(expected.samples_closer_than_m)) {
      expect(await one("SELECT count(*) n FROM samples WHERE distance_m < ?", Number(limitM))).toEqual({ n: count });
    }
    for (const { log, source_line, distance_m } of expected.spot_checks) {
      const found = await one("SELECT distance_m FROM samples WHERE log = ? AND source_line = ?", log, source_line);
      expect(Math.abs(found.distance_m - distance_m)).toBeLessThan(0.05);
    }
    expect(stderr).toContain("position error");
  });

  test("the real Nemo logs give their expected figures", async () => {
    const nemo = (name) => sharedPath("data", "nemo", name);
    const one = await reportOn("--logs", nemo("logs"), "--lines", nemo("imaginary-line.geojson"));
    for (const [log, expected] of Object.entries(sharedJson("data", "nemo", "expected.json").logs)) {
      const { near, ...figures } = await one(
        `SELECT count(rsrp_dbm) rsrp_count, round(avg(rsrp_dbm), 4) rsrp_mean_dbm,
           count(rscp_dbm) rscp_count, round(avg(rscp_dbm), 4) rscp_mean_dbm,
           (SELECT count(*) FROM events WHERE log = $1 AND kind = 'call_attempt') call_attempts,
           (SELECT count(*) FROM fixes WHERE log = $1) valid_fixes,
           count(coalesce(rsrp_dbm, rscp_dbm)) FILTER (distance_m < 50) near
         FROM samples WHERE log = $1`,
        log,
      );
      expect(expected).toMatchObject(figures);
      expect(Math.abs(near - expected.levels_within_50_m), log).toBeLessThanOrEqual(3);
    }
  });

  test("the TEMS drive, given a date, has 6,041 RxLev values of mean -58.0608 dBm", async () => {
    const one = await reportOn("--logs", sharedPath("data", "tems-gsm", "shanghai.csv"), "--date", "2017-01-01");
    expect(await one("SELECT count(rxlev_dbm) n, round(avg(rxlev_dbm), 4) mean FROM samples")).toEqual({
      n: 6041,
      mean: -58.0608,
    });
  });

  test("a generated campaign gives its truth", async () => {
    const dir = scratch();
    execFileSync(process.execPath, [
      sharedPath("bench", "make-campaign.mjs"),
      dir,
      ..."--logs 6 --minutes 40 --lines 6 --km 8 --effect 6".split(" "),
    ]);
    const truth = JSON.parse(readFileSync(join(dir, "truth.json"), "utf8"));
    const one = await reportOn("--logs", join(dir, "logs"), "--lines", join(dir, "lines.geojson"));
    const whole = "count(rxlev_dbm + rxqual + ci_db + fer_pct)";
    const found = await one(`SELECT count(*) n, ${whole} whole, count(*) FILTER (distance_m < 50) near FROM samples`);
    expect([found.n, found.whole]).toEqual([truth.reports, truth.reports]);
    expect(Math.abs(found.near / truth.reports_in_zone - 1)).toBeLessThan(0.02);
    expect(await one("SELECT verdict FROM effects WHERE metric = 'rxlev_dbm'")).toEqual({ verdict: "degraded" });
  });
});
