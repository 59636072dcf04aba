import { zipSync } from "fflate";
import initSqlJs from "sql.js";
import { discover } from "../../src/ingest/files/discover.js";
import { readLines, withSidecars } from "../../src/ingest/lines/read-lines.js";
import { lineSettings } from "../../src/ingest/lines/settings.js";
import { scratch } from "./scratch.js";

/** A zip archive of `files` (path → text or bytes). */
export function zipOf(files, options = {}) {
  const entries = Object.entries(files).map(([path, content]) => [path, Buffer.from(content)]);
  return Buffer.from(zipSync(Object.fromEntries(entries), { mtime: new Date(2024, 0, 15), ...options }));
}

/** An XLSX workbook of `sheets` (name → rows of text and numbers). */
export function xlsxOf(sheets) {
  const cell = (value) =>
    typeof value === "number" ? `<c><v>${value}</v></c>` : `<c t="inlineStr"><is><t>${value}</t></is></c>`;
  const sheet = (rows) =>
    `<worksheet><sheetData>${rows.map((row) => `<row>${row.map(cell).join("")}</row>`).join("")}</sheetData></worksheet>`;
  const each = (write) => Object.keys(sheets).map(write).join("");
  return zipOf({
    "[Content_Types].xml": "<Types/>",
    "xl/workbook.xml": `<workbook><sheets>${each((name, i) => `<sheet name="${name}" r:id="r${i}"/>`)}</sheets></workbook>`,
    "xl/_rels/workbook.xml.rels": `<Relationships>${each((_, i) => `<Relationship Id="r${i}" Target="s${i}.xml"/>`)}</Relationships>`,
    ...Object.fromEntries(Object.values(sheets).map((rows, i) => [`xl/s${i}.xml`, sheet(rows)])),
  });
}

export async function linesAt(paths, settings = {}) {
  const { files } = await discover(paths);
  return readLines(await withSidecars(files), lineSettings.parse(settings));
}

/** Reads a folder that holds `files`. */
export const linesIn = (files, settings) => linesAt([scratch(files)], settings);

export const feature = (properties, coordinates, type = "LineString") => ({
  type: "Feature",
  properties,
  geometry: { type, coordinates },
});

export const collection = (features, members = {}) =>
  JSON.stringify({ type: "FeatureCollection", ...members, features });

/** A short course that no other `index` shares. */
export const course = (index = 0) => [
  [10.25, 36.5 + index / 128],
  [10.26, 36.5 + index / 128],
];

const int32 = (...values) => Buffer.from(Int32Array.from(values).buffer);
const bigInt32 = (...values) => int32(...values).swap32();
const doubles = (values) => Buffer.from(Float64Array.from(values).buffer);

/** A `.shp` of PolyLines, each a list of parts. */
export function shpOf(shapes) {
  const records = shapes.map((parts, index) => {
    const starts = parts.map((_, part) => parts.slice(0, part).flat().length);
    const counts = int32(parts.length, parts.flat().length, ...starts);
    const content = Buffer.concat([int32(3), Buffer.alloc(32), counts, doubles(parts.flat(2))]);
    return Buffer.concat([bigInt32(index + 1, content.length / 2), content]);
  });
  const body = Buffer.concat(records);
  return Buffer.concat([bigInt32(9994, 0, 0, 0, 0, 0, 50 + body.length / 2), int32(1000, 3), Buffer.alloc(64), body]);
}

/** A `.dbf` of fields of one `type`, in Latin-1. A row with `deleted` is marked so. */
export function dbfOf(names, rows, type = "C") {
  const header = Buffer.alloc(33 + 32 * names.length);
  header[0] = 3;
  header.writeUInt32LE(rows.length, 4);
  header.writeUInt16LE(header.length, 8);
  header.writeUInt16LE(1 + 20 * names.length, 10);
  names.forEach((name, field) =>
    header.write(`${name.padEnd(11, "\0")}${type}\0\0\0\0\x14`, 32 + 32 * field, "latin1"),
  );
  header[header.length - 1] = 0x0d;
  const text = rows.map(
    (row) => (row.deleted ? "*" : " ") + names.map((name) => (row[name] ?? "").padEnd(20)).join(""),
  );
  return Buffer.concat([header, Buffer.from(text.join(""), "latin1")]);
}

/** Little-endian WKB of a line string; `type` 1002 has heights. */
export const wkbOf = (positions, type = 2) =>
  Buffer.concat([Buffer.of(1), int32(type, positions.length), doubles(positions.flat())]);

/** A GeoPackage with one table of `rows`, each `[wkb, name, voltage]`. `view` is the SQL of a second layer. */
export async function geoPackageOf(rows, { epsg = 4326, table = "lines", key = "fid", view = "", sql = "" } = {}) {
  const database = new (await initSqlJs()).Database();
  const quoted = `"${table.replaceAll('"', '""')}"`;
  database.run(`PRAGMA page_size = 512;
    PRAGMA application_id = 0x47504B47; PRAGMA user_version = 10200;
    CREATE TABLE gpkg_spatial_ref_sys (srs_name, srs_id, organization, organization_coordsys_id, definition);
    CREATE TABLE gpkg_contents (table_name, data_type, identifier, description, min_x, min_y, max_x, max_y, srs_id);
    CREATE TABLE gpkg_geometry_columns (table_name, column_name, geometry_type_name, srs_id, z, m);
    CREATE TABLE ${quoted} (${key} INTEGER PRIMARY KEY, geom GEOMETRY, name TEXT, voltage INTEGER);
    INSERT INTO gpkg_spatial_ref_sys VALUES ('', ${epsg}, '${epsg > 0 ? "EPSG" : "NONE"}', ${epsg}, 'undefined');
    ${view ? `CREATE VIEW v AS ${view};` : ""} ${sql}`);
  for (const layer of view ? [table, "v"] : [table]) {
    database.run("INSERT INTO gpkg_contents (table_name, data_type, srs_id) VALUES (?, 'features', ?)", [layer, epsg]);
    database.run("INSERT INTO gpkg_geometry_columns VALUES (?, 'geom', 'GEOMETRY', ?, 2, 2)", [layer, epsg]);
  }
  for (const [wkb, ...attributes] of rows) {
    const blob = Buffer.concat([Buffer.from("GP\0\x01"), int32(epsg), wkb]);
    database.run(`INSERT INTO ${quoted} VALUES (NULL, ?, ?, ?)`, [blob, ...attributes]);
  }
  const bytes = Buffer.from(database.export());
  database.close();
  return bytes;
}

/** NMEA sentences, each given without its `$` and checksum. */
export function nmeaOf(...bodies) {
  const checksum = (body) => Buffer.from(body).reduce((sum, byte) => sum ^ byte);
  return bodies.map((body) => `$${body}*${checksum(body).toString(16).toUpperCase().padStart(2, "0")}\r\n`).join("");
}
