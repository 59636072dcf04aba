import type { LineString, MultiPolygon, Polygon } from "geojson";
import { type Cell, cellOf, type Table, type TableSpec } from "../../domain/table.js";

/** A point as the text `lon,lat`. GeoJSON and KML both take that as it stands, so its numbers are formatted once. */
export type LonLatText = string;

export type Shape = LonLatText | LineString | Polygon | MultiPolygon;

/** Features held as columns: feature i lies at `shapes[i]`, and has `vectors[c][i]` in column c. No column is a time. */
export interface Layer<Kind = Shape> extends TableSpec {
  vectors: readonly (readonly Cell[])[];
  shapes: Kind[];
}

/** A layer as Google Earth shows it. One of its features may be many points. */
export interface StyledLayer extends Layer<Shape | LonLatText[]> {
  /** Whether it is shown on opening. */
  visible: boolean;
  /** Each feature's colour, as `#rrggbb`. */
  colours: string[];
  labels: string[];
}

export function layerOf<Kind>({ rows, ...spec }: Table, shapes: Kind[]): Layer<Kind> {
  return { ...spec, vectors: spec.columns.map((column) => rows.map((row) => cellOf(row, column))), shapes };
}

export function vectorOf({ columns, vectors }: Layer<unknown>, name: string): readonly Cell[] {
  return vectors[columns.findIndex((column) => column.name === name)];
}
