import { isRecord } from "../../domain/section.js";
import { coordinateOf, type Feature, type Layer, type Part, textOf } from "./layer.js";

const LINE_TYPES = new Set(["linestring", "multilinestring", "geometrycollection"]);
const OTHER_TYPES = new Set(["point", "multipoint", "polygon", "multipolygon"]);
const MAX_COLLECTION_DEPTH = 8;

export function isGeoJson(value: unknown): boolean {
  if (Array.isArray(value)) return isRecord(value[0]) && isGeoJson(value[0]);
  const type = typeOf(value);
  return type === "featurecollection" || type === "feature" || LINE_TYPES.has(type) || OTHER_TYPES.has(type);
}

/** The layers in a collection, a feature, a bare geometry, or a list of any of these. */
export function geoJsonLayers(value: unknown): Layer[] {
  const items: unknown[] = Array.isArray(value) ? value : [value];
  const isCollection = (item: unknown): item is Record<string, unknown> => typeOf(item) === "featurecollection";
  const loose = items.filter((item) => !isCollection(item));
  const rest = { crs: isRecord(loose[0]) ? loose[0].crs : undefined, features: loose };
  return [...items.filter(isCollection), rest].map(layerOf);
}

function layerOf({ features, crs, synthetic, name, description }: Record<string, unknown>): Layer {
  return {
    features: (Array.isArray(features) ? features : []).map(featureOf),
    name: textOf(name),
    crs: crsOf(crs),
    synthetic: synthetic === true || /\bsynthetic\b/i.test(`${textOf(name)} ${textOf(description)}`),
  };
}

/** Reads the 2008 specification's `crs`, given by name, by link, or by code as in its drafts. */
function crsOf(crs: unknown): string | undefined {
  if (!isRecord(crs) || !isRecord(crs.properties)) return textOf(crs);
  const { name, code, href } = crs.properties;
  return textOf(name) ?? textOf(code) ?? textOf(href)?.replace(/\/(proj4|\w*wkt)?\/?$/, "");
}

function featureOf(item: unknown, index: number): Feature {
  const place = { key: `feature ${index + 1}` };
  if (!isRecord(item) || !("geometry" in item)) return { place, attributes: {}, parts: partsOf(item) };
  const attributes = isRecord(item.properties) ? item.properties : {};
  return { place, id: textOf(item.id), attributes, parts: partsOf(item.geometry) };
}

/** The lines of a geometry, as `Feature.parts` has them. */
export function partsOf(geometry: unknown, depth = 0): Part[] | null {
  const type = typeOf(geometry);
  if (OTHER_TYPES.has(type)) return null;
  if (!LINE_TYPES.has(type) || depth > MAX_COLLECTION_DEPTH) return [];
  const { coordinates, geometries } = geometry as Record<string, unknown>;
  if (type === "geometrycollection" && Array.isArray(geometries)) {
    const members = geometries.map((member) => partsOf(member, depth + 1)).filter((parts) => parts !== null);
    return members.length > 0 ? members.flat() : null;
  }
  if (!Array.isArray(coordinates)) return [];
  return type === "linestring" ? [partOf(coordinates)] : coordinates.map(partOf);
}

function partOf(positions: unknown): Part {
  const list: unknown[] = Array.isArray(positions) ? positions : [];
  return {
    x: list.map((position) => (Array.isArray(position) ? coordinateOf(position[0]) : NaN)),
    y: list.map((position) => (Array.isArray(position) ? coordinateOf(position[1]) : NaN)),
  };
}

function typeOf(value: unknown): string {
  return isRecord(value) && typeof value.type === "string" ? value.type.toLowerCase() : "";
}
