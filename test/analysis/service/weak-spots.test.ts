import { describe, expect, it } from "vitest";
import { seededRandom } from "../../../src/domain/random.js";
import {
  at,
  batchOf,
  contextOf,
  describeLogs,
  describeRows,
  drive,
  plane,
  straightLine,
} from "../description/campaigns.js";

const weakBetween = (fromM, toM) => (eastM) => ({
  rxlev_dbm: eastM >= fromM && eastM < toM ? -100 : -70,
  cell: eastM < 1100 ? "1" : "2",
});
const spotsOf = (...logs) => describeRows(contextOf(), ...logs).service.weak_spots;
/** A spot ends with a square of 54 m. */
const near = (metres) => expect.toSatisfy((value) => Math.abs(value - metres) <= 55);

describe("a weak spot", () => {
  it("has the length, cell, level and passes of what was planted, and the nearest line's distance", () => {
    const pass = (weak) => drive([0, 320], [3000, 320], weak ? weakBetween(1000, 1400) : weakBetween(0, 0));
    const context = contextOf({ lines: [straightLine(9)] });
    const { weak_spots: spots, weak_spot_totals: totals } = describeRows(
      context,
      pass(true),
      pass(true).reverse(),
      pass(false),
    ).service;
    expect(spots).toMatchObject([
      { kind: "weak_level", length_m: near(400), passes: 3, affected_passes: 2, cell: "2", line_id: "L" },
    ]);
    expect(spots[0].distance_m).toBeCloseTo(320, -0.5);
    expect(spots[0].level_dbm).toBeLessThan(-96);
    expect((spots[0].lon - 10) * 111_319).toEqual(near(1200));
    expect(totals).toEqual({ count: 1, km: spots[0].length_m / 1000 });
  });

  it("is none where passes disagree, or where it is short", () => {
    expect(
      spotsOf(drive([0, 20], [3000, 20], weakBetween(1000, 1400)), drive([0, 20], [3000, 20], weakBetween(0, 0))),
    ).toEqual([]);
    expect(spotsOf(drive([0, 20], [3000, 20], weakBetween(1000, 1040)))).toEqual([]);
  });

  it("is broken by good road, by a gap in the log, and by nothing else", () => {
    const values = (eastM) => ({ rxlev_dbm: eastM >= 1000 && eastM < 1120 ? -70 : -100 });
    const rows = [...drive([0, 20], [1800, 20], values), ...drive([2400, 20], [2700, 20], values)];
    const batches = [batchOf(rows.slice(0, 50)), batchOf(rows.slice(50), 50)];
    const { weak_spots: spots } = describeLogs(contextOf(), [{ name: "log", batches }]).service;
    expect(spots.map((spot) => spot.length_m)).toEqual([near(1000), near(680), near(300)]);
  });

  it("of bad quality is judged by the passes that measured quality", () => {
    const idle = drive([0, 20], [2000, 20], () => ({ rxlev_dbm: -70 }));
    const call = drive([0, 20], [2000, 20], (eastM) => ({
      rxlev_dbm: -70,
      rxqual: eastM > 500 && eastM < 800 ? 6 : 0,
    }));
    expect(spotsOf(idle, idle, call)).toMatchObject([
      { kind: "bad_quality", length_m: near(300), passes: 1, affected_passes: 1 },
    ]);
  });

  it("belongs to one operator and technology", () => {
    const pass = (operator, rsrp) =>
      drive([0, 20], [1000, 20], () => ({ tech: "LTE", operator, rsrp_dbm: rsrp, rsrq_db: -18 }));
    const spots = spotsOf(pass("A", -115), pass("B", -80));
    expect(spots.map(({ operator, kind, quality_metric: metric }) => [operator, kind, metric])).toEqual([
      ["A", "both", "rsrq_db"],
      ["B", "bad_quality", "rsrq_db"],
    ]);
  });

  it("is one spot where the two lanes lie on either side of a square's edge", () => {
    const lanes = [3, -3, 3, -3].map((northM) => drive([0, northM], [3000, northM], weakBetween(1000, 1600)));
    expect(spotsOf(...lanes)).toMatchObject([{ length_m: near(600), passes: 4, affected_passes: 4 }]);
  });

  it("gives each branch of a weak junction once", () => {
    const weak = () => ({ rxlev_dbm: -100 });
    const spots = spotsOf(drive([0, 20], [2000, 20], weak), drive([1000, 20], [1000, 520], weak));
    expect(spots.map((spot) => spot.length_m)).toEqual([near(2000), near(500)]);
  });

  it("is one pass where the log mixes in records from far away", () => {
    const rows = drive([0, 20], [1000, 20], () => ({ rxlev_dbm: -100 }));
    const mixed = rows.flatMap((row, index) =>
      index % 3 ? [row] : [row, { ...row, lon: row.lon + 4, rxlev_dbm: -60 }],
    );
    expect(spotsOf(mixed)).toMatchObject([{ length_m: near(1000), passes: 1 }]);
  });

  it("crosses the antimeridian", () => {
    const rows = drive([-500, 20], [500, 20], () => ({ rxlev_dbm: -100 }), { place: plane(180, -17) });
    expect(spotsOf(rows)).toMatchObject([{ length_m: near(1000) }]);
  });

  it("keeps its length and passes at any heading and speed, with 3 m of error in the positions", () => {
    const { uniform: random } = seededRandom(14);
    for (let trial = 0; trial < 60; trial++) {
      const [angle, stepM] = [trial < 4 ? (trial * Math.PI) / 2 : 2 * Math.PI * random(), 5 + 30 * random()];
      const shaken = (eastM, northM) => at(eastM + 6 * (random() - 0.5), northM + 6 * (random() - 0.5));
      const values = (eastM, northM) => weakBetween(1000, 1800)(Math.hypot(eastM, northM));
      const pass = () =>
        drive([0, 0], [3000 * Math.cos(angle), 3000 * Math.sin(angle)], values, { stepM, place: shaken });
      const spots = spotsOf(pass(), pass().reverse(), pass());
      expect(spots, `trial ${trial}`).toMatchObject([{ passes: 3, affected_passes: 3 }]);
      expect(Math.abs(spots[0].length_m - 800), `trial ${trial}`).toBeLessThan(80);
    }
  });
});
