// @module-tag full
import { readFileSync } from "node:fs";
import { globSync } from "tinyglobby";
import { beforeAll, describe, expect, it } from "vitest";
import { packagePath } from "../../src/domain/package.js";
import { seededRandom } from "../../src/domain/random.js";
import { describeCampaign, describeLogs, readCampaign } from "../analysis/description/campaigns.js";
import { simulateCampaign } from "../support/simulator/campaign.js";
import { simulateSample } from "../support/simulator/sample.js";
import { spatialField } from "../support/simulator/spatial-field.js";

const levelsByBand = ({ band_stats }) =>
  Object.fromEntries(
    band_stats.filter(({ metric }) => metric === "rxlev_dbm").map(({ band, samples }) => [band, samples.mean]),
  );

describe("the sample campaign", () => {
  let files, truth, campaign, description;
  beforeAll(async () => {
    ({ files, truth } = simulateSample());
    campaign = await readCampaign(files);
    description = describeLogs(campaign.context, campaign.logs);
  });

  it("is committed as the simulator writes it", () => {
    const committed = globSync("**", { cwd: packagePath("sample-logs") });
    expect(committed.sort()).toEqual(Object.keys(files).sort());
    const stale = committed.filter((path) => readFileSync(packagePath("sample-logs", path), "utf8") !== files[path]);
    expect(stale, "Run `npm run sample`.").toEqual([]);
  });

  it("is under 3 MB, and every file says at its start that it is synthetic", () => {
    expect(Buffer.byteLength(Object.values(files).join(""))).toBeLessThan(3e6);
    for (const text of Object.values(files)) expect(text.slice(0, 100)).toMatch(/synthetic/i);
    expect([campaign.lines.synthetic, campaign.sites.synthetic]).toEqual([true, true]);
  });

  it("is read without a reject or a warning", () => {
    for (const { facts } of campaign.logs) {
      expect(facts).toMatchObject({ synthetic: true, complete: true, records: { rejected: 0 } });
      expect(facts.warnings).toEqual([]);
    }
    expect([...campaign.lines.warnings, ...campaign.sites.warnings]).toEqual([]);
  });

  it("gives the simulator's own counts of reports, road and events", () => {
    const { totals, event_rates } = description;
    expect([totals.samples, totals.located]).toEqual([truth.reports, truth.reports]);
    expect(Math.abs(totals.in_zone / truth.reports_in_zone - 1)).toBeLessThan(0.02);
    expect(Math.abs(totals.km / truth.km - 1)).toBeLessThan(0.01);
    for (const kind of ["call_drop", "call_failure", "handover", "handover_failure"]) {
      const events = event_rates.filter((rate) => rate.kind === kind).reduce((sum, rate) => sum + rate.events, 0);
      expect(events).toBe(truth[`${kind}s`]);
      expect(events).toBeGreaterThan(0);
    }
  });

  it("has idle and dedicated drives, and a three-sector site 20 m from the line", () => {
    const modes = campaign.logs.flatMap(({ batches }) => batches.flatMap(({ texts }) => texts.mode.values));
    expect(new Set(modes)).toEqual(new Set(["idle", "dedicated"]));
    expect(description.sites_near_lines).toMatchObject([{ site: "SYN-LINE", distance_m: 20, cells: { length: 3 } }]);
  });

  it("points to its sparking tower, and to no other", () => {
    const pointing = description.findings.filter(({ points_to_tower }) => points_to_tower);
    expect(pointing).toMatchObject([{ rank: 1, class: "suspected_coupling", tower_id: truth.sparking_tower }]);
  });
});

describe("simulated campaigns", () => {
  const SMALL = { crossings: 8, idleDrives: 0 };

  it.each([1, 2, 3, 4, 5])("rank a single sparking tower first (seed %i)", async (seed) => {
    const { findings, truth } = await describeCampaign({ ...SMALL, seed, sparkingTower: 3 + seed });
    expect(findings[0]).toMatchObject({ tower_id: truth.sparking_tower, points_to_tower: true });
  });

  it.each([1, 2, 3])("point to no tower where none sparks (seed %i)", async (seed) => {
    const { findings, diagnosis } = await describeCampaign({ ...SMALL, seed });
    expect(findings.filter(({ points_to_tower }) => points_to_tower)).toEqual([]);
    expect(diagnosis[2].zone.tested_bins).toBeGreaterThan(100);
  });

  it("differ by the planted loss inside the zone and by nothing outside it", async () => {
    const idle = { crossings: 8, dedicatedDrives: 0 };
    const [without, planted] = [await describeCampaign(idle), await describeCampaign({ ...idle, lossDb: 5 })].map(
      levelsByBand,
    );
    expect(planted["0-20"] - without["0-20"]).toBeCloseTo(-5, 1);
    expect(planted["100-200"]).toBe(without["100-200"]);
  });

  it("can keep every site far from the line", async () => {
    const { files } = simulateCampaign({ crossings: 8, sites: "far", idleDrives: 0, dedicatedDrives: 0 });
    const { context } = await readCampaign(files);
    expect(context.sites.sectors.length).toBeGreaterThan(0);
    expect(describeLogs({ ...context, settings: { ...context.settings, zone_m: 1000 } }, []).sites_near_lines).toEqual(
      [],
    );
  });

  it("refuse a sparking tower that the line lacks", () => {
    expect(() => simulateCampaign({ crossings: 2, sparkingTower: 99 })).toThrow(/no tower 99/);
  });
});

it("shadowing has its stated spread, and a correlation that fades with distance", () => {
  const field = spatialField(seededRandom(1), 6, [40, 110, 330]);
  const points = Array.from({ length: 4000 }, (_, index) => ({
    x: 997 * (index % 64),
    y: 1013 * Math.floor(index / 64),
  }));
  const covariance = (lagM) =>
    points.reduce((sum, { x, y }) => sum + field({ x, y }) * field({ x: x + lagM, y }), 0) / points.length;
  expect(Math.abs(Math.sqrt(covariance(0)) - 6)).toBeLessThan(0.2);
  expect(covariance(10) / 36).toBeGreaterThan(0.9);
  expect(Math.abs(covariance(100) / 36 - 0.45)).toBeLessThan(0.15);
  expect(Math.abs(covariance(700) / 36)).toBeLessThan(0.06);
});
