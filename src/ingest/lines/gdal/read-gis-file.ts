import { InputError, StrayFileError } from "../../../domain/errors.js";
import { readWhole } from "../../files/content.js";
import { MAX_HELD_BYTES } from "../../files/limits.js";
import type { FileWarnings } from "../../files/warnings.js";
import type { Source } from "../../source.js";
import { readText } from "../../text/decode.js";
import { readXml } from "../../xml/read-xml.js";
import { warnIfCutShort } from "../cut-short.js";
import type { Layer, Selection } from "../layer.js";
import type { Sidecars } from "../sidecars.js";
import { GDB_CATALOGUE, type GisFormat } from "../signatures.js";
import { type GdalInput, readGdalLayers } from "./read-layers.js";
import { readShapefile } from "./shapefile.js";

const TOO_LARGE_REMEDY = "Export only the layers that are needed, or only the area that was driven.";
/** Where SQLite's header says whether a write-ahead log is in use, which a database in memory cannot have. */
const JOURNAL_MODE_BYTES = [18, 20] as const;

/** Reads a file in one of the formats that are left to GDAL. */
export async function readGisFile(
  format: GisFormat,
  source: Source,
  sidecars: Sidecars,
  encoding: string | undefined,
  selection: Selection,
  warnings: FileWarnings,
): Promise<Layer[]> {
  if (format === "shapefile") return readShapefile(source, sidecars, encoding, selection, warnings);
  return readGdalLayers(await inputOf(format, source, sidecars, encoding, warnings), selection, warnings);
}

async function inputOf(
  format: Exclude<GisFormat, "shapefile">,
  source: Source,
  sidecars: Sidecars,
  encoding: string | undefined,
  warnings: FileWarnings,
): Promise<GdalInput> {
  const whole = (): Promise<Buffer> => readWhole(source, TOO_LARGE_REMEDY);
  const parts = (nameOf: (key: string) => string): Promise<GdalInput["files"]> => readParts(source, sidecars, nameOf);
  switch (format) {
    case "GeoPackage":
      return { driver: "GPKG", files: { "lines.gpkg": asGeoPackage(source.name, await whole()) } };
    case "FlatGeobuf":
      return { driver: "FlatGeobuf", files: { "lines.fgb": await whole() } };
    case "MapInfo TAB":
    case "MapInfo MIF": {
      const isTab = format === "MapInfo TAB";
      checkMapInfoParts(source.name, sidecars, isTab ? ["map", "id", sidecars.dbf ? "dbf" : "dat"] : []);
      if (!isTab && !sidecars.mid)
        warnings.add("has no .mid, so its lines have no attributes", { remedy: "Put it beside the .mif." });
      const files = {
        [isTab ? "lines.tab" : "lines.mif"]: await whole(),
        ...(await parts((ending) => `lines.${ending}`)),
      };
      return { driver: "MapInfo File", files, isOneLayer: true };
    }
    case "File Geodatabase":
      return { driver: "OpenFileGDB", files: { [GDB_CATALOGUE]: await whole(), ...(await parts((name) => name)) } };
    case "GML":
      return { driver: "GML", files: { "lines.gml": await checkedGml(source, warnings) }, options: ["WRITE_GFS=NO"] };
    case "Esri JSON": {
      const files = { "lines.json": Buffer.from(await readText(source, { encoding })) };
      return { driver: "ESRIJSON", files, options: ["FEATURE_SERVER_PAGING=NO"], isOneLayer: true };
    }
  }
}

function asGeoPackage(file: string, bytes: Buffer): Buffer {
  if (!bytes.includes("gpkg_geometry_columns")) {
    throw new StrayFileError("is an SQLite database, but not a GeoPackage of features", {
      file,
      remedy: "Export the lines as a GeoPackage.",
    });
  }
  return bytes.fill(1, ...JOURNAL_MODE_BYTES);
}

function checkMapInfoParts(file: string, sidecars: Sidecars, needed: string[]): void {
  const missing = needed.filter((ending) => !sidecars[ending]);
  if (missing.length === 0) return;
  // A .tab with none of them places a picture, or lists other tables.
  throw new (missing.length === needed.length ? StrayFileError : InputError)(
    `is a MapInfo table with no .${missing.join(" or .")}`,
    { file, remedy: "Put all its parts in one folder." },
  );
}

async function readParts(
  source: Source,
  sidecars: Sidecars,
  nameOf: (key: string) => string,
): Promise<GdalInput["files"]> {
  const files: GdalInput["files"] = {};
  let size = 0;
  for (const [key, part] of Object.entries(sidecars)) {
    if (!part) continue;
    size += (files[nameOf(key)] = await readWhole(part, TOO_LARGE_REMEDY)).length;
    if (size > MAX_HELD_BYTES) {
      const problem = `has parts that have to be held in memory, and are larger than ${MAX_HELD_BYTES / 2 ** 20} MiB`;
      throw new InputError(problem, { file: source.name, remedy: TOO_LARGE_REMEDY });
    }
  }
  return files;
}

/** The document in UTF-8, once it has passed the checks that all XML gets. */
async function checkedGml(source: Source, warnings: FileWarnings): Promise<Buffer> {
  const facts: Record<string, unknown> = {};
  const { encoding } = await readXml(source, {
    close({ name, parent, attributes }) {
      if (name === "truncatedresponse") facts.truncatedResponse = true;
      if (!parent) Object.assign(facts, attributes);
    },
  });
  warnIfCutShort(facts, undefined, warnings);
  return Buffer.from((await readText(source, { encoding })).replace(/^\s*(<\?xml[^>]*>)?/, '<?xml version="1.0"?>'));
}
