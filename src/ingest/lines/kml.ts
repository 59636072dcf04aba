import type { FileWarnings } from "../files/warnings.js";
import type { Source } from "../source.js";
import { readXml, type XmlElement } from "../xml/read-xml.js";
import { coordinateOf, type Feature, type Layer, type Part, WGS_84 } from "./layer.js";
import { checkVertexCount } from "./limits.js";

/** GIS programs export attributes as a two-column HTML table in the description. */
const TABLE_ROW = /<t[dh][^<>]*>([^<>]*)<\/t[dh]>\s*<td[^<>]*>([^<>]*)<\/td>/gi;
const OTHER_GEOMETRY = /^(point|polygon|linearring|model|track)$/;

/** The placemarks of a KML document, in any folders. Links to other documents are not followed. */
export async function readKmlLayer(source: Source, warnings: FileWarnings): Promise<Layer> {
  const layer: Layer = { features: [], crs: WGS_84 };
  let attributes = new Map<string, string>();
  let parts: Feature["parts"] = [];
  let vertices = 0;
  const folderNames = new WeakMap<XmlElement, string>();
  const foldersOf = (element: XmlElement | undefined): string[] =>
    element ? [folderNames.get(element) || [], foldersOf(element.parent)].flat() : [];

  const close = ({ name, parent, text, line, attributes: own }: XmlElement): void => {
    const within = parent?.name;
    if (name === "name" && (within === "folder" || within === "document")) folderNames.set(parent!, text.trim());
    if (name === "coordinates" && within === "linestring") {
      const part = partOf(text);
      checkVertexCount(source.name, (vertices += part.x.length));
      (parts ??= []).push(part);
    } else if (OTHER_GEOMETRY.test(name)) {
      if (parts?.length === 0) parts = null;
    } else if (name === "simpledata") attributes.set(own.name ?? "", text);
    else if (name === "value" && within === "data") attributes.set(parent?.attributes.name ?? "", text);
    else if (name === "name" && within === "placemark") attributes.set("name", text);
    else if (name === "description" && within === "placemark") {
      for (const [, key, value] of text.matchAll(TABLE_ROW)) if (!attributes.has(key)) attributes.set(key, value);
    } else if ((name === "name" || name === "description") && within === "document") {
      layer.synthetic ||= /\bsynthetic\b/i.test(text);
    } else if (name === "href" && parent?.parent?.name === "networklink" && /^\s*\w+:/.test(text)) {
      warnings.add("a link to another document is not followed", {
        line,
        value: text.trim(),
        remedy: "Save that document and give it too, if it holds lines.",
      });
    } else if (name === "placemark") {
      layer.features.push({
        place: { line },
        attributes: Object.fromEntries(attributes),
        folders: foldersOf(parent),
        parts,
      });
    }
  };
  const open = ({ name }: XmlElement): void => {
    if (name !== "placemark") return;
    attributes = new Map();
    parts = [];
  };
  await readXml(source, { open, close });
  return layer;
}

/** Parses `lon,lat[,height]` tuples parted by white space. A space beside a comma is common, though not allowed. */
function partOf(text: string): Part {
  const tuples = text
    .trim()
    .replace(/\s+/g, " ")
    .replace(/ ?, ?/g, ",")
    .split(" ")
    .map((tuple) => tuple.split(","));
  return {
    x: tuples.map((tuple) => (tuple.length > 3 ? NaN : coordinateOf(tuple[0]))),
    y: tuples.map((tuple) => coordinateOf(tuple[1])),
  };
}
