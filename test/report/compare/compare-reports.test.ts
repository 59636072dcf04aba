import { writeFileSync } from "node:fs";
import { join } from "node:path";
import Papa from "papaparse";
import { describe, expect, test } from "vitest";
import { SAMPLES } from "../../../src/domain/sample.js";
import { compareReports } from "../../../src/report/compare/compare-reports.js";
import { sha256Of } from "../../../src/store/hash.js";
import { drivelineHere } from "../../support/command.js";
import { scratch } from "../../support/scratch.js";
import { writeStoredReport } from "../../support/stored-report.js";

/** A report that holds only what a comparison reads. */
function reportOf({ samples = [], findings = [], effects = [], band_stats = [], inputs = [], ...analysis } = {}) {
  const dir = scratch();
  const settings = { analysis: { zone_m: 50, diagnosis: { weak_level_dbm: -85, bad_rxqual: 4 }, ...analysis } };
  const json = JSON.stringify({
    format_version: 1,
    inference: { design: { zone_m: settings.analysis.zone_m }, effects },
    description: { totals: {}, band_stats, findings: findings.map((finding, at) => ({ ...finding, rank: at + 1 })) },
    provenance: { version: "1.0.0", settings, inputs, logs: inputs.filter(({ role }) => role === "log") },
  });
  const manifest = writeStoredReport(dir, [{ ...SAMPLES, rows: samples }]);
  manifest.outputs = [{ path: "report.json", sha256: sha256Of(json) }];
  writeFileSync(join(dir, "report.json"), json);
  writeFileSync(join(dir, "manifest.json"), JSON.stringify(manifest));
  return dir;
}

const compare = (before, after) => compareReports(reportOf(before), reportOf(after));

/** On the equator, this far east of the antimeridian. */
const at = (metres) => ({ lon: (metres < 0 ? 180 : -180) + metres / 111_319.5, lat: 0 });
const finding = (metres, share_pct, more) => ({
  id: `f${metres}`,
  class: "suspected_coupling",
  place: `=at ${metres}`,
  line_id: "L1",
  places: 1,
  tested_passes: 3,
  share_pct,
  ...at(metres),
  ...more,
});
const sample = (metres, rxqual, time = 0) => ({ log: "a", tech: "GSM", rxlev_dbm: -70, rxqual, time, ...at(metres) });
const effect = (metric, estimate, more) => ({
  tech: "GSM",
  metric,
  estimate,
  standard_error: Math.SQRT1_2,
  degrees_of_freedom: 5,
  verdict: "degraded",
  ...more,
});
const band = (name, mean) => ({
  tech: "GSM",
  metric: "rxlev_dbm",
  band: name,
  samples: { count: 9 },
  bins: { count: 4, mean },
});

test("an effect changes only beyond Welch's interval", async () => {
  const { effects } = await compare(
    { effects: [effect("rxlev_dbm", -6), effect("rxqual", 0), effect("ci_db", -3), effect("fer_pct", 1)] },
    {
      effects: [
        effect("rxlev_dbm", -1),
        effect("rxqual", 2.3),
        effect("ci_db", -0.8),
        effect("fer_pct", 9, { verdict: "insufficient_data" }),
      ],
    },
  );
  expect(effects.map(({ change }) => change)).toEqual(["better", "worse", "no_detectable_change", "insufficient_data"]);
  // The difference has a standard error of 1 and 10 degrees of freedom, for which tables give t = 2.2281.
  expect(effects[0]).toMatchObject({ before: -6, after: -1, difference: 5, low: 2.7719, high: 7.2281 });
});

test("effects of different zones are not compared, and the setting is named", async () => {
  const result = await compare(
    { effects: [effect("rxlev_dbm", -6)] },
    { effects: [effect("rxlev_dbm", 0)], zone_m: 80 },
  );
  expect(result.effects).toMatchObject([{ change: "not_comparable", low: null }]);
  expect(result.settings).toEqual([{ name: "analysis.zone_m", change: "changed", before: 50, after: 80 }]);
  expect(result.warnings[0]).toContain("zones");
});

test("bands are paired by name, in order of distance", async () => {
  const { bands } = await compare(
    { band_stats: [band("20-50", -80.1), band("100-200", -70)] },
    { band_stats: [band("0-20", -90), band("20-50", -77)] },
  );
  expect(bands.map((row) => [row.band, row.change, row.difference, row.after_bins])).toEqual([
    ["0-20", "only_after", null, 4],
    ["20-50", "higher", 3.1, 4],
    ["100-200", "only_before", null, 0],
  ]);
});

describe("findings", () => {
  const changes = async (before, after) =>
    (await compare(before, after)).findings.map((row) => `${row.name} ${row.change}`);

  test("are matched by place, whatever their ids", async () => {
    const before = [finding(0, 90), finding(1000, 40), finding(2000, 50)];
    const after = [finding(2030, 55), finding(1000, 80), finding(-20, 30)];
    expect(await changes({ findings: before }, { findings: after })).toEqual([
      "f0 better",
      "f1000 worse",
      "f2000 unchanged",
    ]);
  });

  test("are gone or new only where the other drives measured the place and found it well", async () => {
    const before = {
      findings: [10, 1000, 2000, 3000].map((metres) => finding(metres, 90)),
      samples: [sample(5000, 0)],
    };
    const after = {
      findings: [finding(5000, 60), finding(6000, 60)],
      samples: [
        sample(-35, 0),
        sample(10, 1, 1000),
        sample(10, 0, 600_000),
        sample(1055, 0),
        sample(2000, null),
        sample(3000, 6),
      ],
    };
    const { findings } = await compare(before, after);
    expect(findings.map((row) => [row.name, row.change, row.before, row.after, row.after_passes])).toEqual([
      ["f10", "gone", 90, 0, 2],
      ["f1000", "not_driven_again", 90, null, 0],
      ["f2000", "not_driven_again", 90, null, 0],
      ["f3000", "still_seen", 90, 100, 1],
      ["f5000", "new", 0, 60, 3],
      ["f6000", "not_driven_before", null, 60, 3],
    ]);
  });

  test("are not repaired by a looser threshold, or by a change of class", async () => {
    const before = { findings: [finding(0, 90)], samples: [sample(0, 5)] };
    const looser = { samples: before.samples, diagnosis: { weak_level_dbm: -85, bad_rxqual: 6 } };
    expect(await changes(before, looser)).toEqual(["f0 still_seen"]);
    const reclassed = { findings: [finding(0, 90, { id: "i0", class: "interference" })], samples: before.samples };
    expect(await changes(before, reclassed)).toEqual(["f0 still_seen", "i0 seen_before"]);
  });

  test("follow a run of places whose lead has moved", async () => {
    const samples = [sample(0, 6), sample(300, 6), sample(500, 0)];
    const before = { findings: [finding(0, 90, { places: 4 }), finding(500, 50)], samples };
    expect(await changes(before, { findings: [finding(300, 85, { places: 4 })], samples })).toEqual([
      "f0 unchanged",
      "f500 gone",
    ]);
  });
});

test("inputs are told apart by name and content, and shared logs are warned of", async () => {
  const logs = (...files) => ({ inputs: files.map(([name, sha256]) => ({ role: "log", name, sha256 })) });
  const { inputs, warnings } = await compare(logs("a1", "a2", "b3", "c4"), logs("a2", "a5", "d3", "e6"));
  expect(inputs.map(({ name, change, before, after }) => [name, change, before, after])).toEqual([
    ["a", "changed", "1", "5"],
    ["d", "renamed", "b", "d"],
    ["c", "removed", "4", null],
    ["e", "added", null, "6"],
  ]);
  expect(warnings).toEqual([expect.stringContaining("share 2 logs")]);
});

test("an edited report.json is refused", async () => {
  const dir = reportOf();
  writeFileSync(join(dir, "report.json"), "{}");
  await expect(compareReports(dir, dir)).rejects.toThrow(/report.json: is not the file.*Run the report again/);
});

test("the command prints sections to read, or one table for programs", async () => {
  const dirs = [
    reportOf({ band_stats: [band("0-20", -86)], findings: [finding(0, 90)] }),
    reportOf({ band_stats: [band("0-20", -80)], samples: [sample(0, 0)] }),
  ];
  const printed = async (format) => (await drivelineHere(["compare", ...dirs, "--format", format])).stdout;
  expect(await printed("table")).toMatch(/0-20 +higher +-86 +-80 +6 [^]*=at 0 +suspected_coupling +gone/);
  expect(JSON.parse(await printed("json"))).toMatchObject([
    { section: "band", band: "0-20", difference: 6 },
    { section: "finding", name: "f0", change: "gone" },
  ]);
  expect(Papa.parse(await printed("csv"), { header: true }).data[1]).toMatchObject({
    place: "'=at 0",
    difference: "-90",
  });
});

test("a finding in LTE is held against the other report's own metric, and never paired with one in GSM", async () => {
  const classes = { rsrp_dbm: { edges: [-110] }, rsrq_db: { edges: [-15] }, sinr_db: { edges: [0] } };
  const noisy = (metres) => finding(metres, 90, { tech: "LTE", class: "interference", sinr_db: 4 });
  const lte = (metres, sinr_db) => ({ log: "a", tech: "LTE", rsrp_dbm: -90, sinr_db, time: 0, ...at(metres) });
  const { findings } = await compare(
    { classes, findings: [noisy(0), noisy(1000), noisy(2000)] },
    {
      classes,
      findings: [finding(2000, 90, { class: "interference" })],
      samples: [lte(0, 5), lte(1000, 15), sample(2000, 6)],
    },
  );
  expect(findings.map(({ tech, change }) => `${tech} ${change}`)).toEqual([
    "LTE still_seen",
    "LTE gone",
    "LTE not_driven_again",
    "GSM not_driven_before",
  ]);
});
