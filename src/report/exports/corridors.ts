import { buffer } from "@turf/buffer";
import type { LineString, MultiPolygon, Polygon, Position } from "geojson";
import type { Layer } from "./layer.js";
import { unwrapNear } from "./lines-layer.js";

/** A quarter circle is drawn in this many steps. */
const ROUNDING_STEPS = 4;

function corridorOf(polyline: LineString, zoneM: number): Polygon | MultiPolygon {
  const { geometry } = buffer(polyline, zoneM, { units: "meters", steps: ROUNDING_STEPS })!;
  const tidied = (rings: Position[][]): Position[][] =>
    rings.map((ring) => ring.map(unwrapNear(polyline.coordinates[0][0])));
  return geometry.type === "Polygon"
    ? { type: "Polygon", coordinates: tidied(geometry.coordinates) }
    : { type: "MultiPolygon", coordinates: geometry.coordinates.map(tidied) };
}

/** The zone around each feature of `linesLayer`. It is for drawing: no sample's distance comes from it. */
export function corridorsLayer(lines: Layer<LineString>, zoneM: number): Layer {
  return {
    name: "corridors",
    description: `The zone within ${zoneM} m of each line, where it is near the route`,
    columns: [...lines.columns, { name: "zone_m", type: "double", unit: "m", description: "The reach on each side" }],
    vectors: [...lines.vectors, lines.shapes.map(() => zoneM)],
    shapes: lines.shapes.map((polyline) => corridorOf(polyline, zoneM)),
  };
}
