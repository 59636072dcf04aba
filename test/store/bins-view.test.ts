import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { METRICS } from "../../src/domain/metrics.js";
import { packagePath } from "../../src/domain/package.js";
import { query, run } from "../../src/index.js";
import { at } from "../analysis/description/campaigns.js";
import { scratch } from "../support/scratch.js";
import { hasShared, sharedPath } from "../support/shared.js";

async function reportOn(settings) {
  const out = scratch();
  await run({ ...settings, out, jobs: 1 });
  return out;
}

/** Works out every row of `coverage`, and the number of bins in each band, from `bins`. */
async function expectPublishedFigures(out) {
  const rows = await query(
    out,
    `WITH valued AS (UNPIVOT bins ON ${METRICS.map(({ name }) => name)} INTO NAME metric VALUE value)
    SELECT share_pct, km, abs(sum(length_m) - 1000 * km) AS off_m,
      round(100 * sum(if((value >= threshold) = (condition = 'at_least'), length_m, 0)) / sum(length_m), 2) AS our_pct
    FROM coverage c LEFT JOIN valued b ON b.tech = c.tech AND b.metric = c.metric
      AND (scope <> 'band' OR b.band = c.band) AND (scope <> 'operator' OR b.operator IS NOT DISTINCT FROM c.operator)
    GROUP BY c.tech, c.metric, threshold, scope, c.band, c.operator, share_pct, km`,
  );
  expect(rows.length).toBeGreaterThan(10);
  expect(rows.map((row) => row.our_pct)).toEqual(rows.map((row) => row.share_pct));
  // `km` is rounded to the metre, and each of some 10,000 lengths to the millimetre.
  expect(rows.filter((row) => !(row.off_m < 0.5 + 0.1))).toEqual([]);
  expect(
    await query(out, "SELECT band, count(*) bins, sum(samples) samples FROM bins GROUP BY band ORDER BY band"),
  ).toEqual(await query(out, "SELECT band, bins, samples FROM band_fields WHERE bins > 0 ORDER BY band"));
}

describe("the view bins", () => {
  test("has the means and lengths of a drive that is worked out by hand, and follows bin_m", async () => {
    // Handset a goes 4 m a second with a gap in its positions, and has NR beside LTE for one sample. b stands far off.
    const rows = [
      [0, "a", 0, "LTE", -90],
      [1, "a", 4, "LTE", -100],
      [1, "b", 5000, "LTE", -70],
      [2, "a", 8, "NR", -80],
      [3, "a", 12, "LTE", -110],
      [4, "a", 16, "LTE", -111],
      [60, "a", null, "LTE", -120],
      [120, "a", 900, "LTE", -60],
      [121, "a", 903, "LTE", -62],
    ].map(([second, device, eastM, tech, level]) => {
      const { lon = "", lat = "" } = eastM === null ? {} : at(eastM, 1000);
      return [new Date(Date.UTC(2026, 2, 9, 9, 0, second)).toISOString(), device, lon, lat, tech, level];
    });
    const dir = scratch({ "a.csv": ["Time,Device,Longitude,Latitude,Technology,RSRP", ...rows].join("\n") });
    const settings = { logs: join(dir, "a.csv"), out: join(dir, "out"), jobs: 1 };
    const binsWith = async (analysis) => {
      await run({ ...settings, analysis });
      const sql = "SELECT device, source_line, tech, rsrp_dbm, round(length_m, 2), band FROM bins ORDER BY source_line";
      return (await query(settings.out, sql)).map((row) => Object.values(row).join(" "));
    };
    expect(await binsWith({})).toEqual([
      "device 1 2 LTE -95 8 500+",
      "device 2 4 LTE -70 0 500+",
      "device 1 5 NR -80 4 500+",
      "device 1 6 LTE -110.5 10 500+",
      "device 1 9 LTE -61 3 500+",
    ]);
    expect(await binsWith({ bin_m: 20 })).toEqual([
      "device 1 2 LTE -102.75 16 500+",
      "device 2 4 LTE -70 0 500+",
      "device 1 5 NR -80 4 500+",
      "device 1 9 LTE -61 3 500+",
    ]);
  });

  test("gives the sample's figures back, by the manual's query too, with a zone that is no band's edge", async () => {
    const out = await reportOn({ pipeline: packagePath("pipelines", "sample.yaml"), analysis: { zone_m: 35 } });
    await expectPublishedFigures(out);
    const [, documented] = /```sql\n([^]*?)```/.exec(readFileSync(packagePath("docs", "figures.md"), "utf8"));
    expect(await query(out, documented)).toEqual(
      await query(
        out,
        "SELECT share_pct FROM coverage WHERE metric = 'rxlev_dbm' AND threshold = -85 AND scope = 'overall'",
      ),
    );
  });

  test.skipIf(!hasShared)("gives the figures of real drives back", { tags: "full" }, async () => {
    const logs = [sharedPath("data", "cork", "logs"), sharedPath("data", "us-west", "verizon-2022-08-10.csv.gz")];
    await expectPublishedFigures(await reportOn({ logs, lines: sharedPath("data", "cork", "lines") }));
  });
});
