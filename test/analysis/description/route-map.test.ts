import { describe, expect, it } from "vitest";
import { contextOf, describeRows, drive, lineThrough, straightLine } from "./campaigns.js";

const sum = (values) => values.reduce((total, value) => total + value, 0);

describe("the map", () => {
  it("has finer cells near a line, each with the means of its bins", () => {
    const values = (_, northM) => ({ rxlev_dbm: -70 - Math.abs(northM) / 100, e_v_per_m: 5, b_ut: 0.25 });
    const rows = drive([100, -1500], [100, 1500], values, { stepM: 2 });
    const { cells } = describeRows(contextOf({ lines: [straightLine(3)] }), rows).map;
    expect(sum(cells.samples)).toBe(rows.length);
    expect(Object.keys(cells.metrics)).toEqual(["rxlev_dbm"]);
    for (let cell = 0; cell < cells.length; cell++) {
      const northM = Math.abs(cells.lat[cell]) * 110_574;
      const distanceM = cells.distance_m[cell];
      expect(cells.size_m[cell]).toBe(distanceM !== null && distanceM < 100 ? 14 : 54);
      if (distanceM === null) expect(northM).toBeGreaterThan(990);
      else expect(Math.abs(distanceM - northM)).toBeLessThan(cells.size_m[cell]);
      expect(Math.abs(cells.metrics.rxlev_dbm[cell] + 70 + northM / 100)).toBeLessThan(0.6);
      expect([cells.e_v_per_m[cell], cells.b_ut[cell]]).toEqual([5, 0.25]);
    }
  });

  it("links the cells of each drive into one line, and not across a leap", () => {
    const rows = [...drive([0, 0], [3000, 0]), ...drive([4000, 0], [5000, 0])];
    const { cells, links } = describeRows(contextOf(), rows, rows.toReversed()).map;
    const pairs = Array.from({ length: links.length / 2 }, (_, pair) => links.slice(2 * pair, 2 * pair + 2));
    const lengthsM = pairs.map(([from, to]) => Math.abs(cells.lon[from] - cells.lon[to]) * 111_319);
    expect(pairs.length).toBe(cells.length - 2);
    expect(Math.max(...lengthsM)).toBeLessThan(70);
  });

  it("stays within 20,000 cells, and loses no sample to it", () => {
    const logs = Array.from({ length: 30 }, (_, street) =>
      drive([0, 1000 * street], [street === 7 ? 60_000 : 48_000, 1000 * street], () => ({ rxlev_dbm: -80 }), {
        stepM: 50,
      }),
    );
    const [short, all] = [logs.toSpliced(7, 1), logs].map((some) => describeRows(contextOf(), ...some).map.cells);
    for (const cells of [short, all]) {
      expect(cells.length).toBeLessThanOrEqual(20_000);
      expect(new Set(cells.size_m)).toEqual(new Set([109]));
      expect(new Set(cells.metrics.rxlev_dbm)).toEqual(new Set([-80]));
    }
    expect([sum(short.samples), sum(all.samples)]).toEqual([29 * 960, 29 * 960 + 1200]);
  });

  it("names the spans near the route, the farther of two parallel lines too, and no others", () => {
    const far = lineThrough("far", [
      [0, 50_000],
      [400, 50_000],
    ]);
    const parallel = lineThrough("parallel", [
      [9800, -300],
      [10_200, -300],
    ]);
    const { map } = describeRows(
      contextOf({ lines: [far, straightLine(51), parallel] }),
      drive([9900, 30], [10_100, 30]),
    );
    expect(map.lines).toEqual([1, 2]);
    const startsM = map.spans.slice(0, -1).map((span) => 400 * (span - 2));
    expect(startsM).toEqual(expect.arrayContaining([8800, 9200, 9600, 10_000, 10_400, 10_800]));
    expect(startsM.every((startM) => Math.abs(startM - 10_000) < 3000)).toBe(true);
  });
});
