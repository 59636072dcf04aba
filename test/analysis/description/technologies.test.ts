import { describe, expect, it } from "vitest";
import { analysisSettings } from "../../../src/analysis/settings.js";
import { fillOldRules } from "../../../src/domain/old-rule.js";
import { at, contextOf, describeCampaign, describeRows, drive, straightLine } from "./campaigns.js";

const lines = [straightLine(11)];
const context = contextOf({ lines });
const isAtTower = (eastM) => Math.abs(eastM - 2000) < 50;

/** Two passes along the line, past tower 6, each going on far from the line. */
function logsOf(usual, atTower) {
  const rows = [
    ...drive([0, 20], [4000, 20], (eastM) => ({ ...usual(eastM), ...(isAtTower(eastM) && atTower) })),
    ...drive([4000, 400], [0, 400], usual),
  ];
  return [rows, rows];
}
const findingsOf = (usual, atTower, within = context) => describeRows(within, ...logsOf(() => usual, atTower)).findings;
const atTower = (findings) => findings.filter(({ place }) => place === "at tower L/6").map((finding) => finding.class);

describe("diagnosis in every technology", () => {
  it.each([
    [{ tech: "UMTS", rscp_dbm: -100.1, ecno_db: -20 }, "coverage"],
    [{ tech: "UMTS", rscp_dbm: -100, ecno_db: -14.1 }, "interference"],
    [{ tech: "UMTS", rscp_dbm: -100, ecno_db: -14 }, "fine"],
    [{ tech: "LTE", rsrp_dbm: -110, sinr_db: -0.1 }, "interference"],
    [{ tech: "LTE", rsrp_dbm: -90, sinr_db: 5, rsrq_db: -19 }, "fine"],
    [{ tech: "LTE", rsrp_dbm: -90, rsrq_db: -19 }, "interference"],
    [{ tech: "NR", sinr_db: -5 }, "undetermined"],
  ])("classes %j as %s", (values, expected) => {
    const { diagnosis } = describeRows(context, [{ ...at(100, 10), ...values }]);
    expect(diagnosis.filter(({ zone }) => zone.bins > 0)).toMatchObject([{ tech: values.tech, class: expected }]);
  });

  it.each([
    [{ tech: "UMTS", rscp_dbm: -80, ecno_db: -6 }, { ecno_db: -16 }],
    [{ tech: "LTE", rsrp_dbm: -90, sinr_db: 18 }, { sinr_db: 6 }],
    [{ tech: "LTE", rsrp_dbm: -90, rsrq_db: -8 }, { rsrq_db: -17 }],
    [{ tech: "NR", rsrp_dbm: -90, sinr_db: 10 }, { sinr_db: -4 }],
  ])("points to a noisy tower in %j", (usual, noisy) => {
    const name = `${usual.tech}:interference:L/6`;
    expect(findingsOf(usual, noisy)).toMatchObject([
      { tech: usual.tech, id: name, key: name, points_to_tower: true, rxqual: null, ...noisy },
    ]);
  });

  it("keeps the technologies of one handset apart", () => {
    const [lte] = logsOf(() => ({ tech: "LTE", rsrp_dbm: -90, sinr_db: 15 }), { sinr_db: -3 });
    const both = lte.flatMap((row) => [row, { ...row, tech: "NR", sinr_db: 15 }]);
    expect(describeRows(context, both, both).findings).toMatchObject([{ tech: "LTE", tested_passes: 2, sinr_db: -3 }]);
  });

  it("ranks the deepest shortfall first where bad quality is common", () => {
    const usual = (eastM) => ({ tech: "LTE", rsrp_dbm: -90, sinr_db: (eastM + 200) % 800 < 400 ? 3 : -1 });
    const { findings } = describeRows(context, ...logsOf(usual, { sinr_db: -15 }));
    expect(findings.length).toBeGreaterThan(3);
    expect(findings[0].tower_id).toBe("L/6");
  });

  it("finds a simulated noisy tower in LTE", async () => {
    const { findings, truth } = await describeCampaign({ seed: 3, tech: "LTE", sparkingTower: 8, idleDrives: 0 });
    expect(findings[0]).toMatchObject({ tech: "LTE", tower_id: truth.sparking_tower, class: "interference" });
  });
});

describe("quality at equal level", () => {
  const WEAK_GSM = { rxlev_dbm: -92, rxqual: 1, ci_db: 16 };

  it("does not put noise at a weak level down to coverage", () => {
    expect(findingsOf(WEAK_GSM, { rxqual: 6 })[0]).toMatchObject({ class: "suspected_coupling", tower_id: "L/6" });
    const [lte] = findingsOf({ tech: "LTE", rsrp_dbm: -114, sinr_db: 5 }, { sinr_db: -8 });
    expect(lte).toMatchObject({ class: "interference", tower_id: "L/6", points_to_tower: true });
  });

  it("does not take a fade, and the quality that it costs, for noise", () => {
    const gsm = findingsOf({ rxlev_dbm: -80, rxqual: 0, ci_db: 20 }, { rxlev_dbm: -95, rxqual: 6, ci_db: 8 });
    const lte = findingsOf({ tech: "LTE", rsrp_dbm: -100, sinr_db: 10 }, { rsrp_dbm: -115, sinr_db: -5 });
    expect([atTower(gsm), atTower(lte)]).toEqual([["coverage"], ["coverage"]]);
  });

  it("is left out, with all but GSM, for a report whose settings do not name it", () => {
    const old = contextOf({ lines, settings: fillOldRules(analysisSettings, {}) });
    expect(new Set(findingsOf(WEAK_GSM, { rxqual: 6 }, old).map((finding) => finding.class))).toEqual(
      new Set(["coverage"]),
    );
    expect(findingsOf({ tech: "LTE", rsrp_dbm: -90, sinr_db: 18 }, { sinr_db: -6 }, old)).toEqual([]);
  });
});

describe("a finding's remedies and profile", () => {
  const usual = { tech: "LTE", cell: "77", rsrp_dbm: -90, sinr_db: 18 };
  // The place lies 300 m east and 400 m north of the site: 500 m away, on a bearing of atan(3 / 4).
  const sector = { id: "S/77", site: "S", cell: "77", areaCode: null, tech: "LTE", ...at(1700, -380) };

  it("name the cell, the tower, and the bearing from the site", () => {
    const remedyWith = (azimuthDeg) =>
      findingsOf(usual, { rsrp_dbm: -120, sinr_db: 0 }, contextOf({ lines, sectors: [{ ...sector, azimuthDeg }] }))[0];
    const finding = remedyWith(350);
    expect(finding).toMatchObject({ site: "S", bearing_deg: 37, azimuth_deg: 350 });
    expect(finding.site_distance_m).toBeCloseTo(500, 0);
    expect(finding.remedies[0]).toMatch(
      /^Turn cell 77 by up to 47° clockwise .* 500 m from site S, on a bearing of 37°/,
    );
    expect(finding.remedies[1]).toContain("tower L/6");
    expect(remedyWith(20).remedies[0]).toMatch(/^Adjust the tilt of cell 77, which already faces/);
  });

  it("give the bearing from the tower where there are no sites", () => {
    const [{ remedies, tower_bearing_deg }] = findingsOf(usual, { rsrp_dbm: -120, sinr_db: 0 });
    expect(Math.min(tower_bearing_deg, 360 - tower_bearing_deg)).toBeLessThanOrEqual(1);
    expect(remedies[0]).toMatch(/cell 77 towards the road at tower L\/6 \(bearing \d+° from it\)/);
  });

  it("lay passes in both directions on one axis, with the zone and the tower", () => {
    // The road crosses the line 10 m from the tower. The level steps down 100 m north of it.
    const values = (_, northM) => ({
      ...usual,
      rsrp_dbm: northM > 100 ? -100 : -90,
      sinr_db: Math.abs(northM) < 45 ? -6 : 18,
    });
    const north = drive([2010, -602], [2010, 598], values, { stepM: 5 });
    const [{ profile }] = describeRows(context, north, north.toReversed()).findings;
    expect(profile).toMatchObject({ heading_deg: 0, level_metric: "rsrp_dbm", quality_metric: "sinr_db" });
    const [[fromM, toM], ...others] = profile.zones_m;
    expect([toM - fromM, others]).toEqual([100, []]);
    // The axis is counted from a bin of 10 m.
    expect(Math.abs(fromM + toM) / 2).toBeLessThan(10);
    expect(Math.abs(profile.tower_offset_m)).toBeLessThan(10);
    expect(profile.passes).toHaveLength(2);
    for (const { level, quality } of profile.passes) {
      const valuesAt = (offsetM) => [level, quality].map((row) => Math.round(row[profile.offsets_m.indexOf(offsetM)]));
      expect([-200, 0, 200].map(valuesAt)).toEqual([
        [-90, 18],
        [-90, -6],
        [-100, 18],
      ]);
    }
  });
});
