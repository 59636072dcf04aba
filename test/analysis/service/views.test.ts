import { join } from "node:path";
import { describe, expect, it, onTestFinished } from "vitest";
import { packagePath } from "../../../src/domain/package.js";
import { openReport } from "../../../src/store/sql/open-report.js";
import { driveline } from "../../support/cli.js";
import { scratch } from "../../support/scratch.js";
import { hasShared, sharedPath } from "../../support/shared.js";

async function queryOn(...args) {
  const out = join(scratch(), "out");
  const { status, stderr } = driveline(["run", ...args, "--out", out]);
  expect(status, stderr).toBe(0);
  const report = await openReport(out);
  onTestFinished(() => report.close());
  return (sql) => report.query(sql);
}

/**
 * `steps` has each located sample with the road `m` that it stands for, on a sphere. As in the manual, a silence or a
 * leap counts as 10 m, and samples at one position share the road to the next.
 */
const STEPS = `WITH moved AS (
    SELECT *, 111195 * sqrt((lead(lat) OVER drive - lat) ** 2 + ((lead(lon) OVER drive - lon) * cos(radians(lat))) ** 2) AS gap_m,
      epoch(lead(time) OVER drive - time) AS s
    FROM samples WHERE lon IS NOT NULL WINDOW drive AS (PARTITION BY log ORDER BY time, source_line)
  ), steps AS (
    SELECT *, avg(if(s <= 30 AND gap_m < 150 * (s + 2), gap_m, 10)) OVER (PARTITION BY log, lon, lat) AS m FROM moved)`;

/** The cells whose samples, changes or ping-pongs differ from those of the samples. */
const MISCOUNTED_CELLS = `WITH named AS (
    SELECT *, lag(cell) OVER link AS before, epoch(time - lag(time) OVER link) AS silence_s,
      abs(lon - lag(lon) OVER link) + abs(lat - lag(lat) OVER link) > 0.05 AS leapt FROM samples WHERE cell IS NOT NULL
    WINDOW link AS (PARTITION BY log, operator, tech ORDER BY time, source_line)
  ), entries AS (
    SELECT *, lead(cell) OVER link AS after, epoch(lead(time) OVER link - time) AS stay_s,
      lead(leapt) OVER link AS leaps_next FROM named
    WHERE before IS DISTINCT FROM cell WINDOW link AS (PARTITION BY log, operator, tech ORDER BY time, source_line)
  ), counted AS (
    SELECT operator, tech, before AS cell, count(*) AS changes, count(*) FILTER (after = before AND stay_s <= 10 AND leaps_next IS NOT true) AS returns
    FROM entries WHERE silence_s <= 30 AND leapt IS NOT true GROUP BY ALL
  ), served AS (SELECT operator, tech, cell, count(*) AS n FROM named GROUP BY ALL)
  SELECT * FROM served FULL JOIN cells USING (operator, tech, cell) LEFT JOIN counted USING (operator, tech, cell)
  WHERE samples IS DISTINCT FROM n OR cell_changes != coalesce(changes, 0) OR ping_pongs != coalesce(returns, 0)`;

describe("the service views, against SQL over samples and events", () => {
  it("on the synthetic sample, with the audit's targets", async () => {
    const query = await queryOn(packagePath("pipelines", "audit.yaml"), "--bundle", join(scratch(), "audit.zip"));
    const events = Object.fromEntries(
      (await query("SELECT kind, count(*) AS n FROM events GROUP BY 1")).map(({ kind, n }) => [kind, n]),
    );
    expect(await query("SELECT count, total FROM kpis WHERE scope = 'all' AND count IS NOT NULL")).toEqual([
      { count: events.call_connected, total: events.call_attempt },
      { count: events.call_drop, total: events.call_connected },
      { count: events.handover, total: events.handover_attempt },
    ]);
    expect(await query("SELECT count FROM kpis WHERE scope = 'zone' AND kpi = 'call_drop_pct'")).toEqual(
      await query("SELECT count(*) AS count FROM events WHERE kind = 'call_drop' AND distance_m < 50"),
    );
    expect(await query("SELECT cell, drops FROM cells WHERE drops > 0 ORDER BY 1")).toEqual(
      await query(`SELECT cell, count(*) AS drops FROM (FROM events WHERE kind = 'call_drop') e
        ASOF JOIN samples s ON s.log = e.log AND e.time > s.time GROUP BY 1 ORDER BY 1`),
    );
    expect(await query(MISCOUNTED_CELLS)).toEqual([]);

    const [cells] = await query(`${STEPS}, sums AS (
        SELECT cell, sum(m) / 1000 AS own_km, sum(m * rxlev_dbm) / sum(m) AS own_dbm, max(site_distance_m) AS own_reach_m,
          100 * sum(if(distance_m < 50, m, 0)) / sum(m) AS own_pct FROM steps GROUP BY 1)
      SELECT count(*) AS n, max(abs(km / own_km - 1)) AS km, max(abs(level_dbm - own_dbm)) AS db,
        max(abs(reach_m - own_reach_m)) AS reach_m, max(abs(zone_pct - own_pct)) AS points
      FROM cells JOIN sums USING (cell) WHERE own_km > 1`);
    expect(cells.n).toBeGreaterThan(20);
    for (const [figure, slack] of Object.entries({ km: 0.05, db: 0.5, reach_m: 20, points: 1 })) {
      expect(cells[figure], figure).toBeLessThan(slack);
    }

    const targets = Object.fromEntries((await query("FROM targets")).map((target) => [target.name, target]));
    const [{ level }] = await query(
      `${STEPS} SELECT 100 * sum(m) FILTER (rxlev_dbm >= -95) / sum(m) AS level FROM steps`,
    );
    expect(targets.calls).toMatchObject({
      value: expect.closeTo((100 * events.call_drop) / events.call_connected, 2),
      verdict: "missed",
    });
    expect(Math.abs(targets.level.value - level)).toBeLessThan(0.5);
  });

  it.skipIf(!hasShared)("on the real Nemo logs, against their raw records", async () => {
    // Counted with awk: 53 CAA; 52 CAC of status 3, which follow their CAA by 5.8922 s with a standard error of 0.4027;
    // 52 CAD, all of status 1; 1 CAF; 10 HOS and 1 HOF. Student's t is 2.0076 at 51 degrees of freedom.
    const query = await queryOn("--logs", sharedPath("data", "nemo", "logs"));
    expect(await query("FROM kpis WHERE scope = 'all'")).toMatchObject([
      { kpi: "call_setup_success_pct", count: 52, total: 53, value: 98.11, cut_off: 0, unmatched: 0 },
      { kpi: "call_drop_pct", count: 0, total: 52, high: expect.closeTo(100 * (1 - 0.025 ** (1 / 52)), 2), cut_off: 0 },
      { kpi: "call_setup_time_s", total: 52, value: 5.892, high: expect.closeTo(5.8922 + 2.0076 * 0.4027, 2) },
      { kpi: "handover_success_pct", count: 10, total: 11, cut_off: 0, unmatched: 0 },
    ]);
    expect(
      await query(
        "SELECT sum(handovers) AS done, sum(failed_handovers) AS failed, sum(failed_calls) AS lost FROM cells",
      ),
    ).toEqual([{ done: 10, failed: 1, lost: 1 }]);
  });

  it.skipIf(!hasShared)("on a real day with three operators", async () => {
    const query = await queryOn("--logs", sharedPath("data", "us-west", "*-2022-08-11.csv.gz"));
    expect(await query(MISCOUNTED_CELLS)).toEqual([]);

    // Another grid than the product's, of squares about 220 m wide.
    const compared = await query(`${STEPS}, squares AS (
        SELECT floor(lon / 0.0026) AS x, floor(lat / 0.002) AS y, operator, sum(m) AS m,
          sum(m * rsrp_dbm) / sum(m) AS dbm, sum(m * (rsrp_dbm >= -110)::INT) / sum(m) AS good
        FROM steps WHERE tech = 'LTE' AND rsrp_dbm IS NOT NULL AND m > 0 GROUP BY ALL
      ), common AS (SELECT x, y, min(m) AS w FROM squares GROUP BY ALL HAVING count(*) = 3),
      own AS (SELECT operator, sum(w) / 1000 AS own_km, sum(w * dbm) / sum(w) AS own_dbm, 100 * sum(w * good) / sum(w) AS own_pct
        FROM squares JOIN common USING (x, y) GROUP BY 1)
      SELECT abs(km / own_km - 1) AS km, abs(level_dbm - own_dbm) AS db, abs(good_level_pct - own_pct) AS points
      FROM operators JOIN own USING (operator) WHERE tech = 'LTE'`);
    expect(compared.map(({ km, db, points }) => km < 0.03 && db < 0.2 && points < 1)).toEqual([true, true, true]);

    // The longest run of weak samples, one after another.
    const [run] = await query(`${STEPS}, marked AS (
        SELECT *, sum((rsrp_dbm >= -110 OR gap_m > 400)::INT) OVER (PARTITION BY log ORDER BY time, source_line) AS run FROM steps WHERE tech = 'LTE')
      SELECT operator, sum(m) AS m, median(lon) AS lon, mode(cell) AS cell FROM marked WHERE rsrp_dbm < -110 AND gap_m <= 400
      GROUP BY log, operator, run ORDER BY m DESC LIMIT 1`);
    const [spot] = await query(
      `FROM weak_spots WHERE operator = '${run.operator}' ORDER BY abs(lon - ${run.lon}) LIMIT 1`,
    );
    expect(spot).toMatchObject({ cell: run.cell, passes: 1, affected_passes: 1 });
    expect(Math.abs(spot.length_m / run.m - 1)).toBeLessThan(0.05);
  });
});
