import type { Bounds } from "../../domain/road.js";

/** A run of vertices in the file's own coordinates. One that could not be read is NaN. */
export interface Part {
  x: number[];
  y: number[];
  towerRefs?: (string | null)[];
}

/** What every format is read into, before anything is made of it. */
export interface Feature {
  /** Where it stands in its file: a line of text, or words such as `feature 12`. */
  place: { line?: number; key?: string };
  /** Its identity, where the format keeps one apart from the attributes. Never a row number. */
  id?: string;
  attributes: Readonly<Record<string, unknown>>;
  /** The KML folders that it lies in, innermost first. */
  folders?: string[];
  /** Null for a point or an area; empty where the geometry is missing or cannot be read. */
  parts: Part[] | null;
}

/** Features in one coordinate system. A GeoPackage or a KMZ may hold several layers. */
export interface Layer {
  features: Feature[];
  /** Absent where the format does not name its layers. */
  name?: string;
  /** How many more features it has, which the reader only counted: points, areas, or what was not selected. */
  unread?: number;
  /** True if `Selection.wantsLayer` turned the layer down. */
  unselected?: boolean;
  /** The coordinate system as the file states it: a name such as `EPSG:2157`, or WKT. */
  crs?: string;
  /** The same system with a shift of datum from the file itself, for where PROJ knows none. */
  fallbackCrs?: string;
  /** The features are OSM ways: the order of the axes is certain, and only a way's tags say what it is. */
  osm?: boolean;
  /** Set where we joined points into lines: `guessed` if no heading says that they are towers. */
  towers?: "stated" | "guessed";
  /** The file says that it is synthetic. */
  synthetic?: boolean;
}

export interface LinesFile {
  format: string;
  layers: Layer[];
}

/** What is looked for, so that a reader of large files need not hold the rest. A reader may still give more. */
export interface Selection {
  wantsWay(tags: Feature["attributes"]): boolean;
  /** `name` is undefined for a layer that has none but its file's. */
  wantsLayer(name: string | undefined, attributeNames: string[]): boolean;
  bounds?: Bounds;
}

export const WGS_84 = "EPSG:4326";
export const CRS_REMEDY = "Export the file in WGS 84 (EPSG:4326).";

/** A coordinate as a number, or as text that is one; NaN for anything else, empty text included. */
export function coordinateOf(value: unknown): number {
  if (typeof value === "number") return value;
  return typeof value === "string" && /^\s*[-+.\d]/.test(value) && !/x/i.test(value) ? Number(value) : NaN;
}

/** An attribute's value as trimmed text, or undefined where it is empty or not a plain value. */
export function textOf(value: unknown): string | undefined {
  if (typeof value === "string") return value.trim() || undefined;
  return typeof value === "number" || typeof value === "boolean" ? String(value) : undefined;
}
