import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { seededRandom } from "../../../src/domain/random.js";
import { locateSettings } from "../../../src/geo/locate-settings.js";
import { query, run } from "../../../src/index.js";
import { withLagWarnings } from "../../../src/pipeline/lag.js";
import { scratch } from "../../support/scratch.js";
import { simulateCampaign } from "../../support/simulator/campaign.js";
import { spatialField } from "../../support/simulator/spatial-field.js";
import { at, contextOf, describeRows } from "../description/campaigns.js";

const ROAD_M = 6000;
const shadowing = spatialField(seededRandom(1), 6, [40, 120]);
const fading = seededRandom(2);

/** One row a second along a straight road. The level is of where the car is, the position of where it was. */
function leg(mPerS, lagS, more = {}) {
  const eastM = (second) => (mPerS > 0 ? 0 : ROAD_M) + mPerS * second;
  return Array.from({ length: Math.floor(ROAD_M / Math.abs(mPerS)) }, (_, second) => ({
    ...at(eastM(second - lagS), 0),
    tech: "LTE",
    rsrp_dbm: Math.round(-95 + shadowing({ x: eastM(second), y: 0 }) + 1.5 * fading.normal()),
    ...more,
  }));
}
const lagsOf = (...logs) => describeRows(contextOf(), ...logs).lags;

describe("the estimate of a lag", () => {
  it.each([5, -3, 11.5])("finds %d s from one log that goes out and back at other speeds", (lagS) => {
    const [lag, ...others] = lagsOf([...leg(12, lagS), ...leg(-20, lagS)]);
    expect([lag.verdict, others]).toEqual(["lagging", []]);
    expect(Math.abs(lag.lag_s - lagS)).toBeLessThan(0.4);
    expect(lag.low_s <= lagS && lagS <= lag.high_s).toBe(true);
  });

  it("finds it across logs, and none where there is none", () => {
    expect(lagsOf(leg(14, 5), leg(-14, 5))).toMatchObject([{ logs: ["log-1", "log-2"], lag_s: expect.closeTo(5, 0) }]);
    expect(lagsOf(leg(14, 0), leg(-14, 0))).toMatchObject([{ verdict: "no_detectable_lag" }]);
  });

  it("tells two loggers apart", () => {
    expect(lagsOf(leg(14, 6), leg(14, 0), leg(-14, 0), leg(-14, 6))).toMatchObject([
      { logs: ["log-2", "log-3"], verdict: "no_detectable_lag" },
      { logs: ["log-1", "log-4"], verdict: "lagging", lag_s: expect.closeTo(6, 0) },
    ]);
  });

  it("says nothing of roads driven one way or on different networks, and is undetermined on mere noise", () => {
    expect(lagsOf(leg(14, 5), leg(15, 5))).toEqual([]);
    expect(lagsOf(leg(14, 5, { operator: "A" }), leg(-14, 5, { operator: "B" }))).toEqual([]);
    const noise = (rows) => rows.map((row) => ({ ...row, rsrp_dbm: -95 + 3 * fading.normal() }));
    expect(lagsOf(noise(leg(14, 5)), noise(leg(-14, 5)))).toMatchObject([{ verdict: "undetermined", lag_s: null }]);
  });
});

describe("the warning of a lag", () => {
  const lag = (logs, lag_s = 3) => ({ logs, verdict: lag_s ? "lagging" : "no_detectable_lag", lag_s, road_km: 4 });
  const warningOf = (lags, settings = {}, fixes = 9) => {
    const logs = ["a", "b"].map((log) => ({ log, fixes }));
    return withLagWarnings({ warnings: [] }, lags, logs, locateSettings.parse(settings)).warnings.join();
  };

  it("gives the value to set, with what is set already", () => {
    expect(warningOf([lag(["a", "b"])], { lag_s: 2 })).toMatch(/in the logs lag .* Set locate.lag_s to 5\.$/);
    expect(warningOf([lag(["a", "b"])], { gps_offset_s: 1 }, 0)).toMatch(/set locate.gps_offset_s to -2\.$/);
    expect(warningOf([lag(["a"], 0), lag(["b"])])).toMatch(/in b lag .* locate.lag_s to 3 for these logs alone/);
  });

  it("goes when the run is corrected, and the loss comes back whole", async () => {
    const options = { seed: 4, tech: "LTE", crossings: 12, lossDb: 12, bothWays: true, idleDrives: 0 };
    const resultOf = async (lagS, locate = {}) => {
      const dir = scratch(simulateCampaign({ ...options, lagS }).files);
      const paths = { logs: join(dir, "logs"), lines: join(dir, "lines.geojson"), out: join(dir, "out") };
      const warnings = [];
      await run({
        ...paths,
        locate,
        jobs: 1,
        onEvent: ({ event, message }) => event === "warning" && warnings.push(message),
      });
      const [{ estimate }] = await query(paths.out, "SELECT estimate FROM effects WHERE metric = 'rsrp_dbm'");
      return { estimate, lagS: Number(/locate\.lag_s to ([\d.]+\d|\d)/.exec(warnings.join())?.[1]) };
    };
    const [exact, late] = [await resultOf([0]), await resultOf([5])];
    const corrected = await resultOf([5], { lag_s: 60, files: [{ match: "SYNTHETIC-*", lag_s: late.lagS }] });
    expect([exact.lagS, late.lagS, corrected.lagS]).toEqual([NaN, expect.closeTo(5, 0), NaN]);
    expect(late.estimate).toBeGreaterThan(exact.estimate + 4);
    expect(corrected.estimate).toBeCloseTo(exact.estimate, 0);
  });
});
