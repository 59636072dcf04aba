// @module-tag full
import { readdirSync, readFileSync } from "node:fs";
import { beforeAll, describe, expect, it } from "vitest";
import { NearestFinder } from "../../../src/geo/nearest.js";
import { Network } from "../../../src/geo/network.js";
import { linesAt } from "../../support/geodata.js";
import { hasShared, sharedJson, sharedPath } from "../../support/shared.js";

describe.skipIf(!hasShared)("real files of lines", () => {
  /** The logged positions of Cork's samples, each with the number of rows that hold it. */
  const positions = new Map();
  beforeAll(() => {
    for (const log of readdirSync(sharedPath("data/cork/logs"))) {
      const [header, ...rows] = readFileSync(sharedPath("data/cork/logs", log), "utf8").trim().split(/\r?\n/);
      const at = header.split(",").indexOf("Longitude");
      for (const row of rows) {
        const position = row
          .split(",", at + 2)
          .slice(at)
          .join();
        positions.set(position, (positions.get(position) ?? 0) + 1);
      }
    }
  });

  it.each([
    ["lines", 0],
    ["same-lines-other-formats/lines.geojson", 0],
    ["same-lines-other-formats/lines.gpkg", 0],
    ["same-lines-other-formats/lines.kmz", 0],
    ["same-lines-other-formats/lines-wkt.csv", 0],
    ["same-lines-other-formats/lines-itm.shp", 2],
    ["same-lines-other-formats", 2],
  ])("give Cork's counts from %s, within %d", async (path, tolerance) => {
    const expected = sharedJson("data/cork/expected.json");
    const { lines, warnings, refused, strays } = await linesAt([sharedPath("data/cork", path)]);
    expect([warnings, refused, strays]).toEqual([[], [], []]);
    expect(lines).toHaveLength(expected.overhead_lines);
    expect(lines.filter(({ voltageKv }) => ![38, 110, 220].includes(voltageKv))).toEqual([]);

    const nearest = new NearestFinder(Network.of(lines), 1000);
    const distances = [...positions].map(([position, rows]) => {
      nearest.find(...position.split(",").map(Number));
      return { rows, distanceM: nearest.span < 0 ? Infinity : nearest.distanceM };
    });
    for (const [edgeM, count] of Object.entries(expected.samples_closer_than_m)) {
      const closer = distances.reduce((sum, { rows, distanceM }) => sum + (distanceM < Number(edgeM) ? rows : 0), 0);
      expect(Math.abs(closer - count)).toBeLessThanOrEqual(tolerance);
    }
  });

  it("count Cork's indoor busbars, and the ways that lie in both tiles", async () => {
    expect((await linesAt([sharedPath("data/cork/lines")])).leftOut).toMatchObject({ indoor: 3, repeated: 7 });
  });

  it("give the power lines among roads, and a projected shapefile with no .dbf", async () => {
    expect((await linesAt([sharedPath("data/lines/krems.osm")])).lines).toHaveLength(8);
    const { lines } = await linesAt([sharedPath("data/lines/wires.shp")]);
    expect(lines).toHaveLength(2);
    // Zone 6 of Quebec's grid is three degrees wide, about 67.5° W.
    expect(Math.abs(lines[0].lon[0] + 67.5)).toBeLessThan(1.5);
  });
});
