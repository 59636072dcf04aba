import { rootOf } from "../xml/read-xml.js";

/** The formats that GDAL reads for us. */
export type GisFormat =
  "shapefile" | "GeoPackage" | "FlatGeobuf" | "File Geodatabase" | "MapInfo TAB" | "MapInfo MIF" | "GML" | "Esri JSON";

/** The table that lists a File Geodatabase's others. It stands for the whole folder. */
export const GDB_CATALOGUE = "a00000001.gdbtable";

const SHAPEFILE_CODE = 9994;

export function isOsmPbf(head: Buffer): boolean {
  return head.toString("latin1", 6, 15) === "OSMHeader";
}

/** Tells a format by a file's first bytes. A `.shx` starts like a `.shp`, and any SQLite database like a GeoPackage. */
export function binaryGisFormat(name: string, head: Buffer): GisFormat | undefined {
  const start = head.toString("latin1", 0, 15);
  if (head.length >= 4 && head.readInt32BE(0) === SHAPEFILE_CODE) return "shapefile";
  if (start === "SQLite format 3") return "GeoPackage";
  if (/^fgb.fgb/s.test(start)) return "FlatGeobuf";
  return name.toLowerCase() === GDB_CATALOGUE ? "File Geodatabase" : undefined;
}

/** Tells a format by the start of a file's text. */
export function textGisFormat(head: string): GisFormat | undefined {
  if (/^\s*!table\s/i.test(head)) return "MapInfo TAB";
  if (/^\s*version\s+\d+\s/i.test(head) && /^\s*columns\s+\d/im.test(head)) return "MapInfo MIF";
  // Schemas and metadata name GML's namespace too, but hold no features.
  const holdsFeatures = /collection/.test(rootOf(head) ?? "") || /<(\w+:)?(featureMembers?|member)[\s>]/.test(head);
  return holdsFeatures && rootOf(head) && head.includes("http://www.opengis.net/gml") ? "GML" : undefined;
}
