import fc from "fast-check";
import geodesic from "geographiclib-geodesic";
import { expect, test } from "vitest";
import { textAt } from "../../src/domain/table.js";
import { joinLines } from "../../src/geo/join.js";
import { Network } from "../../src/geo/network.js";
import { Sites } from "../../src/geo/sites.js";

const earth = geodesic.Geodesic.WGS84;
const line = (id, points) => ({ id, lon: points.map(([lon]) => lon), lat: points.map(([, lat]) => lat) });
const batchAt = (points) => ({
  length: points.length,
  numbers: { lon: Float64Array.from(points, ([lon]) => lon), lat: Float64Array.from(points, ([, lat]) => lat) },
  texts: {},
});
function join(lines, points) {
  const batch = batchAt(points);
  joinLines(batch, Network.of(lines), 1000);
  return batch;
}

test("distance, offset and position along agree with GeographicLib anywhere on earth", () => {
  const between = (min, max) => fc.integer({ min: 100 * min, max: 100 * max }).map((value) => value / 100);
  const lon = fc.oneof(between(-180, 180), fc.constantFrom(179.999, -179.999));
  const cases = fc.tuple(
    lon,
    between(-89, 89),
    between(0, 360),
    fc.oneof(between(20, 900), between(5000, 60000)),
    between(0, 1),
    between(-990, 990),
  );
  const property = fc.property(cases, ([lon, lat, azimuth, lengthM, share, leftM]) => {
    const end = earth.Direct(lat, lon, azimuth, lengthM);
    const foot = earth.Direct(lat, lon, azimuth, share * lengthM);
    const point = earth.Direct(foot.lat2, foot.lon2, foot.azi2 - 90, leftM);
    const { numbers } = join(
      [
        line("a", [
          [lon, lat],
          [end.lon2, end.lat2],
        ]),
      ],
      [[point.lon2, point.lat2]],
    );
    expect(Math.abs(numbers.distance_m[0] - Math.abs(leftM))).toBeLessThan(0.01);
    expect(Math.abs(numbers.offset_m[0] - leftM)).toBeLessThan(0.01);
    expect(Math.abs(numbers.along_m[0] - share * lengthM)).toBeLessThan(0.05);
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

test("the index finds what a search of every span finds, along a route", () => {
  const place = fc
    .tuple(fc.integer({ min: 0, max: 4000 }), fc.integer({ min: 0, max: 4000 }))
    .map(([x, y]) => [10 + x / 1e5, 36 + y / 1e5]);
  const lines = fc.array(fc.uniqueArray(place, { minLength: 2, maxLength: 5, selector: String }), {
    minLength: 1,
    maxLength: 5,
  });
  const property = fc.property(lines, place, place, (courses, from, to) => {
    const route = Array.from({ length: 120 }, (_, step) =>
      from.map((start, axis) => start + ((to[axis] - start) * step) / 120),
    );
    const { distance_m: found } = join(
      courses.map((points, index) => line(`L${index}`, points)),
      route,
    ).numbers;
    const spans = courses.flatMap((points) => points.slice(1).map((end, index) => [points[index], end]));
    const each = spans.map((span) => join([line("s", span)], route).numbers.distance_m);
    route.forEach((_, row) => {
      const near = each.map((distances) => distances[row]).filter((distance) => !Number.isNaN(distance));
      expect(found[row]).toBe(near.length > 0 ? Math.min(...near) : NaN);
    });
  });
  fc.assert(property, { seed: 2, numRuns: 25 });
});

test("past a line's end the distance is to its last tower, and repeated vertices are one tower", () => {
  const beyond = earth.Direct(36.003, 10, 45, 100);
  const { numbers, texts } = join(
    [
      line("a", [
        [10, 36],
        [10, 36],
        [10, 36.003],
        [10, 36.003],
      ]),
    ],
    [[beyond.lon2, beyond.lat2]],
  );
  expect([numbers.distance_m[0], numbers.tower_distance_m[0], textAt(texts.tower_id, 0)]).toEqual([100, 100, "a/2"]);
});

test("no position, no line in range and no network all give no distance", () => {
  const points = [
    [NaN, NaN],
    [10.02, 36],
  ];
  expect([
    ...join(
      [
        line("a", [
          [10, 36],
          [10, 36.01],
        ]),
      ],
      points,
    ).numbers.distance_m,
  ]).toEqual([NaN, NaN]);
  expect([...join([], points).numbers.distance_m]).toEqual([NaN, NaN]);
});

test("of the sectors that share a cell identity, the nearest in range serves under the rule of that name", () => {
  const sector = (id, lat, tech = null) => ({ id, site: id, cell: "7", areaCode: null, tech, lon: 10, lat });
  const batch = batchAt([
    [10, 36],
    [10, 38],
  ]);
  batch.texts = {
    cell: { codes: new Int32Array(2), values: ["7"] },
    tech: { codes: new Int32Array(2), values: ["GSM"] },
  };
  const serving = new Sites([sector("far", 36.1), sector("lte", 36.001, "LTE"), sector("near", 36.01)], "nearest").join(
    batch,
  );
  expect([...serving]).toEqual([2, -1]);
  expect(batch.numbers.site_distance_m[0]).toBeCloseTo(earth.Inverse(36, 10, 36.01, 10).s12, 0);
});
