import { InputError, messageOf, StrayFileError } from "../../domain/errors.js";
import { isRecord } from "../../domain/section.js";
import type { FileWarnings } from "../files/warnings.js";
import type { Source } from "../source.js";
import { readText } from "../text/decode.js";
import { warnIfCutShort } from "./cut-short.js";
import { geoJsonLayers, isGeoJson } from "./geojson.js";
import type { LinesFile, Selection } from "./layer.js";
import { isOverpass, overpassLayer } from "./overpass.js";

/* eslint-disable no-control-regex -- RFC 8142 starts each record with a separator, and DOS ends a file with a mark */
const RECORD_MARKS = /[\x1e\x1a]/g;

export function startsAsJson(head: string): boolean {
  return /^[\s\x1e]*(\[\s*)?\{/.test(head);
}
/* eslint-enable no-control-regex */

/** Whether the start of a JSON file speaks of lines, in a format that is read or not. */
export function mentionsGeometry(head: string): boolean {
  return /"(Feature(Collection)?|(Multi)?LineString|Topology|esriGeometry\w+|osm3s|elements)"/i.test(head);
}

/** GeoJSON, whole or one feature to a line, or an Overpass answer; undefined for Esri's JSON, which GDAL reads. */
export async function readJsonLines(
  source: Source,
  encoding: string | undefined,
  selection: Selection,
  warnings: FileWarnings,
): Promise<LinesFile | undefined> {
  const text = (await readText(source, { encoding })).replace(RECORD_MARKS, " ");
  const value = parse(source.name, text);
  if (isOverpass(value)) return { format: "Overpass JSON", layers: [overpassLayer(value, selection, warnings)] };
  for (const download of [value].flat().filter(isRecord)) {
    if (Array.isArray(download.features)) warnIfCutShort(download, download.features.length, warnings);
  }
  if (isRecord(value) && /^esriGeometry/.test(String(value.geometryType))) return undefined;
  if (isGeoJson(value)) return { format: "GeoJSON", layers: geoJsonLayers(value) };
  throw new (mentionsGeometry(text) ? InputError : StrayFileError)(
    "is JSON, but not GeoJSON, nor from Overpass or ArcGIS",
    {
      file: source.name,
      remedy: "Export the lines as GeoJSON.",
    },
  );
}

function parse(file: string, text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    const value = parseLoosely(text);
    if (value) return value;
    const end = text.trimEnd().length;
    const at = Math.min(positionOf(messageOf(error), text), end);
    const place = {
      line: text.slice(0, at).split(/\r\n?|\n/).length,
      value: text.slice(Math.max(0, at - 20), at + 20),
    };
    throw new (mentionsGeometry(text) ? InputError : StrayFileError)(
      at === end ? "is cut short" : "is not valid JSON",
      {
        file,
        ...(at >= 0 && place),
        remedy: "Copy or export the file again.",
      },
    );
  }
}

/** Parses what is nearly JSON: Python writes a missing number as `NaN`, and a sequence has one feature a line. */
function parseLoosely(text: string): unknown {
  const mended = text.replace(/(?<=[:,[]\s{0,40})(NaN|-?Infinity)(?=\s{0,40}[,\]}])/g, "null");
  for (const candidate of [() => mended, () => `[${mended.trim().replace(/(?<=\} ?)[\r\n]+ ?(?=\{)/g, ",")}]`]) {
    try {
      return JSON.parse(candidate());
    } catch {
      continue;
    }
  }
  return undefined;
}

/**
 * Finds where parsing failed, from the position or excerpt in the engine's message. That message varies with the
 * version of Node, so it is not shown to the user.
 */
function positionOf(message: string, text: string): number {
  if (message.includes("end of JSON")) return text.length;
  const excerpt = /, (?:\.\.\.)?"([^]*)"(?:\.\.\.)? is not valid JSON$/.exec(message)?.[1];
  if (excerpt) return text.indexOf(excerpt) + (excerpt.length >> 1);
  return Number(/position (\d+)/.exec(message)?.[1] ?? -1);
}
