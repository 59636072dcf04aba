import { isUtf8 } from "node:buffer";
import { InputError } from "../../../domain/errors.js";
import { readWhole } from "../../files/content.js";
import type { FileWarnings } from "../../files/warnings.js";
import type { Source } from "../../source.js";
import { readText } from "../../text/decode.js";
import { isEncoding, isWide, narrowEncoding } from "../../text/encoding.js";
import type { Layer, Selection } from "../layer.js";
import type { Sidecars } from "../sidecars.js";
import { damagedFile, type GdalInput, readGdalLayers } from "./read-layers.js";

const SHP = { headerBytes: 100, lengthAt: 24 };
const DBF = { rowCountAt: 4, rowsStartAt: 8, rowBytesAt: 10, languageAt: 29, blockBytes: 32, endOfFields: 0x0d };
const DBF_FIELD = { typeAt: 11, decimalsAt: 17 };
/** Programs write these in a `.dbf`'s byte for its code page, whatever the text is really in. */
const DEFAULT_LANGUAGES = [0x00, 0x03, 0x57];

/** Reads a shapefile, and checks that its parts are complete and match: GDAL would silently read what is there. */
export async function readShapefile(
  source: Source,
  { dbf, prj, cpg }: Sidecars,
  encoding: string | undefined,
  selection: Selection,
  warnings: FileWarnings,
): Promise<Layer[]> {
  const shapes = await readWhole(source);
  // Lengths are in 16-bit words.
  if (shapes.length < SHP.headerBytes || shapes.length < 2 * shapes.readUInt32BE(SHP.lengthAt)) {
    throw damagedFile(source.name);
  }
  const input: GdalInput = { driver: "ESRI Shapefile", files: { "lines.shp": shapes }, isOneLayer: true };
  const crs = (prj && (await readText(prj)).trim()) || undefined;
  if (crs) input.files["lines.prj"] = Buffer.from(crs);
  if (dbf) {
    const table = withTextFields(dbf.name, await readWhole(dbf));
    const codePage = codePageOf(table, cpg ? (await readText(cpg)).trim() : encoding);
    input.files["lines.dbf"] = table;
    input.options = codePage ? [`ENCODING=${codePage}`] : [];
    input.checkCount = (shapeCount) => {
      const rowCount = table.readUInt32LE(DBF.rowCountAt);
      if (rowCount === shapeCount) return;
      throw new InputError(`has ${shapeCount} shapes, but its .dbf has ${rowCount} rows`, {
        file: source.name,
        remedy: "Give the .dbf that was exported with it.",
      });
    };
  }
  const layers = await readGdalLayers(input, selection, warnings);
  if (!dbf && layers.some(({ features }) => features.some(({ parts }) => parts?.length))) {
    warnings.add("has no .dbf, so its lines have no names or voltages, and are all taken as overhead", {
      remedy: "Put the .dbf beside it, or set network.default_voltage_kv in the pipeline file.",
    });
  }
  // GDAL drops a .prj that it cannot read, and any datum shift in one, so its reading is used only for ArcInfo's old
  // form, which is not WKT.
  return layers.map((layer) => ({ ...layer, crs: crs?.includes("[") ? crs : (layer.crs ?? crs) }));
}

/** Marks numbers, dates and flags as text, in place, so that an id such as `007` or `12.50` stays as it is written. */
function withTextFields(file: string, table: Buffer): Buffer {
  if (table.length < DBF.blockBytes) throw damagedFile(file);
  const rowsAt = table.readUInt16LE(DBF.rowsStartAt);
  const rowBytes = table.readUInt16LE(DBF.rowBytesAt);
  if (rowBytes === 0 || rowsAt + table.readUInt32LE(DBF.rowCountAt) * rowBytes > table.length) throw damagedFile(file);
  for (let at = DBF.blockBytes; at + DBF.blockBytes <= rowsAt && table[at] !== DBF.endOfFields; at += DBF.blockBytes) {
    if (!"NFLD".includes(String.fromCharCode(table[at + DBF_FIELD.typeAt]))) continue;
    table.write("C", at + DBF_FIELD.typeAt);
    table[at + DBF_FIELD.decimalsAt] = 0;
  }
  return table;
}

/**
 * The encoding to give GDAL; undefined where the `.dbf`'s own header is to be believed. ArcGIS names code pages as
 * `1252`, `ANSI 1252` or `88591`.
 */
function codePageOf(table: Buffer, stated = ""): string | undefined {
  const named = stated.replace(/^(ANSI|OEM) /i, "").replace(/^8859-?/, "iso-8859-");
  if (/^(utf-?8|65001)$/i.test(named)) return "UTF-8";
  if (named !== "" && !isWide(named) && isEncoding(named)) return named.replace(/^(win(dows)?-?)?(?=\d+$)/i, "CP");
  const rows = table.subarray(table.readUInt16LE(DBF.rowsStartAt));
  if (isUtf8(rows)) return "UTF-8";
  return DEFAULT_LANGUAGES.includes(table[DBF.languageAt]) ? narrowEncoding(rows).toUpperCase() : undefined;
}
