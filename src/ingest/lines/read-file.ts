import { StrayFileError } from "../../domain/errors.js";
import { compareText } from "../../domain/order.js";
import { asReadError, isOfficeDocument, listArchive, packingOf, SIGNATURE_BYTES } from "../files/archive.js";
import { inMemory, type Member, partOf, readWhole } from "../files/content.js";
import { guardedSource } from "../files/open.js";
import type { FileWarnings } from "../files/warnings.js";
import { readHead, type Source } from "../source.js";
import { binaryTableOf, isJsonRecords } from "../table/signatures.js";
import { openText } from "../text/decode.js";
import { rootOf } from "../xml/read-xml.js";
import { readJsonLines, startsAsJson } from "./json.js";
import { readKmlLayer } from "./kml.js";
import type { Layer, LinesFile, Selection } from "./layer.js";
import { readOsmXml } from "./osm-xml.js";
import { powerLineSelection } from "./selection.js";
import type { LineSettings } from "./settings.js";
import type { Sidecars } from "./sidecars.js";
import { binaryGisFormat, type GisFormat, isOsmPbf, textGisFormat } from "./signatures.js";

const FORMATS_REMEDY =
  "Give lines as GeoJSON, OSM data, KML, a shapefile, a GeoPackage, a File Geodatabase, MapInfo, FlatGeobuf, GML, " +
  "or a table of geometries or of towers.";

/** Reads one file in whatever format its content shows. `sidecars` is asked only of a format that GDAL reads. */
export async function readLinesFile(
  source: Source,
  sidecars: () => Promise<Sidecars>,
  settings: LineSettings,
  warnings: FileWarnings,
  selection: Selection = powerLineSelection(source.name, settings),
): Promise<LinesFile> {
  const file = source.name;
  const signature = await readHead(source, SIGNATURE_BYTES);
  if (signature.length === 0) throw new StrayFileError("is empty", { file, remedy: FORMATS_REMEDY });
  if (/\.(dbf|shx|prj)$/i.test(file)) {
    throw new StrayFileError("is a part of a shapefile whose .shp is missing", { file, remedy: "Give the .shp." });
  }
  const byGdal = async (format: GisFormat): Promise<LinesFile> => {
    const { readGisFile } = await import("./gdal/read-gis-file.js");
    return {
      format,
      layers: await readGisFile(format, source, await sidecars(), settings.encoding, selection, warnings),
    };
  };
  const binaryFormat = binaryGisFormat(file, signature);
  if (binaryFormat) return byGdal(binaryFormat);
  if (isOsmPbf(signature)) return (await import("./osm-pbf.js")).readOsmPbf(source, selection, warnings);
  if (packingOf(file, signature) === "zip") {
    const layers = await readKmzLayers(source, warnings);
    if (layers) return { format: "KMZ", layers };
  } else if (!binaryTableOf(signature)) {
    const { head } = await openText(source);
    if (startsAsJson(head) && !isJsonRecords(head)) {
      return (await readJsonLines(source, settings.encoding, selection, warnings)) ?? byGdal("Esri JSON");
    }
    const root = rootOf(head);
    if (root === "osm") return readOsmXml(source, selection, warnings);
    if (root === "kml") return { format: "KML", layers: [await readKmlLayer(source, warnings)] };
    const textFormat = textGisFormat(head);
    if (textFormat) return byGdal(textFormat);
  }
  const table = await (await import("./table.js")).readLinesTable(source, settings, warnings);
  if (table) return table;
  throw new StrayFileError("is not a file of lines", { file, remedy: FORMATS_REMEDY });
}

/** Every KML document in a zip, since the first may only link to the others; undefined for a workbook. */
async function readKmzLayers(source: Source, warnings: FileWarnings): Promise<Layer[] | undefined> {
  const { name } = source;
  const bytes = await readWhole(source);
  const content = partOf(inMemory(bytes), 0, bytes.length);
  const members = await listArchive(name, content, "zip", { name, size: bytes.length }).catch((error) => {
    throw asReadError(name, error);
  });
  if (isOfficeDocument(members)) return undefined;
  const isDocument = ({ path }: Member): boolean => /\.kml$/i.test(path) && !path.startsWith("__MACOSX/");
  const layers: Layer[] = [];
  for (const member of [...members.values()].filter(isDocument).sort((a, b) => compareText(a.path, b.path))) {
    layers.push(
      await readKmlLayer(
        guardedSource(name, async () => member.content),
        warnings,
      ),
    );
  }
  return layers;
}
