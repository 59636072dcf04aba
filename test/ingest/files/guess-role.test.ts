import { expect, it } from "vitest";
import { guessRole } from "../../../src/ingest/files/guess-role.js";
import { sourceOf } from "../../../src/ingest/source.js";
import { collection, course, feature, nmeaOf, shpOf, xlsxOf, zipOf } from "../../support/geodata.js";

it.each([
  ["log", "a Nemo log", '#PRODUCT,,,"Nemo","1"\n#FF,,,"2.31"\n'],
  ["log", "a table of levels", "Time,Longitude,Latitude,Cell ID,RxLev\n"],
  ["gps", "NMEA", nmeaOf("GPGGA,120000,3645.0,N,01015.0,E,1,08,1.0,5,M,,M,,")],
  ["gps", "GPX", '<?xml version="1.0"?>\n<!-- <kml> -->\n<gpx version="1.1"><trk><trkseg><trkpt/>'],
  [undefined, "GPX of waypoints", '<gpx><wpt lat="36" lon="10"/></gpx>'],
  [undefined, "GeoJSON of points", collection([feature({}, [10, 36], "Point")])],
  [undefined, "KML of points", "<kml><Placemark><Point/></Placemark></kml>"],
  ["lines", "OSM XML with its ways far down", `<osm>${'<node id="1"/>'.repeat(9000)}<way id="1"/></osm>`],
  ["lines", "a MapInfo table", "!table\n!version 300\n"],
  ["sites", "OpenCelliD with no header", "GSM,605,1,410,1201,0,10.2,36.8,1000,5,1,1600000000,1700000000,0\n"],
  ["gps", "a track with a bearing", "time,lat,lon,bearing\n"],
  ["lines", "GeoJSON in UTF-16", Buffer.from(`\ufeff${collection([feature({}, course())])}`, "utf16le")],
  ["lines", "a KMZ", zipOf({ "doc.kml": "<kml/>" })],
  ["lines", "a shapefile", shpOf([[course()]])],
  ["lines", "WKT", 'nom;tracé\nA;"LINESTRING (1 2, 3 4)"\n'],
  ["lines", "towers", "Ligne;Pylône;Latitude;Longitude;Date\n"],
  ["sites", "a .nbf", "SYSTEM;SITE;LAT;LON;CELL;CH;BSIC;CID;LAC;DIR\n"],
  ["sites", "a workbook with a title", xlsxOf({ a: [["Sites"], ["Site", "CI", "Lat", "Long", "Date"]] })],
  [undefined, "a README", "# Drives\n\nTimes are local. A fix looks like\n$GPGGA,120000,…\nAsk at the desk.\n"],
  [undefined, "other JSON", '{"reports": 12}'],
  [undefined, "a picture", Buffer.from("89504e470d0a1a0a0000000d49484452000000010000000108060000001f15c489", "hex")],
  [undefined, "an empty file", ""],
])("gives %s for %s", async (role, _, content) => {
  expect(await guessRole(sourceOf("file", content))).toBe(role);
});
