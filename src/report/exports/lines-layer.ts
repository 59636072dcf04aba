import type { LineString, Position } from "geojson";
import { round } from "../../domain/round.js";
import type { ColumnSpec } from "../../domain/table.js";
import { wrapDegrees } from "../../geo/ellipsoid.js";
import type { Network } from "../../geo/network.js";
import { runsOf } from "../runs.js";
import { type Layer, layerOf } from "./layer.js";

/** Six decimals of a degree are about 10 cm. */
const DEGREE_DECIMALS = 6;

const LINE_COLUMNS: ColumnSpec[] = [
  { name: "line_id", type: "text", description: "As in samples" },
  { name: "name", type: "text", description: "The line's name in its file" },
  { name: "voltage_kv", type: "double", unit: "kV", description: "The voltage that its file gives" },
];

/** Keeps a shape in one piece across the antimeridian, where its longitudes then run past ±180°. */
export function unwrapNear(homeLon: number): (position: Position) => Position {
  return ([lon, lat]) => [round(homeLon + wrapDegrees(lon - homeLon), DEGREE_DECIMALS), round(lat, DEGREE_DECIMALS)];
}

/** A feature for each unbroken run of the spans near the route. */
export function linesLayer(network: Network, spans: readonly number[]): Layer<LineString> {
  const { lon, lat } = network.vertices;
  const runs = runsOf(network, spans);
  const rows = runs.map(({ line }) => {
    const { id, name, voltageKv } = network.lines[line];
    return { line_id: id, name, voltage_kv: voltageKv };
  });
  const shapes = runs.map(({ first, last }): LineString => {
    const polyline = Array.from({ length: last - first + 1 }, (_, step) => [lon[first + step], lat[first + step]]);
    return { type: "LineString", coordinates: polyline.map(unwrapNear(lon[first])) };
  });
  const about = "The overhead lines, where they are near the route";
  return layerOf({ name: "lines", description: about, columns: LINE_COLUMNS, rows }, shapes);
}
