import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { analysisSettings } from "../../src/analysis/settings.js";
import { seededRandom } from "../../src/domain/random.js";
import { textAt } from "../../src/domain/table.js";
import { roadOf } from "../support/road.js";
import { at, batchOf, drive, plane, START_MS } from "./description/campaigns.js";

const binsOf = (rows, settings = {}) => roadOf({ batches: [batchOf(rows)] }, analysisSettings.parse(settings));
const sum = (values) => values.reduce((total, value) => total + value, 0);

describe("the table of road", () => {
  it.each([0.7, 3, 7, 9.5])("makes a bin for every 10 m of road from samples %f m apart", (stepM) => {
    const bins = binsOf(drive([0, 0], [5000, 0], undefined, { stepM }));
    expect(Math.abs(bins.length - 500)).toBeLessThanOrEqual(2);
    expect(Math.abs(sum(bins.lengthM) - 5000)).toBeLessThan(2 * stepM);
  });

  it("gives samples farther apart than a bin one each, with the road up to the next", () => {
    const bins = binsOf(drive([0, 0], [0, 100], undefined, { stepM: 25 }));
    expect([...bins.lengthM].map(Math.round)).toEqual([25, 25, 25, 0]);
  });

  it("follows the bin_m setting", () => {
    expect(binsOf(drive([0, 0], [1000, 0], undefined, { stepM: 2.001 }), { bin_m: 50 }).length).toBe(20);
  });

  it("measures across the antimeridian and far north", () => {
    const bins = binsOf(drive([-1000, 0], [1000, 0], undefined, { stepM: 4, place: plane(180, 78) }));
    expect(sum(bins.lengthM)).toBeCloseTo(1996, 0);
  });

  it("averages the values that a bin has, and takes the rest from its first sample", () => {
    const bins = binsOf([
      { ...at(0, 0), rxlev_dbm: -70, rxqual: 1, cell: "a", distance_m: 600 },
      { ...at(3, 0), rxlev_dbm: -80, cell: "b", distance_m: 602 },
      { rxlev_dbm: -110, rxqual: 7 },
      { ...at(6, 0), rxlev_dbm: -75, rxqual: 2, cell: "b", distance_m: 607 },
      { ...at(12, 0), rxlev_dbm: -60, cell: "b" },
    ]);
    expect([...bins.samples]).toEqual([3, 1]);
    expect([...bins.numbers.rxlev_dbm]).toEqual([-75, -60]);
    expect([...bins.numbers.rxqual]).toEqual([1.5, NaN]);
    expect([...bins.numbers.distance_m]).toEqual([603, NaN]);
    expect([...bins.numbers.source_line]).toEqual([1, 5]);
    expect([0, 1].map((bin) => textAt(bins.texts.cell, bin))).toEqual(["a", "b"]);
  });

  it("splits a step at a band's edge and at the zone's, sharing out its length", () => {
    const distancesM = [19.999, 20, 29.999, 30];
    const rows = distancesM.map((distance_m, index) => ({ ...at(index, 0), distance_m }));
    const bins = binsOf([...rows, { ...at(12, 0), distance_m: 40 }], { zone_m: 30 });
    expect([...bins.band]).toEqual([0, 1, 1, 1]);
    expect([...bins.samples]).toEqual([1, 2, 1, 1]);
    expect([...bins.lengthM].map(Math.round)).toEqual([3, 6, 3, 0]);
  });

  it.each(["tech", "mode", "operator"])(
    "keeps samples that differ in %s apart, and counts their road once",
    (label) => {
      const rows = drive([0, 0], [1000, 0], undefined, { stepM: 2.501 });
      const bins = binsOf(rows.map((row, index) => ({ ...row, [label]: index % 2 ? "x" : "y", ci_db: index % 2 })));
      expect(new Set(bins.numbers.ci_db)).toEqual(new Set([0, 1]));
      expect(bins.length).toBe(200);
      expect(sum(bins.lengthM)).toBeCloseTo(998, 0);
    },
  );

  it("follows each handset of a log along its own road", () => {
    const [north, south] = [5000, -5000].map((northM) =>
      drive([0, northM], [500, northM], () => ({ device: `${northM}` })),
    );
    const bins = binsOf(north.flatMap((row, index) => [row, south[index]]));
    expect(bins.length).toBe(100);
    expect(sum(bins.lengthM)).toBeCloseTo(2 * 490, 0);
  });

  it("makes one bin of a standing car whose receiver wanders", () => {
    const { normal } = seededRandom(1);
    const rows = Array.from({ length: 600 }, () => ({ ...at(4 * normal(), 4 * normal()), speed_kmh: 0 }));
    expect(binsOf(rows).length).toBe(1);
  });

  it("still measures a drive whose logger always reports a speed of 0", () => {
    const bins = binsOf(drive([0, 0], [1000, 0], () => ({ speed_kmh: 0 }), { stepM: 5 }));
    expect(sum(bins.lengthM)).toBeCloseTo(995, 0);
  });

  it("counts the jump of a position that was held", () => {
    const rows = Array.from({ length: 100 }, (_, second) => at(600 * Math.floor(second / 20), 0));
    expect([...binsOf(rows).lengthM].map(Math.round)).toEqual([600, 600, 600, 600, 0]);
  });

  it("counts one bin's length for a silence and for each leap of a faulty fix", () => {
    const afterPause = drive([3000, 0], [3100, 0]).map((row, index) => ({
      ...row,
      time: START_MS + 1000 * (300 + index),
    }));
    expect(sum(binsOf([...drive([0, 0], [100, 0]), ...afterPause]).lengthM)).toBeCloseTo(90 + 10 + 90, 0);
    expect(sum(binsOf(drive([0, 0], [200, 0]).with(10, at(100, 9000))).lengthM)).toBeCloseTo(190, 0);
  });

  it("gives no bins without positions", () => {
    expect(binsOf([{ rxlev_dbm: -70 }]).length).toBe(0);
    expect(binsOf([]).length).toBe(0);
  });

  it("puts every located sample in exactly one bin", () => {
    const row = fc.record({
      eastM: fc.option(fc.integer({ min: 0, max: 40 })),
      tech: fc.constantFrom("GSM", "LTE", null),
      device: fc.constantFrom("a", "b", null),
      rxlev_dbm: fc.integer({ min: -110, max: -47 }),
    });
    const conserves = fc.property(fc.array(row, { minLength: 1, maxLength: 60 }), (rows) => {
      const located = rows.filter(({ eastM }) => eastM !== null);
      const bins = binsOf(rows.map(({ eastM, ...values }) => ({ ...values, ...(eastM !== null && at(eastM, 0)) })));
      expect(sum(bins.samples)).toBe(located.length);
      const levels = bins.numbers.rxlev_dbm.map((mean, bin) => mean * bins.samples[bin]);
      expect(sum(levels)).toBeCloseTo(sum(located.map(({ rxlev_dbm }) => rxlev_dbm)), 6);
    });
    fc.assert(conserves, { seed: 1 });
  });
});
