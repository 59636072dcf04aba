import { InputError } from "../../domain/errors.js";
import type { InputRole } from "../../domain/provenance.js";
import { looksLikeNmea } from "../gps/nmea-sentence.js";
import { mentionsGeometry, startsAsJson } from "../lines/json.js";
import { binaryGisFormat, isOsmPbf, textGisFormat } from "../lines/signatures.js";
import { isGeometry } from "../lines/geometry-cell.js";
import { nemo1Format, nemoFormat } from "../logs/nemo/format.js";
import { MAX_TITLE_ROWS } from "../limits.js";
import { openCellIdHeadings } from "../sites/opencellid.js";
import { readHead, type Source } from "../source.js";
import { firstRows } from "../table/grid.js";
import { binaryTableOf, isJsonRecords, isMarkupWorkbook } from "../table/signatures.js";
import { openGrids } from "../table/table.js";
import { HEAD_BYTES, openText, type TextSource } from "../text/decode.js";
import { rootOf } from "../xml/read-xml.js";
import { roleOfHeadings } from "./table-role.js";

/** For each XML root element: the file's role, and what it must contain to have it. Points alone have no role. */
const XML_ROLES = new Map<string, [InputRole, RegExp]>([
  ["gpx", ["gps", /trkpt/i]],
  ["kml", ["lines", /LineString/i]],
  ["osm", ["lines", /<way\s/]],
]);
const JSON_LINE = /LineString"|"way"|esriGeometryPolyline/i;
/** Chunks are searched with this overlap, since a pattern may lie across two of them. */
const OVERLAP_CHARS = 32;

/** What a file is for, by its content. Undefined for a stray, a shapefile's sidecar, or a file that cannot be read. */
export async function guessRole(source: Source): Promise<InputRole | undefined> {
  try {
    return await roleOf(source);
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

async function roleOf(source: Source): Promise<InputRole | undefined> {
  const start = await readHead(source, HEAD_BYTES);
  const raw = start.toString("latin1");
  if (raw.startsWith("NMFS")) return "log";
  const gisFormat = binaryGisFormat(source.name, start);
  if (gisFormat === "GeoPackage") return raw.includes("gpkg_") ? "lines" : undefined;
  if (gisFormat || isOsmPbf(start)) return /\.shx$/i.test(source.name) ? undefined : "lines";
  const table = binaryTableOf(start);
  if (table === "zip" && (/\.kml/i.test(raw) || /\.kmz$/i.test(source.name))) return "lines";
  if (table) return roleOfTable(source);
  if (looksLikeNmea(raw)) return "gps";

  const text = await openText(source);
  const { head } = text;
  if (nemoFormat.recognises(head) || nemo1Format.recognises(head)) return "log";
  if (looksLikeNmea(head)) return "gps";
  if (isJsonRecords(head) || isMarkupWorkbook(source.name, head)) return roleOfTable(source);
  if (startsAsJson(head)) return mentionsGeometry(head) && (await holds(text, JSON_LINE)) ? "lines" : undefined;
  if (textGisFormat(head)) return "lines";
  const root = rootOf(head);
  if (root === undefined) return roleOfTable(source);
  const [role, mark] = XML_ROLES.get(root) ?? [];
  return mark && (await holds(text, mark)) ? role : undefined;
}

async function holds(text: TextSource, mark: RegExp): Promise<boolean> {
  let tail = "";
  for await (const chunk of text.text()) {
    if (mark.test(tail + chunk)) return true;
    tail = (tail + chunk).slice(-OVERLAP_CHARS);
  }
  return false;
}

async function roleOfTable(source: Source): Promise<InputRole | undefined> {
  for (const grid of await openGrids(source)) {
    for (const { cells } of await firstRows(grid, MAX_TITLE_ROWS)) {
      const role = cells.some(isGeometry) ? "lines" : roleOfHeadings(openCellIdHeadings(cells) ?? cells);
      if (role) return role;
    }
  }
  return undefined;
}
