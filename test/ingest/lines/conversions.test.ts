import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import geographiclib from "geographiclib-geodesic";
import { describe, expect, it } from "vitest";
import { NearestFinder } from "../../../src/geo/nearest.js";
import { Network } from "../../../src/geo/network.js";
import { collection, feature, linesAt, linesIn, zipOf } from "../../support/geodata.js";
import { lacks, runTool } from "../../support/gis-tools.js";
import { scratch } from "../../support/scratch.js";

const TOLERANCE_M = 5;

/** A national grid's EPSG code, and a place in its country. */
// prettier-ignore
const GRIDS = [
  ["Great Britain", 27700, -1.5, 52.5], ["Ireland, old", 29903, -8.4, 51.9], ["Ireland", 2157, -8.4, 51.9],
  ["France", 2154, 2.4, 47.1], ["France, from Paris", 27572, 2.4, 47.1], ["Germany", 31467, 9.2, 48.8],
  ["Netherlands", 28992, 5.4, 52.1], ["Belgium", 31370, 4.4, 50.8], ["Switzerland", 21781, 7.5, 46.9],
  ["Austria", 31287, 15.6, 48.4], ["Italy", 3003, 9.2, 45.5], ["Spain", 23030, -3.7, 40.4],
  ["Portugal", 20790, -8.6, 41.1], ["Greece", 2100, 23.7, 38], ["Czechia", 5514, 14.4, 50.1],
  ["Hungary", 23700, 19.1, 47.5], ["Poland", 2180, 21, 52.2], ["Sweden", 3021, 18, 59.3],
  ["Tunisia", 22391, 10.2, 36.8], ["Morocco", 26191, -6.8, 34], ["South Africa", 2053, 28.2, -25.7],
  ["Israel", 2039, 34.8, 32.1], ["New Zealand", 27200, 174.8, -41.2], ["New York, in feet", 2263, -73.8, 40.7],
];

/** The file to write, and what else ogr2ogr needs for it. */
const FORMATS = [
  ["l.shp", "-lco", "ENCODING=UTF-8"],
  ["l.gpkg"],
  ["l.gpkg", "-nlt", "MULTICURVE", "-dim", "XYZM"],
  ["l.tab"],
  ["l.mif"],
  ["l.fgb"],
  ["l.gdb", "-f", "OpenFileGDB"],
  ["l.gml", "-dsco", "FORMAT=GML2"],
  ["l.gml", "-dsco", "FORMAT=GML3.2"],
  ["l.geojson"],
  ["l.geojsonl"],
  ["l.kml"],
  ["l.csv", "-lco", "GEOMETRY=AS_WKT"],
];

const step = ([lon, lat], azimuthDeg, lengthM) => {
  const { lon2, lat2 } = geographiclib.Geodesic.WGS84.Direct(lat, lon, azimuthDeg, lengthM);
  return [lon2, lat2];
};

/** A line that runs north, one that runs east, and a buried one, with points at known distances from the first two. */
function landscape(origin) {
  const corner = step(origin, 135, 2000);
  const features = [
    feature({ id: "N1", name: "Radès", voltage: 225, laying: "overhead" }, [origin, step(origin, 0, 400)]),
    feature({ id: "E2", name: "Gabès", voltage: 90, laying: "overhead" }, [corner, step(corner, 90, 400)]),
    feature({ id: "U3", name: "Sfax", voltage: 90, laying: "underground" }, [origin, step(origin, 45, 400)]),
  ];
  const probes = [20, 50, 300].flatMap((distanceM) => [
    { id: "N1", distanceM, point: step(step(origin, 0, 200), 90, distanceM) },
    { id: "E2", distanceM, point: step(step(corner, 90, 200), 0, distanceM) },
  ]);
  return { features, probes };
}

/** The folder that holds the converted file. */
function convert(features, file, ...options) {
  const dir = scratch({ "source.geojson": collection(features) });
  mkdirSync(join(dir, "out"));
  runTool("ogr2ogr", [join("out", file), "source.geojson", ...options], dir);
  return join(dir, "out");
}

const labelOf = ({ id, name, voltageKv }) => `${id} ${name} ${voltageKv}`;

function expectProbes(lines, probes) {
  const network = Network.of(lines);
  const nearest = new NearestFinder(network, 1000);
  for (const { id, distanceM, point } of probes) {
    nearest.find(...point);
    expect(network.lines[network.lineOf[nearest.span]]?.id).toBe(id);
    expect(Math.abs(nearest.distanceM - distanceM)).toBeLessThan(TOLERANCE_M);
  }
}

function expectDistances({ lines, warnings, refused, leftOut }, probes) {
  expect([warnings, refused, leftOut.underground]).toEqual([[], [], 1]);
  expect(lines.map(labelOf)).toEqual(["E2 Gabès 90", "N1 Radès 225"]);
  expectProbes(lines, probes);
}

function expectRefusal({ lines, refused }) {
  const problems = refused.map(({ error }) => error.problem);
  expect([problems, lines]).toEqual([[expect.stringMatching(/cut short|not a GeoPackage of features/)], []]);
}

/** The warning says that the file is not whole, or that the buried line's laying is not. Each line that is read is true. */
function expectWarning({ lines, warnings }, probes) {
  expect(warnings).toEqual([expect.stringMatching(/could be read only in part|"laying" does not say so: "und/)]);
  const buried = warnings[0].includes("laying") ? ["U3 Sfax 90"] : [];
  expect(["E2 Gabès 90", "N1 Radès 225", ...buried]).toEqual(expect.arrayContaining(lines.map(labelOf)));
  const overhead = lines.filter(({ id }) => id !== "U3");
  expect(overhead).not.toEqual([]);
  expectProbes(
    overhead,
    probes.filter((probe) => overhead.some(({ id }) => id === probe.id)),
  );
}

const filesIn = (dir) =>
  Object.fromEntries(
    readdirSync(dir, { recursive: true })
      .filter((path) => !path.endsWith(".gdb"))
      .map((path) => [path, readFileSync(join(dir, path))]),
  );

describe.skipIf(lacks("ogr2ogr"))("lines that ogr2ogr has converted", () => {
  it.each(GRIDS)("lie where they were, in the grid of %s", async (_, code, lon, lat) => {
    const { features, probes } = landscape([lon, lat]);
    // A shapefile describes its system in Esri's words, and a GeoPackage by its code.
    for (const file of ["l.shp", "l.gpkg"]) {
      expectDistances(await linesAt([convert(features, file, "-t_srs", `EPSG:${code}`)]), probes);
    }
  });

  const { features, probes } = landscape([9.2, 45.5]);
  const isInDegrees = (file) => /kml|geojsonl|csv/.test(file);

  it.each(FORMATS.map((words) => words.join(" ")))("lie where they were as %s, loose or zipped", async (words) => {
    const [file, ...options] = words.split(" ");
    for (const crs of isInDegrees(file) ? ["EPSG:4326"] : ["EPSG:4326", "EPSG:23032"]) {
      const dir = convert(features, file, "-t_srs", crs, ...options);
      expectDistances(await linesAt([join(dir, file)]), probes);
      expectDistances(await linesIn({ "l.zip": zipOf(filesIn(dir)) }), probes);
    }
  });

  it.each([
    ["l.shp", "l.shp"],
    ["l.shp", "l.dbf"],
    ["l.gpkg", "l.gpkg"],
    ["l.tab", "l.map"],
    ["l.tab", "l.dat"],
    ["l.tab", "l.id"],
    ["l.mif", "l.mif"],
    ["l.mif", "l.mid"],
    ["l.fgb", "l.fgb"],
    ["l.gdb", "l.gdb/a00000009.gdbtable", "-f", "OpenFileGDB"],
    ["l.gml", "l.gml"],
  ])("are refused or warned of where %s has its %s cut short", async (file, part, ...options) => {
    const dir = convert(features, file, ...options);
    const bytes = readFileSync(join(dir, part));
    for (const share of [0.3, 0.6, 0.9]) {
      writeFileSync(join(dir, part), bytes.subarray(0, share * bytes.length));
      const result = await linesAt([join(dir, file)]);
      // What a cut leaves depends on the bytes that this version of ogr2ogr writes.
      if (result.refused.length > 0) expectRefusal(result);
      else if (result.warnings.length > 0) expectWarning(result, probes);
      else expectDistances(result, probes);
    }
  });

  it("take MapInfo's own shift of a datum that PROJ does not recognise, with a warning", async () => {
    const tunis = landscape([10.2, 36.8]);
    const result = await linesAt([convert(tunis.features, "l.tab", "-t_srs", "EPSG:22332")]);
    expect(result.warnings).toEqual([expect.stringMatching(/the file's own figures.*Carthage/)]);
    expectDistances({ ...result, warnings: [] }, tunis.probes);
  });

  it("follow an arc", async () => {
    const dir = scratch({ "arc.csv": 'id,WKT\n1,"CIRCULARSTRING (499500 0,500000 500,500500 0)"\n' });
    runTool("ogr2ogr", ["arc.gpkg", "arc.csv", "-a_srs", "EPSG:32632"], dir);
    const nearest = new NearestFinder(Network.of((await linesAt([join(dir, "arc.gpkg")])).lines), 1000);
    nearest.find(9, 0);
    expect(Math.abs(nearest.distanceM - 500)).toBeLessThan(1);
  });
});
