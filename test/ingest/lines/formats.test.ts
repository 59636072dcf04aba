import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { discover } from "../../../src/ingest/files/discover.js";
import { readLines } from "../../../src/ingest/lines/read-lines.js";
import { lineSettings } from "../../../src/ingest/lines/settings.js";
import {
  collection,
  course,
  dbfOf,
  feature,
  geoPackageOf,
  linesAt,
  linesIn,
  shpOf,
  wkbOf,
  xlsxOf,
  zipOf,
} from "../../support/geodata.js";
import { scratch } from "../../support/scratch.js";

const RADES = [{ name: "Radès", voltageKv: 150, lon: [10.25, 10.26], lat: [36.5, 36.5] }];
const FEATURE = feature({ name: "Radès", voltage: 150000 }, course());
const KML = `<kml xmlns="http://www.opengis.net/kml/2.2"><Folder><Placemark><name>Radès</name>
  <description><![CDATA[<table><tr><td>VOLTAGE</td> <td>150 kV</td></tr></table>]]></description>
  <MultiGeometry><Point><coordinates>10,36</coordinates></Point>
  <LineString><coordinates> 10.25, 36.5,12\n10.26,36.5 </coordinates></LineString></MultiGeometry></Placemark></Folder></kml>`;
const SHAPEFILE = {
  "l.shp": shpOf([[course(1)], [course()]]),
  "L.DBF": dbfOf(["NAME", "VOLTAGE"], [{ deleted: true }, { NAME: "Radès", VOLTAGE: "150" }]),
};
const refusal = ({ refused }) => refused[0].error.message;

it.each([
  ["a lone feature", JSON.stringify(FEATURE)],
  ["a sequence of features", `\x1e${JSON.stringify(FEATURE)}\n\x1e${JSON.stringify(FEATURE)}\n`],
  ["GeoJSON with Python's NaN", collection([FEATURE]).replace('"name"', '"cables": NaN, "name"')],
  ["GeoJSON in UTF-16", Buffer.from(`\ufeff${collection([FEATURE])}`, "utf16le")],
  ["KML", KML],
  ["KMZ", zipOf({ "doc.kml": "<kml/>", "layers/l.kml": KML })],
  ["a zipped shapefile", zipOf(SHAPEFILE)],
  ["WKT", 'Réseau\n\nNom;Tracé;Tension\nRadès;LINESTRING Z (10.25 36.5 9, 10.26 36.5 9);"150000;90000"\n'],
  ["WKT with an SRID", 'name,voltage,geom\nRadès,150,"SRID=4326;MULTILINESTRING((10.25 36.5,10.26 36.5))"'],
  ["WKT in single quotes", "name,geometry,voltage\nRadès,'LINESTRING (10.25 36.5, 10.26 36.5)',150\n"],
  ["WKT in no quotes", "name,geometry,voltage\nRadès,MULTILINESTRING((10.25 36.5,10.26 36.5)),150\n"],
  ["GeoJSON in a cell", `nom;point;shape;tension\nRadès;POINT (10 36);${JSON.stringify(FEATURE.geometry)};150kV\n`],
  ["JSON lines", `${JSON.stringify({ name: "Radès", kv: 150, geo_shape: FEATURE.geometry })}\n`.repeat(2)],
  [
    "Esri's JSON",
    JSON.stringify({
      geometryType: "esriGeometryPolyline",
      fields: [
        { name: "NAME", type: "esriFieldTypeString" },
        { name: "VOLTAGE", type: "esriFieldTypeDouble" },
      ],
      spatialReference: { wkid: 4326 },
      features: [{ attributes: { NAME: "Radès", VOLTAGE: 150 }, geometry: { paths: [course()] } }],
    }),
  ],
  ["towers", Buffer.from("Ligne;Pylône;Longitude;Latitude;kV\nRadès;1;10,25;36,5;150\n;2;10,26;36,5;\n", "latin1")],
  [
    "towers in a workbook",
    xlsxOf({ a: [["name", "seq", "x", "y", "voltage"], ...[1, 0].map((n) => ["Radès", n, ...course()[n], 150])] }),
  ],
])("reads %s by its content", async (_, content) => {
  expect(await linesIn({ file: content })).toMatchObject({ lines: RADES, warnings: [], refused: [] });
});

it("names the line of a mistake in JSON", async () => {
  const text = JSON.stringify(FEATURE, null, 8).replace("150000", "high");
  expect(refusal(await linesIn({ file: text }))).toMatch(/^file, line 5: is not valid JSON.*high/);
});

describe("OSM", () => {
  const point = (id) => ({ lon: 10 + id / 100, lat: 36 });
  const node = (id) => ({ type: "node", id, ...point(id), tags: { ref: `P${id}` } });
  const way = (nodes, more) => ({ type: "way", id: 9, nodes, tags: { power: "line", voltage: "90000" }, ...more });
  const answer = (...elements) => JSON.stringify({ elements });

  it("lays a way out from its nodes or from its own geometry", async () => {
    const line = { id: "way/9", voltageKv: 90, lon: [10.01, 10.02] };
    const byNodes = await linesIn({ a: answer(way([1, 2]), node(1), node(2), way([1, 2], { id: 8, tags: {} })) });
    expect(byNodes).toMatchObject({ lines: [{ ...line, towerRefs: ["P1", "P2"] }], leftOut: { not_a_line: 1 } });
    expect((await linesIn({ a: answer(way([1, 2], { geometry: [1, 2].map(point) })) })).lines).toMatchObject([line]);
  });

  it("draws nothing across a missing node", async () => {
    const { lines, warnings } = await linesIn({ a: answer(way([1, 2, 3, 4, 5]), ...[1, 2, 4, 5].map(node)) });
    expect(lines.map(({ lon }) => lon.join())).toEqual(["10.01,10.02", "10.04,10.05"]);
    expect(warnings).toEqual([expect.stringMatching(/way 9: 1 of a line's nodes are not in the file/)]);
  });

  it("has each span of a way once, from tiles that clip it differently", async () => {
    const tile = (...ids) => answer(way(ids, { geometry: ids.map(point) }));
    const { lines, leftOut } = await linesIn({ a: tile(1, 2, 3, 4), b: tile(3, 4, 5), c: tile(2, 3) });
    expect(lines.map(({ lon }) => lon.join())).toEqual(["10.01,10.02,10.03,10.04", "10.04,10.05"]);
    expect(leftOut.repeated).toBe(1);
  });

  it("says when the query left out the positions, or ran out of time", async () => {
    expect(refusal(await linesIn({ a: answer(way([1, 2])) }))).toMatch(/out geom/);
    const { warnings } = await linesIn({ a: JSON.stringify({ elements: [], remark: "Query timed out" }) });
    expect(warnings[0]).toMatch(/lines may be missing.*timed out/);
  });

  it("reads XML, without what the editor deleted", async () => {
    const nodes = [1, 2, 3].map((id) => `<node id="-${id}" lon="10.0${id}" lat="36"><tag k="power" v="tower"/></node>`);
    const xmlWay = (start, end) => `<way ${start}><nd ref="-1"/><nd ref="-${end}"/><tag k="power" v="line"/></way>`;
    const xml = `<osm>${nodes.join("")}${xmlWay('id="4"', 2)}${xmlWay('id="5" action="delete"', 3)}</osm>`;
    expect((await linesIn({ a: xml })).lines).toMatchObject([{ id: "way/4", lon: [10.01, 10.02] }]);
  });
});

describe("shapefiles", () => {
  it("finds the sidecars of a named .shp, but reads only those that it is given", async () => {
    const path = join(scratch({ ...SHAPEFILE, "other.dbf": "" }), "l.shp");
    const result = await linesAt([path]);
    expect(result.lines).toMatchObject(RADES);
    expect(result.used.map(({ name }) => name)).toEqual(["L.DBF", "l.shp"]);
    const alone = await readLines((await discover([path])).files, lineSettings.parse({}));
    expect(alone.lines.map(({ name }) => name)).toEqual([null, null]);
    expect(alone.warnings).toEqual([expect.stringMatching(/has no \.dbf/)]);
  });

  it("prefers the sidecar in its own folder, and takes one that was moved apart", async () => {
    const named = (NAME) => dbfOf(["NAME"], [{ NAME }]);
    const files = { "a/l.shp": shpOf([[course(0)]]), "a/l.dbf": named("A"), "b/l.shp": shpOf([[course(1)]]) };
    const namesIn = async (more) => (await linesIn({ ...files, ...more })).lines.map(({ name }) => name);
    expect(await namesIn({ "b/l.dbf": named("B") })).toEqual(["A", "B"]);
    expect(await namesIn({ "c/l.dbf": named("B") })).toEqual(["A", "B"]);
    expect(await namesIn({})).toEqual(["A", null]);
  });

  it("keeps a numeric id as it is written, and reads any code page", async () => {
    const shp = shpOf([[course()]]);
    const [line] = (await linesIn({ "l.shp": shp, "l.dbf": dbfOf(["ID", "KV"], [{ ID: "12.50", KV: "****" }], "N") }))
      .lines;
    expect(line).toMatchObject({ id: "12.50", voltageKv: null });
    for (const [NAME, cpg, name] of [
      ["\xca\xe6\xe4\xd3", "ANSI 1256", "تونس"],
      ["\xb1\xb1\xbe\xa9", "GBK", "北京"],
      ["Rad\x8as", "", "Radès"],
      ["Rad\x8fs", "", "Radès"],
      ["Rad\xe8s", "latin1", "Radès"],
      ["Rad\xc3\xa8s", "", "Radès"],
    ]) {
      const { lines } = await linesIn({ "l.shp": shp, "l.dbf": dbfOf(["NAME"], [{ NAME }]), "l.cpg": cpg });
      expect(lines[0].name).toBe(name);
    }
  });

  it("refuses a .prj that cannot be read", async () => {
    expect(refusal(await linesIn({ ...SHAPEFILE, "l.prj": "Lambert" }))).toMatch(/not known.*Lambert/);
  });

  it("shifts a datum that the .prj only names", async () => {
    const prj = `PROJCS["Nord_Maroc",GEOGCS["GCS_Merchich",DATUM["D_Merchich",SPHEROID["Clarke_1880_IGN",6378249.2,293.466021293627]],PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]],PROJECTION["Lambert_Conformal_Conic"],PARAMETER["False_Easting",500000.0],PARAMETER["False_Northing",300000.0],PARAMETER["Central_Meridian",-5.4],PARAMETER["Standard_Parallel_1",33.3],PARAMETER["Scale_Factor",0.999625769],PARAMETER["Latitude_Of_Origin",33.3],UNIT["Meter",1.0]]`;
    const shp = shpOf([[[0, 100].map((east) => [506329.467 + east, 359056.509])]]);
    const [line] = (await linesIn({ "l.shp": shp, "l.prj": prj })).lines;
    // As PROJ (pyproj) gives it.
    expect(line.lon[0]).toBeCloseTo(-5.33, 6);
    expect(line.lat[0]).toBeCloseTo(33.83, 6);
  });

  it("refuses one that is cut short, or has another's .dbf", async () => {
    const cut = { ...SHAPEFILE, "l.shp": SHAPEFILE["l.shp"].subarray(0, -88) };
    expect(refusal(await linesIn(cut))).toMatch(/l.shp: is damaged or cut short/);
    expect(refusal(await linesIn({ ...SHAPEFILE, "L.DBF": dbfOf(["A"], [{}]) }))).toMatch(/2 shapes.*1 rows/);
  });
});

describe("GeoPackages", () => {
  it("reads lines with heights, from a table of any name", async () => {
    const wkb = wkbOf(
      course().map((position) => [...position, 9]),
      1002,
    );
    const file = await geoPackageOf([[wkb, "Radès", 150]], { table: '-my "lines"; --' });
    expect((await linesIn({ file })).lines).toMatchObject(RADES);
  });

  it("reprojects, and warns of a view and of a geometry that ends early", async () => {
    const wkb = wkbOf([500_000, 500_100].map((x) => [x, 0]));
    const view = "WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n) SELECT lines.* FROM lines, n";
    const file = await geoPackageOf(
      [wkb, wkb.subarray(0, -8)].map((bytes) => [bytes, null, null]),
      { epsg: 32632, view },
    );
    const { lines, warnings } = await linesIn({ file });
    expect([lines[0].lon[0], lines[0].lat[0]]).toEqual([9, 0]);
    expect(warnings).toEqual(
      [/not a stored table/, /only in part/, /lines, row 2/].map((text) => expect.stringMatching(text)),
    );
  });

  it("reads a coded value as what it stands for", async () => {
    const sql = `CREATE TABLE gpkg_data_columns (table_name, column_name, name, title, description, mime_type, constraint_name);
      CREATE TABLE gpkg_data_column_constraints
        (constraint_name, constraint_type, value, min, min_is_inclusive, max, max_is_inclusive, description);
      INSERT INTO gpkg_data_columns (table_name, column_name, constraint_name) VALUES ('lines', 'voltage', 'levels');
      INSERT INTO gpkg_data_column_constraints (constraint_name, constraint_type, value, description)
        VALUES ('levels', 'enum', '7', '150 kV')`;
    const file = await geoPackageOf([[wkbOf(course()), "Radès", 7]], { sql });
    expect((await linesIn({ file })).lines).toMatchObject(RADES);
  });

  it("takes a key that is called id as the line's, and the setting for a system that is not stated", async () => {
    const rows = [[wkbOf([500_000, 500_100].map((x) => [x, 0])), "Radès", 150]];
    for (const epsg of [0, -1]) {
      const { lines } = await linesIn({ file: await geoPackageOf(rows, { epsg, key: "id" }) }, { crs: "EPSG:32632" });
      expect([lines[0].id, lines[0].lon[0]]).toEqual(["1", 9]);
    }
  });
});

it("gives GDAL no file of a format that is not listed, and lets it leave no trace", async () => {
  const dir = scratch({ "a.geojson": collection([FEATURE]) });
  const vrt = `<OGRVRTDataSource><OGRVRTLayer name="a"><SrcDataSource>${dir}/a.geojson</SrcDataSource></OGRVRTLayer></OGRVRTDataSource>`;
  const result = await linesIn({
    "a.vrt": vrt,
    "b.gml": vrt.replace(">", ' xmlns:gml="http://www.opengis.net/gml"><member></member>'),
  });
  expect([result.lines, result.strays.map(({ file }) => file.name)]).toEqual([[], ["a.vrt"]]);
  expect(globalThis.location).toBeUndefined();
});

describe("tables", () => {
  const towers = (...numbers) => ["line,tower,lat,lon", ...numbers.map((n) => `A,P${n},36,${10 + n / 500}`)].join("\n");

  it("joins towers by their numbers only where that is shorter", async () => {
    const sortedAsText = await linesIn({ a: towers(1, 10, 11, 2, 3, 4, 5, 6, 7, 8, 9) });
    expect(sortedAsText.lines[0].towerRefs.join("")).toBe("P1P2P3P4P5P6P7P8P9P10P11");
    const inserted = await linesIn({ a: towers(1, 2, 3).replace("P2", "P101") });
    expect(inserted).toMatchObject({ lines: [{ towerRefs: ["P1", "P101", "P3"] }], warnings: [] });
  });

  it("parts a line at a tower with no position, and warns of a very long span", async () => {
    const { lines, warnings } = await linesIn({ a: towers(1, 2, 3, 4, 50).replace("P3,36", "P3,?") });
    expect(lines.map(({ towerRefs }) => towerRefs.join())).toEqual(["P1,P2", "P4,P50"]);
    expect(warnings).toEqual([expect.stringMatching(/line 4: a tower has no/), expect.stringMatching(/2 km.*P50/)]);
  });

  it("does not join sites, fixes or scattered points into a line", async () => {
    const result = await linesIn({
      "sites.csv": "site,cell,lat,lon\nA,1,36,10\nB,2,36,10.001\n",
      "substations.csv": "name,lat,lon\nA,36,10\nB,36,10.5\n",
      "track.csv": "time,lat,lon\n12:00:00,36,10\n12:00:01,36,10.001\n",
    });
    expect([result.lines.length, result.strays.length]).toEqual([0, 3]);
  });

  it("does not take a first row with no geometry for the header", async () => {
    const rows = ["name;laying;wkt", "Alpha;overhead;to come", "B;underground;LINESTRING (1 2, 3 4)"];
    expect((await linesIn({ a: rows.join("\n") })).leftOut).toMatchObject({ invalid: 1, underground: 1 });
  });

  it("leaves out WKT that is cut off or holds a word", async () => {
    const rows = ["LINESTRING (1 2, 3 4)", "LINESTRING (1 2, 3 4, 5", "LINESTRING (1 2, x 4)", "POINT (1 2)"];
    const result = await linesIn({ a: ["wkt;name", ...rows.map((row) => `${row};A`)].join("\n") });
    expect(result).toMatchObject({ lines: [{ lon: [1, 3] }], leftOut: { invalid: 2, not_a_line: 1 } });
  });
});
