// @module-tag full
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { buffer } from "node:stream/consumers";
import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { InputError } from "../../../src/domain/errors.js";
import { Network } from "../../../src/geo/network.js";
import { discover } from "../../../src/ingest/files/discover.js";
import { guessRole } from "../../../src/ingest/files/guess-role.js";
import { openSource } from "../../../src/ingest/files/open.js";
import { FileWarnings } from "../../../src/ingest/files/warnings.js";
import { readTrack } from "../../../src/ingest/gps/read-track.js";
import { AttributeReader } from "../../../src/ingest/lines/attributes.js";
import { candidatesOf } from "../../../src/ingest/lines/candidates.js";
import { readLinesFile } from "../../../src/ingest/lines/read-file.js";
import { withoutRepeats } from "../../../src/ingest/lines/repeats.js";
import { lineSettings } from "../../../src/ingest/lines/settings.js";
import { readSitesTable } from "../../../src/ingest/sites/sites-table.js";
import { sourceOf } from "../../../src/ingest/source.js";
import {
  collection,
  course,
  dbfOf,
  feature,
  geoPackageOf,
  nmeaOf,
  shpOf,
  wkbOf,
  xlsxOf,
  zipOf,
} from "../../support/geodata.js";
import { scratch } from "../../support/scratch.js";

const RUNS = 100;
const SEED = 2010;

async function lines(source, sidecars = {}) {
  const settings = lineSettings.parse({});
  const warnings = new FileWarnings(source.name);
  const { layers } = await readLinesFile(source, async () => sidecars, settings, warnings);
  const { candidates } = await candidatesOf(layers, new AttributeReader(settings), settings, warnings);
  const distinct = withoutRepeats(candidates).map(({ line }) => line);
  expect(Network.of(distinct).spanCount).toBeGreaterThanOrEqual(distinct.length);
  return distinct;
}

async function track(source) {
  const { fixes, rejects } = await readTrack(source, { timezone: "Europe/Paris" });
  expect([...fixes.timeMs, ...fixes.lon, ...fixes.lat].every(Number.isFinite)).toBe(true);
  return [...Array.from(fixes.timeMs, (_, fix) => Object.values(fixes).map((column) => column[fix])), ...rejects];
}

const sites = async (source) => (await readSitesTable(source, {}, new FileWarnings(source.name))).sectors;
const sidecar = (ending) => (source) => lines(sourceOf("l.shp", SHP), { [ending]: source });

const SHP = shpOf([[course(0), course(1)], [course(2)]]);
const KML = `<?xml version="1.0" encoding="UTF-8"?>\r\n<kml><Placemark><name>Radès &amp; 東</name><ExtendedData><Data name="voltage"><value>150 kV</value></Data></ExtendedData>\r\n<LineString><coordinates>10.25,36.5,0 10.26,36.5,0</coordinates></LineString></Placemark></kml>`;
const SITES = "Site;CI;LAC;Latitude;Longitude;Azimut\r\nRadès;1;12;36,75;10,25;120\r\nMégrine;2;12;36,76;10,25;0\r\n";
const WAY = { type: "way", id: 3, nodes: [1, 2], tags: { power: "line", voltage: "110000;38000", wires: "quad" } };

// prettier-ignore
const SAMPLES = [
  ["GeoJSON", lines, collection([feature({ name: "Radès", voltage: "150 kV", cables: 3 }, course())], { crs: { properties: { name: "EPSG:4258" } } })],
  ["Overpass JSON", lines, JSON.stringify({ elements: [WAY, WAY, ...[1, 2].map((id) => ({ type: "node", id, lon: 10 + id / 100, lat: 36 }))] })],
  ["OSM XML", lines, '<osm><node id="1" lat="36" lon="10"/><node id="2" lat="36" lon="10.01"/>\n<way id="3"><nd ref="1"/><nd ref="2"/><tag k="power" v="line"/></way></osm>'],
  ["KML", lines, KML],
  ["KML in UTF-16", lines, Buffer.from(`\ufeff${KML}`, "utf16le")],
  ["KMZ", lines, zipOf({ "doc.kml": KML })],
  [".shp", lines, SHP],
  [".dbf", sidecar("dbf"), dbfOf(["NAME", "VOLTAGE"], [{ NAME: "Radès", VOLTAGE: "150" }, {}])],
  [".prj", sidecar("prj"), 'GEOGCS["GCS_European_1950",DATUM["D_European_1950",SPHEROID["International_1924",6378388.0,297.0]],PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]]'],
  ["GeoPackage", lines, await geoPackageOf([[wkbOf(course()), "Radès", 150]])],
  ["WKT", lines, 'wkt,name\n"MULTILINESTRING ((10.25 36.5,10.26 36.5),(10 36,10 36.01))",Radès\n'],
  ["towers", lines, "line,tower,seq,lat,lon,kV\nRadès,P1,1,36.5,10.25,150\nRadès,P2,2,36.5,10.26,150\n"],
  ["NMEA", track, nmeaOf("GPRMC,235959,A,3645.0,N,01015.0,E,10,0,150324,,", "GPGGA,000000,3645.0,N,01015.1,E,1,08,0.8,5,M,,M,,")],
  ["NMEA with no checksums", track, "$GPRMC,235959,A,3645.0,N,01015.0,E,10,0,150324,,\n$GPGLL,3645.0,N,01015.1,E,000000,A\n$GPZDA,000000,16,03,2024,,\n"],
  ["GPX", track, '<gpx><trk><trkseg>\r\n<trkpt lat="36.75" lon="10.25"><time>2024-03-15T13:45:00Z</time><hdop>2</hdop></trkpt></trkseg></trk></gpx>'],
  ["a track in CSV", track, "time,lat,lon,speed (m/s)\r\n2024-03-15 13:45:00,36.75,10.25,10\r\n2024-03-15 13:45:01,36.75,10.26,9\r\n"],
  ["sites", sites, Buffer.from(SITES, "latin1")],
  ["sites in XLSX", sites, xlsxOf({ a: SITES.trim().split("\r\n").map((row) => row.split(";")) })],
];

const TOKENS = [
  "",
  "\n",
  '"',
  ",",
  ";",
  "<",
  "&",
  "(",
  "[",
  "{}",
  "null",
  "-",
  "1e999",
  "__proto__",
  "\xff\xff\xff\x7f",
];
const inserted = fc.oneof(
  fc.uint8Array({ minLength: 1, maxLength: 4 }),
  fc.constantFrom(...TOKENS).map((token) => Buffer.from(token, "latin1")),
);

/** A few edits, each of which overwrites bytes, or cuts some out and puts others in. */
function mutationsOf(bytes) {
  const edit = fc.tuple(
    fc.noBias(fc.nat(bytes.length)),
    fc.option(fc.constantFrom(0, 1, 3, 20, 1e9), { freq: 2 }),
    inserted,
  );
  const apply = (before, [at, cut, added]) =>
    Buffer.concat([before.subarray(0, at), added, before.subarray(at + (cut ?? added.length))]);
  return fc.array(edit, { minLength: 1, maxLength: 3 }).map((edits) => edits.reduce(apply, bytes));
}

const outcomeOf = (reading) =>
  reading.catch((error) => {
    if (error instanceof InputError) return error.message;
    throw error;
  });

describe.each(SAMPLES)("%s", (_, read, content) => {
  const bytes = Buffer.from(content);

  it("gives the same in any chunks", async () => {
    const whole = await read(sourceOf("file", bytes));
    expect(whole.length).toBeGreaterThan(0);
    const property = fc.asyncProperty(fc.integer({ min: 1, max: 64 }), async (size) => {
      expect(await read(sourceOf("file", bytes, size))).toEqual(whole);
    });
    await fc.assert(property, { seed: SEED, numRuns: 8, examples: [[1]] });
  });

  it("gives a result or an input error for any mutation, the same in any chunks", async () => {
    const property = fc.asyncProperty(mutationsOf(bytes), fc.integer({ min: 20, max: 200 }), async (mutant, size) => {
      const whole = await outcomeOf(read(sourceOf("file", mutant)));
      expect(await outcomeOf(read(sourceOf("file", mutant, size)))).toEqual(whole);
      await guessRole(sourceOf("file", mutant));
    });
    await fc.assert(property, { seed: SEED, numRuns: RUNS });
  });
});

it.each([
  ["zip", zipOf({ "a.csv": SITES, "b.zip": zipOf({ "c.csv": SITES }, { level: 0 }) })],
  ["gzip", gzipSync(SITES)],
])("unpacks a mutated %s to the true bytes, or refuses it", async (_, archive) => {
  const path = join(scratch(), "archive");
  const seen = { unpacked: 0, refused: 0 };
  const property = fc.asyncProperty(mutationsOf(archive), async (mutant) => {
    writeFileSync(path, mutant);
    const { files, refused } = await discover([path]);
    seen.refused += refused.length;
    for (const file of files.filter(({ entry }) => entry.length > 0)) {
      const outcome = await outcomeOf(buffer(openSource(file).chunks()));
      seen[typeof outcome === "string" ? "refused" : "unpacked"]++;
      if (typeof outcome !== "string") expect(String(outcome)).toBe(SITES);
    }
  });
  // Hardly any mutant of a gzip file passes its checksum, so the whole archive is one more case.
  await fc.assert(property, { seed: SEED, numRuns: RUNS + 1, examples: [[archive]] });
  expect(Math.min(seen.unpacked, seen.refused), JSON.stringify(seen)).toBeGreaterThan(0);
});
