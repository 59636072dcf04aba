import { isGeoJson, partsOf } from "./geojson.js";
import { coordinateOf, type Feature, type Part } from "./layer.js";

const WKT_START =
  /^['\s]*(?:SRID=(\d+);\s*)?(?:(?:MULTI)?(?:POINT|LINESTRING|POLYGON)|GEOMETRYCOLLECTION) ?(?:ZM?|M)?\s*(?:\(|EMPTY)/i;

/** Matches a geometry's type, or an innermost list of positions. */
const TOKEN = /(POINT|LINESTRING|POLYGON)|\(([^()]*)\)/gi;

/** Whether a table's cell starts as a geometry, in well-known text or as GeoJSON. */
export function isGeometry(cell: string): boolean {
  return (
    WKT_START.test(cell) ||
    (cell.startsWith("{") && /^\{\s*"(coordinates|type|geometry)"/.test(cell) && cell.includes('"coordinates"'))
  );
}

export function parseGeometry(cell: string): { parts: Feature["parts"]; crs?: string } {
  if (!cell.startsWith("{")) return parseWkt(cell);
  try {
    const value = JSON.parse(cell);
    return { parts: isGeoJson(value) ? partsOf(value.geometry ?? value) : [] };
  } catch {
    return { parts: [] };
  }
}

/** The lines in well-known text, and the system that PostGIS's `SRID=` prefix names. Heights are dropped. */
function parseWkt(text: string): { parts: Feature["parts"]; crs?: string } {
  const start = WKT_START.exec(text);
  // A spreadsheet cuts a cell off at 32,767 characters, which leaves a bracket open.
  if (!start || text.split("(").length !== text.split(")").length) return { parts: [] };
  const parts: Part[] = [];
  let inLine = false;
  for (const [, type, positions] of text.matchAll(TOKEN)) {
    if (type) inLine = type.toUpperCase() === "LINESTRING";
    else if (inLine) parts.push(partOf(positions));
  }
  return { parts: /LINESTRING/i.test(text) ? parts : null, crs: start[1] && `EPSG:${start[1]}` };
}

function partOf(text: string): Part {
  const positions = text.split(",").map((position) => position.trim().split(/\s+/));
  return {
    x: positions.map((position) => (position.length > 4 ? NaN : coordinateOf(position[0]))),
    y: positions.map((position) => coordinateOf(position[1])),
  };
}
