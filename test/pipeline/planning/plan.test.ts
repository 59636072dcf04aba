import { cpSync, existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { packagePath } from "../../../src/domain/package.js";
import { distanceM } from "../../../src/geo/ellipsoid.js";
import { compareReports, plan, run } from "../../../src/index.js";
import { at, drive, START_MS } from "../../analysis/description/campaigns.js";
import { findAll, parseXml } from "../../report/xml.js";
import { drivelineHere } from "../../support/command.js";
import { scratch } from "../../support/scratch.js";

const LINE = "L<i>&";
const position = (eastM, northM) => Object.values(at(eastM, northM));
const feature = (properties, points) => ({
  type: "Feature",
  properties,
  geometry: { type: "LineString", coordinates: points.map(([eastM, northM]) => position(eastM, northM)) },
});
const collection = (...features) => JSON.stringify({ type: "FeatureCollection", features });
const road = (name, eastM, from = -500, to = 500) =>
  feature({ name, highway: "primary" }, [
    [eastM, from],
    [eastM, to],
  ]);
const eastOf = ({ lon }) => Math.round((lon - 10) * 111_319.49);

function table(rows) {
  const lines = rows.map(
    ({ lon, lat, rsrp }, index) => `${new Date(START_MS + 1000 * index).toISOString()},${lon},${lat},LTE,${rsrp}`,
  );
  return ["Time,Longitude,Latitude,Technology,RSRP", ...lines].join("\n");
}

/** A line of 12 km. Six roads across its first 4 km were driven, one with a hole; and 200 m beside it at 8 km. */
function campaign(holeDbm = -120) {
  const towers = Array.from({ length: 31 }, (_, tower) => [400 * tower, 0]);
  const across = [0, 1, 2, 3, 4, 5].map((index) => {
    const zoneDbm = index === 2 ? holeDbm : -90 - index;
    const rows = drive([100 + 800 * index, -400], [100 + 800 * index, 400], (_, northM) => ({
      rsrp: Math.abs(northM) < 50 ? zoneDbm : -90,
    }));
    return [`logs/across-${index}.csv`, table(rows)];
  });
  return scratch({
    ...Object.fromEntries(across),
    "logs/beside.csv": table(drive([8000, 20], [8200, 20], () => ({ rsrp: -90 }))),
    "lines.geojson": collection(feature({ id: LINE, power: "line", voltage: "150000" }, towers)),
    "roads.geojson": collection(
      road("Driven", 900),
      road("Too near the driven", 4400),
      road("Far", 11_000),
      road("Near <b>", 4900),
      road("Too near that", 5100),
      road("Short of the line", 6000, -500, -80),
      road("Between", 7000),
    ),
    "elsewhere.geojson": collection(road("Short of the line", 6000, -500, -80)),
  });
}

async function reportOn(dir) {
  return (await run({ logs: join(dir, "logs"), lines: join(dir, "lines.geojson"), out: join(dir, "out"), jobs: 1 }))
    .out;
}

describe("plan", () => {
  let dir, out;
  beforeAll(async () => {
    out = await reportOn((dir = campaign()));
  });

  test("lists unmeasured places a stretch apart and nearest first, then a missing reference, then a finding", async () => {
    const { stops, detectable_now_db, detectable_after_db, subject } = await plan(out);
    const places = stops.filter(({ kind }) => kind === "new_place");
    const driven = [100, 900, 1700, 2500, 3300, 4100, 8005, 8195];
    for (const place of places) {
      const gapM = Math.min(...driven.map((eastM) => Math.abs(eastM - eastOf(place))));
      expect(gapM).toBeGreaterThanOrEqual(400);
      expect(Math.abs(place.distance_m - gapM)).toBeLessThan(110);
      const others = places.filter((other) => other !== place);
      expect(
        Math.min(...others.map(({ lon, lat }) => distanceM(lon, lat, place.lon, place.lat))),
      ).toBeGreaterThanOrEqual(500);
    }
    expect(places.length).toBeGreaterThanOrEqual(10);
    expect(places.map((place) => place.distance_m)).toEqual(
      places.map((place) => place.distance_m).sort((a, b) => a - b),
    );
    expect(stops.slice(places.length).map((stop) => [stop.kind, eastOf(stop), stop.finding_id])).toEqual([
      ["reference", 8005, null],
      ["finding", 1700, `LTE:coverage:${LINE}/span 5.1`],
    ]);
    const [effect] = JSON.parse(readFileSync(join(out, "report.json"), "utf8")).inference.effects;
    expect([subject, detectable_now_db]).toEqual(["LTE RSRP", expect.closeTo(effect.smallest_detectable_loss, 0)]);
    // Fewer errors are needed with more stretches, so the loss falls somewhat faster than their root.
    const byRootDb = detectable_now_db * Math.sqrt(6 / (7 + places.length));
    expect(detectable_after_db / byRootDb).toBeGreaterThan(0.7);
    expect(detectable_after_db / byRootDb).toBeLessThan(1);
  });

  test("with roads, lists where they cross a line", async () => {
    const placesWith = async (options) => (await plan(out, options)).stops.filter(({ kind }) => kind === "new_place");
    const roads = join(dir, "roads.geojson");
    expect((await placesWith({ roads })).map((stop) => [stop.road, eastOf(stop), stop.lat])).toEqual([
      ["Near <b>", 4900, 0],
      ["Between", 7000, 0],
      ["Far", 11_000, 0],
    ]);
    expect(await placesWith({ roads, places: 1 })).toHaveLength(1);
    expect((await plan(out, { roads: join(dir, "elsewhere.geojson") })).warnings).toEqual([
      expect.stringMatching(/^None of the roads crosses a line/),
    ]);
  });

  test("writes the same stops as GPX, KML and GeoJSON, with names as text", async () => {
    const written = async (name) => {
      await plan(out, { roads: join(dir, "roads.geojson"), output: join(dir, "plans", name) });
      return readFileSync(join(dir, "plans", name), "utf8");
    };
    const points = JSON.parse(await written("p.geojson")).features.map(({ geometry }) => geometry.coordinates);
    const waypoints = findAll(parseXml(await written("p.GPX")), "wpt");
    const kml = parseXml(await written("p.kml"));
    expect(points).toHaveLength(5);
    expect(waypoints.map(({ attributes: { lon, lat } }) => [+lon, +lat])).toEqual(points);
    expect(findAll(kml, "coordinates").map(({ text }) => text.split(",").map(Number))).toEqual(points);
    expect(findAll(waypoints[0], "name")[0].text).toBe(`1. Cross ${LINE} on Near <b>`);
    expect(findAll(kml, "description")[1].text).toContain("Near &lt;b&gt;");
  });

  test("refuses what it cannot write or read, and leaves no file", async () => {
    const output = join(dir, "refused.gpx");
    await expect(plan(out, { output: join(dir, "p.txt") })).rejects.toThrow(/p\.txt: .* \.gpx, \.kml or \.geojson/);
    await expect(plan(out, { output: join(out, "report.json") })).rejects.toThrow(/is part of the report/);
    await expect(plan(out, { output, roads: join(dir, "missing.osm") })).rejects.toThrow(/missing\.osm/);
    await expect(plan(out, { output, roads: join(dir, "logs", "beside.csv") })).rejects.toThrow(/beside\.csv/);
    await expect(plan(out, { output, places: 0 })).rejects.toThrow(/whole number/);
    expect(existsSync(output)).toBe(false);
  });

  test("the command plans for a report of the first release", async () => {
    const old = scratch();
    cpSync(packagePath("test", "fixtures", "format-1"), old, { recursive: true });
    const { status, stdout, stderr } = await drivelineHere([
      "plan",
      join(old, "report"),
      "--output",
      join(old, "p.geojson"),
    ]);
    expect([status, stdout], stderr).toEqual([0, expect.stringMatching(/Unmeasured places: \d+[^]*no verdict/)]);
    expect(JSON.parse(readFileSync(join(old, "p.geojson"), "utf8")).type).toBe("FeatureCollection");
  });

  test("compare sees the finding of LTE go once its place is mended", async () => {
    const { findings } = await compareReports(out, await reportOn(campaign(-92)));
    expect(findings).toMatchObject([{ tech: "LTE", class: "coverage", change: "gone", after: 0, after_passes: 1 }]);
  });
});
